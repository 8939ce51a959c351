// An import runs before the whole body. Finds the requires for which that would show:
//   process.env.MODE = 'test';
//   const app = require('./app');   // reads process.env.MODE as it loads, so it stays
// Reads the load effects and the bridges so far. Decides which eager requires are bridged, and which compiled imports are awaited.
import { positionOf } from '../../base/lines.js';
import { contains } from '../../base/range.js';
import type { OrderDetails } from '../../diagnostics/catalogue/order.js';
import { reason } from '../../diagnostics/index.js';
import { type Edge, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Traits } from '../../graph/traits.js';
import { effectDetails, write } from '../../program/effects/effects.js';
import { loaderHookOf } from '../../program/effects/hooks.js';
import type { Moment } from '../../program/effects/load-effects.js';
import type { PlanState } from '../state.js';
import { type Conflict, EarlierCode } from './hoisting-conflicts.js';
import { absorbedEntry } from './hoisting-loads.js';

export { absorbedEntry } from './hoisting-loads.js';

/** Walks the body of one file from the top. */
class Hoister {
  private readonly state: PlanState;
  private readonly home: Module;
  private readonly earlier: EarlierCode;

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.home = home;
    this.earlier = new EarlierCode(state, home);
    for (const edge of home.compilesImports ? [] : home.edges.filter(isStaticImport))
      this.earlier.addImport(edge);
  }

  run(): void {
    const moments = this.state.program.loadEffects.timeline(this.home);
    const hook = loaderHookOf(this.home);
    const last = moments.findLast((moment) => this.candidateAt(moment));
    for (const moment of last ? moments : []) {
      if (hook && hook.at < moment.step.start) this.earlier.remember([write('loader')], hook.at);
      const edge = this.candidateAt(moment);
      const isHoisted = edge !== undefined && this.hoist(edge);
      if (moment === last) return;
      if (!isHoisted && !this.isAbsorbedCall(moment) && !this.movesToSetUp(moment)) this.earlier.add(moment);
    }
  }

  /** Whether importing a lazy require would show, if all that the body does may come before it. */
  conflictsWithBody(lazy: Edge): boolean {
    for (const moment of this.state.program.loadEffects.timeline(this.home)) {
      const edge = this.candidateAt(moment);
      if (edge && !this.state.bridges.has(edge)) this.earlier.addImport(edge);
      else this.earlier.add(moment);
    }
    return this.earlier.findConflict(lazy) !== undefined;
  }

  /** A statement of a set-up module runs before the imports below it, as it did. */
  private movesToSetUp({ step }: Moment): boolean {
    return (
      this.state.setUps.get(this.home)?.moved.some((statement) => contains(statement, step.start)) ?? false
    );
  }

  /** The request of this moment, if it is one that could move to the top. */
  private candidateAt({ step }: Moment): Edge | undefined {
    const { state, home } = this;
    const edge =
      step.kind === 'load' && step.request.timing === 'eager' ? home.edgeOf(step.request) : undefined;
    if (!edge || edge.resolution.kind === 'core') return undefined;
    const isCompiledImport = home.compilesImports && state.converts(home) && isStaticImport(edge);
    return state.isOpen(edge) || isCompiledImport ? edge : undefined;
  }

  private isAbsorbedCall({ step }: Moment): boolean {
    const edge =
      step.kind === 'use' && typeof step.origin !== 'string' ? this.home.edgeOf(step.origin) : undefined;
    return (
      edge !== undefined && !this.state.bridges.has(edge) && absorbedEntry(this.state, edge) !== undefined
    );
  }

  /** Returns whether the request becomes an import. */
  private hoist(edge: Edge): boolean {
    if (this.state.bridges.has(edge)) return false;
    const conflict = this.earlier.findConflict(edge);
    if (conflict) {
      this.holdBack(edge, conflict);
      return false;
    }
    this.earlier.addImport(edge);
    // A hook that is imported applies to require alone, so what follows it must be required.
    if (this.installsHook(edge)) this.earlier.remember([write('loader')], edge.request.start);
    return true;
  }

  private holdBack(edge: Edge, { earlier, module, moved }: Conflict): void {
    const { state, home } = this;
    const { specifier, via, start } = edge.request;
    const details: OrderDetails = {
      specifier,
      earlier: effectDetails(earlier.effect),
      line: positionOf(home.text, earlier.at).line,
      offset: earlier.at,
      moved: moved && { module: module?.file ? module.name : specifier, effect: effectDetails(moved) },
    };
    if (via === 'require') state.bridge(edge, reason('requireRunsInOrder', details));
    else if (this.canAwait(edge)) state.awaited.add(edge);
    else state.keep(home, { ...reason('importRunsInOrder', details), at: start });
  }

  /** In a program's first file, with nothing queued yet, no other code can run during the wait. */
  private canAwait({ request, target }: Edge): boolean {
    const { home, state } = this;
    const { roles } = state.program;
    const hasTopLevelAwait = !state.tools.limitOn(home, 'top-level-await');
    const isFirst = home.incoming.length === 0 && roles.mayStart(home) && !home.facts?.esExports.names.size;
    const isPlain = !request.import?.reexport && state.converts(target) && target?.facts?.esSyntax === true;
    return hasTopLevelAwait && isFirst && isPlain && !this.earlier.hasQueuedWork();
  }

  /** A tracer does not count: the requires that it must see stay wherever they are, and run after its import. */
  private installsHook({ request, target, traits }: Edge): boolean {
    const rewrites = ({ changes, hook }: Traits): boolean => changes === 'loader' && hook?.kind !== 'tracer';
    if (traits.changes === 'loader') return rewrites(traits);
    if (!request.require?.bare || !target || traits.onlyAddsAliases) return false;
    const { effects } = this.state.program.loadEffects.total(target);
    return (
      loaderHookOf(target) !== undefined ||
      effects.some(({ scope, key }) => scope === 'loader' && key !== 'tracer') ||
      (target.file !== undefined &&
        target.edges.some((edge) => rewrites(edge.traits) && edge.request.timing !== 'lazy'))
    );
  }
}

export function bridgeOutOfOrder(state: PlanState, module: Module): void {
  new Hoister(state, module).run();
}

export const conflictsWithBody = (state: PlanState, lazy: Edge): boolean =>
  new Hoister(state, lazy.from).conflictsWithBody(lazy);
