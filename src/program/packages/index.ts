// What is known of the installed packages. Each answer is worked out when a decision asks for it, and then kept.
import { getOrCreate } from '../../base/collections.js';
import { Build } from './build.js';
import { Callers } from './callers.js';
import { Declarations } from './declarations.js';
import { DualBuilds } from './dual-builds.js';
import type { ExportNames } from './export-names.js';
import { ImportGraphs } from './import-graph.js';
import type { Value } from './values.js';

export class PackageAnalysis {
  readonly callers: Callers;
  readonly declarations: Declarations;
  readonly importGraphs: ImportGraphs;
  private readonly exportNames: ExportNames;
  private readonly values = new Map<string, Value>();
  private readonly duals = new Map<string, DualBuilds>();

  constructor(exportNames: ExportNames) {
    this.exportNames = exportNames;
    this.callers = new Callers(exportNames.sources);
    this.declarations = new Declarations(exportNames.sources);
    this.importGraphs = new ImportGraphs(exportNames);
  }

  /** What `require` gives of a file. */
  valueOf(path: string): Value {
    return getOrCreate(this.values, path, () => new Build(this.exportNames).required(path));
  }

  buildsOf(required: string, imported: string): DualBuilds {
    return getOrCreate(
      this.duals,
      `${required}\0${imported}`,
      () => new DualBuilds(this.exportNames, required, imported),
    );
  }
}
