// Chooses the run to take back, and uses its journal up only by restoring something.
import fs from 'node:fs';
import { join } from 'node:path';
import { messageOf, MigrationError } from '../base/errors.js';
import type { RecordedRun, UndoResult } from '../result.js';
import { Copies } from './copies.js';
import type { Journal, JournalEntry } from './journal.js';
import { refuseIfLocked, withLock } from './lock.js';
import { type EntryState, escapingPath, filesInTheWay, restore, stateOf } from './restore.js';
import { isUnfinished, type Store } from './store.js';

interface Run {
  file: string;
  journal: Journal;
  states: Map<JournalEntry, EntryState>;
  /** It was made on another git branch, and its changes did not come along to this one. */
  isElsewhere: boolean;
}

const nameNow = ({ path, newPath }: JournalEntry): string => newPath ?? path;

function inspect(store: Store, file: string): Run {
  const journal = store.read(file);
  for (const entry of journal.entries) {
    const path = escapingPath(store.root, entry);
    if (path !== undefined)
      throw new MigrationError(
        'bad-input',
        `${file} names ${path}, which leads outside the project's own files, so nothing was restored: delete the journal, or the link, to go on`,
      );
  }
  const states = new Map(journal.entries.map((entry) => [entry, stateOf(store.root, entry)]));
  const found = new Set(states.values());
  const cameAlong = found.has('written') && !found.has('original');
  const branchDiffers = journal.branch !== undefined && journal.branch !== store.branch();
  return { file, journal, states, isElsewhere: branchDiffers && !cameAlong && !isUnfinished(file) };
}

/** The last run, unless that is not whole here and the current branch has an earlier one of its own. */
function runToUndo(store: Store): Run {
  const [last, ...earlier] = store.pending().reverse();
  if (last === undefined) throw new MigrationError('usage', 'there is no run to undo in this project');
  const run = inspect(store, last);
  const branch = store.branch();
  const isWhole = [...run.states.values()].every((state) => state === 'written');
  if (isWhole || isUnfinished(last) || !branch || (run.journal.branch ?? branch) === branch) return run;
  const own = earlier.find((file) => store.read(file).branch === branch);
  return own ? inspect(store, own) : run;
}

/** Why undoing the run would use its journal up for nothing. A killed run is always cleared away. */
function reasonToKeep({ file, states, isElsewhere }: Run, force: boolean): UndoResult['journalKept'] {
  if (force || isUnfinished(file)) return undefined;
  if (isElsewhere) return 'other-branch';
  const found = new Set(states.values());
  if (found.has('written')) return undefined;
  return found.has('original') ? 'not-in-files' : 'all-edited';
}

function resultOf({ root }: Store, { journal }: Run, left: readonly JournalEntry[]): UndoResult {
  const isLeft = new Set(left);
  const restored = journal.entries.filter((entry) => !isLeft.has(entry)).map(({ path }) => path);
  return { root, restored, edited: left.map(nameNow) };
}

function forecast(store: Store, run: Run, force: boolean): UndoResult {
  const edited = run.journal.entries.filter((entry) => run.states.get(entry) === 'edited');
  const left = edited.filter((entry) => !force || !filesInTheWay(store.root, entry));
  const journalKept = reasonToKeep(run, force);
  const result = resultOf(store, run, left);
  return journalKept ? { ...result, restored: [], journalKept, branch: run.journal.branch } : result;
}

function takeBack(store: Store, run: Run, force: boolean): UndoResult {
  const copies = new Copies(store.root, join(store.folder, 'edited-'));
  try {
    const left = restore(store.root, run.journal.entries, force ? (path) => copies.save(path) : undefined);
    if (left.length === 0) fs.unlinkSync(run.file);
    else store.save(store.finish(run.file), left, run.journal);
    return { ...resultOf(store, run, left), ...(copies.folder && { copies: copies.folder }) };
  } catch (error) {
    throw new MigrationError(
      'write-failed',
      `the undo stopped halfway (${messageOf(error)}): mend that, then run cjs2esm --undo again`,
      { cause: error },
    );
  }
}

/** Files that were edited since stay in the journal, so a later undo can take them back once the edits are set aside. */
export const undoLastRun = (store: Store, force: boolean): Promise<UndoResult> =>
  withLock(store, () => {
    const run = runToUndo(store);
    return reasonToKeep(run, force) ? forecast(store, run, force) : takeBack(store, run, force);
  });

/** What `undoLastRun` would do, and all the runs that can be taken back. It writes nothing, not even a lock. */
export function previewUndo(store: Store, force: boolean): UndoResult {
  refuseIfLocked(store);
  if (store.pending().length === 0) return { root: store.root, restored: [], edited: [], runs: [] };
  const run = runToUndo(store);
  const runs = store.pending().map((file): RecordedRun => {
    const { entries, branch, time = fs.statSync(file).mtime.toISOString() } = store.read(file);
    return { time, branch, files: entries.length, finished: !isUnfinished(file), next: file === run.file };
  });
  return { ...forecast(store, run, force), runs: runs.reverse() };
}
