// Decides whether a file may wait at its top level. That makes every file that imports it wait too, while the other
// imports of those files run ahead:
//
//     import './plugins.js';   // waits
//     import './banner.js';    // runs before plugins.js is done
import { resolve } from 'node:path';
import { reachable } from '../../../base/collections.js';
import type { Edge, Module } from '../../../graph/module.js';
import { conflicts, type Effect } from '../../../program/effects/effects.js';
import type { PlanState } from '../../state.js';
import { isForEffect } from '../hoisting-loads.js';
import { edgesAtLoad, endsAsImport, hasUnknownUser, loadedBy } from './context.js';
import { isPendingInBody, leavesWorkPending, queuesWork } from './pending-work.js';

/** What a package may look at while it loads. */
const SEEN_BY_PACKAGES = /^(env|global|prototype|cwd|process|loader)/;
/** A change to one module, which only shows to those who use that module. */
const OWN_STATE = /^(state|members):/;

/** The file, and all that import it, directly or not. */
const waitersOf = (state: PlanState, module: Module): Set<Module> =>
  reachable([module], ({ incoming }) =>
    incoming.flatMap((edge) => (endsAsImport(state, edge) ? edge.from : [])),
  );

/** As by `node -r ./boot main.js`. */
const isPreloaded = ({ tools, program }: PlanState, module: Module): boolean =>
  tools.preloads.some(
    ({ specifier, folder }) => program.roles.scriptFor(resolve(folder, specifier)) === module,
  );

/** `require` refuses a module that waits, or that imports one that does. */
function isRequired(state: PlanState, module: Module): boolean {
  const edges = [...module.incoming, ...(state.program.roles.computed.get(module) ?? [])];
  return (
    edges.some((edge) => state.staysRequire(edge) || edge.request.via === 'mock') ||
    hasUnknownUser(state, module) ||
    isPreloaded(state, module) ||
    state.tools.loadersOf(module).some(({ how }) => how === 'require')
  );
}

/** Whether the program would run at all. A wait for a module that imports a waiting one would never end. */
export function topLevelWaitWorks(state: PlanState, module: Module): boolean {
  const waiters = waitersOf(state, module);
  const isLimited = (one: Module): boolean => {
    const limit = state.limitOn(one, 'top-level-await');
    return limit !== undefined && (one === module || limit.how !== 'parse');
  };
  if ([...waiters].some((one) => isRequired(state, one) || isLimited(one))) return false;
  return ![...loadedBy(state, edgesAtLoad(state, module))].some((one) => waiters.has(one));
}

/** What runs when a program starts at one file, in order: the project's modules, and the first import of each package. */
function evaluationOrder(state: PlanState, entry: Module): (Module | Edge)[] {
  const order: (Module | Edge)[] = [];
  const seen = new Set<Module | string | undefined>([entry]);
  const frameOf = (module: Module): { module: Module; edges: Edge[] } => ({
    module,
    edges: edgesAtLoad(state, module)
      .filter((edge) => edge.from === module && endsAsImport(state, edge))
      .reverse(),
  });
  const path = [frameOf(entry)];
  for (let frame = path.at(-1); frame; frame = path.at(-1)) {
    const edge = frame.edges.pop();
    const key = edge?.target ?? edge?.request.specifier;
    if (!edge) {
      order.push(frame.module);
      path.pop();
    } else if (!seen.has(key) && edge.resolution.kind !== 'core') {
      seen.add(key);
      if (edge.target?.file) path.push(frameOf(edge.target));
      else order.push(edge);
    }
  }
  return order;
}

const isEdge = (item: Module | Edge): item is Edge => 'request' in item;

class TopLevelWait {
  private readonly state: PlanState;
  private readonly module: Module;
  private readonly awaited: readonly Edge[];
  private readonly waiters: ReadonlySet<Module>;

  constructor(state: PlanState, module: Module, awaited: readonly Edge[]) {
    this.state = state;
    this.module = module;
    this.awaited = awaited;
    this.waiters = waitersOf(state, module);
  }

  isUnnoticed(): boolean {
    const { state, module, awaited } = this;
    const isEntry = (one: Module): boolean =>
      state.program.roles.scripts.has(one) ||
      !one.incoming.every((edge) => endsAsImport(state, edge)) ||
      one.incoming.length === 0;
    return (
      !isPendingInBody(state, module, Math.max(...awaited.map(({ request }) => request.start))) &&
      !this.startsWorkBetweenWaits() &&
      !this.queuedWorkOvertakesRest() &&
      [...this.waiters].filter(isEntry).every((entry) => this.isUnnoticedFrom(entry))
    );
  }

  /** Of several modules that are awaited in turn, one may start work that goes on while the next loads. */
  private startsWorkBetweenWaits(): boolean {
    const isInLoop = (edge: Edge): boolean => {
      const lift = this.state.lifts.get(edge);
      return lift?.kind === 'await' && lift.site.repeatsIn !== undefined;
    };
    const earlier = this.awaited.filter((edge) => edge !== this.awaited.at(-1) || isInLoop(edge));
    return [...loadedBy(this.state, earlier)].some((one) => leavesWorkPending(this.state, one));
  }

  /** What the last module queues while it loads, such as the rest of an async function, runs before the calls below the wait. */
  private queuedWorkOvertakesRest(): boolean {
    const { state, module, awaited } = this;
    const end = Math.max(...awaited.map(({ request }) => request.end));
    const callsFollow = module.facts?.body.steps.some(
      (step) =>
        step.start >= end && (step.kind === 'use' ? step.action === 'call' : step.kind.startsWith('invoke')),
    );
    return callsFollow === true && [...loadedBy(state, awaited)].some((one) => queuesWork(state, one));
  }

  private isUnnoticedFrom(entry: Module): boolean {
    const order = evaluationOrder(this.state, entry);
    const at = order.indexOf(this.module);
    if (
      order
        .slice(0, at)
        .some(
          (item) =>
            !isEdge(item) && this.withRequired(item).some((one) => leavesWorkPending(this.state, one)),
        )
    )
      return false;
    const delayed = this.effectsOf(this.withRequired(this.module));
    for (const item of order.slice(at + 1)) {
      if (!isEdge(item) && this.waiters.has(item)) delayed.push(...this.effectsOf(this.withRequired(item)));
      else if (this.showsAhead(item, delayed)) return false;
    }
    return true;
  }

  /** The module, and those that its body loads by other means than imports. */
  private withRequired(module: Module): Module[] {
    const { state } = this;
    return [
      module,
      ...loadedBy(
        state,
        edgesAtLoad(state, module).filter((edge) => !endsAsImport(state, edge)),
      ),
    ];
  }

  private effectsOf(modules: Iterable<Module>): Effect[] {
    return [...modules].flatMap((one) => this.state.program.loadEffects.total(one).effects);
  }

  private showsAhead(item: Module | Edge, delayed: readonly Effect[]): boolean {
    const { state } = this;
    // A package that is loaded for its effect may set up anything.
    if (this.awaited.some((edge) => !edge.target?.file && edge.target && isForEffect(state, edge)))
      return true;
    if (isEdge(item))
      return (
        isForEffect(state, item) || delayed.some(({ scope, write }) => write && SEEN_BY_PACKAGES.test(scope))
      );
    const modules = this.withRequired(item);
    // A require that stays for a hook would run before that is installed.
    const awaitsHook = (edge: Edge): boolean => state.bridges.get(edge)?.code === 'require-hook';
    const delaysHook = delayed.some(({ scope, write }) => write && scope.startsWith('loader'));
    if (delaysHook && modules.some(({ edges }) => edges.some(awaitsHook))) return true;
    const shows = (effect: Effect): boolean =>
      (effect.write && !OWN_STATE.test(effect.scope)) ||
      delayed.some((earlier) => conflicts(earlier, effect));
    return this.effectsOf(modules).some(shows) || modules.some((one) => leavesWorkPending(this.state, one));
  }
}

/** `awaited` are the file's requires that become a top-level `await import()`. */
export const topLevelWaitIsUnnoticed = (
  state: PlanState,
  module: Module,
  awaited: readonly Edge[],
): boolean => new TopLevelWait(state, module, awaited).isUnnoticed();
