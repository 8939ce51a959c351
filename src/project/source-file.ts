// Reads one script and decides whether it can be analysed.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { decode, foreignFormat } from '../base/encoding.js';
import { codeOf, MigrationError } from '../base/errors.js';

/** Well above real sources: the largest file of the TypeScript compiler has 9 MB. */
const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

const SCRIPT = /\.[cm]?[jt]s$|\.[jt]sx$/;
const NODE_SHEBANG = /^(\uFEFF)?#![^\r\n]*\bnode(js)?\b/;
const NOT_SCRIPTS = /^(licen[cs]e|readme|changelog|authors|notice|makefile|dockerfile|procfile|\..*)$/i;

export interface SourceText {
  /** Of a file that is too large, only how it begins and ends. */
  text: string;
  mode: number;
  problem?: { code: 'file-too-large' | 'not-text'; message: string };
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

/** Whether Node or a compiler would take the file as code: by its extension, or by a shebang where it has none. */
export function isScript(path: string): boolean {
  if (extname(path) !== '' || NOT_SCRIPTS.test(basename(path))) return SCRIPT.test(path);
  try {
    return NODE_SHEBANG.test(withFile(path, (descriptor) => readPart(descriptor, 0, 200)).toString());
  } catch {
    return false;
  }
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
      if (format)
        return {
          text: '',
          mode,
          problem: {
            code: 'not-text',
            message: `The file is ${format}, which Node cannot run. It is left as it is.`,
          },
        };
      const size = `The file has ${Math.round(stats.size / 2 ** 20)} MB; the limit is ${MAX_SOURCE_BYTES / 2 ** 20} MB.`;
      return {
        text: decode(bytes),
        mode,
        problem: tooLarge ? { code: 'file-too-large', message: size } : undefined,
      };
    });
  } catch (error) {
    throw new MigrationError('bad-input', `${path}: cannot be read (${codeOf(error)})`, { cause: error });
  }
}
