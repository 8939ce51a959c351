// One jest config, with what it inherits. https://jestjs.io/docs/configuration
import { dirname, extname, join, resolve, sep } from 'node:path';
import { isInside, isRelative, relativePath } from '../../../base/paths.js';
import type { Project } from '../../../project/index.js';
import { type Command, flagValues } from '../../support/commands.js';
import {
  allValues,
  type ConfigPath,
  type ConfigValue,
  entriesOf,
  isKnown,
  itemsOf,
  readConfig,
  stringOf,
  stringsOf,
  valueAt,
} from '../../support/config.js';
import { matchesGlob, matchesGlobs, matchesRegex } from '../patterns.js';

/** A value, and its place in a config file. */
export interface Setting {
  file: string;
  path: ConfigPath;
  value: ConfigValue | undefined;
  /** It comes from a preset among the dependencies. */
  foreign?: boolean;
}

const TEST_MATCH = ['**/__tests__/**/*.[jt]s?(x)', '**/?(*.)+(spec|test).[jt]s?(x)'];
export const TEST_MATCH_OF_30 = TEST_MATCH.map((glob) => glob.replace('[jt]s', '?([cm])[jt]s'));
const EXTENSIONS = ['js', 'jsx', 'ts', 'tsx', 'json', 'node'];
const MAX_LAYERS = 6;

const withSlashes = (path: string): string => path.replaceAll(sep, '/');

/** The configs of the project that one spreads into itself: `{ ...require('./jest.base'), roots }`. */
function basesOf(project: Project, { file, value }: Setting): Setting[] {
  const spreads = value?.kind === 'object' ? value.unknown : value?.kind === 'unknown' ? [value] : [];
  return spreads.flatMap(({ from, args }) => {
    const found =
      from &&
      !args &&
      isRelative(from.specifier) &&
      project.resolver.resolve(from.specifier, file, 'require');
    const root = found && found.kind === 'file' ? readConfig(found.path) : undefined;
    const path = from?.members.filter((member) => member !== 'default') ?? [];
    return root ? { file: root.file, path, value: valueAt(root.root, ...path) } : [];
  });
}

function presetOf(project: Project, name: string, rootDir: string): Setting | undefined {
  const specifier = name.replace('<rootDir>', '.');
  const found = [`${specifier}/jest-preset`, specifier]
    .map((one) => project.resolver.resolve(one, join(rootDir, 'package.json'), 'require'))
    .find(({ kind }) => kind === 'file');
  const config = found?.kind === 'file' ? readConfig(found.path) : undefined;
  return (
    config && {
      file: config.file,
      path: [],
      value: config.root,
      foreign: !project.tree.files.has(config.file),
    }
  );
}

export class JestConfig {
  readonly own: Setting;
  readonly rootDir: string;
  /** The commands that run it. */
  readonly commands: Command[] = [];
  /** Its `projects` run the tests, and it has none of its own. */
  onlyListsProjects = false;
  private readonly major: number;
  /** Its own settings first. */
  private readonly layers: Setting[];

  constructor(project: Project, own: Setting, major: number, rootDir?: string) {
    this.own = own;
    this.major = major;
    this.layers = [own];
    for (const layer of this.layers)
      if (this.layers.length < MAX_LAYERS) this.layers.push(...basesOf(project, layer));
    this.rootDir = resolve(
      dirname(own.file),
      rootDir ?? this.string('rootDir')?.replace('<rootDir>', '.') ?? '.',
    );
    const name = this.string('preset');
    const preset = name && !name.startsWith('ts-jest') ? presetOf(project, name, this.rootDir) : undefined;
    if (preset) this.layers.push(preset);
  }

  setting(key: string): Setting | undefined {
    const layer = this.layers.find(({ value }) => value?.kind === 'object' && value.entries.has(key));
    return layer && { ...layer, path: [...layer.path, key], value: valueAt(layer.value, key) };
  }

  /** Where a setting is changed: where it stands, if that is in the project. */
  placeOf(key: string): Setting {
    const setting = this.setting(key);
    return setting && !setting.foreign
      ? setting
      : { file: this.own.file, path: [...this.own.path, key], value: undefined };
  }

  string(key: string): string | undefined {
    return stringOf(this.setting(key)?.value);
  }

  strings(key: string): string[] | undefined {
    const setting = this.setting(key);
    return setting && stringsOf(setting.value);
  }

  /** The entries of `transform` or `moduleNameMapper`, which jest merges with those of a preset. */
  table(key: string): [pattern: string, entry: Setting][] {
    return this.layers.flatMap((layer) =>
      entriesOf(valueAt(layer.value, key)).map(([pattern, value]): [string, Setting] => [
        pattern,
        { ...layer, path: [...layer.path, key, pattern], value },
      ]),
    );
  }

  /** The packages from which it takes settings that we cannot read, such as `ts-jest` of `...createDefaultPreset()`. */
  helpers(): string[] {
    return this.layers
      .flatMap(({ value }) => allValues(value))
      .flatMap((value) => (value.kind === 'unknown' && value.from ? value.from.specifier : []));
  }

  /** A path in the config as an absolute one. */
  pathOf(written: string): string {
    return resolve(this.rootDir, written.replace(/^<rootDir>\/?/, './'));
  }

  /** The patterns that a command gives in place of the config's. */
  given(key: 'testMatch' | 'testRegex'): string[] {
    return this.commands.flatMap((command) => flagValues(command, `--${key}`)).map(({ value }) => value);
  }

  /** Whether all that decides which files are tests could be read. */
  get knowsTests(): boolean {
    const keys = ['testMatch', 'testRegex', 'moduleFileExtensions'];
    return this.own.value?.kind !== 'unknown' && keys.every((key) => isKnown(this.setting(key)?.value));
  }

  get extensions(): string[] {
    const more = this.major >= 30 ? ['mjs', 'cjs', 'mts', 'cts'] : this.major >= 28 ? ['mjs', 'cjs'] : [];
    return this.strings('moduleFileExtensions') ?? [...EXTENSIONS, ...more];
  }

  /** Regular expressions may be written as such, or as strings. */
  regexes(key: string): string[] {
    return itemsOf(this.setting(key)?.value).flatMap((item) =>
      item.kind === 'scalar' && item.value instanceof RegExp ? item.value.source : (stringOf(item) ?? []),
    );
  }

  matchesGlob(glob: string, path: string): boolean {
    const isRooted = glob.startsWith('<rootDir>/');
    return isRooted
      ? matchesGlob(glob.slice('<rootDir>/'.length), relativePath(this.rootDir, path))
      : matchesGlob(glob, withSlashes(path));
  }

  matchesRegex(pattern: string, path: string): boolean {
    const root = withSlashes(this.rootDir).replace(/[^\w/]/g, '\\$&');
    return matchesRegex(pattern.replace('<rootDir>', root), withSlashes(path));
  }

  /** Whether the file is within `roots`, and not ignored. */
  sees(path: string): boolean {
    const roots = this.strings('roots') ?? [];
    const isWithin = (roots.length > 0 ? roots : ['.']).some((root) => isInside(this.pathOf(root), path));
    const ignored = [...this.regexes('testPathIgnorePatterns'), ...this.regexes('modulePathIgnorePatterns')];
    return isWithin && !ignored.some((pattern) => this.matchesRegex(pattern, path));
  }

  /** Whether the config's own patterns match. */
  matches(path: string): boolean {
    const regexes = this.regexes('testRegex');
    if (regexes.length > 0) return regexes.some((pattern) => this.matchesRegex(pattern, path));
    const own = this.strings('testMatch') ?? [];
    const globs = own.length > 0 ? own : this.major >= 30 ? TEST_MATCH_OF_30 : TEST_MATCH;
    return matchesGlobs(globs, (glob) => this.matchesGlob(glob, path));
  }

  matchesGiven(path: string): boolean {
    return (
      this.given('testMatch').some((glob) => this.matchesGlob(glob, path)) ||
      this.given('testRegex').some((pattern) => this.matchesRegex(pattern, path))
    );
  }

  /** Whether jest would run the file as a test. */
  finds(path: string): boolean {
    const isCrawled = this.extensions.includes(extname(path).slice(1));
    return (
      !this.onlyListsProjects &&
      isCrawled &&
      (this.matches(path) || this.matchesGiven(path)) &&
      this.sees(path)
    );
  }

  /** The path that `moduleNameMapper` gives for a specifier, and the pattern that matched. */
  mapped(specifier: string): { path: string; pattern: string } | undefined {
    const [pattern, entry] =
      this.table('moduleNameMapper').find(([key]) => matchesRegex(key, specifier)) ?? [];
    const [to] = stringsOf(entry?.value);
    if (pattern === undefined || to === undefined) return undefined;
    const groups = new RegExp(pattern).exec(specifier);
    const path = to.replace(/\$(\d+)/g, (_, index: string) => groups?.[Number(index)] ?? '');
    return { pattern, path: path.startsWith('<rootDir>') ? this.pathOf(path) : path };
  }
}
