// How a `require()` call stands in its statement, which decides the import syntax that can take its place.
import { contains, type Range, rangeOf } from '../../base/range.js';
import {
  type Call,
  callOf,
  callTaking,
  chainOn,
  isCall,
  isListed,
  isMember,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  type NodeOf,
  propertyKey,
  statementRange,
  withParens,
} from '../syntax/ast.js';
import type { Context } from '../context.js';
import type { BoundName, Declarator, InteropCall, RequireSite } from '../facts.js';
import { type Binding, bindingOf, isConstant, ownerOf } from '../scope/scope.js';
import { isConditional } from '../flow/timing.js';

/** The helpers that TypeScript and Babel wrap around the `require()` of an import. */
export const INTEROP_HELPERS: ReadonlyMap<string, InteropCall['kind']> = new Map([
  ['__importDefault', 'default'],
  ['_interopRequireDefault', 'default'],
  ['__importStar', 'namespace'],
  ['_interopRequireWildcard', 'namespace'],
]);

/** The helper call in `const x = __importDefault(require('x'))`. */
export function interopCall(call: Node): Call | undefined {
  const outer = callTaking(call);
  const isHelper =
    outer?.callee.type === 'Identifier' &&
    INTEROP_HELPERS.has(outer.callee.name) &&
    outer.arguments.length === 1;
  return isHelper && outer.parent.type === 'VariableDeclarator' && outer.parent.id.type === 'Identifier'
    ? outer
    : undefined;
}

function describeInterop(call: Call): InteropCall {
  const helper = call.callee.type === 'Identifier' ? call.callee.name : '';
  const references =
    (call.parent.type === 'VariableDeclarator' ? bindingOf(call.parent.id)?.references : undefined) ?? [];
  const reads = references
    .flatMap(({ node }) => memberNamed(node, 'default') ?? [])
    .filter((member) => !isTarget(member));
  // `(0, lib.default)(x)` only drops the receiver, and a plain name has none.
  const spans = reads.map((read) =>
    isReceiverless(read)
      ? { start: Number(read.parent.extra?.parenStart), end: read.parent.end + 1 }
      : rangeOf(read),
  );
  return {
    helper,
    kind: INTEROP_HELPERS.get(helper) ?? 'default',
    defaultReads: reads.length === references.length ? spans : undefined,
    ...rangeOf(call),
  };
}

function isReceiverless({ parent }: Node): boolean {
  if (parent.type !== 'SequenceExpression' || parent.expressions.length !== 2) return false;
  return parent.expressions[0]?.type === 'NumericLiteral' && callOf(parent)?.start === parent.start - 1;
}

function boundNames(id: Node, key: string | undefined): { name: BoundName; id: Node }[] | undefined {
  if ('typeAnnotation' in id && id.typeAnnotation) return undefined;
  if (id.type === 'Identifier') return [{ name: { key, local: id.name }, id }];
  if (id.type !== 'ObjectPattern' || key !== undefined || id.properties.length === 0) return undefined;
  const names = id.properties.flatMap((property) => {
    const own = propertyKey(property);
    return property.type === 'ObjectProperty' && property.value.type === 'Identifier' && own !== undefined
      ? (boundNames(property.value, own) ?? [])
      : [];
  });
  return names.length === id.properties.length ? names : undefined;
}

/** Whether every use of the variable sees the required value, as it would with an import. */
function isSettled(context: Context, binding: Binding, declarator: NodeOf<'VariableDeclarator'>): boolean {
  const text = (node: Node): string => context.source.slice(node.start, node.end);
  const sameEachTime = binding.declarations.every(
    ({ parent }) => text(parent) === text(declarator) && parent.parent.parent.type === 'Program',
  );
  if (binding.reassigned || !(isConstant(binding) || sameEachTime)) return false;
  if (binding.kind !== 'var') return true;

  const owner = ownerOf(declarator, context.scopes);
  const block = isConditional(declarator, owner) ? declarator.parent.parent : undefined;
  const firstAt = binding.declarations[0]?.start ?? 0;
  return binding.references.every(
    ({ node, scope }) =>
      (scope.owner !== owner || node.start > firstAt) && (!block || contains(block, node.start)),
  );
}

function describeDeclarator(context: Context, value: Node, key?: string): Declarator | undefined {
  const { parent: declarator } = value;
  if (
    declarator.type !== 'VariableDeclarator' ||
    declarator.parent.type !== 'VariableDeclaration' ||
    !isListed(declarator.parent)
  )
    return undefined;
  const bound = boundNames(declarator.id, key);
  const bindings = bound?.flatMap(({ id }) => bindingOf(id) ?? []) ?? [];
  if (
    !bound ||
    bindings.some((binding) => binding.name === 'exports' || !isSettled(context, binding, declarator))
  )
    return undefined;

  const { parent: statement } = declarator;
  return {
    declaration: {
      kind: statement.kind,
      declarators: statement.declarations.map(rangeOf),
      topLevel: statement.parent.type === 'Program',
      ...statementRange(statement, context.source),
    },
    index: statement.declarations.indexOf(declarator),
    names: bound.map(({ name }) => name),
    pattern: declarator.id.type === 'ObjectPattern' ? rangeOf(declarator.id) : undefined,
    repeated: bindings.some(
      ({ declarations: [first] }) => first !== undefined && first.start < declarator.start,
    ),
  };
}

function describeMember(call: Node, source: string): RequireSite['member'] {
  const member = memberOn(call);
  const key = member && memberKey(member);
  if (!member || key === undefined || isTarget(member)) return undefined;
  const invocation = callOf(member);
  const alone =
    invocation?.arguments.length === 0 &&
    invocation.parent.type === 'ExpressionStatement' &&
    isListed(invocation.parent);
  return {
    key,
    called: invocation !== undefined,
    statement: alone ? statementRange(invocation.parent, source) : undefined,
    ...rangeOf(member),
  };
}

function storageKey({ parent }: Node): string | undefined {
  if (parent.type === 'ObjectProperty') return propertyKey(parent);
  return parent.type === 'AssignmentExpression' && isMember(parent.left) ? memberKey(parent.left) : undefined;
}

function isUsedAsClass(value: Node): boolean {
  const { parent } = value;
  return (
    (parent.type === 'NewExpression' && parent.callee === value) ||
    ('superClass' in parent && parent.superClass === value)
  );
}

function receiverOf(call: Node): Range | undefined {
  if (!isCall(call) || !isMember(call.callee) || call.callee.computed) return undefined;
  return { start: call.callee.start, end: call.callee.property.start };
}

export function describeRequire(context: Context, call: Node): RequireSite {
  const { source } = context;
  const interop = interopCall(call);
  const member = describeMember(call, source);
  const value = member ? call.parent : call;
  const result = callOf(call)?.parent;
  return {
    bare:
      call.parent.type === 'ExpressionStatement' && isListed(call.parent)
        ? statementRange(call.parent, source)
        : undefined,
    declarator: describeDeclarator(context, interop ?? value, member?.key),
    member,
    interop: interop && describeInterop(interop),
    outer: withParens(call, source),
    storedAs: storageKey(value),
    property:
      value.parent.type === 'ObjectProperty' &&
      !value.parent.computed &&
      value.parent.key.type === 'Identifier'
        ? rangeOf(value.parent)
        : undefined,
    callResult:
      result?.type === 'VariableDeclarator' && result.id.type === 'Identifier' ? result.id.name : undefined,
    isClass: isUsedAsClass(chainOn(call)),
    receiver: receiverOf(call),
  };
}
