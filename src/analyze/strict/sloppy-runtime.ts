// Finds code that parses as a module but would run differently: `this`, `arguments`, `eval` and assignments that fail silently.
import { getOrCreate } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { type Range, rangeOf } from '../../base/range.js';
import {
  calleeName,
  callOf,
  callTaking,
  dottedName,
  isLockCall,
  isNamed,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import { type Context, obstruct } from '../context.js';
import { type Binding, bindingOf, constantValue, lookUp, type Owner } from '../scope/scope.js';
import { holderOf } from '../flow/timing.js';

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
function repairThis(owner: Owner, exported: Map<string, Range[]>): Edit[] {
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

/** The lowest and highest index of `arguments` that this mention may reach. */
function indexesReached(node: Node): [number, number] {
  const member = memberOn(node);
  const key = member && memberKey(member);
  if (key !== undefined) return /^\d+$/.test(key) ? [Number(key), Number(key)] : [Infinity, Infinity];
  const counter = member && bindingOf(member.property)?.declarations[0]?.parent;
  const call = callTaking(node);
  const from =
    counter?.type === 'VariableDeclarator'
      ? counter.init
      : call && /slice\.call$/.test(dottedName(call.callee))
        ? call.arguments[1]
        : undefined;
  return [from?.type === 'NumericLiteral' ? from.value : 0, Infinity];
}

/** In a sloppy function, a parameter and its slot in `arguments` are one variable. */
function aliasedUse({ node: fn, argumentsNodes }: Owner): Node | undefined {
  const parameters =
    'params' in fn && fn.params.every(({ type }) => type === 'Identifier') ? fn.params.map(bindingOf) : [];
  return argumentsNodes.find((node) => {
    const [from, to] = indexesReached(node);
    const slot = memberOn(node);
    const changesSlot =
      (slot && isTarget(slot)) ||
      /\.(shift|unshift|splice|reverse|sort)\.call$/.test(dottedName(callTaking(node)?.callee ?? node));
    return parameters.some((binding, index) => {
      if (!binding || index < from || index > to) return false;
      if (changesSlot) return binding.references.some((reference) => reference.node.start > node.start);
      const assigned = [
        ...binding.references.map((reference) => reference.node).filter(isTarget),
        ...binding.declarations.slice(1),
      ];
      return assigned.some(({ parent }) => parent.end <= node.start);
    });
  });
}

function repairCallee(context: Context, owner: Owner): Edit[] {
  return owner.argumentsNodes.flatMap((node) => {
    const callee = memberNamed(node, 'callee');
    if (!callee) return [];
    const own = 'id' in owner.node && owner.node.id ? bindingOf(owner.node.id) : holderOf(owner.node);
    const scope = context.scopes.all.findLast(({ start, end }) => start <= node.start && node.end <= end);
    if (own && !own.reassigned && lookUp(scope, own.name) === own && !memberNamed(callee, 'caller'))
      return [{ text: own.name, ...rangeOf(callee) }];
    obstruct(context, 'sloppy-arguments', node, 'uses `arguments.callee`');
    return [];
  });
}

function readOnlyKeys(value: Node, binding: Binding): (key: string | undefined) => boolean {
  if (/^(String|Numeric|Boolean|Template)Literal$/.test(value.type) || isLockCall(value)) return () => true;
  if (binding.references.some(({ node }) => isLockCall(callTaking(node)))) return () => true;
  const keys = new Set<string | undefined>(/Function|Class/.test(value.type) ? ['name', 'length'] : []);
  for (const { node } of binding.references) {
    const call = callTaking(node);
    const [, key, descriptor] =
      call && dottedName(call.callee) === 'Object.defineProperty' ? call.arguments : [];
    const fields = descriptor?.type === 'ObjectExpression' ? descriptor.properties : undefined;
    const writable = fields?.some(
      (field) =>
        propertyKey(field) === 'set' ||
        (propertyKey(field) === 'writable' &&
          field.type === 'ObjectProperty' &&
          field.value.type === 'BooleanLiteral' &&
          field.value.value),
    );
    if (fields && !writable && stringValue(key) !== undefined) keys.add(stringValue(key));
  }
  const accessors =
    value.type === 'ObjectExpression'
      ? value.properties.filter((property) => property.type === 'ObjectMethod')
      : [];
  for (const getter of accessors) {
    if (
      getter.kind === 'get' &&
      !accessors.some((other) => other.kind === 'set' && propertyKey(other) === propertyKey(getter))
    )
      keys.add(propertyKey(getter));
  }
  return (key) => key !== undefined && keys.has(key);
}

/** Sloppy code ignores an assignment that cannot be made, where a module throws. */
function checkAssignments(context: Context, binding: Binding): void {
  let isReadOnly: ((key: string | undefined) => boolean) | undefined;
  const value = constantValue(binding);
  const lockedAt =
    binding.references.find(({ node }) => /^Object\./.test(dottedName(callTaking(node)?.callee ?? node)))
      ?.node.start ?? 0;
  for (const { node, scope } of binding.references) {
    if (scope.owner.strict) continue;
    if (binding.kind === 'own-name' && isTarget(node))
      obstruct(context, 'sloppy-assignment', node, `assigns to the function's own name \`${binding.name}\``);
    const member = value && memberOn(node);
    if (member && /Function/.test(value.type) && /^(caller|arguments)$/.test(memberKey(member) ?? '')) {
      obstruct(context, 'sloppy-arguments', node, `uses \`${dottedName(member)}\``);
    }
    if (!member || !isTarget(member) || (scope.owner === binding.scope.owner && node.start < lockedAt))
      continue;
    isReadOnly ??= readOnlyKeys(value, binding);
    if (isReadOnly(memberKey(member)))
      obstruct(context, 'sloppy-assignment', node, `assigns to a read-only property of \`${binding.name}\``);
  }
}

export function checkSloppyRuntime(context: Context): {
  respellings: Edit[];
  exportedThis: Map<string, Range[]>;
} {
  const { scopes } = context;
  const respellings: Edit[] = [];
  const exportedThis = new Map<string, Range[]>();
  for (const { node } of scopes.free.get('eval') ?? []) {
    const [code] = callOf(node)?.arguments ?? [];
    const harmless = !/=(?!>)|require|module|exports|__|this|var|function/.test(stringValue(code) ?? '=');
    if (code && !harmless) obstruct(context, 'direct-eval', node, 'calls `eval`');
  }
  if (scopes.top.owner.strict) return { respellings, exportedThis };

  for (const owner of scopes.owners.values()) {
    if (owner.strict || !owner.parent) continue;
    if (owner.thisNodes.length > 0) respellings.push(...repairThis(owner, exportedThis));
    respellings.push(...repairCallee(context, owner));
    const aliased = owner.argumentsNodes.length > 0 ? aliasedUse(owner) : undefined;
    if (aliased)
      obstruct(context, 'sloppy-arguments', aliased, 'relies on `arguments` following its parameters');
  }
  for (const scope of scopes.all)
    for (const binding of scope.bindings?.values() ?? []) checkAssignments(context, binding);
  return { respellings, exportedThis };
}
