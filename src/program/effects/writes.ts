// What code may change at any time, whether or not loading runs it.
import type { Step, UseStep } from '../../analyze/facts.js';
import { groupBy, reachable } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import { findCallees, passesToHelper } from './callees.js';
import { directEffects, edgeUsedBy, loaderHookOf, subjectOf } from './direct-effects.js';
import { type Effect, write } from './effects.js';

/** How far a dependency is read to learn what one call into it may change. */
const PEEK_FILES = 40;
const PEEK_CHARACTERS = 1_000_000;
const SHARED = /^(global|prototype|env|loader|members:[\w/]+$)/;

/** What `lib.configure();` may change in `lib`. */
function writesByCall(module: Module, step: UseStep): Effect[] {
  const edge = edgeUsedBy(module, step);
  if (!edge || step.action !== 'call' || step.resultOf) return [];
  const callees = edge.target?.file ? findCallees(edge.target, step.path) : [];
  const changesItself = callees.some(({ summary }) =>
    summary.steps.some((one) => one.kind === 'mutate' && one.target !== 'variable'),
  );
  const state = write(`state:${subjectOf(edge)}`);
  if (changesItself) return [write(`members:${subjectOf(edge)}`), state];
  return callees.length === 0 && !passesToHelper(edge.target, step.path) ? [state] : [];
}

function writesByStep(module: Module, step: Step, inFunction: boolean): Effect[] {
  if (step.kind === 'use' && (step.action === 'write' || step.discarded))
    return [...directEffects(module, step).filter((effect) => effect.write), ...writesByCall(module, step)];
  if (step.kind !== 'mutate' || !inFunction || step.target === 'this') return [];
  const state = write(`state:${module.path}`);
  return step.target === 'exports' ? [state, write(`members:${module.path}`)] : [state];
}

/** Every write that any code of these modules may make, by scope. */
export function findWrites(modules: readonly Module[]): Map<string, Effect[]> {
  const writes: Effect[] = [];
  for (const module of modules) {
    for (const summary of module.facts?.summaries ?? [])
      for (const step of summary.steps)
        writes.push(...writesByStep(module, step, summary !== module.facts?.body));
    if (module.edges.some(({ traits }) => traits.changes === 'env')) writes.push(write('env'));
  }
  return groupBy(writes, ({ scope }) => scope);
}

function sharedWritesOf(module: Module): Effect[] {
  const assignments = (module.facts?.summaries ?? []).flatMap(({ steps }) =>
    steps.filter((step) => step.kind === 'use' && step.action === 'write'),
  );
  const effects = assignments
    .flatMap((step) => directEffects(module, step))
    .filter((effect) => effect.write && SHARED.test(effect.scope));
  return loaderHookOf(module) ? [...effects, write('loader')] : effects;
}

/** The shared state that any function of a dependency writes. */
export function findDependencyWrites(entry: Module): Effect[] {
  let files = 0;
  const effects: Effect[] = [];
  reachable([entry], (module) => {
    const isRead =
      module.package === entry.package && module.text.length < PEEK_CHARACTERS && files++ < PEEK_FILES;
    if (!isRead) return [];
    effects.push(...sharedWritesOf(module));
    return module.edges.flatMap(({ target, traits }) => (target && !traits.onlyAddsAliases ? target : []));
  });
  return effects;
}
