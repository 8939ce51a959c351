import { dirname } from 'node:path';
import { type Facts, type ModuleRequest, noUsage } from '../analyze/facts.js';
import { analyze } from '../analyze/index.js';
import { ParseFailure } from '../analyze/syntax/parse.js';
import { getOrCreate } from '../base/collections.js';
import { messageOf } from '../base/errors.js';
import { isTypeScript } from '../base/paths.js';
import type { Finding } from '../diagnostics/index.js';
import type { ScriptFile } from '../project/index.js';
import type { Package } from '../project/packages.js';
import { readSource, type SourceText } from '../project/source-file.js';
import type { Edge } from './edge.js';
import type { Graph } from './index.js';

/** Enough of a load to keep its target working, for a file that we cannot analyse. */
export function scanRequires(text: string): ModuleRequest[] {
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
  private linked?: Map<ModuleRequest, Edge>;
  private edgeList?: Edge[];
  private searches?: Map<string, boolean>;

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
  get problem(): Finding | undefined {
    return (this.analysis ??= this.analyse()).problem;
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
      const requests =
        this.facts?.requests ?? (this.problem?.code === 'parse-error' ? [] : scanRequires(this.text));
      this.linked = new Map(requests.map((request) => [request, this.graph.connect(this, request)]));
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
      if (error instanceof ParseFailure)
        return fail('parse-error', `${error.message}. The file is left as it is.`, error.at);
      if (error instanceof RangeError)
        return fail('file-too-deep', 'The file nests more deeply than the parser can follow.');
      return fail('internal-error', `Analysing the file failed: ${messageOf(error)}.`);
    }
  }
}
