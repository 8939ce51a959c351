// The only code that changes the project: all of a run's changes are made, or none.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { encodable, encode } from '../base/encoding.js';
import { codeOf, messageOf, MigrationError } from '../base/errors.js';
import { isInside } from '../base/paths.js';
import { pause } from '../base/pause.js';
import type { MigrateOptions } from '../options.js';
import { readText, realPath } from '../project/disk.js';
import type { FileChange } from '../result.js';
import { exists, isRegularFile, replaceFile } from './files.js';
import { entriesOf } from './journal.js';
import { refuseIfLocked } from './lock.js';
import { type Rescue, restore } from './restore.js';
import { isUnfinished, type Store } from './store.js';

const FILES_BETWEEN_PAUSES = 16;

type Hooks = Pick<MigrateOptions, 'signal' | 'onProgress'>;

const unwritable = (subject: string, cause: unknown): MigrationError =>
  new MigrationError(
    'write-failed',
    `${subject}: cannot be written (${messageOf(cause)}). Nothing was changed.`,
    { cause },
  );

function refuseIfUnfinished(store: Store): void {
  if (store.pending().some(isUnfinished))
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

function isAsRead({ kind, before }: FileChange, { from, stats }: Site): boolean {
  if (kind === 'create') return !stats;
  if (!stats) return false;
  return before === undefined || (stats.isFile() && fs.readFileSync(from).equals(encode(before)));
}

/** Why the change must not be made, as the disk is now. */
function reasonAgainst(change: FileChange, site: Site): string | undefined {
  const { newPath } = change;
  const { from, to, stats } = site;
  if (stats?.isSymbolicLink()) return 'it is a symbolic link';
  if (!isAsRead(change, site)) return 'it changed after it was read';
  if (newPath !== undefined && exists(to)) return `${newPath} exists already`;
  if (stats) fs.accessSync(from, fs.constants.W_OK);
  return undefined;
}

function apply({ kind, after, mode }: FileChange, { from, to, stats }: Site): void {
  if (after !== undefined) replaceFile(to, [encodable(after)], mode, { owner: stats });
  if (kind === 'rename' && after === undefined) fs.renameSync(from, to);
  else if (kind === 'rename' || kind === 'delete') fs.unlinkSync(from);
}

function refuseIfEscaping(root: string, changes: readonly FileChange[]): void {
  const folders = new Set(changes.flatMap(({ path, newPath = path }) => [dirname(path), dirname(newPath)]));
  const escaping = [...folders].find((folder) => !isInside(root, realPath(join(root, folder)) ?? root));
  if (escaping !== undefined)
    throw new MigrationError(
      'write-failed',
      `${escaping}: it leads outside the project. Nothing was changed.`,
    );
}

/** A set of changes that is on disk, and can still be taken back or made final. */
export class Trial {
  /** As they are on disk, with what commands have made of them. */
  changes: readonly FileChange[];
  private readonly store: Store;
  private readonly file: string;
  /** Set once a command has run, after which a roll-back overwrites whatever it finds. */
  private rescue: Rescue | undefined;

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
      refuseIfEscaping(root, changes);
      trial = new Trial(store, changes);
      for (const change of changes) {
        subject = change.path;
        const site = siteOf(root, change);
        const reason = reasonAgainst(change, site);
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

  /** Records other texts, before or after, for the same files. */
  amend(changes: readonly FileChange[]): void {
    if (changes.every((change, index) => change === this.changes[index])) return;
    this.changes = changes;
    this.store.save(this.file, entriesOf(changes));
  }

  /**
   * Waits for a command that may edit the written files, as a formatter does. Its edits become part of the trial, and are
   * taken back with it. Since they could also be a person's, `rescue` is given each such file.
   */
  async expose<T>(command: () => Promise<T>, rescue: Rescue): Promise<T> {
    const textOf = ({ path, newPath = path }: FileChange): string | undefined => {
      const file = join(this.store.root, newPath);
      return isRegularFile(file) ? readText(file) : undefined;
    };
    // The change of a file that is only renamed holds no text.
    const written = this.changes.map((change) => change.after ?? textOf(change));
    this.rescue = rescue;
    try {
      return await this.store.sheltered(command);
    } finally {
      this.amend(
        this.changes.map((change, index) => {
          const after = textOf(change);
          if (change.kind === 'delete' || after === undefined || after === written[index]) return change;
          rescue(change.newPath ?? change.path);
          return change.kind === 'rename'
            ? { ...change, before: change.before ?? written[index], after }
            : { ...change, after };
        }),
      );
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
    let reason: string;
    try {
      const left = restore(this.store.root, [...entriesOf(this.changes.slice(0, begun))], this.rescue);
      if (left.length === 0) return fs.rmSync(this.file, { force: true });
      reason = `${left.map(({ path, newPath }) => newPath ?? path).join(', ')} changed in the meantime`;
    } catch (error) {
      reason = messageOf(error);
    }
    throw new MigrationError(
      'unfinished-run',
      `the project could not be restored in full (${reason}): mend that, then run cjs2esm --undo`,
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
