// The patterns by which a runner finds its tests, and how they take in a file under a new extension.
import { extname } from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { picomatch } from '../../base/libraries.js';

const globs = new Map<string, (path: string) => boolean>();

export const matchesGlob = (glob: string, path: string): boolean =>
  glob !== '' && getOrCreate(globs, glob, () => picomatch(glob.replace(/^\.\//, ''), { dot: true }))(path);

/** Whether a list matches, in which `!` takes back what the other patterns match. */
export function matchesGlobs(list: readonly string[], matches: (glob: string) => boolean): boolean {
  const isNegation = (glob: string): boolean => /^!(?!\()/.test(glob);
  const positive = list.filter((glob) => !isNegation(glob));
  const isTakenBack = list.some((glob) => isNegation(glob) && matches(glob.slice(1)));
  return (positive.length === 0 || positive.some(matches)) && !isTakenBack;
}

/** A pattern that is no valid regular expression matches nothing. */
export function matchesRegex(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern).test(text);
  } catch {
    return false;
  }
}

/** The last dot of a pattern that stands in no brackets. */
function lastPlainDot(pattern: string): number {
  let depth = 0;
  let found = -1;
  for (const [index, character] of pattern.split('').entries()) {
    if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (character === '.' && depth === 0) found = index;
  }
  return found;
}

/** The glob for the same names with the extension of `renamed`: `*.test.[jt]s` → `*.test.cjs`. */
export function globFor(glob: string, renamed: string): string {
  const dot = lastPlainDot(glob);
  return dot > glob.lastIndexOf('/') ? glob.slice(0, dot) + extname(renamed) : glob;
}

/** The same for a regular expression: `\.spec\.js$` → `\.spec\.cjs$`. */
export function regexFor(pattern: string, renamed: string): string {
  const dot = lastPlainDot(pattern);
  return dot < 0 ? pattern : `${pattern.slice(0, dot).replace(/\\$/, '')}\\${extname(renamed)}$`;
}
