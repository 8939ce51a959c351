// Reads the requires that stay. Keeps the files that those could not load, or could not run in, as ES modules.
import { reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import { owedTo } from '../eligibility/readers.js';
import type { PlanState } from '../state.js';

/** A browser cannot require at all. */
function keepForBrowsers(state: PlanState): void {
  const isForBrowser = (module: Module): boolean => state.targetOf(module) === 'browser';
  for (const [{ from }, bridge] of state.bridges) {
    if (isForBrowser(from))
      state.keep(from, { ...reason('browserLacksRequire'), because: bridge, at: bridge.at });
  }
  for (const module of state.converting().filter(isForBrowser)) {
    const [use] = module.facts?.requireApi ?? [];
    if (use) state.keep(module, { ...reason('browserLacksRequire'), at: use.at });
  }
}

export function keepUnreachable(state: PlanState): void {
  keepForBrowsers(state);
  const pending = [...state.modules];
  for (const module of pending) {
    const limit = state.limitOn(module, 'require-of-modules');
    if (!limit) continue;
    const details = { file: module.name, tool: limit.label ?? limit.tool };
    const why = { ...owedTo(limit, reason('requiredByCommonJs', details)), causedBy: module.path };
    for (const edge of module.edges.filter((one) => state.staysRequire(one))) {
      const targets = [edge.target ?? [], state.program.roles.candidatesOf(edge)].flat();
      // All requires of a kept file stay, so it is looked at again.
      for (const target of targets) if (state.keep(target, why)) pending.push(target);
    }
  }
}

/** The exports of a compiled TypeScript file could be assigned to, where those of a real module cannot. */
export function keepStubbed(state: PlanState): void {
  const assignsToExports = ({ from, request }: Edge): boolean =>
    (request.via === 'require' || request.import?.namespace !== undefined) &&
    request.usage.writes.size > 0 &&
    !state.tools.compilesImports(from);
  for (const module of state.converting()) {
    const edge =
      module.compilesImports && module.facts?.esExports.names.size
        ? module.incoming.find(assignsToExports)
        : undefined;
    if (edge) state.keep(module, reason('exportsAreStubbed', { file: edge.from.name }));
  }
}
