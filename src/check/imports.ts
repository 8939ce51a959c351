// Whether each import of an output finds a file, and each imported name an export.
import { getOrCreate, reachable } from '../base/collections.js';
import { isDeclarationFile, isRelative, isTypeScript } from '../base/paths.js';
import { type Finding, findingIn, reason } from '../diagnostics/index.js';
import type { FilePlan } from '../plan/plan.js';
import type { PlannedProject } from './planned-project.js';

/** Whether the run wrote an import of this specifier, where there was a request that found a file. */
function mustResolve({ requests, converts }: FilePlan, specifier: string): boolean {
  const plans = [...requests];
  const wasMissing = plans.some(
    ([request, plan]) => plan.missing && (request.specifier === specifier || plan.specifier === specifier),
  );
  const wasRequire = plans.some(
    ([{ via }, plan]) => via === 'require' && plan.specifier === specifier && !plan.core && !plan.absorbsCall,
  );
  // What an ES module had as it is may be for a bundler to resolve.
  const isUntouched =
    !converts &&
    plans.some(([request, plan]) => request.specifier === specifier && plan.specifier === specifier);
  return !wasMissing && ((isRelative(specifier) && !isUntouched) || wasRequire);
}

export class ImportCheck {
  private readonly planned: PlannedProject;
  private readonly forwarded = new Map<string, ReadonlySet<string> | undefined>();

  constructor(planned: PlannedProject) {
    this.planned = planned;
  }

  check(file: FilePlan): Finding[] {
    const { path } = file;
    return this.planned.recordOf(path).imports.flatMap(({ specifier, names }) => {
      if (this.planned.program.graph.traitsOf(specifier).virtual) return [];
      const target = this.planned.find(specifier, path);
      if (target === undefined)
        return mustResolve(file, specifier)
          ? findingIn(path, reason('importFindsNoFile', { specifier }))
          : [];
      if (isDeclarationFile(path) || isDeclarationFile(target)) return [];

      const name = names.find(
        (one) => this.lacks(target, one) && !this.failedBefore(file, specifier, one, target),
      );
      if (name === undefined) return [];
      const importer = this.planned.program.project.nameOf(path);
      return findingIn(
        file.converts ? path : target,
        reason('importedNameIsMissing', { importer, name, specifier }),
      );
    });
  }

  /** False also where the names cannot be known. */
  private lacks(path: string, name: string): boolean {
    const { project, exportNames, graph } = this.planned.program;
    const file = project.sourceOf(path) ?? path;
    if (!this.planned.isModule(file)) {
      const script = graph.scriptAt(file);
      const isPlain = script ? script.facts?.esSyntax === false : /\.([cm]?js|json)$/.test(file);
      return (
        isPlain && !(name === 'default' ? exportNames.hasDefault(file) : exportNames.namesOf(file).has(name))
      );
    }
    const own = this.planned.recordOf(file);
    return (
      own.error === undefined && !own.exports.includes(name) && this.forwardedBy(file)?.has(name) === false
    );
  }

  /** The names that come through `export *`. Nothing if one of those finds no file. */
  private forwardedBy(file: string): ReadonlySet<string> | undefined {
    const { planned } = this;
    return getOrCreate(this.forwarded, file, () => {
      const stars = (at: string): string[] =>
        planned.isModule(at) ? planned.recordOf(at).stars.map((star) => planned.find(star, at) ?? '') : [];
      const sources = [...reachable([file], stars)].slice(1);
      if (sources.includes('')) return undefined;
      const names = sources.flatMap((at) =>
        planned.isModule(at) ? planned.recordOf(at).exports : [...planned.program.exportNames.namesOf(at)],
      );
      return new Set(names.filter((name) => name !== 'default'));
    });
  }

  /** Whether the file had this import before, in a way that the run cannot be blamed for. */
  private failedBefore({ requests }: FilePlan, specifier: string, name: string, target: string): boolean {
    const { graph, exportNames } = this.planned.program;
    const had = [...requests].some(
      ([request, plan]) =>
        plan.specifier === specifier && request.import?.names.some(({ key }) => key === name),
    );
    const wasExported =
      graph.scriptAt(target)?.facts?.esExports.names.has(name) ||
      (!isTypeScript(target) && exportNames.namesOf(target).has(name));
    return had && (!wasExported || !this.planned.isModule(target));
  }
}
