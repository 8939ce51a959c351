// The settings that a file ends with, once all layers are laid over each other.
import { dirname } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { listOf } from '../snapshot.js';
import type { Dialect, Key, Layer, Linting } from './layers.js';

export interface Rule {
  /** With its plugin's prefix, as the config has it. */
  name: string;
  severity: unknown;
  options: unknown[];
}

/** Forks of a plugin have its rules under another prefix. */
const PREFIXES: Record<string, string[]> = {
  import: ['import/', 'import-x/'],
  n: ['n/', 'node/'],
  '': ['', '@stylistic/', '@stylistic/js/', 'style/'],
};

/** `6` is 2015. */
const yearOfVersion = (version: unknown): number =>
  version === 'latest' ? Infinity : Number(version) + (Number(version) < 2009 ? 2009 : 0);

export class Effective {
  private readonly values = new Map<Key, unknown>();

  constructor(
    readonly dialect: Dialect,
    readonly layers: readonly Layer[],
  ) {
    for (const { settings } of layers) {
      for (const [key, value] of settings) {
        // A rule that is given only a severity keeps its options.
        const isSeverity = key.startsWith('rules.') && listOf(value).length === 1;
        const options = isSeverity ? listOf(this.values.get(key)).slice(1) : [];
        this.values.set(key, options.length > 0 ? [...listOf(value), ...options] : value);
      }
    }
  }

  get(key: Key): unknown {
    return this.values.get(key);
  }

  /** Whether a config that could not be read may overrule the setting. */
  isUncertain(key: Key): boolean {
    return this.layers.findLast(({ settings, isOpaque }) => isOpaque || settings.has(key))?.isOpaque === true;
  }

  /** The rule, if it is on. */
  rule(name: string): Rule | undefined {
    const [, plugin = '', bare = ''] = /^(?:(import|n)\/)?(.*)$/.exec(name) ?? [];
    for (const prefix of PREFIXES[plugin] ?? []) {
      const [severity = 'off', ...options] = listOf(this.get(`rules.${prefix}${bare}`));
      if (severity !== 'off' && severity !== 0) return { name: prefix + bare, severity, options };
    }
    return undefined;
  }

  /** The years that environments such as `es2021` stand for. */
  environmentYears(): number[] {
    return [...this.values].flatMap(([key, isOn]) =>
      isOn && /^env\.es\d+$/.test(key) ? yearOfVersion(key.slice('env.es'.length)) : [],
    );
  }

  /** The standard that the parser is told to read. Of several environments any may win, so the oldest counts. */
  get year(): number {
    const version = this.get('parserOptions.ecmaVersion') ?? this.get('ecmaVersion');
    if (version !== undefined) return yearOfVersion(version);
    if (this.dialect === 'flat') return Infinity;
    const years = this.environmentYears();
    return years.length > 0 ? Math.min(...years) : yearOfVersion(5);
  }

  sourceTypeOf(file: string): unknown {
    const byDefault = this.dialect === 'eslintrc' ? 'script' : /\.c[jt]s$/.test(file) ? 'commonjs' : 'module';
    return this.get('sourceType') ?? byDefault;
  }
}

/** Gives the settings of a file. Files to which the same layers apply get the same object. */
export function settingsUnder(linting: Linting): (file: string) => Effective {
  const ids = new Map<Layer, number>();
  const known = new Map<string, Effective>();
  return (file) => {
    const folder = dirname(file);
    const layers = linting.layersIn(folder).filter(({ applies }) => applies?.(file) ?? true);
    const id = layers.map((layer) => getOrCreate(ids, layer, () => ids.size)).join();
    return getOrCreate(
      known,
      id,
      () => new Effective(linting.configOf(folder)?.dialect ?? 'eslintrc', layers),
    );
  };
}
