// What a run returns. The JSON report is this, less the file contents.
import type { DiagnosticCode, DiagnosticKind } from './diagnostics/index.js';

/**
 * `native`, `bridged` and `kept` are the outcomes for a CommonJS file. `module` was an ES module already;
 * `skipped` is outside the paths, or is not rewritten for a reason that a diagnostic gives.
 */
export type FileState = 'native' | 'bridged' | 'kept' | 'module' | 'skipped';

/** Paths in a result are relative to its `root`, use forward slashes, and name files as they were before the run. */
export interface FileResult {
  path: string;
  /** Present if the file is renamed. */
  newPath?: string;
  state: FileState;
  /** The files of the project that it loads. */
  dependencies: string[];
}

export interface Diagnostic {
  code: DiagnosticCode;
  kind: DiagnosticKind;
  /** `.` if it is about the whole run. */
  file: string;
  /** Counted from 1, in the file as it was before the run. */
  line: number;
  column: number;
  message: string;
  advice: string;
  /** The file whose own diagnostic is the cause of this one. */
  causedBy?: string;
  /** The lines of the original around the place; the first of them is line `firstLine`. */
  excerpt?: { firstLine: number; lines: string[] };
}

export interface FileChange {
  /** A `rename` may change the text too. */
  kind: 'edit' | 'rename' | 'create' | 'delete';
  path: string;
  newPath?: string;
  /** Both texts are absent from a rename that changes nothing else. A byte that is not UTF-8 is the code unit U+DC00 + byte. */
  before?: string;
  after?: string;
  /** Permission bits. */
  mode: number;
}

export interface Summary extends Record<FileState, number> {
  /** Files that are edited, renamed, created or deleted. */
  changed: number;
}

export interface CommandFailure {
  command: string;
  error: string;
}

export interface Verification {
  /** Of several scripts, those that were held to pass, joined by `&&`. */
  command: string;
  /** `failed-before`: the command failed on the untouched project. `failed`: no passing conversion was found. */
  outcome: 'passed' | 'failed-before' | 'failed';
  runs: number;
  /** Passing tests, where the output gives a count. */
  passingBefore?: number;
  passingAfter?: number;
  /** Why it failed. */
  error?: string;
  /** Scripts that failed on the untouched project. */
  leftOut?: CommandFailure[];
  /** Failures that did not come again, for which no file is blamed. */
  chanceFailures?: CommandFailure[];
  /** Present if files changed while the command ran, as under a formatter: the folder, absolute, with copies of them. */
  copies?: string;
}

/** What is not a plain ES module in the paths once the run is done, whichever run left it so. */
export interface Remaining {
  commonjs: string[];
  bridged: string[];
  /** Files that could not be converted or kept, such as those that do not parse. */
  skipped: string[];
  /** The reasons for what earlier runs left. Those for this run are among the result's own diagnostics. */
  diagnostics: Diagnostic[];
}

/** A change to a file that is not in the paths. A marker is a package.json that gives a folder its format. */
export interface OutsideChange {
  path: string;
  newPath?: string;
  why:
    | 'type'
    | 'commonjs-marker'
    | 'module-marker'
    | 'marker-removed'
    | 'stays-commonjs'
    | 'tool'
    | 'helper'
    | 'follows';
}

export interface ToolUpgrade {
  package: string;
  version: string;
  /** Installs it, with the project's package manager, when run in the root. For Node: converts for that version. */
  command: string;
  /** How many kept or bridged files it would lift. */
  files: number;
}

export interface ToolReport {
  name: string;
  version?: string;
  /** The package.json of each package that uses this version. */
  manifests: string[];
  /** What the run changes for it. */
  changes: { file: string; message: string }[];
  /** The files that are kept or bridged because of it, directly or not. */
  heldBack: string[];
  /** The codes of the warnings about it. */
  warnings: DiagnosticCode[];
  upgrades: ToolUpgrade[];
  /** Whether `format` would run it. */
  fixes: boolean;
}

/** A formatter, or the fixes of a linter, as `format` ran it. */
export interface FixerRun {
  tool: string;
  /** Without the files. */
  command: string;
  files: number;
  /** `unfixed`: a linter reports problems that it cannot fix. `missing`: it is not installed. */
  outcome: 'passed' | 'unfixed' | 'failed' | 'missing';
  error?: string;
}

/** Where a migration stands that runs one transform at a time. */
export interface Steps {
  /** Whether the project runs once these transforms have. */
  runs: boolean;
  /** The transforms that still have work to do, in pipeline order, and the first of them. */
  pending: string[];
  next?: string;
}

export interface MigrationResult {
  /** The project's folder, absolute. */
  root: string;
  /** Whether the changes are on disk. */
  written: boolean;
  summary: Summary;
  files: FileResult[];
  changes: FileChange[];
  diagnostics: Diagnostic[];
  /** Absent if no built-in transform ran. */
  remaining?: Remaining;
  outside: OutsideChange[];
  tools: ToolReport[];
  /** With `transforms`. */
  steps?: Steps;
  /** With `format`, if anything changes. */
  formatting?: FixerRun[];
  verification?: Verification;
  /** The file whose settings were used. */
  settingsFile?: string;
}

export interface RecordedRun {
  /** An ISO date. */
  time: string;
  /** The git branch on which it was made. */
  branch?: string;
  /** How many files it changed. */
  files: number;
  /** False if it was killed while writing. */
  finished: boolean;
  /** It is the one that undo takes back. */
  next: boolean;
}

export interface UndoResult {
  root: string;
  /** Files that are back as they were. */
  restored: string[];
  /** Files that were edited after the run, and are left as they are. */
  edited: string[];
  /**
   * Present if nothing is restored, and the run can still be taken back. `other-branch`: it was made on `branch`, and its
   * changes are not here. `not-in-files`: no file is as it left it. `all-edited`: each of its files was edited since.
   */
  journalKept?: 'other-branch' | 'not-in-files' | 'all-edited';
  branch?: string;
  /** With `force`: the folder, absolute, that holds the edited files. */
  copies?: string;
  /** With `dry`: the runs that can be taken back, the latest first. */
  runs?: RecordedRun[];
}
