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

/** A path that consumers name, and the file that it finds. */
type Entry = [path: string, file: string];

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
function byPatterns(contents: PackageContents, paths: ReadonlyMap<string, string>): Entry[] {
  const names = contents.files
    .map(contents.renamed)
    .filter((name) => name !== 'package.json' && !DOCUMENT.test(name));
  const extensions = [...new Set(names.map((name) => posix.extname(name)).filter(Boolean))].sort();
  const isServed = (path: string, file: string): boolean =>
    file === (extensions.includes(posix.extname(path)) ? path : `${path}.js`);
  const all = [...paths, ...names.map((name): Entry => [name, name])];
  return [
    ...all.filter(([path, file]) => !isServed(path, file)),
    ['package.json', 'package.json'],
    ...extensions.map((extension): Entry => [`*${extension}`, `*${extension}`]),
    ['*', '*.js'],
  ];
}

// A check of the package's types asks for those of each listed path, and skips patterns. So a path that never had
// types gets a pattern for its folder, where no other path would match that:
//   "./lib/rules": "./lib/rules/index.js"   →   "./*/rules": "./*/rules/index.js"
function withOpenFolder([path, file]: Entry, all: readonly string[]): Entry {
  const folder = posix.dirname(path);
  const isAlone = !all.some((other) => other !== path && other.endsWith(path.slice(folder.length)));
  return folder !== '.' && isAlone
    ? [`*${path.slice(folder.length)}`, `*${file.slice(folder.length)}`]
    : [path, file];
}

export function exportsMap(contents: PackageContents): Record<string, MapTarget> {
  const { conditions, files, renamed } = contents;
  const main = renamed(contents.main);
  const paths = shortPaths(contents);
  const hasTypes = (file: string): boolean =>
    file === main ||
    file.endsWith('.json') ||
    (file.endsWith('.js') && files.includes(file.replace(/js$/, 'd.ts')));
  const lacksTypes = (file: string): boolean =>
    'types' in conditions && !file.includes('*') && !hasTypes(file);
  const isListed = paths.size <= MAX_LISTED && ![...paths.values()].some(lacksTypes);
  const all = [...paths.keys(), ...files.map(renamed)];
  const entries: Entry[] = isListed
    ? [...paths, ['*', '*']]
    : byPatterns(contents, paths).map((entry) => (lacksTypes(entry[1]) ? withOpenFolder(entry, all) : entry));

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
    ...entries.map(([path, file]) => [`./${path}`, targetOf(file)]),
  ]);
}
