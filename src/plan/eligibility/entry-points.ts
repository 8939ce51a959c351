// Reads what programs do as they start. Keeps an entry point that would start differently as an ES module.
import { reachable } from '../../base/collections.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { Effect } from '../../program/effects/effects.js';
import type { PlanState } from '../state.js';

function startsProgram({ program: { roles } }: PlanState, module: Module): boolean {
  return (
    roles.mayStart(module) || (roles.public.has(module) && module.facts?.exports.references.length === 0)
  );
}

/** Where the file reads the main module, or loads a package that does. */
function findMainModuleUse(
  { program }: PlanState,
  { facts, edges }: Module,
): { at: number; specifier?: string } | undefined {
  const own = facts?.requireApi.find(({ member }) => member === 'main' || member === 'mainModule');
  if (own) return { at: own.at };
  const { request } =
    edges.find(
      ({ target }) => target && !target.file && program.packages.callers.mainUse(target.path) === 'throws',
    ) ?? {};
  return request && { at: request.start, specifier: request.specifier };
}

/**
 * A program that starts as an ES module has no main module, in any of its files.
 *   const root = path.dirname(require.main.filename);   // throws
 */
function keepMainModules(state: PlanState): void {
  const importers = ({ incoming }: Module): Module[] => incoming.map(({ from }) => from);
  for (const module of state.modules) {
    const use = findMainModuleUse(state, module);
    if (!use) continue;
    for (const entry of [...reachable([module], importers)].filter((one) => startsProgram(state, one))) {
      const isOwn = entry === module;
      const reader = use.specifier ?? (isOwn ? undefined : module.name);
      state.keep(entry, { ...reason('readsMainModule', { reader }), at: isOwn ? use.at : 0 });
    }
  }
}

const queues =
  (queue: string) =>
  ({ scope, key }: Effect): boolean =>
    scope === 'queue' && key === queue;

/**
 * An ES module entry runs promise callbacks before those of `process.nextTick`, and a CommonJS entry after them.
 *   ready.then(first); process.nextTick(second);
 */
function keepTickOrder(state: PlanState): void {
  // Few projects have the word at all, which saves following every file.
  if (!state.modules.some(({ text }) => text.includes('nextTick'))) return;
  const { loadEffects } = state.program;
  const queuingWhileLoading = (queue: string): Set<Module> =>
    reachable(
      state.modules.filter((module) => loadEffects.total(module).effects.some(queues(queue))),
      (module) => module.incoming.filter(({ request }) => request.timing !== 'lazy').map(({ from }) => from),
    );
  const ticking = queuingWhileLoading('tick');
  for (const module of ticking.size > 0 ? queuingWhileLoading('promise') : []) {
    if (!ticking.has(module) || !startsProgram(state, module)) continue;
    const tick = module.facts?.body.steps.find(
      (step) => step.kind === 'use' && step.path.at(-1) === 'nextTick',
    );
    state.keep(module, { ...reason('queuesTickAndPromise'), at: tick?.start });
  }
}

export function keepEntryPoints(state: PlanState): void {
  keepMainModules(state);
  keepTickOrder(state);
}
