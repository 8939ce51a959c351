// Reads the decisions on the graph. Gives each request its form, specifier and import syntax.
import type { ModuleRequest } from '../../analyze/facts.js';
import { isDeclarationFile } from '../../base/paths.js';
import { isJson } from '../../graph/edge.js';
import type { Edge } from '../../graph/module.js';
import { accessOf } from '../exports/access.js';
import { valueNameOf } from '../exports/names.js';
import { DEFAULT_ONLY } from '../packages/access.js';
import { needsInterop, runsInNode } from '../packages/compiled-imports.js';
import { isUnknownNeighbour } from '../packages/interop.js';
import { absorbedEntry } from '../requires/hoisting.js';
import type { PlanState } from '../state.js';
import type { OutputContext } from './context.js';
import type { RequestPlan } from './request-plan.js';
import { finalSpecifier } from './specifiers.js';

function formOf(state: PlanState, edge: Edge, reexports: readonly ModuleRequest[]): RequestPlan['form'] {
  if (state.bridges.has(edge)) return 'bridge';
  if (edge.request.via === 'resolve') return state.converts(edge.from) ? 'url' : 'stay';
  if (edge.request.via === 'require' && !state.isOpen(edge)) return 'stay';
  if (state.tools.defers(edge) || state.awaited.has(edge)) return 'await';
  return edge.request.via !== 'require' ? 'stay' : reexports.includes(edge.request) ? 'reexport' : 'import';
}

export function planRequest(
  { state, interop, shapes, renames }: OutputContext,
  edge: Edge,
  reexports: readonly ModuleRequest[],
  rank: number,
): RequestPlan {
  const { project, settings } = state.program;
  const { request, from, target, resolution } = edge;
  const form = formOf(state, edge, reexports);
  const converts = state.converts(from);
  const changes = form !== 'stay' && form !== 'bridge';
  const isImport = request.via !== 'require' && request.via !== 'resolve' && request.via !== 'mock';
  const mocksModule =
    request.via === 'mock' &&
    converts &&
    state.tools.mocksImports(from) &&
    target?.file !== undefined &&
    state.endsAsModule(target);
  const renamedTo = target && renames.get(target.path)?.to;
  const absorbed = form === 'import' ? absorbedEntry(state, edge) : undefined;

  let specifier =
    absorbed ??
    finalSpecifier(
      project,
      edge,
      changes ||
        mocksModule ||
        (isImport && (converts || renamedTo !== undefined || runsInNode(state, from))),
      renamedTo,
    );
  if (changes && isUnknownNeighbour(project, edge) && !/\.(c?js|json)$/.test(request.specifier ?? '')) {
    specifier =
      `${request.specifier}${/(^|\/)\.{0,2}$/.test(request.specifier ?? '') ? '/index' : ''}.js`.replace(
        '//',
        '/',
      );
    state.note(from, {
      code: 'assumed-path',
      at: request.start,
      message: `The file is not on disk, so ${request.specifier} is taken to mean ${specifier}.`,
    });
  }
  if (
    resolution.kind === 'core' &&
    settings.nodePrefix &&
    settings.target !== 'browser' &&
    converts &&
    request.via !== 'mock'
  )
    specifier = `node:${resolution.name}`;
  if (resolution.kind === 'file' && resolution.detour === 'case' && specifier !== request.specifier) {
    state.note(from, {
      code: 'case-mismatch',
      at: request.start,
      message: `${request.specifier} differs in case from the file, and becomes ${specifier}.`,
    });
  }
  const reshapes =
    converts && request.via === 'import' && !request.import?.reexport && !isDeclarationFile(from.path);
  const access = (changes && form !== 'url') || reshapes ? accessOf(state, interop, shapes, edge) : undefined;
  return {
    form,
    rank,
    valueName: changes && target?.file ? valueNameOf(target) : undefined,
    core: resolution.kind === 'core',
    missing: resolution.kind === 'missing',
    specifier,
    followsRename: renamedTo !== undefined && specifier !== request.specifier,
    json: isJson(edge) || (resolution.kind === 'missing' && specifier?.endsWith('.json') === true),
    access: access ?? DEFAULT_ONLY,
    absorbsCall: absorbed !== undefined,
    compiledImport: from.compilesImports,
    needsInterop: reshapes && access !== undefined && needsInterop(state, shapes, edge, access),
  };
}
