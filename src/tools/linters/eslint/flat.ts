// Reads `eslint.config.js`: https://eslint.org/docs/latest/use/configure/configuration-files
import { dirname } from 'node:path';
import { getOrCreate } from '../../../base/collections.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import { itemsOf } from '../../support/config.js';
import { excludeMatcher, globMatcher, type Matcher } from '../patterns.js';
import {
  Foreign,
  type Found,
  listOf,
  type Snapshot,
  SPREADS,
  type Table,
  tableOf,
  textsOf,
} from '../snapshot.js';
import {
  eslintrcLayers,
  extendedLayers,
  installedPluginLayers,
  isTyped,
  packageNamed,
  type Place,
} from './eslintrc.js';
import { both, type Layer, type Linting, onlyRules, type OwnConfig, settingsIn } from './layers.js';
import { NO_UNDEF, on, pluginPreset, sharedPreset, standardPreset } from './presets.js';

export const FLAT_NAMES = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map(
  (extension) => `eslint.config.${extension}`,
);

interface FlatPlace extends Place {
  /** Collects the patterns of the files that are not linted at all. */
  ignored: string[];
}

/** `n` of `eslint-plugin-n`. */
function pluginIn(specifier: string): string | undefined {
  if (/^@?typescript-eslint($|\/eslint-plugin)/.test(specifier)) return '@typescript-eslint';
  return /^eslint-plugin-([^/]+)/.exec(specifier)?.[1] ?? /^(@[^/]+)\/eslint-plugin/.exec(specifier)?.[1];
}

const flatName = (name: string): string => name.replace(/^(flat\/)?/, 'flat/');

/** https://github.com/neostandard/neostandard#configuration-options */
function neostandardLayers(options: Table, place: FlatPlace): Layer[] {
  place.ignored.push(...textsOf(options.ignores));
  const preset = standardPreset(2022, options.semi === true);
  const { 'import/first': first, ...rules } = tableOf(preset.rules);
  const { packages } = place.snapshot.project;
  const hasImportRules = isAmong(
    versionInUse(packages, 'neostandard', packages.ownerOf(place.config.file))?.version,
    '^0.12',
  );
  return eslintrcLayers(
    {
      ...preset,
      rules: {
        ...(options.noStyle ? on('no-undef') : rules),
        'import-x/first': hasImportRules ? first : undefined,
      },
      overrides: options.ts ? { files: ['*.ts', '*.tsx'], parser: '@typescript-eslint/parser' } : [],
    },
    place,
  );
}

/** `keys` lead from the plugin to one of its configs, such as `configs.recommended`. */
function pluginLayers(plugin: string, specifier: string, keys: readonly string[], place: FlatPlace): Layer[] {
  const preset = pluginPreset(plugin, flatName(keys.at(-1) ?? ''), isTyped(place));
  return preset ? eslintrcLayers(preset, place) : installedPluginLayers(specifier, keys, place, flatLayers);
}

function foreignLayers({ specifier, members, args }: Foreign, place: FlatPlace): Layer[] {
  const [name = '', first] = [members.at(-1), args[0]];
  const plugin = pluginIn(specifier);
  if (plugin) return pluginLayers(plugin, specifier, members, place);
  if (specifier === '@eslint/js') return eslintrcLayers(NO_UNDEF, place);
  if (name === 'globalIgnores') place.ignored.push(...textsOf(first));
  if (specifier === 'neostandard') return neostandardLayers(tableOf(first), place);
  // compat.extends('airbnb-base'), compat.config({ … })
  if (members.includes('FlatCompat'))
    return name === 'extends'
      ? args.flatMap((each) => extendedLayers(each, place))
      : eslintrcLayers(tableOf(first), place);
  // fixupConfigRules([…]) and its like give back what they are given.
  if (/^(@eslint\/|eslint\/)/.test(specifier)) return name.startsWith('fixup') ? flatLayers(args, place) : [];
  const known = sharedPreset(specifier.replace(/^eslint-config-/, ''));
  return known ? eslintrcLayers(known, place) : extendedLayers(undefined, place);
}

/** A list within `files` holds patterns that must all match. */
function filesMatcher(folder: string, files: unknown): Matcher {
  const options = listOf(files).map((each) => textsOf(each).map((pattern) => globMatcher(folder, [pattern])));
  return (file) => options.some((all) => all.every((matches) => matches(file)));
}

function objectLayers(object: Table, outer: FlatPlace): Layer[] {
  const { folder } = outer.config;
  if (Object.keys(object).every((key) => key === 'ignores' || key === 'name')) {
    outer.ignored.push(...textsOf(object.ignores));
    return [];
  }
  const excludes = object.ignores === undefined ? undefined : excludeMatcher(folder, textsOf(object.ignores));
  const includes = object.files === undefined ? undefined : filesMatcher(folder, object.files);
  const applies = both(outer.applies, both(includes, excludes && ((file) => !excludes(file))));
  const place = { ...outer, applies };
  // rules: { ...plugin.configs.recommended.rules }
  const borrowed = listOf(tableOf(object.rules)[SPREADS])
    .filter((rules) => rules instanceof Foreign)
    .flatMap(({ specifier, members }) =>
      foreignLayers(new Foreign(specifier, members.slice(0, -1), []), place),
    );
  return [
    ...flatLayers([object.extends ?? [], object[SPREADS] ?? []], place),
    ...onlyRules(borrowed),
    { settings: settingsIn(object), applies, section: place.section },
  ];
}

function flatLayers(item: unknown, place: FlatPlace): Layer[] {
  if (Array.isArray(item)) return item.flatMap((each) => flatLayers(each, place));
  if (item instanceof Foreign) return foreignLayers(item, place);
  if (item === undefined) return extendedLayers(item, place);
  if (typeof item !== 'string') return objectLayers(tableOf(item), place);
  // extends: ['n/flat/recommended']
  const [plugin = '', name = ''] = item.split(/\/(.*)/);
  if (plugin === 'js') return eslintrcLayers(NO_UNDEF, place);
  return pluginLayers(plugin, packageNamed(plugin, 'plugin'), ['configs', name], place);
}

export interface FlatConfig {
  config: OwnConfig;
  layers: Layer[];
  ignores: Matcher;
}

export function readFlat(
  snapshot: Snapshot,
  { file, path, value, data }: Found,
  folder = dirname(file),
): FlatConfig {
  const config: OwnConfig = { file, path, folder, dialect: 'flat' };
  const ignored: string[] = [];
  const isList = value.kind === 'list';
  const layers = itemsOf(value).flatMap((item, index) => {
    const section = item.kind === 'object' ? { config, path: isList ? [...path, index] : path } : undefined;
    return flatLayers(isList ? (data as unknown[])[index] : data, {
      snapshot,
      config,
      files: [file],
      section,
      ignored,
    });
  });
  return { config, layers, ignores: excludeMatcher(folder, ignored) };
}

/** `named` is the config that the command line names. `top` is the folder in which that runs. */
export function flatLinting(snapshot: Snapshot, top: string, named?: Found): Linting {
  const given = named && readFlat(snapshot, named, top);
  const nearest = new Map<string, FlatConfig | undefined>();
  const nearestTo = (folder: string): FlatConfig | undefined =>
    given ??
    getOrCreate(nearest, folder, () => {
      const found = snapshot.findIn(folder, FLAT_NAMES);
      if (found) return readFlat(snapshot, found);
      const parent = snapshot.parentOf(folder);
      return parent === undefined ? undefined : nearestTo(parent);
    });
  return {
    layersIn: (folder) => nearestTo(folder)?.layers ?? [],
    configOf: (folder) => nearestTo(folder)?.config,
    homeOf: () => undefined,
    ignores: (file) => nearestTo(dirname(file))?.ignores(file) ?? false,
  };
}
