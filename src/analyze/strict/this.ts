// A sloppy function that is called with no receiver gets the global object as `this`. In a module it gets `undefined`.
import { getOrCreate } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { type Range, rangeOf } from '../../base/range.js';
import { holderOf } from '../flow/timing.js';
import type { Owner } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  callTaking,
  dottedName,
  isNamed,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
} from '../syntax/ast.js';

const ARRAY_CALLBACKS = /^(forEach|map|filter|some|every|find|findIndex)$/;
const isNothing = (node: Node | undefined): boolean =>
  !node || node.type === 'NullLiteral' || isNamed(node, 'undefined');

/** Whether the function that `place` gives is called there with no receiver. */
function isCalledBare(place: Node): boolean {
  const member = memberOn(place);
  const bound = member && /^(call|apply)$/.test(memberKey(member) ?? '') ? callOf(member) : undefined;
  if (bound) return isNothing(bound.arguments[0]);
  const iteration = callTaking(place);
  return (
    callOf(place) !== undefined ||
    (iteration?.arguments.length === 1 && ARRAY_CALLBACKS.test(calleeName(iteration) ?? ''))
  );
}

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

/** Sloppy functions that are called with no receiver get the global object as `this`. */
export function repairThis(owner: Owner, exported: Map<string, Range[]>): Edit[] {
  // `this instanceof F` is false either way, and `g.apply(this)` leaves the matter to `g`.
  if (
    owner.thisNodes.some(
      ({ parent }) => parent.type === 'BinaryExpression' && parent.operator === 'instanceof',
    )
  )
    return [];
  const isRepaired = ({ parent }: Node): boolean =>
    parent.type === 'LogicalExpression' && isNamed(parent.right, 'globalThis');
  const uses = owner.thisNodes.filter(
    (node) =>
      !isRepaired(node) &&
      !/^(call|apply|bind)$/.test(calleeName(callTaking(node) ?? { callee: node }) ?? ''),
  );
  const holder = holderOf(owner.node);
  const places = holder ? holder.references.map(({ node }) => node) : [owner.node];
  const bare = places.filter(isCalledBare).length;
  if (bare > 0)
    return uses.map((node) => ({
      text: bare === places.length ? 'globalThis' : '(this ?? globalThis)',
      ...rangeOf(node),
    }));
  for (const key of new Set([owner.node, ...places].map(exportKey)))
    if (key !== undefined) getOrCreate(exported, key, () => []).push(...uses.map(rangeOf));
  return [];
}
