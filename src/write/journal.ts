// The record from which a run is taken back. docs/undo-and-verify.md describes the format, which every later release must read.
import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import { encodable, encode } from '../base/encoding.js';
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

/** Journals of the first release have neither. */
export interface Origin {
  /** When the run wrote, as an ISO date. */
  time?: string;
  /** The git branch that was checked out. */
  branch?: string;
}

export interface Journal extends Origin {
  version: 1;
  entries: JournalEntry[];
}

const PIECE_LENGTH = 65_536;

export const hashOf = (bytes: Buffer | string): string => createHash('sha256').update(bytes).digest('hex');

/** One at a time, since together they hold a second copy of the project. */
export function* entriesOf(changes: readonly FileChange[]): Generator<JournalEntry> {
  for (const { kind, path, newPath, mode, before, after } of changes) {
    const old = before === undefined ? undefined : encode(before).toString('base64');
    yield {
      kind,
      path,
      newPath,
      mode,
      before: old,
      after: after === undefined ? undefined : hashOf(encodable(after)),
    };
  }
}

/** Base64 needs no escapes, and looking for them would take as long as the rest of the journal. */
function printEntry({ before, ...rest }: JournalEntry): string {
  const text = JSON.stringify(rest);
  return before === undefined ? text : `${text.slice(0, -1)},"before":"${before}"}`;
}

/** The text of a journal, in pieces. */
export function* printJournal(entries: Iterable<JournalEntry>, { time, branch }: Origin): Generator<string> {
  let piece = `${JSON.stringify({ version: 1, time, branch }).slice(0, -1)},"entries":[`;
  let separator = '\n';
  for (const entry of entries) {
    piece += separator + printEntry(entry);
    separator = ',\n';
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}\n]}\n`;
}

const isProjectPath = (path: unknown): boolean =>
  typeof path === 'string' && !posix.isAbsolute(path) && !path.split(/[/\\]/).includes('..');

function isEntry(entry: Partial<JournalEntry> | null): boolean {
  const { kind, path, newPath, mode, before = '' } = entry ?? {};
  const hasPaths =
    isProjectPath(path) && (kind === 'rename' ? isProjectPath(newPath) : newPath === undefined);
  return hasPaths && typeof mode === 'number' && typeof before === 'string' && !/[^A-Za-z\d+/=]/.test(before);
}

const textOrNone = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

export function parseJournal(text: string, file: string): Journal {
  const { version, entries, time, branch } = (parseJson(text) ?? {}) as Record<string, unknown>;
  if (typeof version === 'number' && version > 1)
    throw new MigrationError(
      'bad-input',
      `${file} was written by a newer cjs2esm (journal version ${version}): upgrade to undo it`,
    );
  if (version !== 1 || !Array.isArray(entries) || !entries.every(isEntry))
    throw new MigrationError(
      'bad-input',
      `${file} is damaged, so that run cannot be taken back: delete it to go on`,
    );
  return { version, time: textOrNone(time), branch: textOrNone(branch), entries: entries as JournalEntry[] };
}
