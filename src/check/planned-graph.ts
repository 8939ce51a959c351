// How the modules of the project load each other after the run.
import { getOrCreate } from '../base/collections.js';
import { isTypeScript } from '../base/paths.js';
import { type Edge, isStaticImport } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import type { RequestPlan } from '../plan/output/request-plan.js';
import type { FilePlan } from '../plan/plan.js';
import type { PlannedProject } from './planned-project.js';

export class PlannedGraph {
  readonly planned: PlannedProject;
  private readonly files: ReadonlyMap<string, FilePlan>;
  private readonly imports = new Map<Module, Module[]>();

  constructor(planned: PlannedProject) {
    this.planned = planned;
    this.files = new Map(planned.plan.files.map((file) => [file.path, file]));
  }

  isModule({ path }: Module): boolean {
    return this.planned.isModule(path);
  }

  converts({ path }: Module): boolean {
    return this.files.get(path)?.converts === true;
  }

  private formOf({ from, request }: Edge): RequestPlan['form'] {
    return this.files.get(from.path)?.requests.get(request)?.form ?? 'stay';
  }

  isRequire(edge: Edge): boolean {
    const form = this.formOf(edge);
    const wasRequire =
      edge.request.via === 'require' ||
      (isStaticImport(edge) && edge.from.compilesImports && !this.isModule(edge.from));
    return wasRequire && (form === 'stay' || form === 'bridge');
  }

  /** Whether the request becomes an `await import()`, wherever that stands. */
  isAwaited({ from, request }: Edge): boolean {
    const plan = this.files.get(from.path)?.requests.get(request);
    return plan?.form === 'await' || plan?.lift?.kind === 'await';
  }

  /** Whether the run turns this require into a static import. */
  becomesImport(edge: Edge): boolean {
    return edge.request.via === 'require' && /^(import|reexport)$/.test(this.formOf(edge));
  }

  /** The scripts of the project that the module imports, in the order of its output. */
  importsOf(module: Module): Module[] {
    return getOrCreate(this.imports, module, () => {
      if (!this.isModule(module)) return [];
      const { path, edges } = module;
      // Only the compiler can tell from the text which imports of TypeScript bring no more than types.
      if (isTypeScript(path) || !this.converts(module)) {
        const isImport = (edge: Edge): boolean =>
          this.becomesImport(edge) || (isStaticImport(edge) && !this.isAwaited(edge));
        return edges.flatMap((edge) => (edge.target?.file && isImport(edge) ? edge.target : []));
      }
      const { planned } = this;
      return planned
        .recordOf(path)
        .imports.flatMap(
          ({ specifier }) => planned.program.graph.scriptAt(planned.find(specifier, path) ?? '') ?? [],
        );
    });
  }
}
