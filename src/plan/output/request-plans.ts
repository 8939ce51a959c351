// Reads the decisions on the graph. Gives each request its form, specifier and import syntax.
import type { ModuleRequest } from '../../analyze/facts.js';
import {
  compiledName,
  isDeclarationFile,
  isRelative,
  isTypeScript,
  relativeSpecifier,
} from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import { isJson } from '../../graph/edge.js';
import type { Edge } from '../../graph/module.js';
import { accessOf } from '../exports/access.js';
import { moduleNameOf } from '../exports/names.js';
import { DEFAULT_ONLY } from '../packages/access.js';
import { needsInterop, runsInNode } from '../packages/compiled-imports.js';
import { isUnknownNeighbour } from '../packages/interop.js';
import { planTypes } from '../packages/type-plans.js';
import { absorbedEntry } from '../requires/hoisting.js';
import { takesBareJson } from '../requires/lifts/context.js';
import type { PlanState } from '../state.js';
import type { OutputContext } from './context.js';
import type { RequestPlan } from './request-plan.js';
import { planSiblings } from './sibling-imports.js';
import { finalSpecifier } from './specifiers.js';
import { avoids, gainsNodePrefix } from './style.js';

type Form = RequestPlan['form'];

const changesSyntax = (form: Form): boolean => form !== 'stay' && form !== 'bridge';

function formOf(state: PlanState, edge: Edge, reexports: readonly ModuleRequest[]): Form {
  if (state.bridges.has(edge)) return 'bridge';
  if ((state.lifts.get(edge)?.kind ?? 'import') !== 'import') return 'lifted';
  if (edge.request.via === 'resolve') return state.converts(edge.from) ? 'url' : 'stay';
  if (edge.request.via === 'require' && !state.isOpen(edge)) return 'stay';
  if (state.tools.defers(edge) || state.awaited.has(edge)) return 'await';
  return edge.request.via !== 'require' ? 'stay' : reexports.includes(edge.request) ? 'reexport' : 'import';
}

/** Whether the specifier will be resolved by the rules of `import`, which guess no extension and no index. */
function resolvesAsImport(state: PlanState, { request, from, target }: Edge, isRenamed: boolean): boolean {
  if (request.via === 'require' || request.via === 'resolve') return false;
  if (request.via !== 'mock') return state.converts(from) || isRenamed || runsInNode(state, from);
  const mocksModule = target?.file !== undefined && state.endsAsModule(target);
  return mocksModule && state.converts(from) && state.tools.mocksImports(from);
}

/** With no disk to look at, `./a` is taken to mean `./a.js`, and `..` to mean `../index.js`. */
function assumePath(state: PlanState, { from, request }: Edge): string | undefined {
  const { specifier: written = '', start } = request;
  if (/\.(c?js|json)$/.test(written)) return undefined;
  const isFolder = /(^|\/)\.{0,2}$/.test(written);
  const assumed = isFolder ? `${written.replace(/\/$/, '')}/index.js` : `${written}.js`;
  state.note(from, { ...reason('pathAssumed', { written, assumed }), at: start });
  return assumed;
}

/**
 * In a test of types, `'..'` finds what the `types` of that package.json name. `'../index.js'` would find only declarations
 * that lie beside it, so theirs is named: `'../types/index.js'`.
 */
function declarationsSpecifier(
  { state, renames }: OutputContext,
  { from, request, target }: Edge,
): string | undefined {
  const { specifier = '' } = request;
  const isFolder = isRelative(specifier) && /(^|\/)\.{0,2}$/.test(specifier);
  if (!isFolder || !target || !isTypeScript(from.path)) return undefined;
  const neverRuns =
    isDeclarationFile(from.path) || state.tools.readersOf(from).some(({ testsTypes }) => testsTypes);
  const folder = specifier.replace(/\/?$/, '/');
  const types = neverRuns
    ? state.program.project.resolver.resolveAs('classicTypes', folder, from.path)
    : undefined;
  if (types === undefined || compiledName(types) === compiledName(target.path)) return undefined;
  if (!state.converts(from)) return specifier;
  return relativeSpecifier(from.path, compiledName(renames.get(types)?.to ?? types));
}

function specifierOf(
  state: PlanState,
  edge: Edge,
  form: Form,
  renamedTo: string | undefined,
): string | undefined {
  const { project } = state.program;
  const { request, from, resolution } = edge;
  if (resolution.kind === 'core' && request.via !== 'mock' && gainsNodePrefix(state, from))
    return `node:${resolution.name}`;
  const assumed =
    changesSyntax(form) && isUnknownNeighbour(project, edge) ? assumePath(state, edge) : undefined;
  if (assumed !== undefined) return assumed;

  const asImport = changesSyntax(form) || resolvesAsImport(state, edge, renamedTo !== undefined);
  const needsExtension =
    state.converts(from) &&
    state.staysRequire(edge) &&
    edge.target?.file &&
    avoids(state, from, 'require-without-extension');
  const specifier = finalSpecifier(
    project,
    edge,
    asImport,
    renamedTo ?? (needsExtension ? edge.target?.path : undefined),
  );
  if (resolution.kind === 'file' && resolution.detour === 'case' && specifier !== request.specifier)
    state.note(from, {
      ...reason('caseCorrected', { written: request.specifier, specifier }),
      at: request.start,
    });
  return specifier;
}

/** A bundler takes JSON as it is, and many know no attributes. */
function needsAttribute(state: PlanState, edge: Edge, specifier = ''): boolean {
  const isData = isJson(edge) || (edge.resolution.kind === 'missing' && specifier.endsWith('.json'));
  return isData && !takesBareJson(state, edge.from);
}

/** The import syntax for a require that changes, or for an import whose target may have another shape now. */
function syntaxOf(
  { state, interop, shapes }: OutputContext,
  edge: Edge,
  form: Form,
): Pick<RequestPlan, 'access' | 'types' | 'needsInterop'> {
  const { request, from } = edge;
  const isImportable = request.via !== 'resolve' && request.specifier !== undefined;
  const isDeclaration = request.via === 'import' && !request.import?.reexport;
  const reshapes = isDeclaration && state.converts(from) && !isDeclarationFile(from.path);
  const access =
    reshapes || (changesSyntax(form) && isImportable) ? accessOf(state, interop, shapes, edge) : undefined;
  return {
    access: access ?? DEFAULT_ONLY,
    types: planTypes(state, edge, access),
    needsInterop: reshapes && access !== undefined && needsInterop(state, shapes, edge, access),
  };
}

function readsDefault({ state, shapes }: OutputContext, edge: Edge): boolean {
  const plan = edge.target && shapes.planOf(edge.target);
  const isRead = plan?.shape === 'value' && plan.readByDefault === true;
  return isRead && state.staysRequire(edge) && !edge.request.require?.bare;
}

export function planRequest(
  context: OutputContext,
  edge: Edge,
  reexports: readonly ModuleRequest[],
  rank: number,
): RequestPlan {
  const { state, renames } = context;
  const { request, from, target, resolution } = edge;
  const form = formOf(state, edge, reexports);
  const renamedTo = target && renames.get(target.path)?.to;
  const absorbed = form === 'import' ? absorbedEntry(state, edge) : undefined;
  const specifier =
    absorbed ?? declarationsSpecifier(context, edge) ?? specifierOf(state, edge, form, renamedTo);
  const missing = resolution.kind === 'missing';
  return {
    form,
    lift: state.lifts.get(edge),
    siblings: planSiblings(context, edge),
    rank,
    valueName: changesSyntax(form) ? moduleNameOf(state, edge) : undefined,
    core: resolution.kind === 'core',
    missing,
    specifier,
    followsRename: renamedTo !== undefined && specifier !== request.specifier,
    json: needsAttribute(state, edge, specifier),
    readsDefault: readsDefault(context, edge),
    absorbsCall: absorbed !== undefined,
    compiledImport: from.compilesImports,
    ...syntaxOf(context, edge, form),
  };
}
