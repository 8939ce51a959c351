// An import runs before the whole body. Finds the requires for which that would show:
//   process.env.MODE = 'test';
//   const app = require('./app');   // reads process.env.MODE as it loads, so it stays
// Reads the load effects and the bridges so far. Decides which eager requires are bridged, and which compiled imports are awaited.
import { positionOf } from '../../base/lines.js';
import { contains } from '../../base/range.js';
import type { OrderDetails } from '../../diagnostics/catalogue/order.js';
import { reason } from '../../diagnostics/index.js';
import { type Edge, isJson, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Traits } from '../../graph/traits.js';
import {
  conflicts,
  type Effect,
  effectDetails,
  type KeptCall,
  read,
  RISK,
  write,
} from '../../program/effects/effects.js';
import { loaderHookOf } from '../../program/effects/hooks.js';
import type { Moment } from '../../program/effects/load-effects.js';
import { mayRegisterFor } from '../../program/effects/registrations.js';
import type { PlanState } from '../state.js';
import { EarlierModules } from './hoisting-entries.js';
import { absorbedEntry, isForEffect, type Loaded, LoadedModules } from './hoisting-loads.js';
import { mayBeTraced } from './hooks.js';

export { absorbedEntry } from './hoisting-loads.js';

/** A require that leads to more modules than this is not moved over any change. */
const MAX_FOLLOWED = 2000;

/** An effect of the code that stays in the body. */
interface Earlier {
  effect: Effect;
  at: number;
}

interface Conflict {
  earlier: Earlier;
  module?: Module;
  moved?: Effect;
}

const isSameEffect = (a: Effect, b: Effect): boolean =>
  a.scope === b.scope && a.key === b.key && a.write === b.write;

/** Only the project's own code is taken to read these. */
const isPrivateScope = ({ scope }: Effect): boolean => /^(state|queue|listeners|loader)/.test(scope);

/** Walks the body of one file from the top. */
class Hoister {
  private readonly state: PlanState;
  private readonly home: Module;
  private readonly earlier: Earlier[] = [];
  private readonly keptCalls: { call: KeptCall; at: number }[] = [];
  private readonly loaded: LoadedModules;
  private readonly loadedEarlier: EarlierModules;

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.home = home;
    this.loaded = new LoadedModules(state, home);
    this.loadedEarlier = new EarlierModules(state, home);
    for (const edge of home.compilesImports ? [] : home.edges.filter(isStaticImport))
      this.loaded.addImport(edge);
  }

  run(): void {
    const moments = this.state.program.loadEffects.timeline(this.home);
    const hook = loaderHookOf(this.home);
    const last = moments.findLast((moment) => this.candidateAt(moment));
    for (const moment of last ? moments : []) {
      if (hook && hook.at < moment.step.start) this.remember([write('loader')], hook.at);
      const edge = this.candidateAt(moment);
      const isHoisted = edge !== undefined && this.hoist(edge);
      if (moment === last) return;
      if (!isHoisted && !this.isAbsorbedCall(moment) && !this.movesToSetUp(moment)) this.leaveInBody(moment);
    }
  }

  /** Whether importing a lazy require would show, if all that the body does may come before it. */
  conflictsWithBody(lazy: Edge): boolean {
    for (const moment of this.state.program.loadEffects.timeline(this.home)) {
      const edge = this.candidateAt(moment);
      if (edge && !this.state.bridges.has(edge)) this.loaded.addImport(edge);
      else this.leaveInBody(moment);
    }
    return this.findConflict(lazy) !== undefined;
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

  private leaveInBody(moment: Moment): void {
    const at = moment.step.start;
    const loaded = moment.requests.flatMap((edge) => [...this.loaded.wouldLoad(edge, false)]);
    for (const { effects, keptCalls = [] } of [moment, ...loaded]) {
      this.remember(effects, at);
      for (const call of keptCalls) this.keptCalls.push({ call, at });
    }
  }

  private remember(effects: readonly Effect[], at: number): void {
    for (const effect of effects) {
      if (effect.whenMoved || effect === RISK) continue;
      if (!this.earlier.some((old) => isSameEffect(old.effect, effect))) this.earlier.push({ effect, at });
    }
  }

  /** Returns whether the request becomes an import. */
  private hoist(edge: Edge): boolean {
    if (this.state.bridges.has(edge)) return false;
    const conflict = this.findConflict(edge);
    if (conflict) {
      this.holdBack(edge, conflict);
      return false;
    }
    this.loaded.addImport(edge);
    // A hook that is imported applies to require alone, so what follows it must be required.
    if (this.installsHook(edge)) this.remember([write('loader')], edge.request.start);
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
    return (
      hasTopLevelAwait && isFirst && isPlain && !this.earlier.some(({ effect }) => effect.scope === 'queue')
    );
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

  private findConflict(edge: Edge): Conflict | undefined {
    const { loadEffects } = this.state.program;
    const forEffect = isForEffect(this.state, edge);
    const exposed = this.earlier.filter(
      ({ effect }) => effect.write || forEffect || loadEffects.isEverWritten(effect),
    );
    const hook = exposed.find(({ effect }) => effect.scope === 'loader' && effect.key !== 'tracer');
    if (hook && !isJson(edge)) return { earlier: hook };
    if (exposed.length + this.keptCalls.length === 0) return undefined;

    const changes = exposed.filter(({ effect }) => effect.write);
    const deep = forEffect || changes.some(({ effect }) => !isPrivateScope(effect));
    let followed = 0;
    for (const loaded of this.loaded.wouldLoad(edge, deep)) {
      if (changes[0] && ++followed > MAX_FOLLOWED) return { earlier: changes[0] };
      const conflict =
        findSharedState(exposed, loaded) ??
        this.findHiddenUse(changes, loaded) ??
        this.findRegistration(loaded);
      if (conflict && !this.loadedEarlier.has(loaded.owner)) return conflict;
    }
    return undefined;
  }

  /** The changes that a module can notice without an effect of its own. */
  private findHiddenUse(changes: readonly Earlier[], { module }: Loaded): Conflict | undefined {
    const { loadEffects } = this.state.program;
    for (const earlier of module ? changes : []) {
      const { scope, key } = earlier.effect;
      if (scope === 'loader' && module?.edges.some(mayBeTraced)) return { earlier };
      // After `Array.prototype.last = …`, any `x.last` may be a use of it.
      if (scope === 'prototype' && module && (key === undefined || loadEffects.mentions(module, key)))
        return { earlier, module, moved: read('prototype', key) };
    }
    return undefined;
  }

  private findRegistration({ module, effects }: Loaded): Conflict | undefined {
    const { loadEffects } = this.state.program;
    if (!module?.file) return undefined;
    for (const { call, at } of this.keptCalls) {
      const moved = effects.find(({ scope }) => scope === call.scope);
      if (moved && mayRegisterFor(call, (name) => loadEffects.mentions(module, name)))
        return { earlier: { effect: write(call.scope), at }, module, moved };
    }
    return undefined;
  }
}

function findSharedState(exposed: readonly Earlier[], { module, effects }: Loaded): Conflict | undefined {
  for (const moved of effects) {
    const earlier = exposed.find(({ effect }) => conflicts(effect, moved));
    if (earlier) return { earlier, module, moved };
  }
  return undefined;
}

export function bridgeOutOfOrder(state: PlanState, module: Module): void {
  new Hoister(state, module).run();
}

export const conflictsWithBody = (state: PlanState, lazy: Edge): boolean =>
  new Hoister(state, lazy.from).conflictsWithBody(lazy);
