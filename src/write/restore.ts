// Takes back the entries of a journal. Each may be done, half done or not begun, and this may itself be killed and run again.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside } from '../base/paths.js';
import { realPath } from '../project/disk.js';
import { bytesAt, exists, replaceFile, temporaryBeside } from './files.js';
import { hashOf, type JournalEntry } from './journal.js';

/** Returns false, and touches nothing, if someone has changed the file since. */
function restoreEntry(root: string, { kind, path, newPath, mode, before, after }: JournalEntry): boolean {
  const [from, to] = [join(root, path), join(root, newPath ?? path)];
  const folder = realPath(dirname(from));
  if (folder === undefined || !isInside(root, folder)) return false;
  fs.rmSync(temporaryBeside(from), { force: true });
  if (kind === 'rename' && before === undefined) {
    if (exists(from) === exists(to)) return false;
    if (exists(to)) fs.renameSync(to, from);
    return true;
  }

  const original = before === undefined ? undefined : Buffer.from(before, 'base64');
  const isOriginal = (bytes: Buffer | undefined): boolean =>
    bytes && original ? bytes.equals(original) : bytes === original;
  const old = bytesAt(from);
  const written = from === to ? old : bytesAt(to);
  const isWritten = written === undefined ? after === undefined : hashOf(written) === after;
  if (
    from === to
      ? !isWritten && !isOriginal(old)
      : written === undefined
        ? !isOriginal(old)
        : !isWritten || (old !== undefined && !isOriginal(old))
  )
    return false;

  if (original && !isOriginal(old))
    replaceFile(from, [original], mode, { owner: written && fs.statSync(to) });
  if (written && (from !== to || !original)) fs.unlinkSync(to);
  return true;
}

/** Returns the entries that it had to leave. */
export const restore = (root: string, entries: readonly JournalEntry[]): JournalEntry[] =>
  entries
    .toReversed()
    .filter((entry) => !restoreEntry(root, entry))
    .reverse();
