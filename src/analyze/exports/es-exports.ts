// What a file exports in ES syntax already.
import { rangeOf } from '../../base/range.js';
import { isNamed, nameOf, type Node, type NodeOf } from '../syntax/ast.js';
import type { EsExports } from '../facts.js';
import type { Scopes } from '../scope/scope.js';

function declaredMembers(statement: Node): EsExports['namespaceMembers'] {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  const ids =
    node?.type === 'VariableDeclaration'
      ? node.declarations.map(({ id }) => id)
      : node && 'id' in node
        ? [node.id]
        : [];
  const isType = node?.type === 'TSInterfaceDeclaration' || node?.type === 'TSTypeAliasDeclaration';
  const listed =
    statement.type === 'ExportNamedDeclaration' ? statement.specifiers.map(({ exported }) => exported) : [];
  return [
    ...ids.flatMap((id) => nameOf(id) ?? []).map((name) => ({ name, isType })),
    ...listed.flatMap((id) => nameOf(id) ?? []).map((name) => ({ name, isType: true })),
  ];
}

function findNamespaceMembers({ program }: Scopes): EsExports['namespaceMembers'] {
  const assignment = program.body.find((node) => node.type === 'TSExportAssignment');
  const name = nameOf(assignment?.expression);
  return program.body.flatMap((node) => {
    if (name === undefined || node.type !== 'TSModuleDeclaration' || !isNamed(node.id, name)) return [];
    const { body } = node.body as NodeOf<'TSModuleBlock'>;
    if (!Array.isArray(body)) return [];
    // Everything in an ambient namespace is exported, unless it has an export list.
    const listsExports = body.some((inner) => inner.type === 'ExportNamedDeclaration' && !inner.declaration);
    return body
      .filter(({ type }) => type === 'ExportNamedDeclaration' || (node.declare && !listsExports))
      .flatMap(declaredMembers);
  });
}

export function findEsExports(scopes: Scopes): EsExports {
  const locals = new Map<string, string | undefined>();
  let aliasStatement: EsExports['aliasStatement'];
  for (const node of scopes.moduleNodes) {
    if (node.type === 'ExportDefaultDeclaration')
      locals.set('default', nameOf('id' in node.declaration ? node.declaration.id : node.declaration));
    if (node.type !== 'ExportNamedDeclaration' || node.parent.type !== 'Program') continue;
    for (const specifier of node.specifiers)
      locals.set(
        nameOf(specifier.exported) ?? '',
        'local' in specifier ? nameOf(specifier.local) : undefined,
      );
    if (node.specifiers.length === 1 && nameOf(node.specifiers[0]?.exported) === 'module.exports')
      aliasStatement = rangeOf(node);
    if (!node.declaration) continue;
    for (const { name } of declaredMembers(node)) locals.set(name, name);
    const hasPattern =
      node.declaration.type === 'VariableDeclaration' &&
      node.declaration.declarations.some(({ id }) => id.type !== 'Identifier');
    for (const { name, declarations } of hasPattern ? (scopes.top.bindings?.values() ?? []) : []) {
      if (declarations.some(({ start }) => node.start < start && start < node.end)) locals.set(name, name);
    }
  }
  const alias = locals.get('module.exports');
  const aliasesDefault = alias !== undefined && alias === locals.get('default');
  return {
    names: new Set(locals.keys()),
    aliasesDefault,
    aliasStatement,
    namespaceMembers: findNamespaceMembers(scopes),
  };
}
