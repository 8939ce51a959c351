// Reads one script and decides whether it can be analysed.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { decode, foreignFormat } from '../base/encoding.js';
import { codeOf, MigrationError } from '../base/errors.js';
import { type Reason, reason } from '../diagnostics/index.js';

/** Well above real sources: the largest file of the TypeScript compiler has 9 MB. */
const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

const SCRIPT = /\.[cm]?[jt]s$|\.[jt]sx$/;
const NODE_SHEBANG = /^(\uFEFF)?#![^\r\n]*\bnode(js)?\b/;
const NOT_SCRIPTS = /^(licen[cs]e|readme|changelog|authors|notice|makefile|dockerfile|procfile|\..*)$/i;

export interface SourceText {
  /** Of a file that is too large, only how it begins and ends. */
  text: string;
  mode: number;
  /** Why it cannot be analysed. */
  problem?: Reason;
}

function withFile<T>(path: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, 'r');
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readPart(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, readSync(descriptor, bytes, 0, length, position));
}

export function beginsWith(path: string, pattern: RegExp): boolean {
  try {
    return pattern.test(withFile(path, (descriptor) => readPart(descriptor, 0, 200)).toString());
  } catch {
    return false;
  }
}

/** Whether Node or a compiler would take the file as code: by its extension, or by a shebang where it has none. */
export function isScript(path: string): boolean {
  if (extname(path) !== '' || NOT_SCRIPTS.test(basename(path))) return SCRIPT.test(path);
  return beginsWith(path, NODE_SHEBANG);
}

export function readSource(path: string): SourceText {
  try {
    return withFile(path, (descriptor) => {
      const stats = fstatSync(descriptor);
      const mode = stats.mode & 0o7777;
      const tooLarge = stats.size > MAX_SOURCE_BYTES;
      const ends = (): Buffer =>
        Buffer.concat([0, stats.size - 65536].map((position) => readPart(descriptor, position, 65536)));
      const bytes = tooLarge ? ends() : readPart(descriptor, 0, stats.size);
      const format = foreignFormat(bytes);
      if (format) return { text: '', mode, problem: reason('notText', { format }) };
      const size = { megabytes: Math.round(stats.size / 2 ** 20), limit: MAX_SOURCE_BYTES / 2 ** 20 };
      return { text: decode(bytes), mode, problem: tooLarge ? reason('fileTooLarge', size) : undefined };
    });
  } catch (error) {
    throw new MigrationError('bad-input', `${path}: cannot be read (${codeOf(error)})`, { cause: error });
  }
}
