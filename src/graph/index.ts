// The module graph: the project's scripts, and those files of dependencies that a decision asks about.
import { basename, extname } from 'node:path';
import type { ModuleRequest } from '../analyze/facts.js';
import { getOrCreate } from '../base/collections.js';
import { isRelative } from '../base/paths.js';
import type { Project } from '../project/index.js';
import type { Resolution } from '../project/resolver.js';
import { isScript, type SourceText } from '../project/source-file.js';
import { type Tick, Workers } from '../workers/index.js';
import type { Edge } from './edge.js';
import { Module } from './module.js';
import { resolveSharedPaths } from './shared-paths.js';
import type { TraitsOf } from './traits.js';

const MAX_NEIGHBOURS = 60;
/** `require('./a'`, with any comments before the string. */
const RELATIVE_REQUIRE = /\brequire(?:[\s(]|\/\*(?:[^*]|\*(?!\/))*\*\/|\/\/.*\n)+['"`](\.[^'"`\r\n]*)/g;

export class Graph {
  readonly project: Project;
  /** The project's scripts that are analysed: all but the frozen ones that have nothing to do with the others. */
  readonly modules: Module[] = [];
  readonly workers = new Workers();
  readonly traitsOf: TraitsOf;
  private readonly byPath = new Map<string, Module>();

  /** `sources` stands in for the disk, by path. */
  constructor(project: Project, traitsOf: TraitsOf, sources?: ReadonlyMap<string, SourceText>) {
    this.project = project;
    this.traitsOf = traitsOf;
    for (const file of project.scripts)
      this.byPath.set(file.path, new Module(this, file.path, file, sources?.get(file.path)));
  }

  /** Analyses the project's scripts, and links them. */
  async build(workerCount: number | undefined, tick: Tick): Promise<void> {
    const wanted = this.project.scripts
      .map(({ path }) => this.moduleAt(path))
      .filter((module) => !module.file?.frozen || this.usesSources(module));
    await this.workers.analyzeAll(wanted, workerCount, tick);
    resolveSharedPaths(wanted, this.project.resolver, (from, request) => this.connect(from, request));
    const pending = new Set(wanted);
    for (const module of pending) {
      this.modules.push(module);
      for (const edge of module.edges) {
        if (!edge.target?.file) continue;
        edge.target.incoming.push(edge);
        pending.add(edge.target);
      }
    }
  }

  /** Whether a frozen file requires one that may be converted, which must then go on giving it the same. */
  private usesSources(module: Module): boolean {
    const findsSource = ({ specifier = '' }: { specifier?: string }): boolean => {
      const found = this.project.resolver.resolve(specifier, module.path, 'require');
      const target = found.kind === 'file' ? this.scriptAt(found.path) : undefined;
      return target !== undefined && !target.file?.frozen;
    };
    // Frozen files are many and large, so only one whose text has such a require is parsed to make sure.
    const candidates = [...module.text.matchAll(RELATIVE_REQUIRE)].map(([, specifier]) => ({ specifier }));
    return candidates.some(findsSource) && (module.facts?.requests.some(findsSource) ?? true);
  }

  moduleAt(path: string): Module {
    return getOrCreate(this.byPath, path, () => new Module(this, path));
  }

  /** The project's script at `path`, if there is one. */
  scriptAt(path: string): Module | undefined {
    const module = this.byPath.get(path);
    return module?.file ? module : undefined;
  }

  /** A file that is converted by itself is planned with the nearest of the files that it loads. */
  private adoptNeighbour(from: Module, path: string, specifier = ''): Module | undefined {
    const { lone, packages } = this.project;
    if (
      lone === undefined ||
      !from.file ||
      !isRelative(specifier) ||
      !isScript(path) ||
      this.byPath.size > MAX_NEIGHBOURS
    )
      return undefined;
    return getOrCreate(
      this.byPath,
      path,
      () => new Module(this, path, { path, package: packages.ownerOf(path), selected: false, named: false }),
    );
  }

  private resolve(from: Module, { specifier, via }: ModuleRequest): Resolution {
    if (specifier === undefined) return { kind: 'missing' };
    const { resolver } = this.project;
    const isRequire = via === 'require' || via === 'resolve';
    const loader = isRequire || via === 'mock' || from.compilesImports ? 'require' : 'import';
    const found = resolver.resolve(specifier, from.path, loader);
    if (found.kind !== 'missing' || isRequire) return found;
    // A compiler, a bundler or a test runner may go by the rules of the other loader.
    return resolver.resolve(specifier, from.path, loader === 'import' ? 'require' : 'import');
  }

  connect(from: Module, request: ModuleRequest): Edge {
    const { specifier } = request;
    const traits = this.traitsOf(specifier);
    const resolution = this.resolve(from, request);
    if (resolution.kind !== 'file') return { from, request, resolution, traits, target: undefined };

    const { path } = resolution;
    const known = this.byPath.get(path) ?? this.adoptNeighbour(from, path, specifier);
    const source = known?.file?.frozen ? this.project.sourceOf(path) : undefined;
    const isCode =
      known !== undefined ||
      /^\.[cm]?js$/.test(extname(path)) ||
      (extname(path) === '' && !basename(path).startsWith('.'));
    return { from, request, resolution, traits, target: isCode ? this.moduleAt(source ?? path) : undefined };
  }
}
