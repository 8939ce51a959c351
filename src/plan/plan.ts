// What the planner decides, as the transforms read it.
import type { Facts, MockCall, ModuleRequest, Style } from '../analyze/facts.js';
import type { Edit } from '../base/edits.js';
import type { Finding, Reason } from '../diagnostics/index.js';
import type { Target } from '../options.js';
import type { MarkerFormat } from '../project/markers.js';
import type { FileState } from '../result.js';
import type { MockPlan, StubbingPlan } from '../tools/mock-plan.js';
import type { EsExportsPlan, ExportPlan } from './exports/export-plan.js';
import type { RequestPlan } from './output/request-plan.js';
import type { MainCheck, SetUp } from './requires/lifts/lift.js';

export interface FilePlan {
  path: string;
  source: string;
  facts: Facts;
  /** The file becomes an ES module in this run. If not, it only follows what happens to others. */
  converts: boolean;
  /** It uses neither syntax and nothing loads it, so it may be a script for something other than Node. */
  inert: boolean;
  /** What to call the file's own value. */
  title: string;

  target: Target;
  /** `import.meta.dirname`, `.filename` and `.main` exist wherever the file runs. */
  hasImportMetaFields: boolean;
  requests: Map<ModuleRequest, RequestPlan>;
  exports: ExportPlan;
  /** Changes to the exports of a file that is an ES module already. */
  esExports: EsExportsPlan;
  /** Edits to the types that JSDoc comments import. */
  docTypes: Edit[];
  /** How the code that it gains is laid out. */
  style: Style;
  mainCheck?: MainCheck;
  /** The statements that move into a module of their own. */
  setUp?: SetUp;
  /** Undeclared names that must stay on the global object. */
  sharedGlobals: ReadonlySet<string>;
  /** Exported functions that someone calls with no receiver. */
  plainlyCalled: ReadonlySet<string>;
  /** Present if a test runner with module mocks runs the file as a real ES module. */
  mocks?: Map<MockCall, MockPlan>;
  /** Present if the file's mocking library gives way to one for ES modules. */
  stubbing?: StubbingPlan;
}

export type Format = 'module' | 'commonjs';

export interface PackagePlan {
  file: string;
  /** Set `"type": "module"`. */
  setsType: boolean;
  /** Fields to set, by their path of keys: for the new format, and for renames. */
  fields: [path: string[], value: string][];
  renameFields: PackagePlan['fields'];
  /** Entries to add to `"files"`. */
  published: string[];
}

/** A package.json that only gives a folder its format. With no format, it is removed. */
export interface MarkerPlan {
  file: string;
  format?: MarkerFormat;
}

/** Edits that make a path in a script, manifest or config follow a rename. */
export interface MentionPlan {
  file: string;
  edits: Edit[];
  /** The format of the renamed file. */
  format: Format;
}

/** By the path before the run. */
export type Renames = Map<string, { to: string; format: Format }>;

/** The text of a file after the edits, by its path before the run. */
export type TextOf = (file: string) => string | undefined;

/** A change to a tool's config, or to a script that starts it. */
export interface ConfigEdit {
  file: string;
  /** The transform that makes it. `renames` is whichever one renames files. */
  step: 'typescript' | 'jest' | 'package-type' | 'renames';
  /** Is given the text as earlier edits left it. No text means no file. */
  rewrite: (text: string | undefined) => string | undefined;
  /** What it changes, for the report. */
  reason?: Reason;
}

/** A command of an installed package that mends the files which are added to its arguments. */
export interface Fixer {
  package: string;
  bin: string;
  args: string[];
  /** Lint fixes run before formatters. */
  kind: 'linter' | 'formatter';
  /** The files that it can be given. Default: scripts. */
  accepts?: (file: string) => boolean;
}

/** One tool of one package. What it holds back is in the findings that have its name as their `tool`. */
export interface ToolSummary {
  name: string;
  version: string | undefined;
  /** The package.json of the package that uses it. */
  manifest: string;
  changes: Finding[];
  fix?: Fixer;
}

export interface Plan {
  files: FilePlan[];
  states: Map<string, FileState>;
  renames: Renames;
  packages: PackagePlan[];
  markers: MarkerPlan[];
  mentions: MentionPlan[];
  configEdits: ConfigEdit[];
  tools: ToolSummary[];
  /** Why the `.cjs` files and the bridges that were in the paths already are still there. It may plan again to find out. */
  remaining(): Finding[];
  /** Shows the tools the edited texts, and gives the last edits that they ask for. What they find is added to this plan. */
  review(textOf: TextOf): ConfigEdit[];
  findings: Finding[];
}
