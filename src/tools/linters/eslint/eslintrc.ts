// Reads `.eslintrc` files: https://eslint.org/docs/v8.x/use/configure/configuration-files
import { basename, dirname, isAbsolute } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { isInside, isRelative } from '../../../base/paths.js';
import { globMatcher, ignoreMatcher, type Matcher } from '../patterns.js';
import { type Found, listOf, type Snapshot, type Table, tableOf, textsOf } from '../snapshot.js';
import {
  both,
  type Layer,
  type Linting,
  onlyRules,
  type OwnConfig,
  type Section,
  settingsIn,
} from './layers.js';
import { NO_UNDEF, pluginPreset, sharedPreset } from './presets.js';

/** In the order in which ESLint tries them. */
export const ESLINTRC_NAMES = [
  ...['.js', '.cjs', '.yaml', '.yml', '.json', ''].map((extension) => `.eslintrc${extension}`),
  'package.json#eslintConfig',
];

/** Where a config is met. */
export interface Place {
  snapshot: Snapshot;
  /** The config of the project that leads here. */
  config: OwnConfig;
  /** The files from that one to this, which is the last. */
  files: readonly string[];
  section?: Section;
  applies?: Matcher;
}

export const isTyped = ({ snapshot, config }: Place): boolean =>
  snapshot.manifestOf(snapshot.project.packages.ownerOf(config.file)).type === 'module';

/** The config `airbnb` is `eslint-config-airbnb`, and the plugin `@scope` is `@scope/eslint-plugin`. */
export function packageNamed(name: string, kind: 'config' | 'plugin'): string {
  const prefix = `eslint-${kind}`;
  if (isRelative(name) || isAbsolute(name) || name.includes(prefix)) return name;
  const [, scope, rest] = /^(@[^/]+)(?:\/(.*))?$/.exec(name) ?? [];
  return scope ? `${scope}/${prefix}${rest ? `-${rest}` : ''}` : `${prefix}-${name}`;
}

/** The rules of a config that an installed plugin holds as data. `read` gives its layers, in the caller's dialect. */
export function installedPluginLayers<Where extends Place>(
  specifier: string,
  keys: readonly string[],
  place: Where,
  read: (data: unknown, place: Where) => Layer[],
): Layer[] {
  const found = place.snapshot.followTo(keys, specifier, place.files.at(-1) ?? '');
  const label = [specifier, ...keys].join('#');
  if (!found || place.files.includes(label)) return [];
  return onlyRules(read(found.data, { ...place, files: [...place.files, label, found.file] }));
}

/** `plugin:NAME/CONFIG` */
function pluginLayers(plugin: string, config: string, place: Place): Layer[] {
  const preset = pluginPreset(plugin, config, isTyped(place));
  if (preset) return eslintrcLayers(preset, place);
  return installedPluginLayers(packageNamed(plugin, 'plugin'), ['configs', config], place, (data, inner) =>
    eslintrcLayers(tableOf(data), inner),
  );
}

function presetNamed(name: string): Table | undefined {
  if (name.startsWith('eslint:')) return NO_UNDEF;
  // This one is a program that only turns rules off.
  return /^(eslint-config-)?prettier/.test(name) ? sharedPreset('prettier') : undefined;
}

/** The layers of what `extends` names. */
export function extendedLayers(name: unknown, place: Place): Layer[] {
  const opaque: Layer = {
    settings: new Map(),
    isOpaque: true,
    applies: place.applies,
    section: place.section,
  };
  if (typeof name !== 'string') return [opaque];
  const [, plugin, config = ''] = /^plugin:(.+)\/([^/]+)$/.exec(name) ?? [];
  if (plugin !== undefined) return pluginLayers(plugin, config, place);
  const preset = presetNamed(name);
  if (preset) return eslintrcLayers(preset, place);
  const found = place.snapshot.follow(packageNamed(name, 'config'), place.files.at(-1) ?? '');
  if (found && place.files.includes(found.file)) return [];
  if (found && tableOf(found.data) === found.data)
    return eslintrcLayers(tableOf(found.data), { ...place, files: [...place.files, found.file] });
  const known = sharedPreset(name.replace(/^eslint-config-/, ''));
  return known ? eslintrcLayers(known, place) : [opaque];
}

export const overrideMatcher = (folder: string, patterns: readonly string[]): Matcher =>
  globMatcher(folder, patterns, { anyDepth: true });

/** `isOwn` says that `object` is the section of `place` itself, so that its overrides are sections too. */
export function eslintrcLayers(object: Table, place: Place, isOwn = false): Layer[] {
  const { section, applies, config } = place;
  const overrides = listOf(object.overrides).flatMap((each, index) => {
    const override = tableOf(each);
    const includes = overrideMatcher(config.folder, textsOf(override.files));
    const excludes = overrideMatcher(config.folder, textsOf(override.excludedFiles));
    const inner: Place = {
      ...place,
      applies: both(applies, (file) => includes(file) && !excludes(file)),
      section: isOwn && section ? { config, path: [...section.path, 'overrides', index] } : section,
    };
    return eslintrcLayers(override, inner, isOwn);
  });
  return [
    ...listOf(object.extends).flatMap((name) => extendedLayers(name, place)),
    { settings: settingsIn(object), applies, section, file: place.files.at(-1) },
    ...overrides,
  ];
}

export interface ReadConfig {
  config: OwnConfig;
  layers: Layer[];
  ignores: Matcher;
  isRoot: boolean;
}

function readEslintrc(snapshot: Snapshot, { file, path, data }: Found, folder = dirname(file)): ReadConfig {
  const config: OwnConfig = { file, path, folder, dialect: 'eslintrc' };
  const object = tableOf(data);
  const layers = eslintrcLayers(object, { snapshot, config, files: [file], section: { config, path } }, true);
  // module.exports = require('shared-config');
  if (object !== data) layers.push({ settings: new Map(), isOpaque: true });
  return {
    config,
    layers,
    ignores: ignoreMatcher(folder, textsOf(object.ignorePatterns)),
    isRoot: object.root === true,
  };
}

/** ESLint skips files and folders whose names begin with a dot, but for its own configs. */
const hiddenMatcher = (folder: string): Matcher => {
  const isHidden = ignoreMatcher(folder, ['.*']);
  return (file) => isHidden(file) && !basename(file).startsWith('.eslintrc.');
};

/** `named` is the config that the command line names. It overrules those that ESLint finds. */
export function eslintrcLinting(
  snapshot: Snapshot,
  ignoreLines: readonly string[],
  top: string,
  named?: Found,
): Linting {
  const given = named ? [readEslintrc(snapshot, named, top)] : [];
  const chains = new Map<string, ReadConfig[]>();
  /** Outermost first. */
  const foundFrom = (folder: string): ReadConfig[] =>
    getOrCreate(chains, folder, () => {
      const found = snapshot.findIn(folder, ESLINTRC_NAMES);
      const own = found && found.file !== named?.file ? [readEslintrc(snapshot, found)] : [];
      const parent = own[0]?.isRoot ? undefined : snapshot.parentOf(folder);
      return parent === undefined ? own : [...foundFrom(parent), ...own];
    });
  const chainOf = (folder: string): ReadConfig[] => [...foundFrom(folder), ...given];
  const isIgnored = [hiddenMatcher(top), ignoreMatcher(top, ignoreLines)];
  return {
    layersIn: (folder) => chainOf(folder).flatMap(({ layers }) => layers),
    configOf: (folder) => chainOf(folder).at(-1)?.config,
    homeOf(folder) {
      const config = chainOf(folder).find(({ config }) =>
        isInside(snapshot.project.root, config.file),
      )?.config;
      return config && { config, path: config.path };
    },
    ignores: (file) =>
      [...isIgnored, ...chainOf(dirname(file)).map(({ ignores }) => ignores)].some((ignores) =>
        ignores(file),
      ),
  };
}
