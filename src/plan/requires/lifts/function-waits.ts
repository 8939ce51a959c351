// Decides whether anyone could notice that a function comes to wait for an import. Nobody can if it has waited already,
// or if its callers, all the way up, only wait for it or do nothing after it.
import type { Step, UseStep } from '../../../analyze/facts.js';
import type { FunctionUse, Pause, WaitingFunction } from '../../../analyze/imports/surroundings/facts.js';
import type { Edge, Module } from '../../../graph/module.js';
import { read } from '../../../program/effects/effects.js';
import type { PlanState } from '../../state.js';
import { edgesAtLoad, hasUnknownUser, loadedBy, surroundingsOf, usersOf } from './context.js';
import { isPendingInBody, isPendingInFunction, leavesWorkPending } from './pending-work.js';

/** `in-turn`: one call ends before the next begins. `overlapping`: only other calls could notice the wait. */
type Verdict = 'in-turn' | 'overlapping' | 'noticed';

const MAX_FILES_UP = 4;
/** A search by name parses each file that it looks into. */
const MAX_USERS = 30;
/** A promise calls these once the code that was running is done, and waits for what they return. */
const CONTINUATION = /\.(then|catch|finally)$/;
/** Every test runner waits for the promise of a test or a hook. */
const TEST = /^(it|test|specify|before|after)(Each|All)?(\.\w+)*$|^\w+\.test$/;

const worstOf = (verdicts: readonly Verdict[]): Verdict =>
  (['noticed', 'overlapping'] as const).find((one) => verdicts.includes(one)) ?? 'in-turn';

function isTest(state: PlanState, use: FunctionUse): boolean {
  if (use.kind !== 'callback' || !use.isForeign || !TEST.test(use.callee)) return false;
  // A project may have a `global.test` of its own making.
  return !state.program.loadEffects.isEverWritten(read('global', use.callee.split('.')[0]));
}

const isContinuation = (use: FunctionUse): boolean =>
  use.kind === 'callback' && CONTINUATION.test(use.callee);

class CallerSearch {
  private readonly state: PlanState;

  constructor(state: PlanState) {
    this.state = state;
  }

  ofPause(module: Module, { stretch, hasWaited, uses }: Pause, depth: number): Verdict {
    if (isPendingInFunction(this.state, module, stretch)) return 'noticed';
    const verdict = worstOf(uses.map((use) => this.ofUse(module, use, depth)));
    return verdict === 'noticed' && hasWaited ? 'overlapping' : verdict;
  }

  private ofUse(module: Module, use: FunctionUse, depth: number): Verdict {
    switch (use.kind) {
      case 'passed-on':
        return this.ofPause(module, use.caller, depth);
      case 'last':
        return this.endsProgram(module, use) ? 'in-turn' : 'noticed';
      case 'exported':
        return this.ofExport(module, use.key, depth);
      case 'member':
        return this.ofMember(module, use.key, depth);
      default:
        return isContinuation(use) || isTest(this.state, use) ? 'overlapping' : 'noticed';
    }
  }

  /** After the last statement of a file that others load, their code goes on. */
  private endsProgram(module: Module, { at, ifMain }: { at: number; ifMain: boolean }): boolean {
    const { state } = this;
    const isLoaded =
      module.incoming.length > 0 || state.program.roles.computed.has(module) || hasUnknownUser(state, module);
    if ((isLoaded && !ifMain) || isPendingInBody(state, module, at)) return false;
    const eager = edgesAtLoad(state, module).filter(({ request }) => request.timing !== 'lazy');
    return ![...loadedBy(state, eager)].some((other) => other !== module && leavesWorkPending(state, other));
  }

  private ofExport(module: Module, key: string | undefined, depth: number): Verdict {
    if (this.isUnseen(module) || depth > MAX_FILES_UP) return 'noticed';
    const isPassedAround =
      key !== undefined &&
      (this.state.program.roles.computed.has(module) ||
        module.incoming.some(({ request }) => request.usage.whole));
    if (isPassedAround) return this.ofMember(module, key, depth);
    const edges = [...module.incoming, ...(this.state.program.roles.computed.get(module) ?? [])];
    return worstOf(edges.map((edge) => this.ofUser(edge, key, depth + 1)));
  }

  private isUnseen(module: Module): boolean {
    return (
      hasUnknownUser(this.state, module) ||
      this.state.tools.loadersOf(module).some(({ runsTests }) => !runsTests)
    );
  }

  /**
   * Where the object is not followed, each call of that name counts, in all files that could have got hold of it.
   * With no call in sight, it is a package that calls it.
   */
  private ofMember(module: Module, key: string, depth: number): Verdict {
    const users = [...usersOf(this.state, module)];
    if (
      depth > MAX_FILES_UP ||
      users.length > MAX_USERS ||
      users.some((one) => !one.facts || this.isUnseen(one))
    )
      return 'noticed';
    const verdicts = users.flatMap((user) =>
      surroundingsOf(user)
        .memberUses(key)
        .map((use) => this.ofUse(user, use, depth + 1)),
    );
    return verdicts.length > 0 ? worstOf(verdicts) : 'noticed';
  }

  private ofUser({ from, request }: Edge, key: string | undefined, depth: number): Verdict {
    const { facts } = from;
    const isHandedOn = [...(facts?.forwards.values() ?? [])]
      .flat()
      .some((one) => one.request === request && (one.path[0] ?? key) === key);
    const isTraced = request.via === 'require' || (request.via === 'import' && !request.import?.reexport);
    if (!facts || !isTraced || isHandedOn || (key !== undefined && request.usage.whole)) return 'noticed';
    const isUse = (step: Step): step is Step & UseStep =>
      step.kind === 'use' && step.origin === request && !step.resultOf && step.path[0] === key;
    const verdictOf = (step: Step & UseStep): Verdict => {
      if (step.action === 'copy' || step.action === 'probe') return 'in-turn';
      return step.action === 'call'
        ? this.ofUse(from, surroundingsOf(from).callSite(step), depth)
        : 'noticed';
    };
    return worstOf(facts.summaries.flatMap(({ steps }) => steps.filter(isUse)).map(verdictOf));
  }
}

/**
 * Whether `await` can be written in the function. A callback may become async where its promise is waited for.
 * A test with a parameter is ended by a call, which does not go together with a promise.
 */
export function canWait(state: PlanState, { lacksAsyncAt, parameters, uses }: WaitingFunction): boolean {
  if (lacksAsyncAt === undefined) return true;
  return (
    uses.length > 0 && uses.every((use) => isContinuation(use) || (isTest(state, use) && parameters === 0))
  );
}

/** Tests of one file run in turn. */
export const isTestBody = (state: PlanState, { uses }: WaitingFunction): boolean =>
  uses.length > 0 && uses.every((use) => isTest(state, use));

export function waitsUnnoticed(state: PlanState, module: Module, within: WaitingFunction): boolean {
  const verdict = new CallerSearch(state).ofPause(module, within, 0);
  return verdict === 'in-turn' || (verdict === 'overlapping' && !within.partsSharedState);
}
