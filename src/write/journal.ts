// The record from which a run is taken back. docs/undo.md describes the format, which every later release must read.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { encode } from '../base/encoding.js';
import { MigrationError } from '../base/errors.js';
import { parseJson } from '../project/disk.js';
import type { FileChange } from '../result.js';

export interface JournalEntry {
  kind: FileChange['kind'];
  path: string;
  newPath?: string;
  mode: number;
  /** The old bytes, in base64. */
  before?: string;
  /** The SHA-256 of the new bytes, in hex. */
  after?: string;
}

export interface Journal {
  version: 1;
  entries: JournalEntry[];
}

export const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export const journalOf = (changes: readonly FileChange[]): Journal => ({
  version: 1,
  entries: changes.map(({ kind, path, newPath, mode, before, after }) => ({
    kind,
    path,
    newPath,
    mode,
    before: before === undefined ? undefined : encode(before).toString('base64'),
    after: after === undefined ? undefined : hashOf(encode(after)),
  })),
});

const isProjectPath = (path: unknown): boolean =>
  typeof path === 'string' && !posix.isAbsolute(path) && !path.split(/[/\\]/).includes('..');

const isEntry = (entry: Partial<JournalEntry> | null): boolean =>
  isProjectPath(entry?.path) && (entry?.kind !== 'rename' || isProjectPath(entry.newPath)) && typeof entry?.mode === 'number';

export function parseJournal(text: string, file: string): Journal {
  const { version, entries } = (parseJson(text) ?? {}) as { version?: unknown; entries?: unknown };
  if (typeof version === 'number' && version > 1)
    throw new MigrationError('bad-input', `${file} was written by a newer cjs2esm (journal version ${version}): upgrade to undo it`);
  if (version !== 1 || !Array.isArray(entries) || !entries.every(isEntry))
    throw new MigrationError('bad-input', `${file} is damaged, so that run cannot be taken back: delete it to go on`);
  return { version, entries: entries as JournalEntry[] };
}
