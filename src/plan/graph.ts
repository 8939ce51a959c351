// The module graph: the project's scripts, and those files of dependencies that a decision asks about.
import { basename, dirname, extname } from 'node:path';
import { type Facts, importsValue, type Load, noUsage } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { ParseFailure } from '../analyze/parse.js';
import { obtain } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { isRelative, isTypeScript } from '../base/paths.js';
import type { Finding } from '../diagnostics/catalogue.js';
import type { Project, ScriptFile } from '../project/index.js';
import type { Package } from '../project/packages.js';
import type { Resolution } from '../project/resolver.js';
import { isScript, readSource, type SourceText } from '../project/source-file.js';

const MAX_NEIGHBOURS = 60;

export interface Edge {
  from: Module;
  load: Load;
  resolution: Resolution;
  /** The script that it loads. None for core modules, JSON and what is missing. */
  target?: Module;
}

/** Enough of a load to keep its target working, for a file that we cannot analyse. */
function roughLoads(text: string): Load[] {
  return [...text.matchAll(/\brequire\((['"])(\.[^'"\r\n]*)\1\)/g)].map(({ index: start, 0: call, 2: specifier }) => ({
    start,
    end: start + call.length,
    via: 'require',
    specifier,
    argument: { start: start + 'require('.length, end: start + call.length - 1 },
    literal: true,
    timing: 'conditional',
    inTry: false,
    usage: { ...noUsage(), whole: true },
  }));
}

/** A script, read and analysed when that is first needed. */
export class Module {
  readonly path: string;
  /** Absent for the file of a dependency. */
  readonly file: ScriptFile | undefined;
  readonly package: Package;
  /** How Node, or TypeScript, takes the file before the run. */
  readonly format: 'module' | 'commonjs';
  /** TypeScript compiles its imports to requires, so they get the interop of the compiler and not that of Node. */
  readonly compilesImports: boolean;
  readonly incoming: Edge[] = [];
  private readonly graph: Graph;
  private read?: SourceText;
  private analysis?: { facts?: Facts; problem?: Finding };
  private linked?: Map<Load, Edge>;
  private edgeList?: Edge[];

  constructor(graph: Graph, path: string, file?: ScriptFile, source?: SourceText) {
    const { packages } = graph.project;
    this.graph = graph;
    this.path = path;
    this.file = file;
    this.read = source;
    this.package = file?.package ?? packages.ownerOf(path);
    const byType = packages.scopeOf(dirname(path))?.manifest.type === 'module' ? 'module' : 'commonjs';
    this.format = /\.m[jt]s$/.test(path) ? 'module' : /\.c[jt]s$/.test(path) ? 'commonjs' : byType;
    this.compilesImports =
      isTypeScript(path) && this.format === 'commonjs' && !/^(es|preserve)/i.test(String(graph.project.tsconfigOf(path)?.options.module));
  }

  get name(): string {
    return this.graph.project.nameOf(this.path);
  }

  get source(): SourceText {
    return (this.read ??= readSource(this.path));
  }

  get text(): string {
    return this.source.text;
  }

  get facts(): Facts | undefined {
    return (this.analysis ??= this.analyse()).facts;
  }

  /** Why there are no facts. */
  get problem(): Finding | undefined {
    return (this.analysis ??= this.analyse()).problem;
  }

  get edges(): Edge[] {
    return (this.edgeList ??= [...this.link().values()]);
  }

  edgeOf(load: Load): Edge | undefined {
    return this.link().get(load);
  }

  private link(): Map<Load, Edge> {
    if (!this.linked) {
      const loads = this.facts?.loads ?? (this.problem?.code === 'parse-error' ? [] : roughLoads(this.text));
      this.linked = new Map(loads.map((load) => [load, this.graph.connect(this, load)]));
    }
    return this.linked;
  }

  private analyse(): { facts?: Facts; problem?: Finding } {
    const { text, problem } = this.source;
    const fail = (code: Finding['code'], message: string, at = 0): { problem: Finding } => ({
      problem: { code, file: this.path, at, message },
    });
    if (problem) return fail(problem.code, problem.message);
    try {
      return { facts: analyze(text, this.path) };
    } catch (error) {
      if (error instanceof ParseFailure) return fail('parse-error', `${error.message}. The file is left as it is.`, error.at);
      if (error instanceof RangeError) return fail('file-too-deep', 'The file nests more deeply than the parser can follow.');
      return fail('internal-error', `Analysing the file failed: ${messageOf(error)}.`);
    }
  }
}

export class Graph {
  readonly project: Project;
  /** The project's scripts that are analysed: all but the frozen ones that have nothing to do with the others. */
  readonly modules: Module[] = [];
  private readonly byPath = new Map<string, Module>();

  /** `sources` stands in for the disk, by path. */
  constructor(project: Project, sources?: ReadonlyMap<string, SourceText>) {
    this.project = project;
    for (const file of project.scripts) this.byPath.set(file.path, new Module(this, file.path, file, sources?.get(file.path)));
  }

  /** Analyses the project's scripts and links them, and yields after each. */
  *build(): Generator<{ done: number; total: number }> {
    const pending = new Set(
      this.project.scripts.map(({ path }) => this.moduleAt(path)).filter((module) => !module.file?.frozen || this.usesSources(module)),
    );
    for (const module of pending) {
      this.modules.push(module);
      for (const edge of module.edges) {
        if (!edge.target?.file) continue;
        edge.target.incoming.push(edge);
        pending.add(edge.target);
      }
      yield { done: this.modules.length, total: pending.size };
    }
  }

  /** Whether a frozen file requires one that may be converted, which must then go on giving it the same. */
  private usesSources({ path, text }: Module): boolean {
    return roughLoads(text).some(({ specifier = '' }) => {
      const found = this.project.resolver.resolve(specifier, path, 'require');
      return found.kind === 'file' && this.scriptAt(found.path)?.file?.frozen === undefined && this.scriptAt(found.path) !== undefined;
    });
  }

  moduleAt(path: string): Module {
    return obtain(this.byPath, path, () => new Module(this, path));
  }

  /** The project's script at `path`, if there is one. */
  scriptAt(path: string): Module | undefined {
    const module = this.byPath.get(path);
    return module?.file ? module : undefined;
  }

  /** A file that is converted by itself is planned with the nearest of the files that it loads. */
  private adoptNeighbour(from: Module, path: string, specifier = ''): Module | undefined {
    const { lone, packages } = this.project;
    if (lone === undefined || !from.file || !isRelative(specifier) || !isScript(path) || this.byPath.size > MAX_NEIGHBOURS)
      return undefined;
    return obtain(
      this.byPath,
      path,
      () => new Module(this, path, { path, package: packages.ownerOf(path), selected: false, named: false }),
    );
  }

  connect(from: Module, load: Load): Edge {
    const { resolver } = this.project;
    const { specifier, via } = load;
    const loader = via === 'require' || via === 'resolve' || via === 'mock' || from.compilesImports ? 'require' : 'import';
    let resolution = specifier === undefined ? ({ kind: 'missing' } as const) : resolver.resolve(specifier, from.path, loader);
    if (resolution.kind === 'missing' && specifier !== undefined && via !== 'require' && via !== 'resolve') {
      resolution = resolver.resolve(specifier, from.path, loader === 'import' ? 'require' : 'import');
    }
    if (resolution.kind !== 'file') return { from, load, resolution, target: undefined };

    const { path } = resolution;
    const known = this.byPath.get(path) ?? this.adoptNeighbour(from, path, specifier);
    const source = known?.file?.frozen ? this.project.sourceOf(path) : undefined;
    const isCode = known !== undefined || /^\.[cm]?js$/.test(extname(path)) || (extname(path) === '' && !basename(path).startsWith('.'));
    return { from, load, resolution, target: isCode ? this.moduleAt(source ?? path) : undefined };
  }
}

export const isJson = ({ resolution }: Edge): boolean => resolution.kind === 'file' && resolution.path.endsWith('.json');

/** Whether the edge is an `import` or `export … from` that is still there at run time. TypeScript drops those that bring only types. */
export function isStaticImport({ load, from }: Edge): boolean {
  if (load.via !== 'import' || !load.import) return false;
  const { names, namespace, star } = load.import;
  return !isTypeScript(from.path) || star || namespace !== undefined || names.length === 0 || names.some(importsValue);
}
