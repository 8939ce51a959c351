import { dirname } from 'node:path';
import { type Facts, type ModuleRequest, noUsage } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { ParseFailure } from '../analyze/syntax/parse.js';
import { getOrCreate } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { isTypeScript } from '../base/paths.js';
import { type Finding, findingIn, type Reason, reason } from '../diagnostics/index.js';
import type { Project, ScriptFile } from '../project/index.js';
import type { Package } from '../project/packages.js';
import type { Resolution } from '../project/resolver.js';
import { readSource, type SourceText } from '../project/source-file.js';
import type { Traits } from './traits.js';

/** One request for one module, with what it finds. */
export interface Edge {
  from: Module;
  request: ModuleRequest;
  resolution: Resolution;
  /** What is known of the package that it names. */
  traits: Traits;
  /** The script that it loads. None for core modules, JSON and what is missing. */
  target?: Module;
}

/** What a module needs of its graph. */
export interface Linker {
  readonly project: Project;
  connect(from: Module, request: ModuleRequest): Edge;
}

/** Enough of a request to keep its target working, for a file that we cannot analyse. */
function scanRequires(text: string): ModuleRequest[] {
  return [...text.matchAll(/\brequire\((['"])(\.[^'"\r\n]*)\1\)/g)].map(
    ({ index: start, 0: call, 2: specifier }) => ({
      start,
      end: start + call.length,
      via: 'require',
      specifier,
      argument: { start: start + 'require('.length, end: start + call.length - 1 },
      literal: true,
      timing: 'conditional',
      inTry: false,
      usage: { ...noUsage(), whole: true },
    }),
  );
}

function whyAnalysisFailed(error: unknown): Reason {
  if (error instanceof ParseFailure)
    return { ...reason('doesNotParse', { error: error.message }), at: error.at };
  return error instanceof RangeError
    ? reason('nestsTooDeeply')
    : reason('analysisFailed', { error: messageOf(error) });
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
  private readonly graph: Linker;
  private read?: SourceText;
  private analysis?: { facts?: Facts; unreadable?: Finding };
  private linked?: Map<ModuleRequest, Edge>;
  private edgeList?: Edge[];
  private searches?: Map<string, boolean>;

  constructor(graph: Linker, path: string, file?: ScriptFile, source?: SourceText) {
    const { packages } = graph.project;
    this.graph = graph;
    this.path = path;
    this.file = file;
    this.read = source;
    this.package = file?.package ?? packages.ownerOf(path);
    const byType = packages.scopeOf(dirname(path))?.manifest.type === 'module' ? 'module' : 'commonjs';
    this.format = /\.m[jt]s$/.test(path) ? 'module' : /\.c[jt]s$/.test(path) ? 'commonjs' : byType;
    this.compilesImports =
      isTypeScript(path) &&
      this.format === 'commonjs' &&
      !/^(es|preserve)/i.test(String(graph.project.tsconfigOf(path)?.options.module));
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
  get unreadable(): Finding | undefined {
    return (this.analysis ??= this.analyse()).unreadable;
  }

  get edges(): Edge[] {
    return (this.edgeList ??= [...this.link().values()]);
  }

  /** Whether the text matches. The answer is kept, since each load of a large file may ask. */
  says(pattern: RegExp): boolean {
    return getOrCreate((this.searches ??= new Map()), String(pattern), () => pattern.test(this.text));
  }

  /** Takes over what a worker thread has read and analysed. */
  adopt(source: SourceText, facts: Facts): void {
    this.read = source;
    this.analysis = { facts };
  }

  edgeOf(request: ModuleRequest): Edge | undefined {
    return this.link().get(request);
  }

  private link(): Map<ModuleRequest, Edge> {
    if (!this.linked) {
      const requests = this.facts?.requests ?? scanRequires(this.text);
      this.linked = new Map(requests.map((request) => [request, this.graph.connect(this, request)]));
    }
    return this.linked;
  }

  private analyse(): { facts?: Facts; unreadable?: Finding } {
    const { text, problem } = this.source;
    if (problem) return { unreadable: findingIn(this.path, problem) };
    try {
      return { facts: analyze(text, this.path) };
    } catch (error) {
      return { unreadable: findingIn(this.path, whyAnalysisFailed(error)) };
    }
  }
}
