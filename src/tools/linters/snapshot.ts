// The project's configs at one moment: before the run, or with the edits that are planned so far.
import { existsSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { ancestors, childOf, isInside, isRelative, spelledPath } from '../../base/paths.js';
import type { Renames, TextOf } from '../../plan/plan.js';
import { parseJson, readText } from '../../project/disk.js';
import type { Project } from '../../project/index.js';
import type { Manifest, Package } from '../../project/packages.js';
import { type Config, type ConfigValue, parseConfig, type Unknown, valueAt } from '../support/config.js';

export type Table = Record<string, unknown>;

/** A value from a package that is not read, such as `plugin.configs.recommended`. */
export class Foreign {
  constructor(
    readonly specifier: string,
    readonly members: readonly string[],
    readonly args: readonly unknown[],
  ) {}
}

/** The key under which a table lists what is spread into it and is foreign. */
export const SPREADS = '...';

export const tableOf = (value: unknown): Table =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Foreign)
    ? (value as Table)
    : {};

export const listOf = (value: unknown): unknown[] => (value === undefined ? [] : [value].flat());

export const textsOf = (value: unknown): string[] => listOf(value).filter((item) => typeof item === 'string');

/** A config, or the part of one that lies under a key. */
export interface Found {
  file: string;
  path: readonly string[];
  value: ConfigValue;
  data: unknown;
}

/** Shared configs are mostly data. A plugin is a program, of which only the configs that are asked for are read. */
const isSharedConfig = (specifier: string): boolean => isRelative(specifier) || /config/.test(specifier);

/** Most configs are the same in all snapshots of a project. */
const parsed = new WeakMap<Project, Map<string, Config | undefined>>();

export class Snapshot {
  private readonly data = new Map<string, unknown>();
  private readonly manifests = new Map<Package, Manifest>();
  private readonly oldPaths: ReadonlyMap<string, string>;
  private top?: string;

  /** Files go by the paths that they have before the run. */
  constructor(
    readonly project: Project,
    readonly textOf: TextOf = readText,
    renames: Renames = new Map(),
  ) {
    this.oldPaths = new Map([...renames].map(([path, { to }]) => [to, path]));
  }

  /** The folder above, while that lies within the project or its git repository. */
  parentOf(folder: string): string | undefined {
    const { root } = this.project;
    this.top ??= [...ancestors(root)].find((at) => existsSync(childOf(at, '.git'))) ?? root;
    return folder !== this.top && isInside(this.top, folder) ? dirname(folder) : undefined;
  }

  textIn(folder: string, name: string): string | undefined {
    const file = childOf(folder, name);
    return this.exists(file) ? this.textOf(file) : undefined;
  }

  manifestOf(owner: Package): Manifest {
    return getOrCreate(this.manifests, owner, () => tableOf(parseJson(this.textOf(owner.file))));
  }

  /** The first of the named configs that the folder has. `package.json#key` is that key. */
  findIn(folder: string, names: readonly string[]): Found | undefined {
    for (const [name = '', ...path] of names.map((each) => each.split('#'))) {
      const file = childOf(folder, name);
      const found = this.exists(file) ? this.open(file, path) : undefined;
      if (found) return found;
    }
    return undefined;
  }

  open(file: string, path: readonly string[] = []): Found | undefined {
    const value = valueAt(this.parse(file)?.root, ...path);
    if (!value) return undefined;
    const key = [file, ...path].join('#');
    if (!this.data.has(key)) {
      // Configs that import each other find nothing here.
      this.data.set(key, undefined);
      this.data.set(key, this.plain(value, file));
    }
    return { file, path, value, data: this.data.get(key) };
  }

  /** The config that `specifier` names in the file `from`. */
  follow(specifier: string, from: string): Found | undefined {
    const file = this.locate(specifier, from);
    return file === undefined ? undefined : this.open(file);
  }

  /** One member of a module, such as `configs.recommended` of a plugin. The files of its other members are not read. */
  followTo(
    keys: readonly string[],
    specifier: string,
    from: string,
    seen = new Set<string>(),
  ): Found | undefined {
    const file = this.locate(specifier, from);
    if (file === undefined || seen.has(file)) return undefined;
    seen.add(file);
    for (let depth = 0; depth <= keys.length; depth++) {
      const value = valueAt(this.parse(file)?.root, ...keys.slice(0, depth));
      const origin = value?.kind === 'unknown' && !value.args ? value.from : undefined;
      if (origin)
        return this.followTo([...origin.members, ...keys.slice(depth)], origin.specifier, file, seen);
    }
    return this.open(file, keys);
  }

  private locate(specifier: string, from: string): string | undefined {
    const isPath = isRelative(specifier) || isAbsolute(specifier);
    const spelled = isPath ? spelledPath(from, specifier) : '';
    const known = this.project.tree.files.has(spelled) ? spelled : this.oldPaths.get(spelled);
    if (known) return known;
    const resolution = this.project.resolver.resolve(specifier, from, 'require');
    return resolution.kind === 'file' ? resolution.path : undefined;
  }

  private exists(file: string): boolean {
    const { root, tree } = this.project;
    const isListed = isInside(root, file) && !file.includes('node_modules', root.length);
    return isListed ? tree.files.has(file) : existsSync(file);
  }

  private parse(file: string): Config | undefined {
    const known = parsed.get(this.project) ?? new Map<string, Config | undefined>();
    parsed.set(this.project, known);
    const text = this.textOf(file) ?? '';
    return getOrCreate(known, `${file}\0${text}`, () => parseConfig(text, file));
  }

  /** The value as data, with the configs that it imports in their places. */
  private plain(value: ConfigValue, file: string): unknown {
    if (value.kind === 'scalar') return value.value;
    if (value.kind === 'list') return value.items.map((item) => this.plain(item, file));
    if (value.kind === 'unknown') return this.imported(value, file);
    const spreads = value.unknown.map((spread) => this.imported(spread, file));
    const own = [...value.entries].map(([key, entry]) => [key, this.plain(entry.value, file)]);
    const foreign = spreads.filter((spread) => spread instanceof Foreign);
    const table: Table = Object.assign({}, ...spreads.map(tableOf), Object.fromEntries(own));
    return foreign.length > 0 ? { ...table, [SPREADS]: foreign } : table;
  }

  private imported({ from, args, alternatives: [first] = [] }: Unknown, file: string): unknown {
    // Of `ci ? 'error' : 'off'`, the first is the stricter as a rule.
    if (!from) return first && this.plain(first, file);
    const { specifier, members } = from;
    const whole = !args && isSharedConfig(specifier) ? this.follow(specifier, file)?.data : undefined;
    const member = members.reduce((at, key) => tableOf(at)[key], whole);
    return member ?? new Foreign(specifier, members, args?.map((arg) => this.plain(arg, file)) ?? []);
  }
}
