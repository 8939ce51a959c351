// A sloppy function that is called with no receiver gets the global object as `this`. In a module it gets `undefined`.
import { getOrCreate } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { rangeOf } from '../../base/range.js';
import type { Context } from '../context.js';
import type { StrictFacts } from '../facts.js';
import { holderOf } from '../flow/timing.js';
import { bindingOf, constantValue, type Owner, type Scopes } from '../scope/scope.js';
import {
  callTaking,
  dottedName,
  isCondition,
  isListed,
  isMember,
  isNamed,
  isTarget,
  isUnary,
  memberOn,
  type Node,
  type NodeOf,
  propertyKey,
} from '../syntax/ast.js';
import { explicitCall, receiverAt } from './receivers.js';

/** The key under which the value at `place` is exported. That of the module's own value is empty. */
function exportKey(place: Node): string | undefined {
  const { parent } = place;
  const declared = holderOf(place)?.name;
  if (parent.type === 'ExportDefaultDeclaration') return '';
  if (parent.type === 'ExportSpecifier') return dottedName(parent.exported);
  if (parent.type === 'ExportNamedDeclaration' || parent.parent.parent.type === 'ExportNamedDeclaration')
    return declared;
  if (parent.type === 'ObjectProperty')
    return parent.parent.parent.type === 'AssignmentExpression' ? propertyKey(parent) : undefined;
  const target = parent.type === 'AssignmentExpression' ? dottedName(parent.left) : '';
  return target === 'module.exports' ? '' : /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
}

/** A line that begins with a parenthesis would continue a statement that has no semicolon. */
function continuesStatement(node: Node, source: string): boolean {
  let statement = node;
  while (
    statement.type !== 'ExpressionStatement' &&
    statement.parent.start === node.start &&
    statement.parent.type !== 'Program'
  )
    statement = statement.parent;
  if (statement.type !== 'ExpressionStatement' || !isListed(statement)) return false;
  const { parent } = statement;
  const siblings = (
    parent.type === 'SwitchCase' ? parent.consequent : (parent as NodeOf<'BlockStatement'>).body
  ) as Node[];
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous !== undefined && source[previous.end - 1] !== ';';
}

function withFallback(node: Node, source: string): Edit {
  const isWholeValue = /^(VariableDeclarator|ReturnStatement)$/.test(node.parent.type);
  const text = isWholeValue ? 'this ?? globalThis' : '(this ?? globalThis)';
  return { ...rangeOf(node), text: continuesStatement(node, source) ? `;${text}` : text };
}

const isRepaired = ({ parent }: Node): boolean =>
  parent.type === 'LogicalExpression' && isNamed(parent.right, 'globalThis');

/** `g.apply(this)` leaves the matter to `g`, unless that is a function of this file, which becomes strict too. */
function isPassedOn(node: Node, { owners }: Scopes): boolean {
  const callee = callTaking(node)?.callee;
  if (!callee || !isMember(callee) || !explicitCall(callee.object)) return false;
  const own = constantValue(bindingOf(callee.object)) ?? callee.object;
  return !owners.get(own)?.thisNodes.length;
}

/** The places where a function is called or handed over: its own, or those of the variable that holds it. */
function placesOf({ node }: Owner): Node[] {
  const assigned = node.parent.type === 'AssignmentExpression' ? bindingOf(node.parent.left) : undefined;
  const holder = holderOf(node) ?? assigned;
  return holder
    ? holder.references.map((reference) => reference.node).filter((place) => !isTarget(place))
    : [node];
}

/**
 * Sloppy code gets a primitive receiver as an object:
 *
 *     String.prototype.isA = function () { return this === 'a'; };
 *     String.prototype.isA = function () { return Object(this) === 'a'; };
 */
function repairBoxing({ node: fn, thisNodes }: Owner): Edit[] | undefined {
  const target = fn.parent.type === 'AssignmentExpression' ? dottedName(fn.parent.left) : '';
  if (!/^(String|Number|Boolean|BigInt|Symbol)\.prototype\./.test(target)) return undefined;
  const showsBox = (node: Node): boolean =>
    isUnary(node.parent, 'typeof') ||
    isCondition(node) ||
    (node.parent.type === 'BinaryExpression' && /^([=!]==|instanceof|in)$/.test(node.parent.operator)) ||
    isTarget(memberOn(node) ?? node);
  return thisNodes.filter(showsBox).map((node) => ({ ...rangeOf(node), text: 'Object(this)' }));
}

/**
 * Gives the edits for a function that this file calls with no receiver. Those for an exported one go to `exported`.
 *
 *     new Promise(function () { this.started = true; });
 *     new Promise(function () { globalThis.started = true; });
 */
export function repairThis(
  { scopes, source }: Context,
  owner: Owner,
  exported: StrictFacts['exportedThis'],
): Edit[] {
  const boxed = repairBoxing(owner);
  if (boxed) return boxed;
  // `this instanceof F` is false either way.
  const testsItself = ({ parent }: Node): boolean =>
    parent.type === 'BinaryExpression' && parent.operator === 'instanceof';
  if (owner.thisNodes.some(testsItself)) return [];
  const uses = owner.thisNodes.filter((node) => !isRepaired(node) && !isPassedOn(node, scopes));
  const places = placesOf(owner);
  const receivers = places.map((place) => receiverAt(place, owner));
  if (receivers.length > 0 && receivers.every((receiver) => receiver === 'never'))
    return uses.map((node) => ({ ...rangeOf(node), text: 'globalThis' }));
  const fallbacks = (): Edit[] => uses.map((node) => withFallback(node, source));
  if (receivers.some(Boolean)) return fallbacks();
  for (const key of new Set([owner.node, ...places].map(exportKey)))
    if (key !== undefined) getOrCreate(exported, key, () => []).push(...fallbacks());
  return [];
}
