// The planner's working state: what is decided so far about each module and each require.
import { basename } from 'node:path';
import { isTypeScript } from '../base/paths.js';
import { type Finding, findingIn, type Reason } from '../diagnostics/index.js';
import { type Edge, isStaticImport } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import type { ProgramAnalysis } from '../program/index.js';

/** `module` is an ES module already. `skipped` stays as it is for a reason other than a fault of its own. */
export type Eligibility = 'convert' | 'module' | 'kept' | 'skipped';

export class PlanState {
  readonly program: ProgramAnalysis;
  readonly modules: readonly Module[];
  /** The names of the transforms that run. */
  readonly active: ReadonlySet<string>;
  readonly eligibility = new Map<Module, Eligibility>();
  readonly reasons = new Map<Module, Finding>();
  readonly notes: Finding[] = [];
  /** The requires that stay in converted files. */
  readonly bridges = new Map<Edge, Finding>();
  /** The compiled imports that become `await import()`. */
  readonly awaited = new Set<Edge>();
  /** Why a file must keep its name. */
  readonly pins = new Map<Module, string>();
  /** Modules that jest loads as real ES modules. */
  readonly underJest = new Set<Module>();

  constructor(program: ProgramAnalysis, active: ReadonlySet<string>) {
    this.program = program;
    this.modules = program.graph.modules;
    this.active = active;
  }

  converts(module: Module | undefined): boolean {
    return module !== undefined && this.eligibility.get(module) === 'convert';
  }

  converting(): Module[] {
    return this.modules.filter((module) => this.converts(module));
  }

  /** Whether a file of the project is an ES module after the run. */
  endsAsModule(module: Module): boolean {
    const eligibility = this.eligibility.get(module);
    return (
      eligibility === 'convert' ||
      eligibility === 'module' ||
      (module.format === 'module' && eligibility !== 'kept') ||
      hasOnlyEsSyntax(module)
    );
  }

  /** Whether the planner may turn this require into an import. */
  isOpen({ from, request, target }: Edge): boolean {
    if (request.via !== 'require') return false;
    const bridged = from.facts?.bridge !== undefined;
    // Between two transforms, the requires that are left in a bridged file have been decided.
    if (bridged && !(this.active.has('require-to-import') && this.active.has('package-type'))) return false;
    // In a finished ES module, a bridge is looked at again only when its target changes.
    return (
      this.converts(from) || (bridged && this.eligibility.get(from) === 'module' && this.converts(target))
    );
  }

  /** Whether the edge is a real `require` after the run. */
  staysRequire(edge: Edge): boolean {
    if (edge.request.via === 'import')
      return edge.from.compilesImports && isStaticImport(edge) && !this.endsAsModule(edge.from);
    return edge.request.via === 'require' && (!this.isOpen(edge) || this.bridges.has(edge));
  }

  /** Jest 29 has only `import.meta.url`, whatever the version of Node. */
  hasImportMetaFields(module: Module): boolean {
    return /^node2[24]$/.test(this.program.settings.target) && !this.underJest.has(module);
  }

  finding(module: Module, reason: Reason): Finding {
    return findingIn(module.path, reason);
  }

  /** Keeps a module as CommonJS. Returns whether that is news. JavaScript in ES syntax cannot be kept. */
  keep(module: Module | undefined, cause: Reason): boolean {
    if (!module || !this.converts(module) || (module.facts?.esSyntax && !isTypeScript(module.path)))
      return false;
    this.eligibility.set(module, 'kept');
    this.reasons.set(module, this.finding(module, cause));
    return true;
  }

  bridge(edge: Edge, cause: Reason): void {
    if (!this.bridges.has(edge))
      this.bridges.set(edge, this.finding(edge.from, { ...cause, at: edge.request.start }));
  }

  note(module: Module, cause: Reason): void {
    this.notes.push(this.finding(module, cause));
  }

  /** Why the file cannot be renamed, if it cannot. */
  pinOf(module: Module): string | undefined {
    if (module.file?.frozen)
      return module.file.frozen === 'ignored' ? 'git ignores it' : 'it is build output';
    if (!/\.[cm]?[jt]s$/.test(module.path))
      return basename(module.path).includes('.') ? 'its extension has no other form' : 'it has no extension';
    return this.pins.get(module) ?? this.program.roles.pins.get(module);
  }
}

const hasOnlyEsSyntax = ({ facts, path, file }: Module): boolean =>
  !file?.frozen && !isTypeScript(path) && facts?.esSyntax === true && facts.commonJs === 'none';

export const quoted = ({ request }: Edge): string =>
  request.specifier === undefined
    ? 'require(…)'
    : `require(${JSON.stringify(request.specifier).replaceAll('"', "'")})`;
