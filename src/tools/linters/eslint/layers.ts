// Both of ESLint's config systems come down to layers of settings, of which a later one overrules an earlier one.
import type { ConfigPath } from '../../support/config.js';
import type { Matcher } from '../patterns.js';
import { Foreign, listOf, SPREADS, type Table, tableOf } from '../snapshot.js';

export type Dialect = 'eslintrc' | 'flat';

/** `parserOptions.…` is a flat config's second place for these two, which some parsers prefer. */
export type Key =
  | 'parser'
  | 'ecmaVersion'
  | 'sourceType'
  | `parserOptions.${'ecmaVersion' | 'sourceType'}`
  | `${'rules' | 'globals' | 'env' | 'settings'}.${string}`;

export type Settings = ReadonlyMap<Key, unknown>;

/** A config file of the project. */
export interface OwnConfig {
  file: string;
  /** Where the config begins in the file: under a key of package.json, or at its top. */
  path: ConfigPath;
  /** What its patterns are relative to. */
  folder: string;
  dialect: Dialect;
}

/** An object in a config of the project: the top of an eslintrc, one of its overrides, or an item of a flat config. */
export interface Section {
  config: OwnConfig;
  path: ConfigPath;
}

export interface Layer {
  /** Absent if it applies to every file. */
  applies?: Matcher;
  settings: Settings;
  /** The section that holds or extends it, and so can overrule it. */
  section?: Section;
  /** The file that holds it, or that names the preset which it stands for. */
  file?: string;
  /** It stands for a shared config that could not be read. */
  isOpaque?: boolean;
}

/** How a linter treats the files of the project. Paths are absolute. */
export interface Linting {
  /** The layers that may apply to the files of a folder. */
  layersIn(folder: string): readonly Layer[];
  /** The config that has the last word on the files of a folder. */
  configOf(folder: string): OwnConfig | undefined;
  /** Where a setting goes that no layer has. */
  homeOf(folder: string): Section | undefined;
  ignores: Matcher;
}

export const both = (outer: Matcher | undefined, inner: Matcher | undefined): Matcher | undefined =>
  outer && inner ? (file) => outer(file) && inner(file) : (outer ?? inner);

/** The same layers with nothing but their rules. */
export const onlyRules = (layers: readonly Layer[]): Layer[] =>
  layers.map((layer) => ({
    ...layer,
    isOpaque: false,
    settings: new Map([...layer.settings].filter(([key]) => key.startsWith('rules.'))),
  }));

export function pathOf(key: Key, dialect: Dialect): string[] {
  const [group = '', name] = key.split(/\.(.*)/);
  const path = name === undefined ? [group] : [group, name];
  if (group === 'rules' || group === 'settings') return path;
  if (dialect === 'flat') return ['languageOptions', ...path];
  return key === 'ecmaVersion' || key === 'sourceType' ? ['parserOptions', key] : path;
}

/** `globals.node`, of the package `globals`, is what `env.node` was. */
function environmentsIn(globals: unknown): Table {
  const sets = [globals, ...listOf(tableOf(globals)[SPREADS])].filter((set) => set instanceof Foreign);
  return Object.fromEntries(sets.map(({ members }) => [members.at(-1), true]));
}

function parserName(parser: unknown): unknown {
  return parser instanceof Foreign ? parser.specifier : parser;
}

/** The settings that an object of either dialect holds itself. */
export function settingsIn(object: Table): Settings {
  const language = tableOf(object.languageOptions);
  const [options, flatOptions] = [tableOf(object.parserOptions), tableOf(language.parserOptions)];
  const globals = language.globals ?? object.globals;
  const settings = new Map<Key, unknown>([
    // The parser of Vue's files hands the scripts on to another.
    ['parser', parserName(options.parser ?? flatOptions.parser ?? language.parser ?? object.parser)],
    ['ecmaVersion', language.ecmaVersion ?? options.ecmaVersion],
    ['sourceType', language.sourceType ?? options.sourceType],
    ['parserOptions.ecmaVersion', flatOptions.ecmaVersion],
    ['parserOptions.sourceType', flatOptions.sourceType],
  ]);
  const groups = {
    rules: object.rules,
    settings: object.settings,
    globals,
    env: object.env ?? environmentsIn(globals),
  };
  for (const [group, table] of Object.entries(groups))
    for (const [name, value] of Object.entries(tableOf(table)))
      settings.set(`${group}.${name}` as Key, value);
  return new Map([...settings].filter(([, value]) => value !== undefined));
}
