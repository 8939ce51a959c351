// What the walk does at each type of node. A table, because V8 tries the cases of a `switch` on strings one by one.
import { isRelative } from '../../base/paths.js';
import { eachChild, isMember, memberKey, type Node, type NodeOf } from '../syntax/ast.js';
import { lookUp } from './scope.js';
import type { Visitor, Walker } from './walk.js';

const SCRIPT_NAME = /^[^\n]{0,200}\.[cm]?[jt]sx?$/;
const LEGACY_LITERAL = /^0\d|\\(?:[1-9]|0\d)/;
const TYPE_ONLY =
  /^(TS(Type(?!Assertion)|Interface|Declare|ExpressionWithTypeArguments|IndexSignature|NamespaceExport)|Type(?!Cast)|Interface|Declare|Opaque|ClassImplements)/;

const VISITORS = new Map<string, Visitor>();

function on<Type extends Node['type']>(types: Type[], visitor: Visitor<NodeOf<Type>>): void {
  for (const type of types) VISITORS.set(type, visitor as Visitor);
}

/** For a type that the table lacks. */
const visitOther: Visitor = (walker, node, parent) => {
  if (TYPE_ONLY.test(node.type)) walker.type(node, parent);
  else eachChild(node, (child) => walker.visit(child, node));
};

export const visitorFor = (type: string): Visitor => VISITORS.get(type) ?? visitOther;

/** The last letter rules out most strings, at a fraction of the pattern's cost. */
const looksLikePath = (text: string): boolean =>
  isRelative(text) || ((text.endsWith('s') || text.endsWith('x')) && SCRIPT_NAME.test(text));

function countSemicolon({ source, result }: Walker, node: Node): void {
  if (source[node.end - 1] === ';') result.semicolons.with++;
  else result.semicolons.without++;
}

function countQuote({ source, result }: Walker, node: Node): void {
  if (source[node.start] === '"') result.quotes.double++;
  else result.quotes.single++;
}

// Names and literals

on(['Identifier'], ({ receiver, scope, references }, node) => {
  if (node.name === 'arguments' && receiver && !lookUp(scope, node.name)) receiver.argumentsNodes.push(node);
  else references.push({ node, scope });
});
on(['JSXIdentifier'], ({ scope, references }, node, parent) => {
  const isComponent = parent.type === 'JSXOpeningElement' && /^[A-Z]/.test(node.name);
  if (isComponent || (parent.type === 'JSXMemberExpression' && parent.object === node))
    references.push({ node: node as unknown as NodeOf<'Identifier'>, scope });
});
on(['ThisExpression'], ({ receiver }, node) => receiver?.thisNodes.push(node));
on(['StringLiteral'], (walker, node, parent) => {
  const { source, result } = walker;
  const isAttribute = parent.type === 'JSXAttribute';
  if (!isAttribute) countQuote(walker, node);
  const escaped =
    isAttribute || node.end - node.start === node.value.length + 2
      ? undefined
      : source.slice(node.start, node.end);
  if (looksLikePath(node.value) || (escaped && /[\r\n]/.test(escaped))) result.strings.push(node);
  if (escaped && LEGACY_LITERAL.test(escaped)) result.legacyLiterals.push(node);
});
on(['NumericLiteral'], ({ source, result }, node) => {
  if (source[node.start] === '0' && LEGACY_LITERAL.test(source.slice(node.start, node.end)))
    result.legacyLiterals.push(node);
});
on(['TemplateLiteral'], (walker, node) => {
  walker.result.strings.push(node);
  walker.list(node.expressions, node);
});
on(
  [
    'BooleanLiteral',
    'NullLiteral',
    'RegExpLiteral',
    'BreakStatement',
    'ContinueStatement',
    'PrivateName',
    'Super',
  ],
  () => undefined,
);

// Expressions

on(['MemberExpression', 'OptionalMemberExpression'], (walker, node, parent) => {
  const { object, property } = node;
  walker.visit(object, node);
  if (node.computed) walker.visit(property, node);
  else if (property.type === 'Identifier' && property.name === 'then' && parent.type === 'CallExpression')
    walker.result.promiseCalls.push(parent);
});
on(['CallExpression', 'OptionalCallExpression', 'NewExpression'], (walker, node) => {
  walker.visit(node.callee, node);
  if (node.typeParameters) walker.type(node.typeParameters, node);
  walker.list(node.arguments, node);
});
on(['BinaryExpression', 'LogicalExpression', 'AssignmentExpression', 'AssignmentPattern'], (walker, node) => {
  walker.visit(node.left, node);
  walker.visit(node.right, node);
});
on(['UnaryExpression', 'UpdateExpression', 'SpreadElement'], (walker, node) =>
  walker.visit(node.argument, node),
);
on(['AwaitExpression'], (walker, node) => {
  walker.scope.owner.awaitAt ??= node.end;
  walker.visit(node.argument, node);
});
on(['SequenceExpression'], (walker, node) => walker.list(node.expressions, node));
on(['ArrayExpression'], (walker, node) => walker.list(node.elements, node));
on(['ObjectExpression'], (walker, node) => {
  walker.sampleBraces(node);
  walker.list(node.properties, node);
});
on(['ObjectProperty'], (walker, node) => {
  if (node.computed || node.key.type !== 'Identifier') walker.visit(node.key, node);
  walker.visit(node.value, node);
});

// Statements

on(['ExpressionStatement'], (walker, node) => {
  countSemicolon(walker, node);
  walker.visit(node.expression, node);
});
on(['VariableDeclaration'], (walker, node, parent) => {
  if (node.declare) return walker.type(node, parent);
  if (!parent.type.startsWith('For')) countSemicolon(walker, node);
  for (const declarator of node.declarations) {
    declarator.parent = node;
    walker.pattern(
      declarator.id,
      declarator,
      node.kind === 'var' || node.kind === 'let' ? node.kind : 'const',
    );
    walker.visit(declarator.init, declarator);
  }
});
on(['BlockStatement', 'TSModuleBlock'], (walker, node) => walker.block(node, node.body));
on(['IfStatement', 'ConditionalExpression'], (walker, node) => {
  walker.visit(node.test, node);
  walker.visit(node.consequent, node);
  walker.visit(node.alternate, node);
});
on(['ReturnStatement'], (walker, node) => {
  walker.scope.owner.returns.push(node);
  walker.visit(node.argument, node);
});
on(['ThrowStatement'], (walker, node) => {
  walker.scope.owner.throws.push(node);
  walker.visit(node.argument, node);
});
on(['ForStatement'], (walker, node) => walker.block(node, [node.init, node.test, node.update, node.body]));
on(['ForInStatement', 'ForOfStatement'], (walker, node) =>
  walker.block(node, [node.left, node.right, node.body]),
);
on(['WhileStatement'], (walker, node) => walker.list([node.test, node.body], node));
on(['LabeledStatement'], (walker, node) => walker.visit(node.body, node));
on(['SwitchStatement'], (walker, node) => {
  walker.visit(node.discriminant, node);
  walker.block(node, node.cases);
});
on(['SwitchCase'], (walker, node) => {
  walker.visit(node.test, node);
  walker.list(node.consequent, node);
});
on(['CatchClause'], (walker, node) => walker.catchClause(node));

// Functions and classes

on(['FunctionDeclaration'], (walker, node) => {
  const { scope, result } = walker;
  const binding = node.id && walker.declare(node.id, node, 'function');
  if (binding && !scope.hoists && !scope.owner.strict) result.blockFunctions.push(binding);
  walker.function(node);
});
on(['FunctionExpression', 'ArrowFunctionExpression'], (walker, node) => walker.function(node));
on(['ObjectMethod', 'ClassMethod', 'ClassPrivateMethod'], (walker, node) => {
  if (node.computed) walker.visit(node.key, node);
  walker.function(node);
});
on(['ClassDeclaration', 'ClassExpression'], (walker, node) => walker.class(node));
on(['ClassProperty', 'ClassPrivateProperty', 'ClassAccessorProperty', 'StaticBlock'], (walker, node) =>
  walker.classField(node),
);

// Imports and exports

on(['ImportDeclaration', 'ExportNamedDeclaration', 'ExportAllDeclaration'], (walker, node) => {
  walker.result.moduleNodes.push(node);
  if (node.source) {
    countQuote(walker, node.source);
    countSemicolon(walker, node);
  }
  if (node.type === 'ExportAllDeclaration') return;
  if (node.specifiers.length > 0) walker.sampleBraces(node);
  for (const specifier of node.specifiers) {
    specifier.parent = node;
    if (node.type === 'ImportDeclaration' && 'local' in specifier)
      walker.declare(specifier.local, specifier, 'import');
    else if (!node.source && 'local' in specifier) walker.visit(specifier.local, specifier);
  }
  if (node.type === 'ExportNamedDeclaration') walker.visit(node.declaration, node);
});
on(['ExportDefaultDeclaration', 'TSExportAssignment'], (walker, node) => {
  walker.result.moduleNodes.push(node);
  walker.visit(node.type === 'TSExportAssignment' ? node.expression : node.declaration, node);
});
on(['TSImportEqualsDeclaration'], (walker, node) => {
  walker.result.moduleNodes.push(node);
  walker.declare(node.id, node, 'import');
  countSemicolon(walker, node);
  walker.visit(node.moduleReference, node);
});
on(['Import'], ({ result }, _, call) => result.moduleNodes.push(call));
on(['MetaProperty'], ({ result }, node, parent) => {
  if (node.meta.name !== 'import') return;
  result.importMeta = true;
  if (isMember(parent)) result.importMetaFields.add(memberKey(parent) ?? '');
});

// Values among types

on(['TSQualifiedName'], (walker, node) => walker.visit(node.left, node));
on(['TSAsExpression', 'TSSatisfiesExpression', 'TSTypeAssertion', 'TypeCastExpression'], (walker, node) => {
  walker.type(node.typeAnnotation, node);
  walker.visit(node.expression, node);
});
on(['TSEnumDeclaration', 'TSModuleDeclaration'], (walker, node, parent) => {
  if (node.id.type === 'Identifier' && !node.declare) walker.declare(node.id, node, 'const');
  if (node.type === 'TSEnumDeclaration')
    for (const { initializer } of node.members) walker.visit(initializer, node);
  else if (node.declare) walker.type(node, parent);
  else walker.visit(node.body, node);
});
