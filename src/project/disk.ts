// Reads that treat a missing file as an answer.
import { type Dirent, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { decode, withoutBom } from '../base/encoding.js';

function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const readText = (file: string): string | undefined => attempt(() => decode(readFileSync(file)));

export const entriesIn = (folder: string): Dirent[] =>
  attempt(() => readdirSync(folder, { withFileTypes: true })) ?? [];

export const realPath = (file: string): string | undefined => attempt(() => realpathSync.native(file));

export const isFolder = (path: string): boolean => attempt(() => statSync(path).isDirectory()) ?? false;

export const sizeOf = (file: string): number => attempt(() => statSync(file).size) ?? 0;

export const parseJson = (text: string | undefined): unknown =>
  attempt((): unknown => JSON.parse(withoutBom(text ?? '')));
