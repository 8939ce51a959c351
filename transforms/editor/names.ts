// Hands out top-level names that collide with nothing in the file.
import { basename, dirname, posix } from 'node:path';
import type { Names } from '../../src/analyze/facts.js';
import { getOrCreate } from '../../src/base/collections.js';
import { capitalize, isVariableName } from '../../src/base/identifiers.js';
import { isRelative, urlToPath } from '../../src/base/paths.js';
import { contains, type Range, rangeAt } from '../../src/base/range.js';
import { decapitalize, nameFromWords, wordsOf } from '../../src/base/words.js';

export class NameAllocator {
  private readonly names: Names;
  private readonly claimed = new Set<string>();
  /** The inner scopes that declare each name. */
  private readonly declaring = new Map<string, Range[]>();

  constructor(names: Names) {
    this.names = names;
  }

  /** How many inner scopes around `offset` declare the name. */
  shadows(name: string, offset: number): number {
    const { innerScopes, innerNames } = this.names;
    const word = ` ${name} `;
    const scopes = getOrCreate(this.declaring, name, () =>
      innerNames.includes(word)
        ? innerNames
            .split('\n')
            .flatMap((line, index) => (line.includes(word) && rangeAt(innerScopes, index)) || [])
        : [],
    );
    return scopes.filter((scope) => contains(scope, offset)).length;
  }

  isVisible(name: string, offsets: readonly number[]): boolean {
    return offsets.every((offset) => this.shadows(name, offset) === 0);
  }

  isUnused(name: string): boolean {
    return (
      isVariableName(name) &&
      !this.claimed.has(name) &&
      !this.names.topLevel.has(name) &&
      !this.names.globals.has(name)
    );
  }

  /** The first candidate that is unused and can be seen from each offset, or else the first with a number. */
  claim(candidates: readonly string[], offsets: readonly number[] = []): string {
    const fits = (name: string): boolean => this.isUnused(name) && this.isVisible(name, offsets);
    let name = candidates.find(fits);
    for (let number = 2; name === undefined; number++)
      name = [`${candidates[0] ?? 'value'}${number}`].find(fits);
    this.claimed.add(name);
    return name;
  }
}

const withoutExtension = (name: string): string => name.replace(/\.([cm]?[jt]sx?|json)$/, '');

/** What a person would call the value of a module, best first. */
export function namesForModule(specifier: string, from: string): string[] {
  const path = isRelative(specifier)
    ? posix.join(basename(dirname(dirname(from))), basename(dirname(from)), urlToPath(specifier))
    : specifier.replace(/^node:/, '');
  const parts = withoutExtension(path)
    .split('/')
    .filter((part) => /\w/.test(part));
  if (parts.length > 1 && parts.at(-1) === 'index') parts.pop();
  const base = nameFromWords(wordsOf(parts.at(-1) ?? ''));
  const qualified = parts.length > 1 ? nameFromWords(parts.slice(-2).flatMap(wordsOf)) : [];
  if (/^(package|promises|strict)$/.test(base))
    return base === 'package' ? ['packageJson'] : [qualified, base].flat();
  return [
    base,
    specifier.endsWith('.json') ? `${base}Json` : [],
    isRelative(specifier) && specifier.split('/').length === 2 ? [] : qualified,
    `${base}Module`,
  ].flat();
}

/** What a person would call the value that a file exports. */
export function namesForExports(title: string, isClass: boolean): string[] {
  if (/\.config$|^\..*rc$/.test(title)) return ['config', 'settings'];
  const base = nameFromWords(wordsOf(title));
  return isClass
    ? [capitalize(base), `${capitalize(base)}Class`]
    : [base, 'api', `${decapitalize(base)}Exports`];
}
