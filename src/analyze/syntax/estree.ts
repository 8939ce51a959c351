// oxc gives an ESTree, and the analysis reads Babel's dialect of it. The walk has each node respelled as it arrives there.
import type { Node } from './ast.js';

/** A node on its way from one dialect to the other. */
interface Loose {
  type: string;
  start: number;
  end: number;
  [field: string]: unknown;
}

const respellField = (node: Loose, field: string): void =>
  void (node[field] && toBabelNode(node[field] as Node));

const hasPrivateKey = ({ key }: Loose): boolean => (key as Loose).type === 'PrivateIdentifier';

function literalType({ value, regex, bigint }: Loose): string {
  if (typeof value === 'string') return 'StringLiteral';
  if (typeof value === 'number') return 'NumericLiteral';
  if (typeof value === 'boolean') return 'BooleanLiteral';
  return regex ? 'RegExpLiteral' : bigint ? 'BigIntLiteral' : 'NullLiteral';
}

function splitDirectives(block: Loose): void {
  const body = block.body as Loose[];
  const count = body.findIndex(({ directive }) => typeof directive !== 'string');
  const directives = body.splice(0, count < 0 ? body.length : count);
  block.directives = directives.map(({ start, end, directive }) => ({
    type: 'Directive',
    start,
    end,
    value: { value: directive },
  }));
}

function respellFunction(node: Loose): void {
  const body = node.body as Loose;
  if (body.type === 'BlockStatement' && typeof (body.body as Loose[])[0]?.directive === 'string')
    splitDirectives(body);
}

/** In Babel's tree, a method is its own function. */
function becomeMethod(node: Loose, type: string): void {
  const { params, body, async, generator } = node.value as Loose;
  respellFunction(node.value as Loose);
  node.type = type;
  node.value = undefined;
  node.params = params;
  node.body = body;
  node.async = async;
  node.generator = generator;
  if (node.kind === 'init') node.kind = 'method';
}

/** Has a node that only wraps an expression give way to it. */
function unwrap(node: Loose): void {
  const inner = node.expression as Node;
  toBabelNode(inner);
  node.expression = undefined;
  Object.assign(node, inner);
}

/** Babel calls each link of a chain optional, from the first `?.` on. Returns whether this one is. */
function markOptional(node: Loose): boolean {
  if (node.type !== 'MemberExpression' && node.type !== 'CallExpression') return false;
  const isOptional = markOptional((node.object ?? node.callee) as Loose) || node.optional === true;
  if (isOptional)
    node.type = node.type === 'CallExpression' ? 'OptionalCallExpression' : 'OptionalMemberExpression';
  return isOptional;
}

function respellModuleDeclaration(node: Loose): void {
  const { type, start, end, exported } = node;
  const declaration = node.declaration as Loose | null | undefined;
  if (declaration?.type === 'TSImportEqualsDeclaration')
    return void Object.assign(node, declaration, { start, isExport: true });
  if (type === 'ExportAllDeclaration' && exported) {
    node.type = 'ExportNamedDeclaration';
    node.specifiers = [{ type: 'ExportNamespaceSpecifier', start, end, exported }];
  }
  respellField(node, 'source');
  for (const specifier of (node.specifiers ?? []) as Loose[])
    for (const field of ['imported', 'local', 'exported']) respellField(specifier, field);
}

function respellProperty(node: Loose): void {
  respellField(node, 'key');
  if (node.method || node.kind !== 'init') becomeMethod(node, 'ObjectMethod');
  else node.type = 'ObjectProperty';
}

function respellClassMethod(node: Loose): void {
  respellField(node, 'key');
  if ((node.value as Loose).body)
    becomeMethod(node, hasPrivateKey(node) ? 'ClassPrivateMethod' : 'ClassMethod');
  else node.type = 'TSDeclareMethod';
}

function respellClassField(node: Loose): void {
  respellField(node, 'key');
  node.type =
    node.type === 'AccessorProperty'
      ? 'ClassAccessorProperty'
      : hasPrivateKey(node)
        ? 'ClassPrivateProperty'
        : 'ClassProperty';
}

const RESPELLINGS = new Map(
  Object.entries<(node: Loose) => void>({
    Literal: (node) => (node.type = literalType(node)),
    Property: respellProperty,
    ArrowFunctionExpression: respellFunction,
    FunctionExpression: respellFunction,
    FunctionDeclaration: respellFunction,
    MethodDefinition: respellClassMethod,
    TSAbstractMethodDefinition: respellClassMethod,
    PropertyDefinition: respellClassField,
    TSAbstractPropertyDefinition: respellClassField,
    AccessorProperty: respellClassField,
    ImportDeclaration: respellModuleDeclaration,
    ExportNamedDeclaration: respellModuleDeclaration,
    ExportAllDeclaration: respellModuleDeclaration,
    ClassDeclaration: (node) => (node.superTypeParameters ??= node.superTypeArguments),
    TSEnumDeclaration: (node) => (node.members ??= (node.body as Loose).members),
    Program: (node) => node.directives ?? splitDirectives(node),
    ParenthesizedExpression(node) {
      const extra = { parenthesized: true, parenStart: node.start };
      unwrap(node);
      node.extra = extra;
    },
    ChainExpression(node) {
      markOptional(node.expression as Loose);
      unwrap(node);
    },
    TSImportType(node) {
      respellField(node, 'source');
      node.argument ??= node.source;
    },
    ImportExpression(node) {
      node.type = 'CallExpression';
      node.callee = { type: 'Import', start: node.start, end: node.start + 'import'.length };
      node.arguments = node.options ? [node.source, node.options] : [node.source];
    },
  }),
);

/**
 * Changes the node in place, with those of its children that the walk looks at and does not visit, and returns its new type.
 * Babel's own nodes stay as they are.
 */
export function toBabelNode(node: Node): Node['type'] {
  const { type } = node;
  const change = RESPELLINGS.get(type);
  if (!change) return type;
  change(node as unknown as Loose);
  return node.type;
}
