// Makes an `exports` map under which each path that `require` could find in a package still finds its file.
// https://nodejs.org/api/packages.html#subpath-exports
import { posix } from 'node:path';

/** A file, or files by condition. */
export type MapTarget = string | Record<string, string>;

export interface PackageContents {
  /** Paths from the package's folder, as before the run. */
  files: readonly string[];
  main: string;
  /** The conditions that come before the entry itself, as `types`. */
  conditions: Record<string, string>;
  /** A path as it is after the run. */
  renamed(name: string): string;
}

/** Up to this many short paths are listed one by one. */
const MAX_LISTED = 5;
const DOCUMENT =
  /\.(md|markdown)$|(^|\/)(licen[cs]e|authors|notice|change(s|log)|history|makefile|copying)[^/.]*$/i;

/** Each path that is no file's name, with the file that `require` found for it: `lib/a` for `lib/a.js`, `lib` for `lib/index.js`. */
function shortPaths({ files, renamed }: PackageContents): Map<string, string> {
  const paths = new Map<string, string>();
  const exists = new Set(files);
  for (const ending of ['.js', '.json', '.node', '/index.js', '/index.json', '/index.node']) {
    for (const file of files.filter(
      (name) => name.endsWith(ending) && !/(^|\/)package(-lock)?\.json$/.test(name),
    )) {
      const path = file.slice(0, -ending.length);
      if (!exists.has(path) && !paths.has(path)) paths.set(path, renamed(file));
    }
  }
  for (const file of files) if (renamed(file) !== file) paths.set(file, renamed(file));
  return paths;
}

/** `./*` adds `.js`, so each extension needs a pattern that leaves its paths as they are, and each file with none an entry. */
function byPatterns(contents: PackageContents, paths: ReadonlyMap<string, string>): [string, string][] {
  const names = contents.files
    .map(contents.renamed)
    .filter((name) => name !== 'package.json' && !DOCUMENT.test(name));
  const extensions = [...new Set(names.map((name) => posix.extname(name)).filter(Boolean))].sort();
  const isServed = (path: string, file: string): boolean =>
    file === (extensions.includes(posix.extname(path)) ? path : `${path}.js`);
  const all = [...paths, ...names.map((name): [string, string] => [name, name])];
  return [
    ...all.filter(([path, file]) => !isServed(path, file)),
    ['package.json', 'package.json'],
    ...extensions.map((extension): [string, string] => [`*${extension}`, `*${extension}`]),
    ['*', '*.js'],
  ];
}

export function exportsMap(contents: PackageContents): Record<string, MapTarget> {
  const { conditions, files, renamed } = contents;
  const main = renamed(contents.main);
  const paths = shortPaths(contents);
  // A type checker skips patterns, but looks for the types of each path that is listed.
  const isTyped = (file: string): boolean => file === main || files.includes(file.replace(/\.js$/, '.d.ts'));
  const hasTypes = 'types' in conditions;
  const isListed = paths.size <= MAX_LISTED && (!hasTypes || [...paths.values()].every(isTyped));
  const entries = isListed ? [...paths, ['*', '*']] : byPatterns(contents, paths);

  const withMain = (before: Record<string, string>): MapTarget =>
    Object.keys(before).length > 0 ? { ...before, default: `./${main}` } : `./${main}`;
  const targetOf = (file: string): MapTarget =>
    file === main &&
    conditions.types !== undefined &&
    conditions.types !== `./${main.replace(/\.js$/, '.d.ts')}`
      ? withMain({ types: conditions.types })
      : `./${file}`;
  return Object.fromEntries([
    ['.', withMain(conditions)],
    ...entries.map(([path, file = '']) => [`./${path}`, targetOf(file)]),
  ]);
}
