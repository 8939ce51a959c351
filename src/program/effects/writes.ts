// What code may change at any time, whether or not loading runs it.
import type { FunctionSummary, Step, UseStep } from '../../analyze/facts.js';
import { getOrCreate, groupBy, reachable } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import { type Callee, edgeUsedBy, findCallees, passesToHelper } from './callees.js';
import { directEffects, subjectOf } from './direct-effects.js';
import { type Effect, write } from './effects.js';

/** Whether the method, a callback in it or a method that it calls changes its object. */
function changesReceiver({ module, summary }: Callee): boolean {
  const { summaries = [], summariesByName } = module.facts ?? {};
  const parts = reachable([summary], (outer) => [
    ...summaries.filter(
      (inner) => outer.start <= inner.start && inner.end <= outer.end && inner !== module.facts?.body,
    ),
    ...outer.steps.flatMap((step) =>
      step.kind === 'invoke-named' ? (summariesByName?.get(step.name) ?? []) : [],
    ),
  ]);
  return [...parts].some(({ steps }) =>
    steps.some((step) => step.kind === 'mutate' && step.target === 'this'),
  );
}

const receiverVerdicts = new WeakMap<FunctionSummary, boolean>();

/** What `lib.configure()` may change in `lib`, beyond what the functions of `lib` are seen to. */
function writesByCall(module: Module, step: UseStep): Effect[] {
  const edge = edgeUsedBy(module, step);
  if (!edge || step.action !== 'call' || step.resultOf) return [];
  const callees = edge.target?.file ? findCallees(edge.target, step.path) : [];
  const state = write(`state:${subjectOf(edge)}`);
  // `Base.call(this)` changes another object.
  const isMethod = step.path.length > 0 && !/^(call|apply)$/.test(step.path.at(-1) ?? '');
  if (
    isMethod &&
    callees.some((callee) => getOrCreate(receiverVerdicts, callee.summary, () => changesReceiver(callee)))
  )
    return [write(`members:${subjectOf(edge)}`), state];
  const isUnseen = callees.every(({ summary }) => summary.wrapped) && !passesToHelper(edge.target, step.path);
  return step.discarded && isUnseen ? [state] : [];
}

function writesByStep(module: Module, step: Step, inFunction: boolean): Effect[] {
  if (step.kind === 'use') {
    const mayWrite = step.action === 'write' || step.discarded || step.handedTo !== undefined;
    return [
      ...(mayWrite ? directEffects(module, step).filter((effect) => effect.write) : []),
      ...writesByCall(module, step),
    ];
  }
  if (step.kind !== 'mutate' || !inFunction || step.target === 'this') return [];
  const state = write(`state:${module.path}`);
  return step.target === 'exports' ? [state, write(`members:${module.path}`, step.key)] : [state];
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
