// Reads: both builds of a dual package, and who else uses it or requires the file.
// Decides: whether the file may switch to the import build. That is an optional move, and needs evidence.
import { dirname } from 'node:path';
import { relativePath } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { hasExports } from '../exports/export-plan.js';
import type { PlanState } from '../state.js';

/** Whether the import build only wraps CommonJS files of the package, so that both builds share one state. */
export function isWrapper(
  { exportNames, project }: ProgramAnalysis,
  required: string,
  imported: string,
): boolean {
  const { imports } = exportNames.of(imported);
  const isOwnCommonJs = (path: string): boolean =>
    !exportNames.isModule(path) && project.packages.ownerOf(path) === project.packages.ownerOf(required);
  return (
    imports.some(
      (path) => path === required || (dirname(path) === dirname(required) && isOwnCommonJs(path)),
    ) ||
    (imports.length > 0 && imports.every(isOwnCommonJs))
  );
}

/**
 * Whether nobody would notice that the file waits for an import. A `require` of it would throw, and the files
 * beside it would run ahead, so it must be a script that nothing loads and that loads nothing else.
 */
function canWait(state: PlanState, { from, target }: Edge): boolean {
  const { roles } = state.program;
  const isLoaded =
    from.incoming.length > 0 ||
    hasExports(from) ||
    [roles.public, roles.computed, roles.handedOut].some((role) => role.has(from)) ||
    state.tools.loadersOf(from).length > 0;
  return !isLoaded && from.edges.every((edge) => edge.target === undefined || edge.target === target);
}

/** Why Node could not load the import build wherever the file is loaded. */
export function reasonNotToLoad(state: PlanState, edge: Edge, imported: string): Reason | undefined {
  const { packages, project } = state.program;
  const { specifier } = edge.request;
  const failure = packages.importGraphs.failureOf(imported);
  if (failure?.kind === 'unmarked') return reason('importBuildUnmarked', { specifier });
  if (failure) {
    const file = relativePath(project.packages.ownerOf(failure.file).folder, failure.file);
    return reason('importBuildFails', { specifier, file, kind: failure.kind, subject: failure.subject });
  }
  const isBlocked = packages.importGraphs.isAsync(imported) && !canWait(state, edge);
  return isBlocked ? reason('importBuildAwaits', { specifier }) : undefined;
}
