// The files inside a package that its README tells consumers to load, as with `require('kit/async')`.
import { join } from 'node:path';
import type { Module } from '../../graph/module.js';
import { entriesIn, readText } from '../../project/disk.js';
import type { Package } from '../../project/packages.js';
import type { Roles } from './roles.js';

/** The specifier in `require('x')`, `import('x')`, `from 'x'`, `import 'x'` and `node -r x`. */
const LOADED = /(?:\b(?:require|import|from)\s*\(?\s*['"]|\s(?:-r|--require|--import)[ =]['"]?)([\w@./-]+)/g;

export const readmesOf = ({ folder }: Package): string[] =>
  entriesIn(folder)
    .filter((entry) => entry.isFile() && /^readme([._-][\w-]+)?\.(md|markdown)$/i.test(entry.name))
    .map(({ name }) => join(folder, name));

export function documentedEntries(roles: Roles, owner: Package): Module[] {
  const prefix = `${owner.manifest.name}/`;
  return readmesOf(owner)
    .flatMap((readme) => [...(readText(readme) ?? '').matchAll(LOADED)])
    .flatMap(([, specifier = '']) => (specifier.startsWith(prefix) ? specifier.slice(prefix.length) : []))
    .flatMap((path) => roles.scriptFor(join(owner.folder, path)) ?? []);
}
