// Finds the calls of `forEach` that mean the same as a `for…of` loop.
import { rangeOf } from '../../../base/range.js';
import { bindingOf, constantValue, type Owner, type Scopes } from '../../scope/scope.js';
import {
  calleeName,
  callTaking,
  dottedName,
  isCall,
  isFunctionExpression,
  isListed,
  isMember,
  type Node,
  statementRange,
  withParens,
} from '../../syntax/ast.js';
import type { ForEachLoop } from './facts.js';
import { ancestorsOf, descendantsOf, isLoop } from './nodes.js';

const MAKES_ARRAY = /^(readdirSync|globSync|split)$/;
const KEEPS_ARRAY = /^(filter|map|flatMap|sort|toSorted|reverse|slice|concat)$/;

/** Only an array is sure to give `for…of` what it gives `forEach`. A Map, for one, gives its keys too. */
function isArray(node: Node): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (value.type === 'ArrayExpression') return !value.elements.includes(null);
  if (!isCall(value)) return false;
  const name = calleeName(value) ?? '';
  if (
    MAKES_ARRAY.test(name) ||
    /^(Object\.(keys|values|entries)|Array\.from)$/.test(dottedName(value.callee))
  )
    return true;
  return (
    KEEPS_ARRAY.test(name) &&
    isMember(value.callee) &&
    value.callee.object.end <= node.end &&
    isArray(value.callee.object)
  );
}

/** Whether the body does without all that only a function has: `this`, `arguments`, a result, a scope for `var`. */
function worksAsBlock(owner: Owner, scopes: Scopes): boolean {
  const { node, thisNodes, argumentsNodes, returns } = owner;
  const canContinue = returns.every(
    (statement) => !statement.argument && !ancestorsOf(statement, node).some(isLoop),
  );
  const scope = scopes.all.find((one) => one.owner === owner);
  const hasVar = [...(scope?.bindings?.values() ?? [])].some(({ kind }) => kind === 'var');
  return thisNodes.length + argumentsNodes.length === 0 && canContinue && !hasVar;
}

/** The parameter of a callback that takes only the item. */
function itemOf(callback: Node): Node | undefined {
  if (!isFunctionExpression(callback) || callback.async || callback.generator) return undefined;
  const [item, index] = callback.params;
  const isNamed = callback.type === 'FunctionExpression' && callback.id;
  return item && !index && !isNamed && /^Identifier$|^(Array|Object)Pattern$/.test(item.type)
    ? item
    : undefined;
}

/** The array whose `forEach` is given the function, in a statement of its own. */
function listOf(callback: Node): Node | undefined {
  const call = callTaking(callback);
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return undefined;
  const isStatement = call.parent.type === 'ExpressionStatement' && isListed(call.parent);
  const isForEach = calleeName(call) === 'forEach' && call.arguments.length === 1;
  return isStatement && isForEach && isArray(call.callee.object) ? call.callee.object : undefined;
}

/** The loop whose body is this function. */
export function forEachLoop(owner: Owner, scopes: Scopes, source: string): ForEachLoop | undefined {
  const { node } = owner;
  const [item, list] = [itemOf(node), listOf(node)];
  if (!item || !list || !isFunctionExpression(node) || !worksAsBlock(owner, scopes)) return undefined;
  const variables = descendantsOf(item).flatMap((part) => bindingOf(part) ?? []);
  // In `for (const a of a)`, the second `a` would be the first.
  const hidesList = descendantsOf(list).some((part) => {
    const isOuter = part.type === 'Identifier' && (bindingOf(part)?.scope.start ?? 0) <= list.start;
    return isOuter && variables.some(({ name }) => name === part.name);
  });
  if (hidesList) return undefined;
  return {
    statement: statementRange(node.parent.parent, source),
    list: withParens(list, source),
    item: rangeOf(item),
    reassigns: variables.some(({ reassigned }) => reassigned),
    body: withParens(node.body, source),
    isExpression: node.body.type !== 'BlockStatement',
    returns: owner.returns.map(({ start }) => ({ start, end: start + 'return'.length })),
  };
}
