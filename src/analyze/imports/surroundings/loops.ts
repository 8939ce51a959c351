// Finds the calls of `forEach` that mean the same as a `for…of` loop.
import { type Range, rangeOf } from '../../../base/range.js';
import { type Binding, bindingOf, constantValue, type Owner, type Scopes } from '../../scope/scope.js';
import {
  type Call,
  calleeName,
  callTaking,
  chainOn,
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
import { ancestorsOf, descendantsOf, isLoop, resultOf } from './nodes.js';

const MAKES_ARRAY = /^(readdirSync|globSync|split)$/;
const KEEPS_ARRAY = /^(filter|map|flatMap|sort|toSorted|reverse|slice|concat)$/;

/** Only an array is sure to give `for…of` what it gives `forEach`. A Map, for one, gives its keys too. */
function isArray(node: Node): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (value.type === 'AwaitExpression')
    return isCall(value.argument) && calleeName(value.argument) === 'readdir';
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

/** The keywords of the function's `var` declarations, if each could as well be a `const`. */
function constantVars(owner: Owner, scopes: Scopes): Range[] | undefined {
  const scope = scopes.all.find((one) => one.owner === owner);
  const vars = [...(scope?.bindings?.values() ?? [])].filter(({ kind }) => kind === 'var');
  const isConstantFromStart = (binding: Binding): boolean => {
    const value = constantValue(binding);
    const isInBody = value?.parent.parent.parent.parent === owner.node;
    return isInBody && binding.references.every(({ node }) => node.start > value.end);
  };
  if (!vars.every(isConstantFromStart)) return undefined;
  const starts = new Set(
    vars.flatMap(({ declarations }) => declarations.map((id) => id.parent.parent.start)),
  );
  return [...starts].map((start) => ({ start, end: start + 'var'.length }));
}

/** Whether the body does without what only a function has: `this`, `arguments` and a result. */
function worksAsBlock({ node, thisNodes, argumentsNodes, returns }: Owner): boolean {
  const canContinue = returns.every(
    (statement) => !statement.argument && !ancestorsOf(statement, node).some(isLoop),
  );
  return thisNodes.length + argumentsNodes.length === 0 && canContinue;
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
  if (!item || !list || !isFunctionExpression(node) || !worksAsBlock(owner)) return undefined;
  const vars = constantVars(owner, scopes);
  const variables = descendantsOf(item).flatMap((part) => bindingOf(part) ?? []);
  // In `for (const a of a)`, the second `a` would be the first.
  const hidesList = descendantsOf(list).some((part) => {
    const isOuter = part.type === 'Identifier' && (bindingOf(part)?.scope.start ?? 0) <= list.start;
    return isOuter && variables.some(({ name }) => name === part.name);
  });
  if (hidesList || !vars) return undefined;
  return {
    statement: statementRange(node.parent.parent, source),
    list: withParens(list, source),
    item: rangeOf(item),
    reassigns: variables.some(({ reassigned }) => reassigned),
    body: withParens(node.body, source),
    isExpression: node.body.type !== 'BlockStatement',
    returns: owner.returns.map(({ start }) => ({ start, end: start + 'return'.length })),
    vars,
  };
}

/** The call in `files.map((file) => require(file))`, given the require. Its callback must do nothing else. */
export function mapAround(require: Node, { node: callback }: Owner): Call | undefined {
  const call = callTaking(callback);
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression' || !itemOf(callback))
    return undefined;
  const isPlainMap = calleeName(call) === 'map' && call.arguments.length === 1 && isArray(call.callee.object);
  const isDeclared = call.parent.type === 'VariableDeclarator' || call.parent.type === 'AssignmentExpression';
  return isPlainMap && isDeclared && resultOf(callback) === chainOn(require) ? call : undefined;
}
