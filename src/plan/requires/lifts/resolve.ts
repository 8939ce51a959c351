// Decides whether a `require.resolve` of a package can become `import.meta.resolve`, which goes by the rules of `import`.
import { isRelative } from '../../../base/paths.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { PlanState } from '../../state.js';
import { surroundingsOf } from './context.js';
import type { Lift } from './lift.js';

/** Tools with a loader of their own seldom have it. */
export const hasImportMetaResolve = (state: PlanState, module: Module): boolean =>
  /^node2/.test(state.targetOf(module)) &&
  !state.tools
    .readersOf(module)
    .some(({ how, lacks }) => how === 'bundle' || (how !== 'parse' && lacks?.includes('import-meta-fields')));

function resolvesAlike(state: PlanState, { from, request }: Edge, path: string): boolean {
  const imported = state.program.project.resolver.resolve(request.specifier ?? '', from.path, 'import');
  const errors = request.inTry ? surroundingsOf(from).errorUses(request) : undefined;
  const noticesError = errors !== undefined && (errors.inspectsError || errors.codeTests.length > 0);
  return (
    imported.kind === 'file' && imported.path === path && hasImportMetaResolve(state, from) && !noticesError
  );
}

export function resolveLift(state: PlanState, edge: Edge): Lift | undefined {
  const { from, request, resolution } = edge;
  const namesCacheEntry = from.facts?.requireApi.some(({ member }) => member === 'cache');
  if (state.targetOf(from) === 'browser' || namesCacheEntry) return undefined;
  if (request.specifier === undefined || resolution.kind !== 'file' || resolution.detour) return undefined;
  // A URL is made whether or not its file is there, so it throws nothing that a catch could see.
  const works = isRelative(request.specifier) ? !request.inTry : resolvesAlike(state, edge, resolution.path);
  return works ? { kind: 'resolve' } : undefined;
}
