// Babel's node types as they are after `buildScopes`, and small questions about nodes.
import type * as babel from '@babel/types';
import type { Range } from '../../base/range.js';
import type { Identifier as IdentifierFact } from '../facts.js';

type Field<T> = T extends babel.Node ? Placed<T> : T extends (infer Item)[] ? Field<Item>[] : T;
type Placed<T> = { [Key in keyof T as Exclude<Key, 'start' | 'end'>]: Field<T[Key]> } & Placement;
interface Placement extends Range {
  parent: Node;
}

export type Node = Field<babel.Node>;
export type NodeOf<Type extends babel.Node['type']> = Field<Extract<babel.Node, { type: Type }>>;
export type Member = NodeOf<'MemberExpression' | 'OptionalMemberExpression'>;
export type Call = NodeOf<'CallExpression' | 'OptionalCallExpression'>;
export type FunctionNode = NodeOf<
  | 'FunctionDeclaration'
  | 'FunctionExpression'
  | 'ArrowFunctionExpression'
  | 'ObjectMethod'
  | 'ClassMethod'
  | 'ClassPrivateMethod'
>;

export const isMember = (node: Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

export const isCall = (node: Node): node is Call =>
  node.type === 'CallExpression' || node.type === 'OptionalCallExpression';

export const isFunctionExpression = (
  node: Node,
): node is NodeOf<'FunctionExpression' | 'ArrowFunctionExpression'> =>
  node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression';

export const isNamed = (node: Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';

export function eachChild(node: Node, visit: (child: Node) => void): void {
  for (const key in node) {
    const value = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'parent') continue;
    if (isNode(value)) visit(value);
    else if (Array.isArray(value)) for (const child of value) if (isNode(child)) visit(child);
  }
}

export function stringValue(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return undefined;
}

function staticKey(key: Node, computed: boolean | undefined): string | undefined {
  if (!computed && key.type === 'Identifier') return key.name;
  return key.type === 'NumericLiteral' ? String(key.value) : stringValue(key);
}

/** The name in an import or export, which may be a string. */
export const nameOf = (node: Node | null | undefined): string | undefined =>
  node?.type === 'Identifier' ? node.name : stringValue(node ?? undefined);

export const memberKey = (node: Member): string | undefined => staticKey(node.property, node.computed);

export const propertyKey = (node: Node): string | undefined =>
  'key' in node ? staticKey(node.key, 'computed' in node && node.computed === true) : undefined;

/** The member expression that has `node` as its object. */
export const memberOn = (node: Node): Member | undefined =>
  isMember(node.parent) && node.parent.object === node ? node.parent : undefined;

/** The whole of `node.a.b.c`, or `node` where no member follows. */
export function chainOn(node: Node): Node {
  let end = node;
  for (let member = memberOn(end); member; member = memberOn(end)) end = member;
  return end;
}

/** The member expression `node.key`. */
export function memberNamed(node: Node, key: string): Member | undefined {
  const member = memberOn(node);
  return member && memberKey(member) === key ? member : undefined;
}

/** The call that has `node` as its callee. */
export const callOf = (node: Node): Call | undefined =>
  isCall(node.parent) && node.parent.callee === node ? node.parent : undefined;

/** The call that has `node` as its first argument. */
export const callTaking = (node: Node): Call | undefined =>
  isCall(node.parent) && node.parent.arguments[0] === node ? node.parent : undefined;

/** The plain assignment that has `node` as its target. */
export const assignmentTo = (node: Node): NodeOf<'AssignmentExpression'> | undefined =>
  node.parent.type === 'AssignmentExpression' && node.parent.left === node && node.parent.operator === '='
    ? node.parent
    : undefined;

/** `a.b.c` as written, or `''` for anything else. */
export function dottedName(node: Node): string {
  if (node.type === 'Identifier') return node.name;
  return isMember(node) ? `${dottedName(node.object)}.${memberKey(node) ?? ''}` : '';
}

/** `c` of a call to `a.b.c` or to `c`. */
export const calleeName = ({ callee }: { callee: Node }): string | undefined =>
  callee.type === 'Identifier' ? callee.name : isMember(callee) ? memberKey(callee) : undefined;

export const isUnary = (node: Node, operator: string): node is NodeOf<'UnaryExpression'> & { prefix: true } =>
  node.type === 'UnaryExpression' && node.operator === operator;

/** Whether `node` is assigned to, updated or deleted. */
export function isTarget(node: Node): boolean {
  const { parent } = node;
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === node;
    case 'UpdateExpression':
    case 'ArrayPattern':
    case 'RestElement':
      return true;
    case 'UnaryExpression':
      return parent.operator === 'delete';
    case 'ObjectProperty':
      return parent.value === node && parent.parent.type === 'ObjectPattern';
    default:
      return false;
  }
}

/** Whether only the truth of `node` matters. */
export function isCondition(node: Node): boolean {
  const { parent } = node;
  if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') return parent.test === node;
  if (parent.type === 'LogicalExpression')
    return isCondition(parent) || parent.parent.type === 'ExpressionStatement';
  return isUnary(parent, '!');
}

/** Whether the value of `node` is thrown away. */
export function isDiscarded(node: Node): boolean {
  const { parent } = node;
  switch (parent.type) {
    case 'ExpressionStatement':
      return true;
    case 'AwaitExpression':
    case 'UnaryExpression':
      return isDiscarded(parent);
    case 'LogicalExpression':
      return parent.right === node && isDiscarded(parent);
    case 'ConditionalExpression':
      return parent.test !== node && isDiscarded(parent);
    case 'SequenceExpression':
      return parent.expressions.at(-1) !== node || isDiscarded(parent);
    case 'MemberExpression': {
      // The first call of `a.b().c();` is made for its effect as much as the last.
      const call = parent.object === node && isCall(node) ? callOf(parent) : undefined;
      return call !== undefined && isDiscarded(call);
    }
    default:
      return false;
  }
}

export function identifierFact(node: Node): IdentifierFact {
  const property =
    node.parent.type === 'AssignmentPattern' && node.parent.left === node ? node.parent.parent : node.parent;
  const end = node.type === 'Identifier' ? node.start + node.name.length : node.end;
  return { start: node.start, end, shorthand: property.type === 'ObjectProperty' && property.shorthand };
}

/** The statement of the file's body that holds `node`. */
export function topStatement(node: Node): Node {
  let at = node;
  while (at.parent.type !== 'Program') at = at.parent;
  return at;
}

/** Whether the statement stands in a list, from which it can be removed without leaving a hole. */
export const isListed = ({ parent }: Node): boolean =>
  parent.type === 'Program' || parent.type === 'BlockStatement' || parent.type === 'SwitchCase';

/** The range of a statement, less a semicolon that opens the next line in a file without semicolons. */
export function statementRange(node: Range, source: string): Range {
  if (source[node.end - 1] !== ';') return { start: node.start, end: node.end };
  let end = node.end - 1;
  while (/\s/.test(source.charAt(end - 1))) end--;
  if (!/[\r\n]/.test(source.slice(end, node.end))) return { start: node.start, end: node.end };
  const lastChild = lastChildOf(node as Node);
  if (lastChild) {
    // Comments may lie between the code and that semicolon.
    const closing = /^(?:\s*[)}])*/.exec(source.slice(lastChild.end, end))?.[0] ?? '';
    end = lastChild.end + closing.length;
  }
  return { start: node.start, end };
}

function lastChildOf(node: Node): Range | undefined {
  if (node.type === 'ExpressionStatement') return node.expression;
  return node.type === 'VariableDeclaration' ? node.declarations.at(-1) : undefined;
}

/** The range of an expression with the parentheses around it. */
export function withParens(node: Node, source: string): Range {
  const start = node.extra?.parenStart;
  if (typeof start !== 'number') return { start: node.start, end: node.end };
  let end = node.end;
  for (const char of source.slice(start, node.start).replace(/\/\*[^]*?\*\/|\/\/.*/g, '')) {
    if (char === '(') end = source.indexOf(')', end) + 1;
  }
  return { start, end };
}

export const isLockCall = (node: Node | undefined): boolean =>
  node !== undefined &&
  isCall(node) &&
  /^Object\.(freeze|seal|preventExtensions)$/.test(dottedName(node.callee));
