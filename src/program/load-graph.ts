// Which modules of the project each module may load while it is loading itself. Cycles are looked for in this graph.
import { basename, dirname } from 'node:path';
import { getOrCreate } from '../base/collections.js';
import { components } from '../base/components.js';
import { isInside } from '../base/paths.js';
import type { Edge } from '../graph/edge.js';
import type { Graph } from '../graph/index.js';
import type { Module } from '../graph/module.js';
import type { Activity } from './effects/effects.js';
import type { LoadEffects } from './effects/load-effects.js';
import type { FileRoles } from './roles/index.js';

/** Names and strings by which a loader picks some of the files in a folder, other than by the plain extension. */
const PICKS_FILES = /^(__filename|filename|startsWith|includes|indexOf|match|test|isDirectory)$|\w\.c?js$/;

export interface Link {
  target: Module;
  /** The request, which may stand in a function of another file. Absent where a package loads the target. */
  edge?: Edge;
  /** Where the request stands in its file, or the path that is handed to the package. */
  at: number;
}

/** The groups of modules that lead to each other. */
export const cyclesOf = (modules: Iterable<Module>, targets: (module: Module) => Module[]): Module[][] =>
  components(modules, targets).filter(
    (members) => members.length > 1 || members.some((module) => targets(module).includes(module)),
  );

export class LoadGraph {
  private readonly graph: Graph;
  private readonly loadEffects: LoadEffects;
  private readonly roles: FileRoles;
  private readonly links = new Map<Module, Link[]>();
  private mayCycle?: ReadonlySet<Module>;
  private found?: Module[][];

  constructor(graph: Graph, loadEffects: LoadEffects, roles: FileRoles) {
    this.graph = graph;
    this.loadEffects = loadEffects;
    this.roles = roles;
  }

  /** What loading the module does. Where its requests could form a cycle, methods are followed by their names alone. */
  activityOf(module: Module): Activity {
    return this.possibleMembers().has(module)
      ? this.loadEffects.widest(module)
      : this.loadEffects.total(module);
  }

  /** The modules that would be in a cycle if every request ran while its file loads. */
  possibleMembers(): ReadonlySet<Module> {
    const targets = (module: Module): Module[] =>
      module.edges.flatMap((edge) => (edge.request.via === 'type' ? [] : this.targetsOf(edge)));
    const all = (module: Module): Module[] => [
      ...targets(module),
      ...this.loadedByPackages(module).map(({ target }) => target),
    ];
    return (this.mayCycle ??= new Set(cyclesOf(this.graph.modules, all).flat()));
  }

  /** The members of a cycle that can be the first of it to load. */
  entriesOf(members: readonly Module[]): readonly Module[] {
    const { roles } = this;
    const inside = new Set(members);
    const entries = members.filter(
      (module) =>
        roles.public.has(module) ||
        roles.scripts.has(module) ||
        roles.computed.has(module) ||
        roles.handedOut.has(module) ||
        module.facts?.exports.references.length === 0 ||
        module.incoming.some(({ from, request }) => !inside.has(from) || request.timing !== 'eager'),
    );
    return entries.length > 0 ? entries : members;
  }

  /** In the order in which they run, as far as that is known. */
  linksOf(module: Module): Link[] {
    return getOrCreate(this.links, module, () => [
      ...this.activityOf(module).requests.flatMap((edge) =>
        this.targetsOf(edge).map((target) => ({ target, edge, at: edge.request.start })),
      ),
      ...this.loadedByPackages(module),
    ]);
  }

  /** The groups of modules that load each other. */
  cycles(): readonly Module[][] {
    const targets = (module: Module): Module[] => this.linksOf(module).map(({ target }) => target);
    return (this.found ??= cyclesOf(this.possibleMembers(), targets));
  }

  private targetsOf(edge: Edge): Module[] {
    const { from, target } = edge;
    if (target) return target.file ? [target] : [];
    if (this.roles.candidatesOf(edge).length === 0) return [];
    // `require('./' + stage)` picks a value among its neighbours, so it means none that exports nothing.
    const listsFolder = from.facts?.pathStrings.some(({ uses }) =>
      uses.some(({ action }) => action === 'list'),
    );
    const mayBeMeant = ({ path, facts }: Module): boolean =>
      listsFolder || !isInside(dirname(path), from.path) || facts?.exports.references.length !== 0;
    const candidates = this.roles
      .candidatesOf(edge)
      .filter((module) => !this.roles.scripts.has(module) && mayBeMeant(module));
    return listsFolder && this.loadsItself(edge) ? [...candidates, from] : candidates;
  }

  /** A loader of its own folder that does not leave itself out: `for (const name of readdirSync(__dirname)) require('./' + name);`. */
  private loadsItself({ from, request }: Edge): boolean {
    const suffix = from.facts?.computedSpecifiers.get(request.start)?.suffix ?? '';
    if (request.prefix !== './' || suffix.includes('/') || !from.path.endsWith(suffix)) return false;
    const stem = basename(from.path).replace(/\..*/, '');
    const leavesOut = (name: string): boolean => name.includes(stem) || PICKS_FILES.test(name);
    return ![...(this.loadEffects.namesIn(from) ?? [])].some(leavesOut);
  }

  /** `module.exports = requireAll(__dirname);` loads the folder while this file is loading. */
  private loadedByPackages(module: Module): Link[] {
    const isInCallAtLoad = (at: number): boolean =>
      this.loadEffects.timeline(module).some(({ step }) => {
        const edge =
          step.kind === 'use' &&
          step.action === 'call' &&
          typeof step.origin !== 'string' &&
          module.edgeOf(step.origin);
        return edge && edge.resolution.kind !== 'core' && step.start <= at && at < step.end;
      });
    return this.roles
      .handedOutBy(module)
      .filter(({ at }) => isInCallAtLoad(at))
      .flatMap(({ at, modules }) =>
        modules.filter((target) => target !== module).map((target) => ({ target, at })),
      );
  }
}

const graphs = new WeakMap<LoadEffects, LoadGraph>();

export const loadGraphOf = ({
  graph,
  loadEffects,
  roles,
}: {
  graph: Graph;
  loadEffects: LoadEffects;
  roles: FileRoles;
}): LoadGraph => getOrCreate(graphs, loadEffects, () => new LoadGraph(graph, loadEffects, roles));
