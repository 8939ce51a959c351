// The project as it will be after the run. Files go by their paths before the run.
import { dirname, resolve } from 'node:path';
import { isRelative, spelledPath, urlToPath } from '../base/paths.js';
import type { Output } from '../edit/outputs.js';
import type { Plan } from '../plan/plan.js';
import type { ProgramAnalysis } from '../program/index.js';
import { isFolder, realPath } from '../project/disk.js';
import type { ModuleRecord } from '../project/module-record.js';
import type { RecordReader } from './records.js';

export class PlannedProject {
  readonly program: ProgramAnalysis;
  readonly plan: Plan;
  private readonly outputs: ReadonlyMap<string, Output>;
  private readonly reader: RecordReader;
  /** The old path of each renamed file, by its new one. */
  private readonly origins: Map<string, string>;

  constructor(
    program: ProgramAnalysis,
    plan: Plan,
    outputs: ReadonlyMap<string, Output>,
    reader: RecordReader,
  ) {
    this.program = program;
    this.plan = plan;
    this.outputs = outputs;
    this.reader = reader;
    this.origins = new Map([...plan.renames].map(([from, { to }]) => [to, from]));
  }

  textOf(path: string): string {
    return this.outputs.get(path)?.after ?? this.program.graph.moduleAt(path).text;
  }

  recordOf(path: string): ModuleRecord {
    return this.reader.recordOf(path, this.textOf(path));
  }

  isModule(path: string): boolean {
    return (
      /^(native|bridged|module)$/.test(this.plan.states.get(path) ?? '') ||
      (this.isNew(path) && /\.m?js$/.test(path))
    );
  }

  /** Whether the run creates the file, as it does a set-up module. */
  private isNew(path: string): boolean {
    const output = this.outputs.get(path);
    return output !== undefined && output.before === undefined;
  }

  /** The file that an import finds. */
  find(specifier: string, from: string): string | undefined {
    const { resolver, tree } = this.program.project;
    if (!isRelative(specifier)) {
      const found = resolver.resolve(specifier, from, 'import');
      return found.kind === 'file' ? found.path : undefined;
    }
    const path = spelledPath(from, urlToPath(specifier));
    if (this.isNew(path)) return path;
    const origin = (one: string): string | undefined =>
      this.origins.get(one) ?? (tree.files.has(one) && !this.plan.renames.has(one) ? one : undefined);
    const listed =
      origin(path) ??
      ['$1ts', '$1tsx', 'd.$1ts']
        .map((extension) => origin(path.replace(/([cm]?)js$/, extension)))
        .find(Boolean);
    if (listed || this.plan.renames.has(path)) return listed;
    // A file that the project's build has yet to write is found through its source.
    const unbuilt = realPath(path) ? undefined : resolver.resolve(specifier, from, 'import');
    if (unbuilt?.kind === 'file' && unbuilt.spelled === path) return unbuilt.path;
    const real = realPath(dirname(path));
    const linked = real && resolve(real, path.slice(dirname(path).length + 1));
    return (linked && this.origins.get(linked)) ?? (isFolder(path) ? undefined : realPath(path));
  }
}
