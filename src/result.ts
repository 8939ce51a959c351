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

export interface Verification {
  command: string;
  /** `failed-before`: the command failed on the untouched project. `failed`: no passing conversion was found. */
  outcome: 'passed' | 'failed-before' | 'failed';
  runs: number;
  /** Passing tests, where the output gives a count. */
  passingBefore?: number;
  passingAfter?: number;
  /** Why it failed. */
  error?: string;
  /** Present if files changed while the command ran, as under a formatter: the folder, absolute, with copies of them. */
  copies?: string;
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
  verification?: Verification;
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
