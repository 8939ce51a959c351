// A require that may not run, or runs later, is imported if nobody could tell the difference.
// Reads the load effects, the manifests and the bridges so far. Decides which lazy and conditional requires are bridged.
import { getOrCreate, groupBy, reachable } from '../../base/collections.js';
import { components } from '../../base/components.js';
import { packageNameOf } from '../../base/paths.js';
import type { WhyLate } from '../../diagnostics/catalogue/order.js';
import { reason } from '../../diagnostics/index.js';
import { type Edge, isJson, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { type Effect, effectDetails, read, RISK } from '../../program/effects/effects.js';
import { loadGraphOf } from '../../program/load-graph.js';
import { isQuietCoreModule } from '../../program/packages/core-modules.js';
import { isPublished } from '../../program/roles/index.js';
import { parseJson, readText } from '../../project/disk.js';
import type { PlanState } from '../state.js';
import { conflictsWithBody } from './hoisting.js';
import { WrittenJson } from './lazy-json.js';

/** A dependency larger than this is worth loading late, whatever it does. */
const MAX_DEPENDENCY_FILES = 25;
const MAX_DEPENDENCY_CHARACTERS = 80_000;
/** A file in which this many requires must stay late is a table of parts that load on demand. */
const LAZY_TABLE = 5;

const nameOf = (module: Module): string | undefined =>
  module.file ? module.name : module.package.manifest.name;

const isLarge = (files: readonly Module[]): boolean =>
  files.length > MAX_DEPENDENCY_FILES ||
  files.reduce((sum, { text }) => sum + text.length, 0) > MAX_DEPENDENCY_CHARACTERS;

function isImport({ bridges }: PlanState, edge: Edge): boolean {
  const { via, timing } = edge.request;
  return isStaticImport(edge) || (via === 'require' && timing === 'eager' && !bridges.has(edge));
}

/** Whether the package of the edge is there wherever `home` runs. */
export function isAlwaysInstalled(state: PlanState, { from, request }: Edge, home: Module): boolean {
  const name = packageNameOf(request.specifier ?? '');
  const { manifest } = from.package;
  if (manifest.optionalDependencies?.[name] !== undefined) return false;
  if (manifest.dependencies?.[name] !== undefined) return true;
  const isForDevelopment = (specifier = ''): boolean =>
    manifest.devDependencies?.[packageNameOf(specifier)] !== undefined;
  // A file that imports one development dependency already runs only where all are installed.
  if (isForDevelopment(name))
    return home.edges.some((edge) => isImport(state, edge) && isForDevelopment(edge.request.specifier));
  return (
    manifest.peerDependencies?.[name] === undefined && !(isPublished(from.package) && manifest.dependencies)
  );
}

const isInevitable = ({ from, request }: Edge): boolean =>
  (from.facts?.summaries ?? []).some(({ steps }) =>
    steps.some((step) => step.kind === 'load' && step.request === request && step.inevitable),
  );

const READS_ENVIRONMENT = read('env');

export class LazyRequires {
  private readonly writtenJson: WrittenJson;
  private readonly state: PlanState;
  private readonly closures = new Map<Module, Set<Module>>();
  private readonly verdicts = new Map<Module, WhyLate | undefined>();
  /** Modules that are known to load, with all that they require, unnoticed. */
  private readonly quiet = new Set<Module>();

  constructor(state: PlanState) {
    this.state = state;
    this.writtenJson = new WrittenJson(state.program);
  }

  decide(edges: readonly Edge[]): void {
    const hoisted = [...groupBy(edges, ({ from }) => from).values()].flatMap((own) => this.decideInFile(own));
    this.bridgeRiskyCycles(hoisted.filter(({ target }) => target?.file));
  }

  private bridge(edge: Edge, why: WhyLate): void {
    const { specifier, timing, inTry } = edge.request;
    this.state.bridge(
      edge,
      inTry
        ? reason('requireIsCaught', { specifier, why })
        : reason('requireRunsLate', { specifier, timing, why }),
    );
  }

  /** Returns the requires that become imports. */
  private decideInFile(edges: readonly Edge[]): Edge[] {
    const late = new Map<Edge, WhyLate>();
    const imported = new Set<string | undefined>();
    for (const edge of edges) {
      if (late.size >= LAZY_TABLE && edge.target) continue;
      const why = this.whyLate(edge);
      if (why) late.set(edge, why);
      else imported.add(edge.request.specifier);
    }
    // What one require of the file imports is there for the others too, even for one in a `try`.
    for (const [edge, why] of late) if (!imported.has(edge.request.specifier)) this.bridge(edge, why);
    // Where many parts of a file load on demand, importing a few of them would gain nothing and only blur that.
    for (const edge of late.size < LAZY_TABLE ? [] : edges)
      if (edge.target && !this.loadedWith(edge.from).has(edge.target)) this.bridge(edge, { kind: 'table' });
    return edges.filter((edge) => !this.state.bridges.has(edge));
  }

  /** The modules that have run before the body of `home` does. */
  private loadedWith(home: Module): Set<Module> {
    const imports = (module: Module): Module[] =>
      module.file
        ? module.edges.flatMap((edge) => (edge.target && isImport(this.state, edge) ? edge.target : []))
        : [];
    return getOrCreate(this.closures, home, () => reachable([home], imports));
  }

  private whyLate(edge: Edge): WhyLate | undefined {
    const { from, request, resolution, target } = edge;
    if (resolution.kind === 'core')
      return isQuietCoreModule(resolution.name) ? undefined : { kind: 'unstable-core-module' };
    if (
      from.edges.some((other) => other.request.specifier === request.specifier && isImport(this.state, other))
    )
      return undefined;
    if (resolution.kind === 'missing') return { kind: 'not-installed' };
    if (request.inTry) return { kind: 'caught' };
    if (isJson(edge)) return this.whyJsonIsLate(edge, resolution.path);
    if (!target) return { kind: 'no-script' };
    return this.quiet.has(target) || this.onlyLooksLazy(edge) ? undefined : this.whyGraphIsLate(edge);
  }

  /**
   * A package that every start of the program requires is judged like one at the top level, however large it is.
   *   async function main() { const settings = await load(); require('server')(settings); }  main();
   */
  private onlyLooksLazy(edge: Edge): boolean {
    const { state } = this;
    const { from, request, target } = edge;
    if (target?.file || request.require?.bare || !isInevitable(edge)) return false;
    // A callback may change the environment during a wait, and no reading of the body shows that.
    const mayBeSetUpMeanwhile = [READS_ENVIRONMENT, read('global')].some((effect) =>
      state.program.loadEffects.isEverWritten(effect),
    );
    return !mayBeSetUpMeanwhile && isAlwaysInstalled(state, edge, from) && !conflictsWithBody(state, edge);
  }

  /** Looks at each module that the require would load, beyond those that are loaded anyway. */
  private whyGraphIsLate(first: Edge): WhyLate | undefined {
    const loaded = this.loadedWith(first.from);
    const seen = new Set<Module>();
    const dependencyFiles: Module[] = [];
    let dependsOnCaller = false;
    const inProject = [first];
    // Dependencies come last, since a reason in the project saves reading them.
    const outside: Edge[] = [];
    for (let edge = inProject.pop(); edge; edge = inProject.pop() ?? outside.pop()) {
      const { target } = edge;
      const isNew = target !== undefined && !seen.has(target) && !loaded.has(target);
      const why = isNew
        ? this.whyTargetIsLate(first, edge, target, dependencyFiles)
        : this.whyInnerRequestIsLate(edge);
      if (why) return why;
      dependsOnCaller ||=
        target !== undefined && (loaded.has(target) || this.environmentReadBy(target) !== undefined);
      if (!isNew) continue;
      seen.add(target);
      for (const further of this.state.program.loadEffects.total(target).requests)
        (further.target?.file ? inProject : outside).push(further);
    }
    if (!dependsOnCaller && dependencyFiles.length === 0) seen.forEach((module) => this.quiet.add(module));
    return undefined;
  }

  private whyTargetIsLate(
    first: Edge,
    edge: Edge,
    target: Module,
    dependencyFiles: Module[],
  ): WhyLate | undefined {
    return (
      this.whyPackageIsLate(edge, first.from, dependencyFiles) ??
      this.verdictOn(target) ??
      this.whyEnvironmentMayDiffer(first, target)
    );
  }

  /** A request further down that finds no script. */
  private whyInnerRequestIsLate(edge: Edge): WhyLate | undefined {
    const { from, request, resolution } = edge;
    if (resolution.kind === 'missing' && !request.inTry)
      return { kind: 'would-fail', specifier: request.specifier, file: from.name };
    return from.file && resolution.kind === 'file' && isJson(edge)
      ? this.whyJsonIsLate(edge, resolution.path)
      : undefined;
  }

  private environmentReadBy(module: Module): Effect | undefined {
    return this.state.program.loadEffects.total(module).effects.find(({ scope }) => scope === 'env');
  }

  /**
   * The project itself sets no such variable. A package that it calls may, and so may the consumer of a library.
   *   await secrets.load(); require('./database');
   */
  private whyEnvironmentMayDiffer({ from, request }: Edge, module: Module): WhyLate | undefined {
    const { loadEffects, roles } = this.state.program;
    const effect = this.environmentReadBy(module);
    if (!effect) return undefined;
    const users = reachable([from], ({ incoming }) => incoming.map((edge) => edge.from));
    const hasConsumers = request.timing === 'lazy' && [...users].some((user) => roles.public.has(user));
    const mayDiffer = hasConsumers || loadEffects.writesAtAnyTime(from).some(({ scope }) => scope === 'env');
    return mayDiffer ? { kind: 'effect', module: nameOf(module), effect: effectDetails(effect) } : undefined;
  }

  /** Adds the target to `files` if it is the file of a dependency. */
  private whyPackageIsLate(edge: Edge, home: Module, files: Module[]): WhyLate | undefined {
    const { from, request, target } = edge;
    if (!target || target.file) return undefined;
    if (from.file && !isAlwaysInstalled(this.state, edge, home))
      return { kind: 'may-not-be-installed', specifier: request.specifier };
    files.push(target);
    return isLarge(files) ? { kind: 'large-package' } : undefined;
  }

  private whyJsonIsLate({ from }: Edge, path: string): WhyLate | undefined {
    const { tree } = this.state.program.project;
    if (tree.files.has(path) && tree.isIgnored(path)) return { kind: 'json-ignored' };
    if (this.writtenJson.mayChange(path, from)) return { kind: 'json-may-change' };
    return parseJson(readText(path)) === undefined ? { kind: 'json-invalid' } : undefined;
  }

  private verdictOn(module: Module): WhyLate | undefined {
    return getOrCreate(this.verdicts, module, () => this.whyModuleIsLate(module));
  }

  private whyModuleIsLate(module: Module): WhyLate | undefined {
    const { facts, file } = module;
    const name = nameOf(module);
    if (!facts) return { kind: 'unreadable', module: name };
    if (file?.frozen) return { kind: 'generated', module: name };
    if (file && facts.requireApi.length > 0) return { kind: 'uses-loader', module: name };
    if (this.state.reasons.get(module)?.code === 'reloaded-module') return { kind: 'reloaded', module: name };
    const effect = this.state.program.loadEffects
      .total(module)
      .effects.find((one) => this.dependsOnMoment(one));
    return effect && { kind: 'effect', module: name, effect: effectDetails(effect) };
  }

  /** Whether it shows at which moment, if at all, the effect happens. */
  private dependsOnMoment(effect: Effect): boolean {
    if (effect.write) return true;
    if (effect === RISK || /^(fs|cwd)$/.test(effect.scope)) return !effect.whenMoved;
    return (
      this.state.program.loadEffects.isEverWritten(effect) &&
      !(effect.whenMoved && effect.scope.startsWith('state'))
    );
  }

  /** An import may close a cycle only if no member of it needs another while it loads. */
  private bridgeRiskyCycles(hoisted: readonly Edge[]): void {
    const { state } = this;
    const loadGraph = loadGraphOf(state.program);
    const added = new Set(hoisted);
    const edgesOf = (module: Module): Edge[] => [
      ...loadGraph.activityOf(module).requests,
      ...module.edges.filter((edge) => added.has(edge)),
    ];
    const targetsOf = (module: Module): Module[] =>
      edgesOf(module).flatMap(({ target }) => (target?.file ? target : []));
    for (const members of components(
      hoisted.map(({ from }) => from),
      targetsOf,
    )) {
      const inside = new Set<Module | undefined>(members);
      const inner = members.flatMap(edgesOf).filter(({ target }) => inside.has(target));
      const activities = members.map((module) => loadGraph.activityOf(module));
      const mixesLoaders = inner.some((edge) => state.staysRequire(edge));
      const usesMember = activities.some(({ touches }) => touches.some(({ target }) => inside.has(target)));
      const mayReorderWrites =
        activities.filter(({ effects }) => effects.some(({ write }) => write)).length > 1;
      for (const edge of mixesLoaders || usesMember || mayReorderWrites ? inner : []) {
        const isImportedAnyway = edge.from.edges.some(
          (other) => other.target === edge.target && isImport(this.state, other),
        );
        if (added.has(edge) && !isImportedAnyway)
          state.bridge(edge, reason('requireWouldCloseCycle', { specifier: edge.request.specifier }));
      }
    }
  }
}
