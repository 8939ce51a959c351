// Takes back the entries of a journal. Each may be done, half done or not begun, and this may itself be killed and run again.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { ancestors, isInside, relativePath } from '../base/paths.js';
import { isFolder, realPath } from '../project/disk.js';
import { bytesAt, exists, isRegularFile, replaceFile, temporaryBeside } from './files.js';
import { hashOf, type JournalEntry } from './journal.js';

/** `written`: as the run left it, or half way there. `original`: as before the run. `edited`: neither. */
export type EntryState = 'written' | 'original' | 'edited';

/** Saves a copy of a file, given by its path from the root, that is about to be overwritten. */
export type Rescue = (path: string) => void;

const pathsOf = ({ path, newPath = path }: JournalEntry): string[] => [...new Set([path, newPath])];

const onlyRenames = ({ kind, before }: JournalEntry): boolean => kind === 'rename' && before === undefined;

const originalOf = ({ before }: JournalEntry): Buffer | undefined =>
  before === undefined ? undefined : Buffer.from(before, 'base64');

const areEqual = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

/** The first path of the entry that, with links resolved, lies outside the project or in a git folder. */
export function escapingPath(root: string, entry: JournalEntry): string | undefined {
  return pathsOf(entry).find((path) => {
    for (const candidate of ancestors(join(root, path))) {
      const real = realPath(candidate);
      if (real !== undefined)
        return !isInside(root, real) || /(^|\/)\.git(\/|$)/i.test(`${relativePath(root, real)}/${path}`);
    }
    return true;
  });
}

function stateOfRename(from: string, to: string): EntryState {
  if (exists(from)) return exists(to) ? 'edited' : 'original';
  return isRegularFile(to) ? 'written' : 'edited';
}

export function stateOf(root: string, entry: JournalEntry): EntryState {
  const [from, to] = [join(root, entry.path), join(root, entry.newPath ?? entry.path)];
  if (onlyRenames(entry)) return stateOfRename(from, to);
  const old = bytesAt(from);
  const isOriginal = areEqual(old, originalOf(entry));
  const written = from === to ? old : bytesAt(to);
  if (isOriginal && (from === to || written === undefined)) return 'original';
  const isWritten = (written && hashOf(written)) === entry.after;
  const oldNameIsFree = from === to || old === undefined || isOriginal;
  return isWritten && oldNameIsFree ? 'written' : 'edited';
}

/** The files that forcing the entry back would overwrite or remove. None if no copy could stand for them, as for a folder. */
export function filesInTheWay(root: string, entry: JournalEntry): string[] | undefined {
  const present = pathsOf(entry).filter((path) => exists(join(root, path)));
  const isGone = onlyRenames(entry) && present.length === 0;
  return !isGone && present.every((path) => isRegularFile(join(root, path))) ? present : undefined;
}

function takeBack(root: string, entry: JournalEntry): void {
  const [from, to] = [join(root, entry.path), join(root, entry.newPath ?? entry.path)];
  if (!isFolder(dirname(from))) fs.mkdirSync(dirname(from), { recursive: true });
  if (onlyRenames(entry)) return fs.renameSync(to, from);
  const original = originalOf(entry);
  const written = fs.statSync(to, { throwIfNoEntry: false });
  if (original) replaceFile(from, [original], entry.mode, { owner: written });
  if (written && (from !== to || !original)) fs.unlinkSync(to);
}

/** Returns false if it had to leave the files as they are. */
function restoreEntry(root: string, entry: JournalEntry, rescue: Rescue | undefined): boolean {
  if (escapingPath(root, entry) !== undefined) return false;
  fs.rmSync(temporaryBeside(join(root, entry.path)), { force: true });
  const state = stateOf(root, entry);
  if (state === 'edited') {
    const edited = filesInTheWay(root, entry);
    if (!rescue || !edited) return false;
    for (const path of edited) rescue(path);
  }
  if (state !== 'original') takeBack(root, entry);
  return true;
}

/** Returns the entries that it had to leave. A file that was edited since is taken back only with a `rescue`. */
export const restore = (root: string, entries: readonly JournalEntry[], rescue?: Rescue): JournalEntry[] =>
  entries
    .toReversed()
    .filter((entry) => !restoreEntry(root, entry, rescue))
    .reverse();
