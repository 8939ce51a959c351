// The only code that changes the project: all of a run's changes are made, or none.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { encodable, encode } from '../base/encoding.js';
import { codeOf, messageOf, MigrationError } from '../base/errors.js';
import { isInside } from '../base/paths.js';
import { pause } from '../base/pause.js';
import type { MigrateOptions } from '../options.js';
import { realPath } from '../project/disk.js';
import type { FileChange, UndoResult } from '../result.js';
import { exists, replaceFile } from './files.js';
import { entriesOf } from './journal.js';
import { refuseIfLocked, withLock } from './lock.js';
import { restore } from './restore.js';
import type { Store } from './store.js';

const FILES_BETWEEN_PAUSES = 16;

type Hooks = Pick<MigrateOptions, 'signal' | 'onProgress'>;

const unwritable = (subject: string, cause: unknown): MigrationError =>
  new MigrationError(
    'write-failed',
    `${subject}: cannot be written (${messageOf(cause)}). Nothing was changed.`,
    { cause },
  );

function refuseIfUnfinished(store: Store): void {
  if (store.hasUnfinished())
    throw new MigrationError(
      'unfinished-run',
      'an earlier run was stopped while it was writing: run cjs2esm --undo to restore the project, then try again',
    );
}

export function refuseIfUnsettled(store: Store): void {
  refuseIfLocked(store);
  refuseIfUnfinished(store);
}

/** Where a change is made. `stats` are those of `from`. */
interface Site {
  from: string;
  to: string;
  stats: fs.Stats | undefined;
}

function siteOf(root: string, { path, newPath }: FileChange): Site {
  const from = join(root, path);
  return {
    from,
    to: newPath === undefined ? from : join(root, newPath),
    stats: fs.lstatSync(from, { throwIfNoEntry: false }),
  };
}

/** Why the change must not be made, as the disk is now. */
function objection({ kind, newPath, before }: FileChange, { from, to, stats }: Site): string | undefined {
  if (stats?.isSymbolicLink()) return 'it is a symbolic link';
  if (
    kind === 'create'
      ? stats
      : !stats || (before !== undefined && !(stats.isFile() && fs.readFileSync(from).equals(encode(before))))
  )
    return 'it changed after it was read';
  if (newPath !== undefined && exists(to)) return `${newPath} exists already`;
  if (stats) fs.accessSync(from, fs.constants.W_OK);
  return undefined;
}

function apply({ kind, after, mode }: FileChange, { from, to, stats }: Site): void {
  if (after !== undefined) replaceFile(to, [encodable(after)], mode, { owner: stats });
  if (kind === 'rename' && after === undefined) fs.renameSync(from, to);
  else if (kind === 'rename' || kind === 'delete') fs.unlinkSync(from);
}

/** A set of changes that is on disk, and can still be taken back or made final. */
export class Trial {
  private readonly store: Store;
  private readonly changes: readonly FileChange[];
  private readonly file: string;

  private constructor(store: Store, changes: readonly FileChange[]) {
    this.store = store;
    this.changes = changes;
    this.file = store.begin(entriesOf(changes));
  }

  /** The caller holds the lock. On any failure, what was written is taken back. */
  static async start(
    store: Store,
    changes: readonly FileChange[],
    { signal, onProgress }: Hooks,
  ): Promise<Trial> {
    const { root } = store;
    let trial: Trial | undefined;
    let done = 0;
    let subject = store.folder;
    try {
      refuseIfUnfinished(store);
      const escaping = [...new Set(changes.map(({ path }) => dirname(path)))].find(
        (folder) => !isInside(root, realPath(join(root, folder)) ?? root),
      );
      if (escaping !== undefined)
        throw new MigrationError(
          'write-failed',
          `${escaping}: it leads outside the project. Nothing was changed.`,
        );
      trial = new Trial(store, changes);
      for (const change of changes) {
        subject = change.path;
        const site = siteOf(root, change);
        const reason = objection(change, site);
        if (reason !== undefined)
          throw new MigrationError('write-failed', `${subject}: ${reason}. Nothing was changed.`);
        done++;
        apply(change, site);
        onProgress?.({ phase: 'write', done, total: changes.length });
        if (done % FILES_BETWEEN_PAUSES === 0 || done === changes.length) await pause(signal);
        signal?.throwIfAborted();
      }
      return trial;
    } catch (error) {
      trial?.rollBack(done);
      if (error instanceof MigrationError || signal?.aborted || codeOf(error) === undefined) throw error;
      throw unwritable(subject, error);
    }
  }

  commit(): void {
    try {
      this.store.finish(this.file);
    } catch (error) {
      this.rollBack();
      throw unwritable(this.file, error);
    }
  }

  /** `begun` is how many of the changes may have been made. */
  rollBack(begun = Infinity): void {
    let problem: string;
    try {
      const left = restore(this.store.root, [...entriesOf(this.changes.slice(0, begun))]);
      if (left.length === 0) return fs.rmSync(this.file, { force: true });
      problem = `${left.map(({ path, newPath }) => newPath ?? path).join(', ')} changed in the meantime`;
    } catch (error) {
      problem = messageOf(error);
    }
    throw new MigrationError(
      'unfinished-run',
      `the project could not be restored in full (${problem}): mend that, then run cjs2esm --undo`,
    );
  }
}

/** `stamp` is that of the store before the project was read. */
export function refuseIfOvertaken(store: Store, stamp: string): void {
  if (store.stamp() === stamp) return;
  throw new MigrationError(
    'locked',
    'another cjs2esm changed this project while this one was reading it. Nothing was changed.',
  );
}

export const writeChanges = (
  store: Store,
  stamp: string,
  changes: readonly FileChange[],
  hooks: Hooks,
): Promise<void> =>
  withLock(store, async () => {
    refuseIfOvertaken(store, stamp);
    (await Trial.start(store, changes, hooks)).commit();
  });

/** Files that were edited since stay in the journal, so a later undo can take them back once the edits are set aside. */
export const undoLastRun = (store: Store): Promise<UndoResult> =>
  withLock(store, () => {
    const { file, journal } = store.last() ?? {};
    if (file === undefined || !journal)
      throw new MigrationError('usage', 'there is no run to undo in this project');
    try {
      const left = restore(store.root, journal.entries);
      if (left.length === 0) fs.unlinkSync(file);
      else store.save(store.finish(file), left);
      const restored = journal.entries.filter((entry) => !left.includes(entry)).map(({ path }) => path);
      return { root: store.root, restored, edited: left.map(({ path, newPath }) => newPath ?? path) };
    } catch (error) {
      throw new MigrationError(
        'write-failed',
        `the undo stopped halfway (${messageOf(error)}): mend that, then run cjs2esm --undo again`,
        {
          cause: error,
        },
      );
    }
  });
