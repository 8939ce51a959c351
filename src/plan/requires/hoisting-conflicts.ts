// The code that stays in the body of a file, and whether loading a module before all of it would show.
import { isJson } from '../../graph/edge.js';
import type { Edge, Module } from '../../graph/module.js';
import { conflicts, type Effect, type KeptCall, read, RISK, write } from '../../program/effects/effects.js';
import type { Moment } from '../../program/effects/load-effects.js';
import { mayRegisterFor } from '../../program/effects/registrations.js';
import type { PlanState } from '../state.js';
import { EarlierModules } from './hoisting-entries.js';
import { isForEffect, type Loaded, LoadedModules } from './hoisting-loads.js';
import { mayBeTraced } from './hooks.js';
/** A require that leads to more modules than this is not moved over any change. */
const MAX_FOLLOWED = 2000;

/** Beside the environment: globals, the process, the disk and the members of core modules. */
const READ_BY_PACKAGES = /^(global|process|cwd|fs|members:\w[\w/]*$)/;

/** An effect of the code that stays in the body. */
interface Earlier {
  effect: Effect;
  at: number;
}

export interface Conflict {
  earlier: Earlier;
  module?: Module;
  moved?: Effect;
}

const isSameEffect = (a: Effect, b: Effect): boolean =>
  a.scope === b.scope && a.key === b.key && a.write === b.write;

/** Only the project's own code is taken to read these. */
const isPrivateScope = ({ scope }: Effect): boolean => /^(state|queue|listeners|loader)/.test(scope);

export class EarlierCode {
  private readonly state: PlanState;
  private readonly earlier: Earlier[] = [];
  private readonly keptCalls: { call: KeptCall; at: number }[] = [];
  private readonly loaded: LoadedModules;
  private readonly loadedEarlier: EarlierModules;

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.loaded = new LoadedModules(state, home);
    this.loadedEarlier = new EarlierModules(state, home);
  }

  /** What an import has loaded, no later require loads again. */
  addImport(edge: Edge): void {
    this.loaded.addImport(edge);
  }

  hasQueuedWork(): boolean {
    return this.earlier.some(({ effect }) => effect.scope === 'queue');
  }

  add(moment: Moment): void {
    const at = moment.step.start;
    const loaded = moment.requests.flatMap((edge) => [...this.loaded.wouldLoad(edge, false)]);
    // A tracer that is installed further down has not seen these packages.
    const requests = [...moment.requests, ...loaded.flatMap(({ module }) => module?.edges ?? [])];
    if (requests.some(mayBeTraced)) this.remember([read('loader', 'tracer')], at);
    for (const { effects, keptCalls = [] } of [moment, ...loaded]) {
      this.remember(effects, at);
      for (const call of keptCalls) this.keptCalls.push({ call, at });
    }
  }

  remember(effects: readonly Effect[], at: number): void {
    for (const effect of effects) {
      if (effect.whenMoved || effect === RISK) continue;
      if (!this.earlier.some((old) => isSameEffect(old.effect, effect))) this.earlier.push({ effect, at });
    }
  }

  findConflict(edge: Edge): Conflict | undefined {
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
        this.findReadByPackage(changes, loaded) ??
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

  /** `process.chdir(root);` above a file that has a package look for its config. Such a call is taken to read the environment anyway. */
  private findReadByPackage(changes: readonly Earlier[], loaded: Loaded): Conflict | undefined {
    const { packageCalls } = this.state.program.loadEffects;
    const readable = changes.filter(({ effect }) => READ_BY_PACKAGES.test(effect.scope));
    if (readable.length === 0) return undefined;
    const effects = loaded.effects.flatMap(({ call }) => (call ? packageCalls.readsOf(call) : []));
    return findSharedState(readable, { ...loaded, effects });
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
