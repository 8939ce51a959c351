// The planner's working state: what is decided so far about each module and each require.
import { basename } from 'node:path';
import { isTypeScript } from '../base/paths.js';
import type { Pin } from '../diagnostics/catalogue/format.js';
import { type Finding, findingIn, type Reason } from '../diagnostics/index.js';
import { type Edge, isStaticImport } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import type { Target } from '../options.js';
import type { ProgramAnalysis } from '../program/index.js';
import type { Feature, ToolReader } from '../tools/reader.js';
import type { PlanView, Tool } from '../tools/tool.js';
import { Toolbox } from '../tools/toolbox.js';
import { findOnlyBundled } from './bundled.js';
import type { Lift, SetUp } from './requires/lifts/lift.js';

/** `module` is an ES module already. `skipped` stays as it is for a reason other than a fault of its own. */
export type Eligibility = 'convert' | 'module' | 'kept' | 'skipped';

export class PlanState implements PlanView {
  readonly program: ProgramAnalysis;
  readonly modules: readonly Module[];
  /** The names of the transforms that run. */
  readonly active: ReadonlySet<string>;
  readonly eligibility: ReadonlyMap<Module, Eligibility>;
  readonly reasons = new Map<Module, Finding>();
  readonly notes: Finding[] = [];
  /** The requires that stay in converted files. */
  readonly bridges = new Map<Edge, Finding>();
  /** The compiled imports that become `await import()`. */
  readonly awaited = new Set<Edge>();
  /** The requires that were bridged, and have found another form than a plain import. */
  readonly lifts = new Map<Edge, Lift>();
  readonly setUps = new Map<Module, SetUp>();
  readonly tools: Toolbox;
  private readonly verdicts = new Map<Module, Eligibility>();
  private readonly pins = new Map<Module, Pin>();
  private readonly stepDown: ReadonlySet<string>;
  private onlyBundled?: ReadonlySet<Module>;

  constructor(
    program: ProgramAnalysis,
    tools: readonly Tool[],
    active: ReadonlySet<string>,
    stepDown: ReadonlySet<string> = new Set(),
  ) {
    this.program = program;
    this.modules = program.graph.modules;
    this.active = active;
    this.stepDown = stepDown;
    this.eligibility = this.verdicts;
    this.tools = new Toolbox(tools, this);
  }

  /** Whether the file may get a form that changes its behaviour in a small, stated way. */
  isPure({ path, file }: Module): boolean {
    return this.program.settings.pure && file?.selected === true && !this.stepDown.has(path);
  }

  limitOn(module: Module, feature: Feature): ToolReader | undefined {
    return this.tools.limitOn(module, feature);
  }

  /** Whether a bundler reads the file, and Node never runs it. */
  isOnlyBundled(module: Module): boolean {
    this.onlyBundled ??= findOnlyBundled(this.program, this.tools);
    return this.onlyBundled.has(module);
  }

  /** The oldest runtime that the file must work on. */
  targetOf(module: Module): Target {
    const { target, explicitTarget } = this.program.settings;
    return explicitTarget ? target : (this.tools.runtimeOf(module.package).target ?? target);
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
    if (eligibility === 'kept') return false;
    return (
      eligibility === 'convert' ||
      eligibility === 'module' ||
      module.format === 'module' ||
      hasOnlyEsSyntax(module)
    );
  }

  /** Whether the planner may turn this require into an import. */
  isOpen(edge: Edge): boolean {
    const { from, request, target } = edge;
    if (request.via !== 'require' || this.tools.takesOver(edge)) return false;
    if (from.facts?.bridge === undefined) return this.converts(from);
    // Between two transforms, the requires that are left in a bridged file have been decided.
    if (!this.active.has('require-to-import') || !this.active.has('package-type')) return false;
    // The cause of an earlier run's bridge may have gone.
    const isReopened = from.file?.selected === true || this.converts(target);
    return this.converts(from) || (this.eligibility.get(from) === 'module' && isReopened);
  }

  /** Whether the edge is a real `require` after the run. */
  staysRequire(edge: Edge): boolean {
    if (edge.request.via === 'import')
      return (
        this.bridges.has(edge) ||
        (edge.from.compilesImports && isStaticImport(edge) && !this.endsAsModule(edge.from))
      );
    return (
      edge.request.via === 'require' &&
      !this.tools.takesOver(edge) &&
      (!this.isOpen(edge) || this.bridges.has(edge))
    );
  }

  /** Whether `import.meta.dirname`, `.filename` and `.main` exist wherever the file runs. */
  hasImportMetaFields(module: Module): boolean {
    return /^node2[24]$/.test(this.targetOf(module)) && !this.tools.limitOn(module, 'import-meta-fields');
  }

  finding(module: Module, reason: Reason): Finding {
    return findingIn(module.path, reason);
  }

  /** Gives the first verdict on a file. From then on it can only be kept or skipped. */
  admit(module: Module, eligibility: Eligibility): void {
    this.verdicts.set(module, eligibility);
  }

  /** Leaves a file as it is, with a note if the owner should know. */
  skip(module: Module, note?: Reason): void {
    this.verdicts.set(module, 'skipped');
    if (note) this.note(module, note);
  }

  /** Keeps a module as CommonJS. Returns whether that is news. JavaScript in ES syntax can be kept only if it is `compiled` as it loads. */
  keep(module: Module | undefined, reason: Reason, { compiled = false } = {}): boolean {
    if (!module || !this.converts(module)) return false;
    if (module.facts?.esSyntax && !isTypeScript(module.path) && !compiled) return false;
    this.verdicts.set(module, 'kept');
    this.reasons.set(module, this.finding(module, reason));
    return true;
  }

  bridge(edge: Edge, reason: Reason): void {
    if (!this.bridges.has(edge))
      this.bridges.set(edge, this.finding(edge.from, { ...reason, at: edge.request.start }));
  }

  note(module: Module, reason: Reason): void {
    this.notes.push(this.finding(module, reason));
  }

  /** Has the file keep its name. */
  pin(module: Module, pin: Pin): void {
    this.pins.set(module, pin);
  }

  /** Why the file cannot be renamed, if it cannot. */
  pinOf(module: Module): Pin | undefined {
    if (module.file?.frozen) return { why: module.file.frozen };
    if (!/\.[cm]?[jt]s$/.test(module.path))
      return { why: basename(module.path).includes('.') ? 'odd-extension' : 'no-extension' };
    const pin = this.pins.get(module) ?? this.program.roles.pins.get(module);
    const reader = pin
      ? undefined
      : this.tools
          .readersOf(module)
          .find(({ fixedName, findsMjs }) => fixedName && !(findsMjs && this.converts(module)));
    return reader ? { why: 'tool', tool: reader.tool } : pin;
  }
}

const hasOnlyEsSyntax = ({ facts, path, file }: Module): boolean =>
  !file?.frozen && !isTypeScript(path) && facts?.esSyntax === true && facts.commonJs === 'none';
