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

export function resolveLift(state: PlanState, { from, request, resolution }: Edge): Lift | undefined {
  const { specifier } = request;
  if (state.targetOf(from) === 'browser' || from.facts?.requireApi.some(({ member }) => member === 'cache'))
    return undefined;
  if (specifier === undefined || resolution.kind !== 'file' || resolution.detour) return undefined;
  // A URL is made whether or not its file is there.
  if (isRelative(specifier)) return request.inTry ? undefined : { kind: 'resolve' };
  const imported = state.program.project.resolver.resolve(specifier, from.path, 'import');
  if (imported.kind !== 'file' || imported.path !== resolution.path || !hasImportMetaResolve(state, from))
    return undefined;
  const errors = request.inTry ? surroundingsOf(from).errorUses(request) : undefined;
  return errors?.inspectsError || errors?.codeTests.length ? undefined : { kind: 'resolve' };
}
