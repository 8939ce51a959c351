// Which modules a require would load at one point of a file, beyond those that the file's imports have loaded.
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { type Effect, installs, type KeptCall, read, RISK, write } from '../../program/effects/effects.js';
import type { PlanState } from '../state.js';

/** How far dependencies are read for one file's decisions. Beyond that, they are taken to read anything. */
const MAX_DEPENDENCY_FILES = 400;
const MAX_DEPENDENCY_CHARACTERS = 2_000_000;
const UNKNOWN = [read('env'), read('global'), read('prototype'), read('cwd'), RISK];

export interface Loaded {
  /** None for what cannot be read. */
  module?: Module;
  effects: readonly Effect[];
  keptCalls?: readonly KeptCall[];
  /** The file of the project that is loaded, or that loads this package. */
  owner: Module;
}

/**
 * The side-effect import that stands for a require and the call on it.
 *   require('dotenv').config();   →   import 'dotenv/config';
 */
export function absorbedEntry(
  { program }: PlanState,
  { request, from, resolution, traits }: Edge,
): string | undefined {
  const { member } = request.require ?? {};
  if (!member?.statement || request.timing !== 'eager') return undefined;
  const subpath = traits.sideEffectEntries?.[member.key];
  if (typeof subpath !== 'string') return undefined;
  const entry = `${request.specifier}${subpath}`;
  const { resolver, packages } = program.project;
  if (resolution.kind !== 'missing' && resolver.resolve(entry, from.path, 'import').kind !== 'file')
    return undefined;
  const hasExportsMap =
    resolution.kind !== 'file' || packages.ownerOf(resolution.path).manifest.exports !== undefined;
  return hasExportsMap ? entry : `${entry}.js`;
}

/** Whether the require is there for what loading does, and not for a value. */
export const isForEffect = (state: PlanState, edge: Edge): boolean =>
  edge.request.require?.bare !== undefined || absorbedEntry(state, edge) !== undefined;

export class LoadedModules {
  private readonly state: PlanState;
  private readonly loaded: Set<Module>;
  /** Imports whose modules have run by now, and are not yet in `loaded`. Most files never ask. */
  private readonly imports: Edge[] = [];
  private dependencyFiles = 0;

  constructor(state: PlanState, home: Module) {
    this.state = state;
    this.loaded = new Set([home]);
  }

  addImport(edge: Edge): void {
    this.imports.push(edge);
  }

  /** What the edge would load at this point, and the effects of each. Dependencies are read only if `deep`, or required for their effect. */
  *wouldLoad(first: Edge, deep: boolean): Generator<Loaded> {
    const { loadEffects } = this.state.program;
    this.followImports();
    const seen = new Set<Module>();
    const edges = [{ edge: first, via: first.from }];
    for (const { edge, via } of edges) {
      yield* this.effectsOfRequest(edge, via);
      for (const module of this.targetsToRead(edge, deep)) {
        if (seen.has(module)) continue;
        seen.add(module);
        const owner = module.file ? module : via;
        const activity = this.mayRead(module) ? loadEffects.total(module) : undefined;
        yield { module, owner, effects: activity?.effects ?? UNKNOWN, keptCalls: activity?.keptCalls };
        for (const next of activity?.requests ?? []) edges.push({ edge: next, via: owner });
      }
    }
  }

  private targetsToRead(edge: Edge, deep: boolean): Module[] {
    const readsDependency = deep || !edge.from.file || edge.request.require?.bare !== undefined;
    const targets = edge.target ? [edge.target] : this.state.program.roles.candidatesOf(edge);
    return targets.filter((module) => !this.loaded.has(module) && (module.file || readsDependency));
  }

  private followImports(): void {
    const { loadEffects } = this.state.program;
    for (let edge = this.imports.pop(); edge; edge = this.imports.pop()) {
      const { target } = edge;
      if (!target || this.loaded.has(target)) continue;
      this.loaded.add(target);
      for (const next of target.file ? loadEffects.total(target).requests : [])
        if (next.request.timing === 'eager') this.imports.push(next);
    }
  }

  /** What shows without reading a script. */
  private *effectsOfRequest(edge: Edge, owner: Module): Generator<Loaded> {
    const change = isForEffect(this.state, edge) ? edge.traits.changes : undefined;
    if (change)
      yield {
        module: edge.target,
        owner,
        effects: [change === 'loader' ? installs(edge.traits.hook) : write(change)],
      };
    if (isJson(edge)) yield { owner, effects: [read('fs')] };
    if (edge.resolution.kind === 'missing' && edge.from.file) yield { owner, effects: UNKNOWN };
  }

  private mayRead(module: Module): boolean {
    const isWithinLimits =
      module.file !== undefined ||
      (this.dependencyFiles++ < MAX_DEPENDENCY_FILES && module.text.length < MAX_DEPENDENCY_CHARACTERS);
    return isWithinLimits && module.facts !== undefined;
  }
}
