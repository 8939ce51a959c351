// What a file exports in ES syntax already.
import { type Range, rangeOf } from '../../base/range.js';
import type { NamespaceMember } from '../facts.js';
import type { Scopes } from '../scope/scope.js';
import { isNamed, nameOf, type Node, type NodeOf, propertyKey } from '../syntax/ast.js';
import type { EsExports } from './facts.js';

/** Types may refer to each other in a circle. */
const MAX_TYPE_DEPTH = 8;

const isExportAssignment = (node: Node): node is NodeOf<'TSExportAssignment'> =>
  node.type === 'TSExportAssignment';

function declaredMembers(statement: Node): NamespaceMember[] {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  const ids =
    node?.type === 'VariableDeclaration'
      ? node.declarations.map(({ id }) => id)
      : node && 'id' in node
        ? [node.id]
        : [];
  const isType = node?.type === 'TSInterfaceDeclaration' || node?.type === 'TSTypeAliasDeclaration';
  const listed = statement.type === 'ExportNamedDeclaration' ? statement.specifiers : [];
  return [
    ...ids.flatMap((id) => nameOf(id) ?? []).map((name) => ({ name, isType })),
    ...listed.map((specifier) => ({
      name: nameOf(specifier.exported) ?? '',
      isType: true,
      local: 'local' in specifier ? nameOf(specifier.local) : undefined,
    })),
  ];
}

/** What the top level declares, also with `declare` or as a type, neither of which makes a binding. */
function findDeclaredNames({ program }: Scopes): string[] {
  return program.body.flatMap((node) => {
    const isList = node.type === 'ExportNamedDeclaration' && !node.declaration;
    return isList ? [] : declaredMembers(node).map(({ name }) => name);
  });
}

function findNamespaceMembers({ program }: Scopes): NamespaceMember[] {
  const assignment = program.body.find(isExportAssignment);
  const name = nameOf(assignment?.expression);
  return program.body.flatMap((node) => {
    if (name === undefined || node.type !== 'TSModuleDeclaration' || !isNamed(node.id, name)) return [];
    const { body } = node.body as NodeOf<'TSModuleBlock'>;
    if (!Array.isArray(body)) return [];
    // Everything in an ambient namespace is exported, unless it has an export list.
    const listsExports = body.some((inner) => inner.type === 'ExportNamedDeclaration' && !inner.declaration);
    const own = new Set(body.flatMap(declaredMembers).flatMap((member) => (member.local ? [] : member.name)));
    return body
      .filter(({ type }) => type === 'ExportNamedDeclaration' || (node.declare && !listsExports))
      .flatMap(declaredMembers)
      .map((member) => (own.has(member.local ?? '') ? { ...member, local: undefined } : member));
  });
}

/** The keys that a type has, as far as the file's own declarations show. */
function keysOfType(type: Node | null | undefined, statements: readonly Node[], depth = 0): string[] {
  const keysOf = (inner: Node): string[] => keysOfType(inner, statements, depth + 1);
  const declared = (name: Node): string[] =>
    statements.filter((node) => 'id' in node && isNamed(node.id, nameOf(name) ?? '')).flatMap(keysOf);
  if (!type || depth > MAX_TYPE_DEPTH) return [];
  switch (type.type) {
    case 'TSTypeAnnotation':
    case 'TSTypeAliasDeclaration':
      return keysOf(type.typeAnnotation);
    case 'TSIntersectionType':
      return type.types.flatMap(keysOf);
    case 'TSTypeReference':
      return declared(type.typeName);
    case 'TSTypeLiteral':
      return type.members.flatMap((member) => propertyKey(member) ?? []);
    case 'TSInterfaceDeclaration':
      return [
        ...type.body.body.flatMap((member) => propertyKey(member) ?? []),
        ...(type.extends ?? []).flatMap(({ expression }) => declared(expression)),
      ];
    default:
      return [];
  }
}

/** `loud` of `declare const greet: { loud(): void }; export = greet;`, which TypeScript let users import by name. */
function findVariableMembers({ program: { body } }: Scopes): string[] {
  const name = nameOf(body.find(isExportAssignment)?.expression);
  if (name === undefined) return [];
  return body
    .flatMap((node) => (node.type === 'VariableDeclaration' ? node.declarations : []))
    .flatMap(({ id }) =>
      id.type === 'Identifier' && id.name === name ? keysOfType(id.typeAnnotation, body) : [],
    );
}

/** The variables that `export const { a, b } = value` declares. */
function patternNames(
  { top }: Scopes,
  { declaration, start, end }: NodeOf<'ExportNamedDeclaration'>,
): string[] {
  const hasPattern =
    declaration?.type === 'VariableDeclaration' &&
    declaration.declarations.some(({ id }) => id.type !== 'Identifier');
  return [...((hasPattern && top.bindings?.values()) || [])]
    .filter(({ declarations }) => declarations.some((id) => start < id.start && id.start < end))
    .map(({ name }) => name);
}

/** Each name that the statement exports, with the variable behind it. */
function exportedBy(scopes: Scopes, node: Node): [exported: string, local: string | undefined][] {
  if (node.type === 'ExportDefaultDeclaration')
    return [['default', nameOf('id' in node.declaration ? node.declaration.id : node.declaration)]];
  if (node.type !== 'ExportNamedDeclaration' || node.parent.type !== 'Program') return [];
  if (!node.declaration)
    return node.specifiers.map((specifier) => [
      nameOf(specifier.exported) ?? '',
      'local' in specifier ? nameOf(specifier.local) : undefined,
    ]);
  const declared = [...declaredMembers(node).map(({ name }) => name), ...patternNames(scopes, node)];
  return declared.map((name) => [name, name]);
}

/** `export { value as 'module.exports' }` */
const isAliasStatement = (node: Node): boolean =>
  node.type === 'ExportNamedDeclaration' &&
  node.parent.type === 'Program' &&
  node.specifiers.length === 1 &&
  nameOf(node.specifiers[0]?.exported) === 'module.exports';

function aliasSpecifierIn(node: Node): Range | [] {
  const [first, second, third] = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
  const isPair = nameOf(first?.exported) === 'default' && nameOf(second?.exported) === 'module.exports';
  return isPair && first && second && !third ? { start: first.end, end: second.end } : [];
}

export function findEsExports(scopes: Scopes): EsExports {
  const locals = new Map(scopes.moduleNodes.flatMap((node) => exportedBy(scopes, node)));
  const alias = locals.get('module.exports');
  const aliasStatement = scopes.moduleNodes.findLast(isAliasStatement);
  return {
    names: new Set(locals.keys()),
    aliasesDefault: alias !== undefined && alias === locals.get('default'),
    aliasStatement: aliasStatement && rangeOf(aliasStatement),
    aliasSpecifier: scopes.moduleNodes.flatMap(aliasSpecifierIn)[0],
    variableMembers: findVariableMembers(scopes),
    namespaceMembers: findNamespaceMembers(scopes),
    declaredNames: scopes.moduleNodes.some(isExportAssignment) ? findDeclaredNames(scopes) : [],
  };
}
