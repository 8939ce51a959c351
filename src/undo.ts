import { resolve } from 'node:path';
import { findRoot } from './project/root.js';
import type { UndoResult } from './result.js';
import { Store } from './write/store.js';
import { previewUndo, undoLastRun } from './write/undo.js';

export interface UndoOptions {
  /** Default: the current folder. */
  cwd?: string;
  /** The paths of the run, needed only if they lie outside the project around `cwd`. */
  paths?: readonly string[];
  /** Write nothing: list the runs, and say what would be restored. */
  dry?: boolean;
  /** The same as `dry`. */
  dryRun?: boolean;
  /** Also take back files that were edited since, after saving copies of them. */
  force?: boolean;
}

/** Takes the last run back, also one that was killed. Without `force`, a file that was edited since is left as it is. */
export async function undo(options: UndoOptions = {}): Promise<UndoResult> {
  const { cwd = '.', paths = [], dry, dryRun, force = false } = options;
  const store = new Store(findRoot(resolve(cwd), paths));
  return dry || dryRun ? previewUndo(store, force) : undoLastRun(store, force);
}
