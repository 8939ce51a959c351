// While a file waits for an import, work that was started earlier goes on. With a require, it had to stand back:
//
//     setTimeout(() => console.log(plugin));
//     const plugin = await import(path);      // the timer may fire first
import type { FunctionSummary, Step, UseStep } from '../../../analyze/facts.js';
import { contains, type Range } from '../../../base/range.js';
import type { Module } from '../../../graph/module.js';
import { edgeUsedBy, findCallees } from '../../../program/effects/callees.js';
import { directEffects } from '../../../program/effects/direct-effects.js';
import type { PlanState } from '../../state.js';
import { targetsOf } from './context.js';

/** The usual names of methods that go on working after they return. */
const STARTS_WORK =
  /^(listen|connect|start|run|open|watch|spawn|fork|request|login|subscribe|schedule|pipe|pipeline|sync|authenticate|ready|launch|fetch|createConnection|createInterface|Worker|WebSocket)([A-Z]\w*)?$/;
const CORE_STARTS_WORK = /^(exec|execFile|get|lookup|test|it|describe|suite)$/;
/** Their callbacks are called at once, or on an event that only a later call brings about. */
const CORE_KEEPS_CALLBACK =
  /^(create(Secure)?Server|promisify|callbackify|deprecate|inherits|throws|doesNotThrow)$/;

const nameOf = ({ path }: UseStep): string => path.at(-1) ?? '';
const isCallStep = (step: Step): step is Step & UseStep =>
  step.kind === 'use' && (step.action === 'call' || step.action === 'new');
const isStarter = (name: string): boolean => STARTS_WORK.test(name) && !name.endsWith('Sync');
const addsListener = (step: UseStep): boolean =>
  /^(on|once|addListener|addEventListener)$/.test(nameOf(step));

/** `process.on('exit')` waits for the end, where `process.stdin.on('data')` starts to read. */
const listensToInput = (step: UseStep): boolean =>
  addsListener(step) && (step.path.length > 1 || step.text === 'message');

/** The factory of a module mock is called by the load that it serves, and no sooner. */
const registersMock = ({ facts }: Module, step: Range): boolean =>
  facts?.mocks.some(({ end }) => end === step.end) === true;

function startsInCore(name: string, step: UseStep): boolean {
  const method = nameOf(step);
  if (method.endsWith('Sync') || CORE_KEEPS_CALLBACK.test(method)) return false;
  if (step.resultOf) return isStarter(method) || step.resultOf.at(-1) === 'promisify';
  if (name === 'process') return listensToInput(step);
  const isPromised = /^timers|\/promises$/.test(name) || step.path[0] === 'promises';
  return isPromised || isStarter(method) || CORE_STARTS_WORK.test(method) || step.callbacks !== undefined;
}

/** Follows calls through the project, each function once. */
class WorkSearch {
  private readonly state: PlanState;
  private readonly seen = new Set<FunctionSummary>();

  constructor(state: PlanState) {
    this.state = state;
  }

  inSteps(module: Module, steps: readonly Step[]): boolean {
    return steps.some((step) => this.inStep(module, step));
  }

  private inStep(module: Module, step: Step): boolean {
    if (directEffects(module, step).some(({ scope }) => scope === 'queue')) return true;
    if (step.kind === 'invoke') return this.inFunction(module, step.summary);
    if (step.kind !== 'invoke-named') return isCallStep(step) && this.inCall(module, step);
    const methods = module.facts?.summariesByName.get(step.name) ?? [];
    return isStarter(step.name) || methods.some((summary) => this.inFunction(module, summary));
  }

  private inFunction(module: Module, summary: FunctionSummary): boolean {
    if (this.seen.has(summary)) return false;
    this.seen.add(summary);
    return this.inSteps(module, summary.steps);
  }

  private inCall(module: Module, step: Step & UseStep): boolean {
    if (registersMock(module, step)) return false;
    const edge = edgeUsedBy(module, step);
    if (!edge)
      return step.origin === 'process'
        ? listensToInput(step)
        : isStarter(nameOf(step) || String(step.origin));
    if (edge.resolution.kind === 'core') return startsInCore(edge.resolution.name, step);
    const callees = targetsOf(this.state, edge).flatMap((target) => findCallees(target, step.path));
    if (callees.length > 0) return callees.some((callee) => this.inFunction(callee.module, callee.summary));
    // `download(url, () => {})` calls back later. `app.get('/', () => {})`, on an object that was made here, only registers.
    return isStarter(nameOf(step)) || (step.callbacks !== undefined && !step.resultOf);
  }
}

const startWork = (state: PlanState, module: Module, steps: readonly Step[]): boolean =>
  new WorkSearch(state).inSteps(module, steps);

/**
 * An object may be at work from the moment that it is made, and emit before anyone listens. It is not, if it is started later:
 *
 *     const client = new Client();  await import(path);  client.on('ready', …);  client.login();
 */
function mayMissEvent(module: Module, before: readonly Step[], after: readonly Step[]): boolean {
  const made = new Set(before.filter(isCallStep).map(({ origin }) => origin));
  const later = after.filter(isCallStep).filter(({ origin, resultOf }) => resultOf && made.has(origin));
  const isOutside = (step: UseStep): boolean => edgeUsedBy(module, step)?.target?.file === undefined;
  const isStarted = ({ origin }: UseStep): boolean =>
    later.some((step) => step.origin === origin && isStarter(nameOf(step)));
  return later.some((step) => addsListener(step) && isOutside(step) && !isStarted(step));
}

/** Whether these steps of one function, or of a body, leave work going on at the offset. */
function isPendingAmong(
  state: PlanState,
  module: Module,
  steps: readonly Step[],
  { start, end }: Range,
): boolean {
  // An `await` of the function itself is a step of no length, and leaves nothing going on.
  const before = steps.filter((step) => start < step.end && step.end <= end && step.start < step.end);
  const after = steps.filter((step) => step.end > end);
  return startWork(state, module, before) || mayMissEvent(module, before, after);
}

/** Whether the file's body has started work by the offset. */
export const isPendingInBody = (state: PlanState, module: Module, at: number): boolean =>
  isPendingAmong(state, module, module.facts?.body.steps ?? [], { start: 0, end: at });

/** Whether work goes on once the module has had its turn, be it only the rest of a body that waits. */
export const leavesWorkPending = (state: PlanState, module: Module): boolean =>
  startWork(state, module, module.facts?.body.steps ?? []);

/** Whether a function has started work in the stretch that it runs up to a call or a require. */
export function isPendingInFunction(state: PlanState, module: Module, stretch: Range): boolean {
  const summaries =
    module.facts?.summaries.filter(({ steps }) => steps.some(({ start }) => start === stretch.end)) ?? [];
  return summaries.some(({ steps }) => isPendingAmong(state, module, steps, stretch));
}

/** Whether a loop starts work in one round, which the wait in the next would let go on. */
export const isPendingInLoop = (state: PlanState, module: Module, loop: Range): boolean =>
  (module.facts?.summaries ?? [])
    .map(({ steps }) => steps.filter(({ start }) => contains(loop, start)))
    .filter((steps) => steps.some(({ kind }) => kind === 'load'))
    .some((steps) => startWork(state, module, steps));

/** Whether loading the module leaves a callback in a queue of the event loop. */
export const queuesWork = ({ program }: PlanState, module: Module): boolean =>
  program.loadEffects.total(module).effects.some(({ scope }) => scope === 'queue');
