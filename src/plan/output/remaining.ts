// Reads the finished decisions. Finds what earlier runs, or the owner, left as CommonJS in the paths, and why it still is.
import { formatLetterOf, isDeclarationFile } from '../../base/paths.js';
import { type Finding, reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** The `.cjs` files in the paths that this run does not look at. */
export const setAsideFiles = (state: PlanState): Module[] =>
  state.modules.filter(
    (module) =>
      state.eligibility.get(module) === 'skipped' &&
      formatLetterOf(module.path) === 'c' &&
      !isDeclarationFile(module.path) &&
      module.file?.selected &&
      !module.file.frozen,
  );

/** `trial` is a plan in which those files were to be converted. */
export function reasonsToStay(files: readonly Module[], trial: PlanState): Finding[] {
  return files.flatMap((module) => {
    const fallback = trial.converts(module) ? trial.finding(module, reason('namedCommonJs')) : [];
    return trial.reasons.get(module) ?? fallback;
  });
}

/** Whether a bridge is one that an ES module had already, and whose target this run does not change. */
export const isOldBridge = (state: PlanState, { from, target }: Edge): boolean =>
  !state.converts(from) && !state.converts(target);

export function oldBridges(state: PlanState): Finding[] {
  const modules = state.modules.filter(
    (module) => state.eligibility.get(module) === 'module' && module.facts?.bridge && module.file?.selected,
  );
  const resolves = (module: Module): Finding[] =>
    module.edges
      .filter(({ request }) => request.via === 'resolve')
      .map(({ request }) => state.finding(module, { ...reason('resolveStays'), at: request.start }));
  return [
    ...[...state.bridges].flatMap(([edge, finding]) => (isOldBridge(state, edge) ? finding : [])),
    ...modules.flatMap((module) => [...resolves(module), ...requireApiFindings(state, module)]),
  ];
}

/** The reasons for `createRequire` in a file that are no require. */
export const requireApiFindings = (state: PlanState, module: Module): Finding[] =>
  (module.facts?.requireApi ?? [])
    .filter(({ member }) => member !== 'mainModule')
    .map(({ member, at }) => state.finding(module, { ...reason('requireMemberStays', { member }), at }));
