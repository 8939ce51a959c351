// The one interface between the planner and the tools of a project. docs/architecture.md shows how to add a tool.
import type { MockCall } from '../analyze/facts.js';
import type { Pin } from '../diagnostics/catalogue/format.js';
import type { Finding, Reason } from '../diagnostics/index.js';
import type { Edge, Module } from '../graph/module.js';
import type { PackageTraits } from '../graph/traits.js';
import type { Target } from '../options.js';
import type { ExportShapes, ExportUsage } from '../plan/exports/export-plan.js';
import type { ConfigEdit, FilePlan, Fixer, Renames, TextOf } from '../plan/plan.js';
import type { ProgramAnalysis } from '../program/index.js';
import type { Package } from '../project/packages.js';
import type { Versions } from '../project/versions.js';
import type { MockPlan, StubbingPlan } from './mock-plan.js';
import type { Feature, Reader, ToolOutput, ToolReader } from './reader.js';

/** A tool as one package uses it. It is made anew for each plan, and an adapter may add what it has found out. */
export interface Setup {
  package: Package;
  /** The installed version, else that of the lock file, else the lowest that the range allows. */
  version: string | undefined;
}

/** A config that is a script, wherever in the project a file has that name. */
export interface ConfigFile extends Pick<Reader, 'exports' | 'findsMjs'> {
  name: RegExp;
  how: 'require' | 'import';
  /** The versions that take an ES module under that name. Default: all. */
  takesModules?: Versions;
  /** The versions that find it as `.cjs`. Default: all. */
  findsRenamed?: Versions;
}

/** A module that is required before a program's own files, as by `node -r`. */
export interface Preload {
  specifier: string;
  /** The folder that it is resolved from. */
  folder: string;
  /** The files that the program starts with. */
  entries: readonly Module[];
}

export interface Runtime {
  /** The target, where the run gives none. */
  target?: Target;
  /** `engines.node` picks the runtime of a host, and must stay as it is. */
  pinsEngines?: boolean;
}

/** What is decided so far, and the decisions that a tool may make itself. */
export interface PlanView {
  readonly program: ProgramAnalysis;
  readonly modules: readonly Module[];
  /** The names of the transforms that run. */
  readonly active: ReadonlySet<string>;
  /** The requires that stay in converted files. */
  readonly bridges: ReadonlyMap<Edge, Finding>;
  converts(module: Module | undefined): boolean;
  converting(): Module[];
  endsAsModule(module: Module): boolean;
  staysRequire(edge: Edge): boolean;
  isPure(module: Module): boolean;
  /** A reader of the file that cannot take the feature. Not to be asked while the readers are made. */
  limitOn(module: Module, feature: Feature): ToolReader | undefined;
  keep(module: Module | undefined, reason: Reason, options?: { compiled?: boolean }): boolean;
  pin(module: Module, pin: Pin): void;
  note(module: Module, reason: Reason): void;
}

/** What is decided once nothing changes any more. */
export interface Outcome {
  files: readonly FilePlan[];
  renames: Renames;
  /** The packages that get `"type": "module"`. */
  typed: ReadonlySet<Package>;
}

export interface ToolChanges {
  edits?: ConfigEdit[];
  /** What only the owner can do. */
  findings?: Finding[];
}

/** For a tool with a module loader of its own, whose demands depend on the plan. Most tools need none of these. */
export interface PlanHooks {
  /** Keeps and pins what the tool rules out. It runs each round, and returns whether its readers now read more. */
  constrain?(): boolean;
  /** Why a require must stay one. */
  refusesImport?(edge: Edge): Reason | undefined;
  /** The renamed files that the tool would lose. */
  missesRenamed?(renames: Renames): Iterable<[Module, Pin]>;
  /** Whether the tool compiles the file's imports to requires, whatever its format. */
  compilesImports?(module: Module): boolean;
  /** Whether the request must wait until the file's mocks are in place. */
  defers?(edge: Edge): boolean;
  /** Whether the mocks of the file name what they replace as an import does. */
  mocksImports?(module: Module): boolean;
  /** The files that replace the module in some test, and so need the same exports. */
  standInsOf?(module: Module): Module[];
  /** Whether the module must be imported as one object, since a mock of it lacks some of its names. */
  needsObject?(module: Module, usage: ExportUsage): boolean;
  /** Whether a test gives the importer something else than the package, so that only its default can be relied on. */
  isReplaced?(edge: Edge): boolean;
  /** Whether the tool itself makes this pattern in its config follow renames. */
  followsPattern?(file: string, pattern: string): boolean;
  /** Whether this require of a mocking library goes, since another library takes its place. */
  takesOver?(edge: Edge): boolean;
  stubbingPlan?(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): StubbingPlan | undefined;
  mockPlans?(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): Map<MockCall, MockPlan> | undefined;
}

export interface Tool<Own extends Setup = Setup> {
  /** As reports show it. */
  name: string;
  /** The npm package whose version counts. Default: the name. */
  package?: string;
  /** The commands that it installs. Default: the package's name, less its scope. */
  commands?: readonly string[];
  /** The tool's own docs on what this adapter relies on. */
  docs: string;
  configs?: readonly ConfigFile[];
  /** The configs, and the field of package.json, that it looks for from each file upwards, and no further than the nearest package.json. */
  boundConfigs?: { files: readonly string[]; field: string };
  /** The files, and fields of package.json, that hold the patterns by which it finds its tests. */
  patternsIn?: RegExp;
  /** What its packages do when the project's code loads them. */
  traits?: readonly PackageTraits[];
  /**
   * Asked for every package of the project. `inUse` is whether that depends on the tool, calls it in a script
   * or has its config; with no `detect`, that decides.
   */
  detect?(setup: Setup, program: ProgramAnalysis, inUse: boolean): Own | undefined;
  /** Stands for tools that have no adapter, and gives one for each that it finds. */
  discover?(program: ProgramAnalysis, known: readonly Tool[]): Tool[];
  /** Asked once for a plan. What `reads` says may change as the plan does. */
  readers?(setup: Own, plan: PlanView): Reader[];
  /** Asked again as the plan changes. */
  outputs?(setup: Own, plan: PlanView): ToolOutput[];
  preloads?(setup: Own, program: ProgramAnalysis): Preload[];
  hooks?(setup: Own, plan: PlanView): PlanHooks;
  /** Edits to its config and scripts. */
  configure?(setup: Own, plan: PlanView, outcome: Outcome): ToolChanges;
  /** Like `configure`, for what depends on the text that was written. It is asked with `package-type`, after all other edits. */
  review?(setup: Own, plan: PlanView, outcome: Outcome, textOf: TextOf): ToolChanges;
  /** What it says about the Node that runs the package. */
  runtime?(setup: Own): Runtime;
  /** How `--format` runs it on the changed files. */
  fixer?(setup: Own, program: ProgramAnalysis): Fixer | undefined;
}
