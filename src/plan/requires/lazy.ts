// A require that may not run, or runs later, is imported if nobody could tell the difference.
import { getOrCreate, groupBy, reachable } from '../../base/collections.js';
import { components } from '../../base/components.js';
import { packageNameOf } from '../../base/paths.js';
import { type Edge, isJson, isStaticImport, quoted } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { describeEffect, type Effect, RISK } from '../../program/effects/effects.js';
import { isQuietCoreModule } from '../../program/packages/core-modules.js';
import { isPublished } from '../../program/roles/index.js';
import { parseJson, readText } from '../../project/disk.js';
import type { PlanState } from '../state.js';

/** A dependency larger than this is worth loading late, whatever it does. */
const MAX_DEPENDENCY_FILES = 25;
const MAX_DEPENDENCY_CHARACTERS = 80_000;
const LAZY_TABLE = 5;

export class LazyRequires {
  private readonly state: PlanState;
  private readonly closures = new Map<Module, Set<Module>>();
  private readonly objections = new Map<Module, string | undefined>();
  /** Modules that are known to load, with all that they require, unnoticed. */
  private readonly quiet = new Set<Module>();

  constructor(state: PlanState) {
    this.state = state;
  }

  decide(edges: readonly Edge[]): void {
    const hoisted = [...groupBy(edges, ({ from }) => from).values()].flatMap((own) => this.decideInFile(own));
    this.refuseRiskyCycles(hoisted.filter(({ target }) => target?.file));
  }

  /** Returns the requires that become imports. */
  private decideInFile(edges: readonly Edge[]): Edge[] {
    const bridge = (edge: Edge, objection: string): void => {
      const when = edge.request.timing === 'lazy' ? 'later' : 'only sometimes';
      if (edge.request.inTry)
        this.state.bridge(edge, {
          code: 'optional-require',
          message: `${quoted(edge)} stays: an import would bypass the catch around it.`,
        });
      else
        this.state.bridge(edge, {
          code: 'lazy-require',
          message: `${quoted(edge)} stays: it runs ${when}, and ${objection}.`,
        });
    };
    let objections = 0;
    for (const edge of edges) {
      const objection = objections < LAZY_TABLE || !edge.target ? this.objectionTo(edge) : undefined;
      if (objection) bridge(edge, objection);
      objections += Number(objection !== undefined);
    }
    // Where many parts of a file load on demand, importing a few of them would gain nothing and only blur that.
    for (const edge of objections < LAZY_TABLE ? [] : edges) {
      if (edge.target && !this.loadedWith(edge.from).has(edge.target))
        bridge(edge, 'so do many others in this file');
    }
    return edges.filter((edge) => !this.state.bridges.has(edge));
  }

  private isImport(edge: Edge): boolean {
    return (
      isStaticImport(edge) ||
      (edge.request.via === 'require' && edge.request.timing === 'eager' && !this.state.bridges.has(edge))
    );
  }

  /** The modules that have run before the body of `home` does. */
  private loadedWith(home: Module): Set<Module> {
    const imports = (module: Module): Module[] =>
      module.file
        ? module.edges.flatMap((edge) => (edge.target && this.isImport(edge) ? edge.target : []))
        : [];
    return getOrCreate(this.closures, home, () => reachable([home], imports));
  }

  private objectionTo(edge: Edge): string | undefined {
    const { from, request, resolution, target } = edge;
    if (resolution.kind === 'core')
      return isQuietCoreModule(resolution.name)
        ? undefined
        : 'this core module warns or is missing on some versions of Node';
    if (from.edges.some((other) => other.request.specifier === request.specifier && this.isImport(other)))
      return undefined;
    if (resolution.kind === 'missing') return 'the package is not installed';
    if (request.inTry) return 'it may be missing';
    if (isJson(edge)) return this.objectionToJson(edge, resolution.path);
    if (!target) return 'it is no script';
    if (this.quiet.has(target) && target.file) return undefined;

    const loaded = this.loadedWith(from);
    let [dependencyFiles, dependencyCharacters] = [0, 0];
    const edges = [edge];
    const seen = new Set<Module>();
    let skipped = false;
    // Dependencies come last, since an objection in the project saves reading them.
    const outside: Edge[] = [];
    for (let next = edges.pop(); next; next = edges.pop() ?? outside.pop()) {
      const module = next.target;
      skipped ||= module !== undefined && loaded.has(module);
      if (next.resolution.kind === 'missing' && !next.request.inTry)
        return `${quoted(next)} in ${next.from.name} would fail`;
      if (!module || loaded.has(module) || seen.has(module)) continue;
      seen.add(module);
      if (!module.file && next.from.file && !this.isAlwaysInstalled(next, from))
        return `${next.request.specifier} may not be installed`;
      if (
        !module.file &&
        (++dependencyFiles > MAX_DEPENDENCY_FILES ||
          (dependencyCharacters += module.text.length) > MAX_DEPENDENCY_CHARACTERS)
      )
        return 'it would load a large package at start-up';
      const objection = getOrCreate(this.objections, module, () => this.objectionToModule(module));
      if (objection)
        return `${module.file ? module.name : (module.package.manifest.name ?? 'the package')} ${objection}`;
      for (const further of this.state.program.loadEffects.total(module).requests)
        (further.target?.file ? edges : outside).push(further);
    }
    if (!skipped && dependencyFiles === 0) for (const module of seen) this.quiet.add(module);
    return undefined;
  }

  private objectionToJson({ from }: Edge, path: string): string | undefined {
    const { project } = this.state.program;
    if (project.tree.files.has(path) && project.tree.isIgnored(path))
      return 'git ignores the file, so it may be missing';
    if (/\b(writeFile|existsSync|unlink)/.test(from.text) && !path.endsWith('package.json'))
      return 'the file may change before then';
    return parseJson(readText(path)) === undefined ? 'the file is not valid JSON' : undefined;
  }

  private isAlwaysInstalled({ from, request }: Edge, home: Module): boolean {
    const name = packageNameOf(request.specifier ?? '');
    const { manifest } = from.package;
    if (manifest.optionalDependencies?.[name] !== undefined) return false;
    if (manifest.dependencies?.[name] !== undefined) return true;
    const isDevelopment = (specifier = ''): boolean =>
      manifest.devDependencies?.[packageNameOf(specifier)] !== undefined;
    if (isDevelopment(name))
      return home.edges.some((edge) => this.isImport(edge) && isDevelopment(edge.request.specifier));
    return (
      manifest.peerDependencies?.[name] === undefined && !(isPublished(from.package) && manifest.dependencies)
    );
  }

  private objectionToModule(module: Module): string | undefined {
    const { loadEffects } = this.state.program;
    if (!module.facts) return 'cannot be analysed';
    if (module.file?.frozen) return 'is generated, so it may be missing';
    if (module.file && module.facts.requireApi.length > 0) return 'uses the loader';
    if (this.state.reasons.get(module)?.code === 'reloaded-module') return 'is loaded again each time';
    const shows = (effect: Effect): boolean =>
      effect.write || effect === RISK || /^(fs|cwd)$/.test(effect.scope)
        ? !effect.whenMoved || effect.write
        : loadEffects.isEverWritten(effect) && !(effect.whenMoved && effect.scope.startsWith('state'));
    const effect = loadEffects.total(module).effects.find(shows);
    return effect && `${describeEffect(effect)} when it loads`;
  }

  /** An import may close a cycle only if no member of it needs another while it loads. */
  private refuseRiskyCycles(hoisted: readonly Edge[]): void {
    if (hoisted.length === 0) return;
    const { state } = this;
    const { loadEffects } = state.program;
    const added = new Set(hoisted);
    const edgesOf = (module: Module): Edge[] => [
      ...loadEffects.total(module).requests,
      ...module.edges.filter((edge) => added.has(edge)),
    ];
    for (const members of components(
      hoisted.map(({ from }) => from),
      (module) => edgesOf(module).flatMap(({ target }) => (target?.file ? target : [])),
    )) {
      const inside = new Set<Module | undefined>(members);
      const inner = members.flatMap(edgesOf).filter(({ target }) => inside.has(target));
      const risky =
        inner.some((edge) => state.staysRequire(edge)) ||
        members.some((module) =>
          loadEffects.total(module).touches.some(({ target }) => inside.has(target)),
        ) ||
        members.filter((module) => loadEffects.total(module).effects.some(({ write }) => write)).length > 1;
      for (const edge of risky ? inner : []) {
        const isNew =
          added.has(edge) &&
          !edge.from.edges.some((other) => other.target === edge.target && this.isImport(other));
        if (isNew)
          state.bridge(edge, {
            code: 'lazy-require',
            message: `${quoted(edge)} stays: it runs later, and an import would close a cycle.`,
          });
      }
    }
  }
}
