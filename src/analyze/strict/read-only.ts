// Sloppy code ignores an assignment that cannot be made, where a module throws.
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import { type Binding, bindingOf, constantValue } from '../scope/scope.js';
import {
  callTaking,
  dottedName,
  isLockCall,
  isTarget,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';

const isWritable = (field: Node): boolean =>
  propertyKey(field) === 'set' ||
  (propertyKey(field) === 'writable' &&
    field.type === 'ObjectProperty' &&
    field.value.type === 'BooleanLiteral' &&
    field.value.value);

/** `key` of `Object.defineProperty(object, 'key', { value })`, given `object`. */
function definedAsReadOnly(object: Node): string | undefined {
  const call = callTaking(object);
  if (!call || dottedName(call.callee) !== 'Object.defineProperty') return undefined;
  const [, key, descriptor] = call.arguments;
  const isReadOnly = descriptor?.type === 'ObjectExpression' && !descriptor.properties.some(isWritable);
  return isReadOnly ? stringValue(key) : undefined;
}

/** The keys that have a getter and no setter. */
function loneGetters(members: readonly Node[]): (string | undefined)[] {
  const keysOf = (kind: string): (string | undefined)[] =>
    members.filter((member) => 'kind' in member && member.kind === kind).map(propertyKey);
  const setters = keysOf('set');
  return keysOf('get').filter((key) => !setters.includes(key));
}

/** The members of an object literal, or of an instance of a class of this file. */
function membersOf(value: Node): Node[] {
  if (value.type === 'ObjectExpression') return value.properties;
  const made = value.type === 'NewExpression' ? constantValue(bindingOf(value.callee)) : undefined;
  const isClass = made?.type === 'ClassDeclaration' || made?.type === 'ClassExpression';
  return isClass ? made.body.body.filter((member) => !('static' in member && member.static)) : [];
}

function readOnlyKeys(value: Node, { references }: Binding): (key: string | undefined) => boolean {
  const isPrimitive = /^(String|Numeric|Boolean|Template)Literal$/.test(value.type);
  const isLocked = isLockCall(value) || references.some(({ node }) => isLockCall(callTaking(node)));
  if (isPrimitive || isLocked) return () => true;
  const keys = new Set([
    ...(/Function|Class/.test(value.type) ? ['name', 'length'] : []),
    ...references.map(({ node }) => definedAsReadOnly(node)),
    ...loneGetters(membersOf(value)),
  ]);
  return (key) => key !== undefined && keys.has(key);
}

function checkProperties(context: Context, binding: Binding, value: Node): void {
  let isReadOnly: ((key: string | undefined) => boolean) | undefined;
  const lockedAt =
    binding.references.find(({ node }) => /^Object\./.test(dottedName(callTaking(node)?.callee ?? node)))
      ?.node.start ?? 0;
  for (const { node, scope } of binding.references) {
    const member = scope.owner.strict ? undefined : memberOn(node);
    if (!member) continue;
    if (/Function/.test(value.type) && /^(caller|arguments)$/.test(memberKey(member) ?? ''))
      keepBecause(context, reason('sloppyOnlyProperty', { property: dottedName(member) }), node);
    const precedesLock = scope.owner === binding.scope.owner && node.start < lockedAt;
    if (!isTarget(member) || precedesLock) continue;
    isReadOnly ??= readOnlyKeys(value, binding);
    if (isReadOnly(memberKey(member)))
      keepBecause(context, reason('assignsToReadOnlyProperty', { name: binding.name }), node);
  }
}

export function checkAssignments(context: Context, binding: Binding): void {
  // (function f() { f = 1; })();
  for (const { node, scope } of binding.kind === 'own-name' ? binding.references : [])
    if (!scope.owner.strict && isTarget(node))
      keepBecause(context, reason('assignsToOwnName', { name: binding.name }), node);
  const value = constantValue(binding);
  if (value) checkProperties(context, binding, value);
}
