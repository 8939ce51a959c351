// What a call does with its arguments: which run at once, which are changed, and which are turned into text.
import { type Binding, bindingOf, constantValue, type Owner, type Scopes } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  chainOn,
  dottedName,
  isCall,
  isDiscarded,
  isNamed,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
} from '../syntax/ast.js';
import type { FunctionSummary } from './facts.js';
import { invocationOf, suiteTaking } from './timing.js';

/** Methods that call the function they are given before they return. */
const CALLS_AT_ONCE =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|findLast|sort|replace|replaceAll|from|each|forOwn|forIn|mapValues|times|Promise)$/;
/** Functions that are called for their effect, and leave their arguments as they are. */
const ONLY_READS = /^(console|assert|t)\.|^(assert|expect)$|(^|\.)_+(exportStar|export|reExport)$/;
/** Through how many functions of a file a callback is followed. */
const MAX_PASSED_ON = 2;
export const MUTATORS = /^(push|pop|shift|unshift|splice|set|add|delete|clear)$/;

export const onlyReads = ({ callee }: { callee: Node }): boolean => ONLY_READS.test(dottedName(callee));

/** The call or `new` that has `node` among its arguments. */
export function callReceiving(node: Node): (Node & { callee: Node; arguments: Node[] }) | undefined {
  const { parent } = node;
  return (isCall(parent) || parent.type === 'NewExpression') && parent.callee !== node ? parent : undefined;
}

/** The call that is known by its name to run the function `node` before it returns: `list.forEach(node)`. */
export function knownEagerCaller(node: Node): Node | undefined {
  const call = callReceiving(node);
  return call && CALLS_AT_ONCE.test(calleeName(call) ?? '') ? call : suiteTaking(node);
}

/** Whether `inner` is `outer`, or a callback that runs at once as part of it. */
function runsWithin(inner: Owner, outer: Owner): boolean {
  return (
    inner === outer ||
    (inner.parent !== undefined &&
      knownEagerCaller(inner.node) !== undefined &&
      runsWithin(inner.parent, outer))
  );
}

/** `job.toString()`, `String(job)`, `${job}`, `'(' + job` or `['(', job].join('')`. */
export function isTurnedIntoText(node: Node): boolean {
  const { parent } = node;
  if (parent.type === 'TemplateLiteral' || (parent.type === 'BinaryExpression' && parent.operator === '+'))
    return true;
  if (parent.type === 'ArrayExpression') return memberNamed(parent, 'join') !== undefined;
  return memberNamed(node, 'toString') !== undefined || (isCall(parent) && isNamed(parent.callee, 'String'));
}

/** `target.key = 1`, `target.add(1);` or `fill(target);`, given `target`. */
function isChanged(node: Node): boolean {
  const end = chainOn(node);
  const method = end === node ? undefined : callOf(end);
  if (method) return isDiscarded(method) || MUTATORS.test(calleeName(method) ?? '');
  if (end !== node) return isTarget(end);
  const call = callReceiving(node);
  if (!call || onlyReads(call)) return false;
  return (
    isDiscarded(call) ||
    (call.arguments[0] === node && /^Object\.(assign|define)/.test(dottedName(call.callee)))
  );
}

function parametersOf({ node }: Owner): (Binding | undefined)[] {
  const parameters: Node[] = 'params' in node ? node.params : [];
  return parameters.map((one) => bindingOf(one.type === 'AssignmentPattern' ? one.left : one));
}

/** As `each` does in `function each(list, visit) { for (const item of list) visit(item); }`. */
export function callsParameter(owner: Owner, scopes: Scopes, depth = 0): boolean {
  const isPassedToCaller = (node: Node): boolean => {
    const callee = depth < MAX_PASSED_ON ? callReceiving(node)?.callee : undefined;
    const next = callee && scopes.owners.get(constantValue(bindingOf(callee)) ?? callee);
    return next !== undefined && next !== owner && callsParameter(next, scopes, depth + 1);
  };
  const isRun = (node: Node): boolean =>
    (invocationOf(node) ?? knownEagerCaller(node)) !== undefined || isPassedToCaller(node);
  return parametersOf(owner).some((binding) =>
    binding?.references.some(({ scope, node }) => runsWithin(scope.owner, owner) && isRun(node)),
  );
}

/** Notes in `summary` what the function does with its parameters. */
export function summarizeParameters(owner: Owner, scopes: Scopes, summary: FunctionSummary): void {
  summary.callsArgument = callsParameter(owner, scopes);
  for (const [index, binding] of parametersOf(owner).entries()) {
    for (const { node } of binding?.references ?? []) {
      if (isChanged(node)) summary.changedArguments |= 1 << index;
      if (isTurnedIntoText(node)) summary.argumentsAsText |= 1 << index;
    }
  }
}

/** The key of the function that `a.key()`, `new a.key()` or `a.key.call()` runs, given `a.key` or `a.key.call`. */
export function invokedKey(member: Node): string | undefined {
  if (member.type !== 'MemberExpression' && member.type !== 'OptionalMemberExpression') return undefined;
  const key = memberKey(member);
  const isInvoked = !memberOn(member) && invocationOf(member) !== undefined;
  if (!isInvoked) return undefined;
  const { object } = member;
  const isIndirect = (key === 'call' || key === 'apply') && object.type === 'MemberExpression';
  return isIndirect ? memberKey(object) : key;
}

/** The methods that are called in the chain that begins with `node`: `a` and `c` of `node.a().b.c()`. */
export function methodsCalledOn(node: Node): string[] {
  const names: string[] = [];
  for (let at: Node | undefined = node; at;) {
    const end = chainOn(at);
    const name = invokedKey(end);
    if (name !== undefined) names.push(name);
    at = invocationOf(end);
  }
  return names;
}
