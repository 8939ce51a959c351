// Reads what programs do as they start. Keeps an entry point that would start differently as an ES module.
import { reachable } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import { needsMainModule } from '../packages/main-module.js';
import type { PlanState } from '../state.js';

/** A program that starts as an ES module has no `require.main`, and runs promise callbacks before `process.nextTick`. */
export function keepEntryPoints(state: PlanState): void {
  const { loadEffects, roles } = state.program;
  const users = (module: Module): Module[] => module.incoming.map(({ from }) => from);
  const starts = (module: Module): boolean =>
    roles.mayStart(module) || (roles.public.has(module) && module.facts?.exports.references.length === 0);
  for (const module of state.modules) {
    const use = module.facts?.requireApi.find(({ member }) => member === 'main' || member === 'mainModule');
    const asking = module.edges.find(({ target }) => target && !target.file && needsMainModule(target));
    for (const starter of (use ?? asking) ? [...reachable([module], users)].filter(starts) : []) {
      const reader = use ? (starter === module ? 'The file' : module.name) : asking?.request.specifier;
      const at = starter === module ? (use?.at ?? asking?.request.start) : 0;
      state.keep(starter, {
        code: 'main-module',
        at,
        message: `${reader} reads the main module, which an ES module entry does not set.`,
      });
    }
  }

  const queuing = (queue: string): Set<Module> =>
    reachable(
      state.modules.filter((module) =>
        loadEffects.total(module).effects.some(({ scope, key }) => scope === 'queue' && key === queue),
      ),
      (module) => module.incoming.filter(({ request }) => request.timing !== 'lazy').map(({ from }) => from),
    );
  const ticking = state.modules.some(({ text }) => text.includes('nextTick'))
    ? queuing('tick')
    : new Set<Module>();
  for (const module of ticking.size > 0 ? queuing('promise') : []) {
    if (!ticking.has(module) || !starts(module)) continue;
    const message =
      'While it loads, the program queues both a nextTick and a promise callback. An ES module entry runs them in the other order.';
    state.keep(module, {
      code: 'tick-order',
      at: Math.max(0, module.text.indexOf('process.nextTick')),
      message,
    });
  }
}
