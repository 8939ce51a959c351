import { resolve } from 'node:path';
import { findRoot } from './project/root.js';
import type { UndoResult } from './result.js';
import { undoLastRun } from './write/index.js';
import { Store } from './write/store.js';

export interface UndoOptions {
  /** Default: the current folder. */
  cwd?: string;
  /** The paths of the run, needed only if they lie outside the project around `cwd`. */
  paths?: readonly string[];
}

/** Takes the last run back, also one that was killed. A file that was edited since is left as it is. */
export async function undo({ cwd = '.', paths = [] }: UndoOptions = {}): Promise<UndoResult> {
  return undoLastRun(new Store(findRoot(resolve(cwd), paths)));
}
