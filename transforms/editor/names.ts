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
  private readonly avoidsShadows: boolean;
  private readonly claimed = new Set<string>();
  /** The inner scopes that declare each name. */
  private readonly declaring = new Map<string, Range[]>();

  /** `avoidsShadows`: a lint rule rejects an inner variable that has the name of an outer one. */
  constructor(names: Names, avoidsShadows = false) {
    this.names = names;
    this.avoidsShadows = avoidsShadows;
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
    const isUnique = (name: string): boolean => fits(name) && !this.names.innerNames.includes(` ${name} `);
    let name = (this.avoidsShadows ? candidates.find(isUnique) : undefined) ?? candidates.find(fits);
    for (let number = 2; name === undefined; number++)
      name = [`${candidates[0] ?? 'value'}${number}`].find(fits);
    this.claimed.add(name);
    return name;
  }
}

/** A made-up variable must not hide one of these, even in a file that does not use it today. */
const WELL_KNOWN =
  /^(Array|BigInt|Boolean|Buffer|Date|Error|Function|JSON|Map|Math|Number|Object|Promise|Proxy|RegExp|Set|String|Symbol|URL|globalThis)$/;

export const isInventable = (name: string): boolean => isVariableName(name) && !WELL_KNOWN.test(name);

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
  if (/(^|\/)package(\.json)?$/.test(specifier)) return ['packageJson'];
  if (/^(promises|strict)$/.test(base)) return [qualified, base].flat();
  return [
    base,
    specifier.endsWith('.json') ? `${base}Json` : [],
    isRelative(specifier) && specifier.split('/').length <= 2 ? [] : qualified,
    `${base}Module`,
  ]
    .flat()
    .filter(isInventable);
}

/** What a person would call the value that a file exports. */
export function namesForExports(title: string, isClass: boolean): string[] {
  if (/\.config$|^\..*rc$/.test(title)) return ['config', 'settings'];
  const base = nameFromWords(wordsOf(title));
  const names = isClass
    ? [capitalize(base), `${capitalize(base)}Class`]
    : [base, 'api', `${decapitalize(base)}Exports`];
  return names.filter(isInventable);
}
