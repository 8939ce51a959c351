// An import runs before the whole body. Finds the requires for which that would show.
import { positionOf } from '../../base/lines.js';
import { type Edge, isJson, isStaticImport, quoted } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { conflicts, describeEffect, type Effect, read, RISK, write } from '../../program/effects/effects.js';
import { loaderHookOf, type Moment } from '../../program/effects/load-effects.js';
import type { PlanState } from '../state.js';

/** How far dependencies are read for one file's decisions. Beyond that, they are taken to read anything. */
const MAX_DEPENDENCY_FILES = 400;
const MAX_DEPENDENCY_CHARACTERS = 2_000_000;
/** A require that leads to more modules than this is not moved over any change. */
const MAX_FOLLOWED = 2000;
const UNKNOWN = [read('env'), read('global'), read('prototype'), read('cwd'), RISK];

interface Earlier {
  effect: Effect;
  at: number;
}

interface Loaded {
  /** None for what cannot be read. */
  module?: Module;
  effects: readonly Effect[];
}

/** The side-effect import that stands for the statement `require('dotenv').config();`. */
export function absorbedEntry(
  { program }: PlanState,
  { request, from, resolution, traits }: Edge,
): string | undefined {
  const { member } = request.require ?? {};
  const subpath =
    member?.statement && request.timing === 'eager' ? traits.sideEffectEntries?.[member.key] : undefined;
  if (typeof subpath !== 'string') return undefined;
  const entry = `${request.specifier}${subpath}`;
  const { resolver } = program.project;
  const found = resolver.resolve(entry, from.path, 'import');
  const hasMap =
    resolution.kind !== 'file' ||
    program.project.packages.ownerOf(resolution.path).manifest.exports !== undefined;
  return found.kind === 'file' || resolution.kind === 'missing'
    ? hasMap
      ? entry
      : `${entry}.js`
    : undefined;
}

class Sequence {
  private readonly state: PlanState;
  private readonly home: Module;
  private readonly earlier: Earlier[] = [];
  /** Imports whose modules have run by now, and are not yet in `loaded`. */
  private readonly hoisted: Edge[];
  private readonly loaded: Set<Module>;
  private dependencyFiles = 0;

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.home = home;
    this.hoisted = home.compilesImports ? [] : home.edges.filter(isStaticImport);
    this.loaded = new Set([home]);
  }

  run(): void {
    const moments = this.state.program.loadEffects.timeline(this.home);
    const hoistable = ({ step }: Moment): Edge | undefined => {
      const edge =
        step.kind === 'load' && step.request.timing === 'eager' ? this.home.edgeOf(step.request) : undefined;
      const moves =
        edge &&
        (this.state.isOpen(edge) ||
          (this.home.compilesImports && this.state.converts(this.home) && isStaticImport(edge)));
      return moves && edge.resolution.kind !== 'core' ? edge : undefined;
    };
    const hook = loaderHookOf(this.home);
    const last = moments.findLast(hoistable);
    for (const moment of last ? moments : []) {
      const edge = hoistable(moment);
      if (hook && hook.at < moment.step.start) this.remember([write('loader')], hook.at);
      const isHoisted = edge !== undefined && this.hoist(edge);
      if (moment === last) return;
      if (isHoisted) continue;
      const { step } = moment;
      if (step.kind === 'use' && typeof step.origin !== 'string' && this.isAbsorbed(step.origin)) continue;
      this.remember(moment.effects, step.start);
      for (const staying of moment.requests)
        for (const { effects } of this.wouldLoad(staying, false)) this.remember(effects, step.start);
    }
  }

  private isAbsorbed(request: Edge['request']): boolean {
    const edge = this.home.edgeOf(request);
    return (
      edge !== undefined && !this.state.bridges.has(edge) && absorbedEntry(this.state, edge) !== undefined
    );
  }

  private remember(effects: readonly Effect[], at: number): void {
    for (const effect of effects) {
      const isNew = !this.earlier.some(
        ({ effect: old }) =>
          old.scope === effect.scope && old.key === effect.key && old.write === effect.write,
      );
      if (isNew && !effect.whenMoved && effect !== RISK) this.earlier.push({ effect, at });
    }
  }

  /** Returns whether the require becomes an import. */
  private hoist(edge: Edge): boolean {
    const { state } = this;
    if (state.bridges.has(edge)) return false;
    const clash = this.findClash(edge);
    if (clash) {
      const line = positionOf(this.home.text, clash.earlier.at).line;
      const subject = clash.module?.file ? clash.module.name : edge.request.specifier;
      const other = clash.moved ? `, and ${subject} ${describeEffect(clash.moved)} when it loads` : '';
      const cause = `line ${line} ${describeEffect(clash.earlier.effect)}${other}.`;
      if (edge.request.via === 'require')
        state.bridge(edge, { code: 'require-order', message: `${quoted(edge)} stays: ${cause}` });
      else if (this.canAwait(edge)) state.awaited.add(edge);
      else
        state.keep(this.home, {
          code: 'import-order',
          at: edge.request.start,
          message: `This import is compiled to run in place: ${cause}`,
        });
      return false;
    }
    this.hoisted.push(edge);
    // A hook that is imported applies to require alone, so what follows it must be required.
    if (this.installsHook(edge)) this.remember([write('loader')], edge.request.start);
    return true;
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

  private installsHook({ request, target, traits }: Edge): boolean {
    if (traits.changes === 'loader') return true;
    if (!request.require?.bare || !target || traits.onlyAddsAliases) return false;
    const { loadEffects } = this.state.program;
    const hooks = (module: Module): boolean =>
      loaderHookOf(module) !== undefined ||
      loadEffects.total(module).effects.some(({ scope }) => scope === 'loader');
    return (
      hooks(target) ||
      (target.file !== undefined &&
        target.edges.some((edge) => edge.traits.changes === 'loader' && edge.request.timing !== 'lazy'))
    );
  }

  private findClash(edge: Edge): { earlier: Earlier; module?: Module; moved?: Effect } | undefined {
    const { loadEffects } = this.state.program;
    const forEffect =
      edge.request.require?.bare !== undefined || absorbedEntry(this.state, edge) !== undefined;
    const exposed = this.earlier.filter(
      ({ effect }) => effect.write || forEffect || loadEffects.isEverWritten(effect),
    );
    const hook = exposed.find(({ effect }) => effect.scope === 'loader');
    if (hook && !isJson(edge)) return { earlier: hook };
    if (exposed.length === 0) return undefined;

    const deep =
      forEffect ||
      exposed.some(({ effect }) => effect.write && !/^(state|queue|listeners)/.test(effect.scope));
    const patches = exposed.filter(({ effect }) => effect.scope === 'prototype' && effect.write);
    const change = exposed.find(({ effect }) => effect.write);
    let followed = 0;
    for (const { module, effects } of this.wouldLoad(edge, deep)) {
      if (change && ++followed > MAX_FOLLOWED) return { earlier: change };
      for (const moved of effects) {
        const earlier = exposed.find(({ effect }) => conflicts(effect, moved));
        if (earlier) return { earlier, module, moved };
      }
      const patch = patches.find(({ effect }) => module?.text.includes(effect.key ?? ''));
      if (patch) return { earlier: patch, module, moved: read('prototype', patch.effect.key) };
    }
    return undefined;
  }

  /** What the edge would load at this point, and the effects of each. Dependencies are read only if `deep`, or required for their effect. */
  private *wouldLoad(first: Edge, deep: boolean): Generator<Loaded> {
    const { loadEffects, roles } = this.state.program;
    for (let edge = this.hoisted.pop(); edge; edge = this.hoisted.pop()) {
      if (!edge.target || this.loaded.has(edge.target)) continue;
      this.loaded.add(edge.target);
      if (edge.target.file)
        for (const next of loadEffects.total(edge.target).requests)
          if (next.request.timing === 'eager') this.hoisted.push(next);
    }
    const seen = new Set<Module>();
    const edges = [first];
    for (const edge of edges) {
      const { request, resolution, target } = edge;
      const change =
        request.require?.bare || absorbedEntry(this.state, edge) ? edge.traits.changes : undefined;
      if (change) yield { module: target, effects: [write(change)] };
      if (isJson(edge)) yield { effects: [read('fs')] };
      if (resolution.kind === 'missing' && edge.from.file) yield { effects: UNKNOWN };
      const targets = target ? [target] : roles.candidatesOf(edge);
      for (const module of targets) {
        if (
          this.loaded.has(module) ||
          seen.has(module) ||
          (!module.file && !deep && edge.from.file && !request.require?.bare)
        )
          continue;
        seen.add(module);
        const readable =
          module.file !== undefined ||
          (this.dependencyFiles++ < MAX_DEPENDENCY_FILES && module.text.length < MAX_DEPENDENCY_CHARACTERS);
        const activity = readable && module.facts ? loadEffects.total(module) : undefined;
        yield { module, effects: activity?.effects ?? UNKNOWN };
        for (const next of activity?.requests ?? []) edges.push(next);
      }
    }
  }
}

export function bridgeOutOfOrder(state: PlanState, module: Module): void {
  new Sequence(state, module).run();
}
