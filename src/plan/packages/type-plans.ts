// Reads: each compiled import, and the declarations of what it names.
// Decides: which names must be marked as types, and where declarations and Node disagree on a default.
import { dirname } from 'node:path';
import { type ImportedName, importsValue } from '../../analyze/facts.js';
import { isNamed, nameOf, type Node } from '../../analyze/syntax/ast.js';
import { isDeclarationFile } from '../../base/paths.js';
import { type Range, rangeOf } from '../../base/range.js';
import type { Edge } from '../../graph/module.js';
import { metadataNames } from '../../program/packages/metadata.js';
import { findNodes, treeOf } from '../../program/packages/trees.js';
import { isCommonJsBuild } from '../../project/tsconfig.js';
import type { PlanState } from '../state.js';
import type { Access } from './access.js';
import { NO_TYPE_PLAN, type TypePlan } from './type-plan.js';

const declarationsOf = ({ program }: PlanState, { from, request }: Edge): string | undefined =>
  program.packages.declarations.fileOf(request.specifier ?? '', from.path);

/** An import that is used only in types is dropped by any compiler. One that is exported again, or recorded as metadata, is not. */
function findOnlyTypes(state: PlanState, edge: Edge, metadata: ReadonlySet<string>): ImportedName[] {
  const { names = [], reexport } = edge.request.import ?? {};
  const exported = edge.from.facts?.esExports.names;
  const stays = ({ local, key, typeOnly }: ImportedName): boolean =>
    !typeOnly &&
    key !== 'default' &&
    (reexport === true || metadata.has(local) || exported?.has(local) === true);
  const suspects = names.filter(stays);
  const file = suspects.length > 0 ? declarationsOf(state, edge) : undefined;
  return file ? suspects.filter(({ key }) => state.program.packages.declarations.isOnlyType(file, key)) : [];
}

/**
 *     export { Invoice, Service } from './a';  →  export { type Invoice, Service } from './a.js';
 *     export { Invoice } from './a';           →  export type { Invoice } from './a.js';
 */
function placeModifiers(state: PlanState, { from, request }: Edge, types: ReadonlySet<string>): number[] {
  const body = types.size > 0 ? treeOf(from)?.program.body : undefined;
  const statement = body?.find(({ start }) => start === request.start);
  if (statement?.type !== 'ImportDeclaration' && statement?.type !== 'ExportNamedDeclaration') return [];
  const marked = statement.specifiers.filter((one) =>
    types.has(nameOf('exported' in one ? one.exported : one.local) ?? ''),
  );
  if (marked.length === statement.specifiers.length) return [from.text.indexOf('{', request.start)];
  return state.tools.limitOn(from, 'type-modifiers') ? [] : marked.map(({ start }) => start);
}

/** `x` of `import x from 'pkg'`, where the file does not read `x.default` itself. */
const defaultOf = ({ request }: Edge): ImportedName | undefined =>
  request.import?.names.find((name) => importsValue(name) && name.key === 'default' && !name.readsDefault);

/** `import Redis from 'ioredis'`  →  `import { Redis } from 'ioredis'` */
function hasOwnName(state: PlanState, edge: Edge, isCompiled: boolean): boolean {
  const { exportNames, packages } = state.program;
  const { from, request, target } = edge;
  const name = defaultOf(edge)?.local ?? '';
  const imported = target?.file
    ? undefined
    : exportNames.sources.resolve(request.specifier ?? '', from.path, 'import');
  const file = imported && exportNames.namesOf(imported).has(name) && declarationsOf(state, edge);
  if (!target || !file || !exportNames.of(file).names.includes(name)) return false;
  const value = packages.valueOf(target.path);
  return value.read(name).value === (isCompiled ? value.read('default').value : value);
}

function typeUsesOfDefault(edge: Edge): Range[] {
  const { local = '', usedAsType } = defaultOf(edge) ?? {};
  const tree = usedAsType ? treeOf(edge.from) : undefined;
  const namesType = (node: Node): boolean =>
    isNamed(node, local) &&
    /^TS(TypeReference|QualifiedName|ExpressionWithTypeArguments)$/.test(node.parent?.type);
  const uses = tree
    ? findNodes(tree.program, namesType).filter((node) => node.start === node.parent.start)
    : [];
  return uses.some((node) => node.parent.end > node.end) ? uses.map(rangeOf) : [];
}

/** Whether the file could not tell `exports` from `exports.default`. */
function defaultMirrorsExports({ program }: PlanState, { request: { usage }, target }: Edge): boolean {
  const value = target && program.packages.valueOf(target.path);
  const inner = value?.find('default')?.value;
  if (!value || !inner || inner === value) return inner !== undefined;
  const isSame = (key: string): boolean => inner.find(key)?.value === value.read(key).value;
  return !usage.whole && usage.writes.size === 0 && [...usage.reads].every(isSame);
}

/** A second build goes on compiling the file to CommonJS, where its imports must stay as they are. */
function isAlsoBuiltAsCommonJs({ program: { project } }: PlanState, { from }: Edge): boolean {
  const folder = dirname(project.tsconfigOf(from.path)?.file ?? '');
  return project.tsconfigs.some(
    (config) => dirname(config.file) === folder && isCommonJsBuild(config, project.tsconfigs),
  );
}

function planDefault(
  state: PlanState,
  edge: Edge,
  access: Access,
): Pick<TypePlan, 'innerDefault' | 'misdeclaredDefault'> {
  const { exportNames, packages } = state.program;
  const { from, request, target } = edge;
  const isInner = access.whole === 'default' && access.compiled === true && !access.names.has('default');
  const standsAsItIs = access.whole === 'namespace' && !access.compiled;
  const file = target && !target.file && !standsAsItIs ? declarationsOf(state, edge) : undefined;
  const isDeclaredInner = file === undefined ? isInner : packages.declarations.hasInnerDefault(file);
  if (isInner === isDeclaredInner) return { innerDefault: isInner, misdeclaredDefault: false };
  const hasOneBuild =
    exportNames.sources.resolve(request.specifier ?? '', from.path, 'import') === target?.path;
  return hasOneBuild && defaultMirrorsExports(state, edge)
    ? { innerDefault: isDeclaredInner, misdeclaredDefault: false }
    : { innerDefault: isInner, misdeclaredDefault: true };
}

function unwrapsDefault(
  { program: { exportNames, project } }: PlanState,
  { request, from, target }: Edge,
): boolean {
  const imported = project.resolver.resolve(request.specifier ?? '', from.path, 'import');
  if (!target || target.file || imported.kind !== 'file' || exportNames.isModule(imported.path)) return false;
  const { reads } = request.usage;
  const names = exportNames.namesOf(imported.path);
  return reads.has('default') ? names.has('__esModule') : [...reads].some((key) => !names.has(key));
}

const requiresCompiled = ({ program }: PlanState, { target }: Edge): boolean =>
  target !== undefined &&
  program.exportNames.isCompiled(target.path) &&
  program.packages.valueOf(target.path).kind !== 'function';

function planDefaultImport(state: PlanState, edge: Edge, access: Access | undefined): Partial<TypePlan> {
  if (state.bridges.has(edge)) return { innerDefault: requiresCompiled(state, edge) };
  if (!access || !defaultOf(edge) || isAlsoBuiltAsCommonJs(state, edge)) return {};
  const plan = planDefault(state, edge, access);
  return (plan.innerDefault || plan.misdeclaredDefault) && hasOwnName(state, edge, access.compiled === true)
    ? { defaultHasName: true }
    : plan;
}

export function planTypes(state: PlanState, edge: Edge, access: Access | undefined): TypePlan {
  const { from, request } = edge;
  if (!from.compilesImports || !state.converts(from) || isDeclarationFile(from.path)) return NO_TYPE_PLAN;
  if (request.via === 'dynamic-import')
    return { ...NO_TYPE_PLAN, unwrapsDefault: unwrapsDefault(state, edge) };
  if (request.via !== 'import') return NO_TYPE_PLAN;
  const metadata = metadataNames(state.program.project, from);
  const onlyTypes = new Set(findOnlyTypes(state, edge, metadata).map(({ local }) => local));
  const plan = { ...NO_TYPE_PLAN, onlyTypes, metadata, ...planDefaultImport(state, edge, access) };
  const movesDefault = plan.innerDefault || plan.misdeclaredDefault;
  return {
    ...plan,
    modifiersAt: placeModifiers(state, edge, onlyTypes),
    defaultTypeUses: movesDefault ? typeUsesOfDefault(edge) : [],
  };
}
