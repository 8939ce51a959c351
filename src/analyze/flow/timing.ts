// When a piece of code runs, relative to the loading of its file.
import { isRelative } from '../../base/paths.js';
import type { Timing } from '../imports/facts.js';
import { type Binding, bindingOf, constantValue, type Owner, ownerOf, type Scopes } from '../scope/scope.js';
import {
  callOf,
  dottedName,
  isCall,
  isFunctionExpression,
  isMember,
  isNamed,
  memberKey,
  memberOn,
  type Node,
  stringValue,
} from '../syntax/ast.js';

/** The call in `f()`, `f.call()` or `f.apply()`, given `f`. */
export function invocationOf(callee: Node): Node | undefined {
  const member = memberOn(callee);
  if (member)
    return memberKey(member) === 'call' || memberKey(member) === 'apply' ? callOf(member) : undefined;
  return callee.parent.type === 'NewExpression' && callee.parent.callee === callee
    ? callee.parent
    : callOf(callee);
}

/** The parameter that an argument of an immediately called function becomes. */
export function parameterFor(argument: Node): { binding?: Binding } | undefined {
  const call = argument.parent;
  if (!isCall(call) || !isFunctionExpression(call.callee)) return undefined;
  const parameter = call.callee.params[(call.arguments as Node[]).indexOf(argument)];
  if (call.callee === argument || (parameter && parameter.type !== 'Identifier')) return undefined;
  return { binding: parameter && bindingOf(parameter) };
}

/** The variable that holds a function or class, and nothing else. */
export function holderOf(node: Node): Binding | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration')
    return node.id ? bindingOf(node.id) : undefined;
  if (node.parent.type !== 'VariableDeclarator') return parameterFor(node)?.binding;
  const binding = bindingOf(node.parent.id);
  return constantValue(binding) === node ? binding : undefined;
}

/** Whether the name is a global, or comes from a package: `describe`, or `const { describe } = require('…')`. */
function comesFromOutside(name: Node): boolean {
  const declaration = bindingOf(name)?.declarations[0]?.parent;
  if (!declaration) return true;
  const { parent } = declaration;
  if (parent.type === 'ImportDeclaration') return !isRelative(parent.source.value);
  const value =
    parent.type === 'ObjectPattern' && parent.parent.type === 'VariableDeclarator' && parent.parent.init;
  if (!value || !isCall(value) || !isNamed(value.callee, 'require')) return false;
  return !isRelative(stringValue(value.arguments[0]) ?? '.');
}

/** The call `describe('name', callback)`, given the callback. Test runners call it as they load the file, to collect the tests. */
export function suiteTaking(callback: Node): Node | undefined {
  const call = callback.parent;
  if (!isCall(call) || call.arguments.length < 2 || call.arguments.at(-1) !== callback) return undefined;
  const isSuite = /^(describe|context|suite)(\.only)?$/.test(dottedName(call.callee));
  return isSuite && comesFromOutside(isMember(call.callee) ? call.callee.object : call.callee)
    ? call
    : undefined;
}

/** Whether the function can be called only where its file mentions it, and a call runs its body. */
function isPrivateFunction(node: Node, mayWait: boolean): boolean {
  if (!isFunctionExpression(node) && node.type !== 'FunctionDeclaration') return false;
  const callsItself = node.type === 'FunctionExpression' && node.id && bindingOf(node.id)?.references.length;
  return (
    (mayWait || !node.async) && !node.generator && !callsItself && !node.parent.type.startsWith('Export')
  );
}

/** The one call that runs a function: it is called where it stands, or its name is used for nothing else. */
function soleCall({ node }: Owner, mayWait: boolean): Node | undefined {
  if (!isPrivateFunction(node, mayWait)) return undefined;
  const [only, other] = holderOf(node)?.references ?? [];
  return invocationOf(node) ?? suiteTaking(node) ?? (only && !other ? invocationOf(only.node) : undefined);
}

/** No part of these is sure to run exactly once. */
const ALWAYS_BRANCHES = new Set([
  'WhileStatement',
  'DoWhileStatement',
  'SwitchCase',
  'TryStatement',
  'LabeledStatement',
]);

/** Whether `child` may be skipped, or repeated, when `parent` runs. */
function branches(parent: Node, child: Node): boolean {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return parent.test !== child;
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return parent.right === child;
    case 'AssignmentExpression':
      return parent.right === child && /^(\|\||&&|\?\?)=$/.test(parent.operator);
    case 'ForStatement':
      return parent.init !== child;
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.right !== child;
    case 'OptionalCallExpression':
      return parent.callee !== child;
    case 'OptionalMemberExpression':
      return parent.object !== child;
    default:
      return ALWAYS_BRANCHES.has(parent.type);
  }
}

/** Whether `node` may be skipped, or repeated, when its owner runs. */
export const isConditional = (node: Node, owner: Owner): boolean =>
  (owner.awaitAt ?? Infinity) <= node.start || isInBranch(node, owner);

function isInBranch(node: Node, owner: Owner): boolean {
  if ((owner.returns[0]?.end ?? Infinity) <= node.start) return true;
  for (
    let child = node;
    child.parent !== owner.node && child.parent.type !== 'Program';
    child = child.parent
  ) {
    if (branches(child.parent, child)) return true;
  }
  return false;
}

function isInTry(node: Node, owner: Owner): boolean {
  for (let child = node; child !== owner.node && child.type !== 'Program'; child = child.parent) {
    if (child.parent.type === 'TryStatement' && child.parent.block === child && child.parent.handler)
      return true;
  }
  return false;
}

export interface Moment {
  timing: Timing;
  inTry: boolean;
  /** The place in the file's own body from which it is reached. */
  offset: number;
}

/**
 * A function with a single call runs when that call does.
 *   function start() { require('./a'); }  start();   →   eager
 */
export function momentOf(node: Node, scopes: Scopes): Moment {
  let conditional = false;
  let inTry = false;
  const seen = new Set<Owner>();
  for (let at = node; ;) {
    const owner = ownerOf(at, scopes);
    conditional ||= isConditional(at, owner);
    inTry ||= isInTry(at, owner);
    if (!owner.parent) return { timing: conditional ? 'conditional' : 'eager', inTry, offset: at.end };
    const call = seen.has(owner) ? undefined : soleCall(owner, false);
    if (!call) return { timing: 'lazy', inTry, offset: node.end };
    seen.add(owner);
    at = call;
  }
}

/**
 * Whether every load of the file comes to `node`, unless something fails first. There may be waits on the way.
 *   async function main() { await ready(); require('server'); }  main();
 */
export function isInevitable(node: Node, scopes: Scopes): boolean {
  const seen = new Set<Owner>();
  for (let at: Node | undefined = node; at;) {
    const owner = ownerOf(at, scopes);
    if (seen.has(owner) || isInBranch(at, owner)) return false;
    if (!owner.parent) return true;
    seen.add(owner);
    at = soleCall(owner, true);
  }
  return false;
}
