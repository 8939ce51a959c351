// The few ways in which a file of the project is changed.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../base/errors.js';
import { childOf } from '../base/paths.js';

/** One name for each folder, so that undo can clear away what a killed run left. */
export const temporaryBeside = (path: string): string => childOf(dirname(path), '.cjs2esm-tmp');

export const exists = (path: string): boolean => fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined;

export const isRegularFile = (path: string): boolean =>
  fs.lstatSync(path, { throwIfNoEntry: false })?.isFile() === true;

/** The bytes of a regular file. Anything else at the path gives bytes that equal no file's. */
export function bytesAt(path: string): Buffer | undefined {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  return stats && (stats.isFile() ? fs.readFileSync(path) : Buffer.from('\0not a regular file\0'));
}

function createAnew(path: string, mode: number): number {
  try {
    return fs.openSync(path, 'wx', mode);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    fs.unlinkSync(path);
    return fs.openSync(path, 'wx', mode);
  }
}

/** Others see the old file or the new one, never a part. `owner` is who the file belongs to. */
export function replaceFile(
  path: string,
  pieces: Iterable<Buffer | string>,
  mode: number,
  { owner, durable }: { owner?: fs.Stats; durable?: boolean } = {},
): void {
  const temporary = temporaryBeside(path);
  const descriptor = createAnew(temporary, mode);
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
    // Only root can give a file away, and only root would otherwise take it.
    if (owner && owner.uid !== 0 && process.getuid?.() === 0) fs.fchownSync(descriptor, owner.uid, owner.gid);
    fs.fchmodSync(descriptor, mode);
    if (durable) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
  fs.renameSync(temporary, path);
}
