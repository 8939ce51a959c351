// The patterns by which linters and formatters choose their files.
import { basename, extname } from 'node:path';
import { gitignore, picomatch } from '../../base/libraries.js';
import { isInside, relativePath } from '../../base/paths.js';

/** Takes an absolute path. */
export type Matcher = (file: string) => boolean;

/** With `anyDepth`, a pattern that has no slash matches in every folder. */
export function globMatcher(folder: string, patterns: readonly string[], { anyDepth = false } = {}): Matcher {
  const matchers = patterns.filter(Boolean).map((pattern) => {
    const matches = picomatch(pattern.replace(/^\.\//, ''), { dot: true });
    return anyDepth && !pattern.includes('/') ? (path: string) => matches(basename(path)) : matches;
  });
  return (file) => isInside(folder, file) && matchers.some((matches) => matches(relativePath(folder, file)));
}

/** Globs that take in all below a folder, and of which a later one with `!` overrules an earlier one. */
export function excludeMatcher(folder: string, patterns: readonly string[]): Matcher {
  const rules = patterns.map((pattern) => {
    const glob = pattern.replace(/^!+|\/$/g, '');
    return { excludes: !pattern.startsWith('!'), matches: globMatcher(folder, [glob, `${glob}/**`]) };
  });
  return (file) => rules.findLast(({ matches }) => matches(file))?.excludes ?? false;
}

/** Lines as in `.gitignore`. */
export function ignoreMatcher(folder: string, lines: readonly string[]): Matcher {
  if (lines.length === 0) return () => false;
  const rules = gitignore()({ ignorecase: false, allowRelativePaths: true }).add(lines.join('\n'));
  return (file) => isInside(folder, file) && rules.ignores(relativePath(folder, file));
}

/** `*.cjs` for `*.js` or `*.{js,jsx}`: the pattern that finds a file again once it has the extension of `renamed`. */
export function patternFor(pattern: string, renamed: string): string {
  return pattern.replace(/\.(\w+|\{[\w,]+\}|[@+]?\([\w|]+\))$/, extname(renamed));
}

/** `*.{js,cjs}` for `*.js`. */
export function widenedFor(pattern: string, renamed: string): string {
  const added = extname(renamed).slice(1);
  return pattern.replace(/\.\{?([\w,]+)\}?$/, (whole, listed: string) =>
    listed.split(',').includes(added) ? whole : `.{${listed},${added}}`,
  );
}
