// Turns the paths and globs of the command line into tests on files.
import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { MigrationError } from '../base/errors.js';
import { fastGlob, picomatch } from '../base/libraries.js';
import { formatLetterOf, isInside, relativePath, withFormatLetter } from '../base/paths.js';
import { isFolder, realPath } from './disk.js';

export interface Selection {
  includes(file: string): boolean;
  /** Whether the file was named by itself, not through a folder. */
  names(file: string): boolean;
  folders: string[];
}

/** A path that exists is never read as a glob, whatever characters it holds. */
export function select(paths: readonly string[], cwd: string): Selection {
  const found = paths
    .flatMap((path) => {
      if (existsSync(resolve(cwd, path))) return resolve(cwd, path);
      if (!fastGlob().isDynamicPattern(path))
        throw new MigrationError('usage', `${path}: no such file or folder`);
      const matches = fastGlob().sync(path, {
        cwd,
        absolute: true,
        dot: true,
        onlyFiles: false,
        followSymbolicLinks: false,
        ignore: ['**/node_modules/**'],
      });
      if (matches.length === 0) throw new MigrationError('usage', `${path}: no file matches`);
      return matches;
    })
    .flatMap((path) => realPath(path) ?? []);

  const folders = found.filter(isFolder);
  const files = new Set(found);
  const named = new Set(paths.map((path) => realPath(resolve(cwd, path))));
  return {
    folders,
    includes: (file) => files.has(file) || folders.some((folder) => isInside(folder, file)),
    names: (file) => named.has(file),
  };
}

/** A glob that starts from a folder, whatever characters the path of that holds. */
export const globBelow = (folder: string, glob: string): string =>
  `${fastGlob().convertPathToPattern(folder)}/${glob}`;

const globMatcher = (glob: string): ((path: string) => boolean) =>
  picomatch([glob, `${glob}/**`], { dot: true });

/** Matches files against globs, files and folders. A glob with no slash matches at any depth. */
export function matcher(patterns: readonly string[], cwd: string): (file: string) => boolean {
  const base = realPath(cwd) ?? cwd;
  const tests = patterns.map((pattern): ((file: string) => boolean) => {
    const literal = realPath(resolve(base, pattern));
    if (literal) return (file) => isInside(literal, file);
    const glob = (isAbsolute(pattern) ? relativePath(base, pattern) : pattern).replace(/^\.\/|\/$/g, '');
    const matches = globMatcher(glob.includes('/') || isAbsolute(pattern) ? glob : `**/${glob}`);
    if (!isAbsolute(pattern)) return (file) => matches(relativePath(base, file));
    const matchesWhole = globMatcher(pattern);
    return (file) => matches(relativePath(base, file)) || matchesWhole(file);
  });
  const isMatched = (file: string): boolean => tests.some((test) => test(file));
  // A file that an earlier run renamed still matches: `*.old.js` takes `a.old.cjs`.
  const wasMatched = (plain: string): boolean => isMatched(plain) && !existsSync(plain);
  return (file) => isMatched(file) || (formatLetterOf(file) !== '' && wasMatched(withFormatLetter(file, '')));
}
