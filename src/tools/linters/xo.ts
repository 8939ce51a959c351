import { join } from 'node:path';
import type { Style } from '../../analyze/facts.js';
import { isInside } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { Project } from '../../project/index.js';
import { isAmong } from '../../project/versions.js';
import { allCommands } from '../support/commands.js';
import type { Setup, Tool } from '../tool.js';
import { argumentsMatcher, flagsOf } from './arguments.js';
import { configFile, requiringReaders } from './cosmiconfig.js';
import { editorStyles } from './editorconfig.js';
import { eslintrcLayers, type Place } from './eslint/eslintrc.js';
import { readFlat } from './eslint/flat.js';
import type { Layer, Linting, OwnConfig } from './eslint/layers.js';
import { engineWithin, type Linter, readersOf } from './eslint/linter.js';
import { on, sharedPreset } from './eslint/presets.js';
import { reviewFor } from './eslint/review.js';
import { styleReaders } from './formatter.js';
import { excludeMatcher } from './patterns.js';
import { prettierLimit, prettierOptions, prettierStyle } from './prettier.js';
import { followsPatternsIn } from './renames.js';
import { type Found, listOf, Snapshot, type Table, tableOf, textsOf } from './snapshot.js';

const CONFIG_NAMES = [
  'package.json#xo',
  ...['', '.json', '.js', '.cjs'].map((extension) => `.xo-config${extension}`),
  ...['js', 'cjs', 'mjs', 'ts'].map((extension) => `xo.config.${extension}`),
];
const LOADING = { name: /^(\.xo-config|xo\.config)\.js$/, findsRenamed: '0.40', imports: '1' };
const VALUED_FLAGS = '--env --global --ignore --plugin --extend --extension --node-version';
const SKIPPED = [
  '**/bower_components',
  'flow-typed',
  'coverage',
  'tmp',
  'temp',
  '**/*.min.js',
  'vendor',
  'dist',
  '**/.*',
];

/** The ESLint within each range of versions. */
const ENGINES: [versions: string, eslint: string][] = [
  ['<0.25', '5.16.0'],
  ['<0.31', '6.8.0'],
  ['<0.46', '7.32.0'],
  ['<1', '8.57.0'],
];

/** What the rules of its plugins say, where xo is not installed. By 0.38 it had turned to asking for extensions. */
function knownPluginRules(version: string | undefined): Table {
  const common = on(
    'import/no-mutable-exports',
    'import/no-named-as-default',
    'import/no-named-as-default-member',
    'import/no-extraneous-dependencies',
  );
  if (isAmong(version, '<0.38')) {
    return {
      ...common,
      'import/extensions': ['error', { js: 'never', jsx: 'never', json: 'always' }],
      'import/no-useless-path-segments': ['error', { noUselessIndex: true }],
    };
  }
  return {
    ...common,
    ...on('import/no-cycle', 'import/no-anonymous-default-export'),
    'import/extensions': ['error', 'always', { ignorePackages: true }],
    [`${nodePlugin(version)}/prefer-global/process`]: [
      'error',
      isAmong(version, '<0.44') ? 'always' : 'never',
    ],
  };
}

const nodePlugin = (version: string | undefined): string => (isAmong(version, '<0.50') ? 'node' : 'n');

function pluginRules(snapshot: Snapshot, { version, package: { folder } }: Setup): Table {
  const home = snapshot.project.packages.installed('xo', folder)?.folder;
  const installed = home && snapshot.findIn(join(home, 'config'), ['plugins.cjs', 'plugins.js']);
  const ofUnicorn = isAmong(version, '<0.40')
    ? on('unicorn/import-index')
    : on('unicorn/prefer-node-protocol', 'unicorn/prefer-export-from');
  return {
    ...ofUnicorn,
    ...(installed ? tableOf(tableOf(installed.data).rules) : knownPluginRules(version)),
  };
}

/** The rules that xo has of its own, given its options. */
function presetOf(snapshot: Snapshot, setup: Setup, options: Table): Table {
  const { version, package: owner } = setup;
  const layout = {
    quotes: ['error', 'single'],
    semi: ['error', options.semicolon === false ? 'never' : 'always'],
    indent: ['error', options.space === true ? 2 : options.space || 'tab'],
    'object-curly-spacing': ['error', 'never'],
    'comma-dangle': ['error', isAmong(version, '<0.43') ? 'never' : 'always-multiline'],
    'space-before-function-paren': ['error', { named: 'never' }],
  };
  const holdsToEngines = snapshot.manifestOf(owner).engines?.node !== undefined && isAmong(version, '<1');
  return {
    env: { node: true, es2020: true },
    parserOptions: { ecmaVersion: isAmong(version, '<0.46') ? 2020 : 'latest', sourceType: 'module' },
    rules: {
      ...on('no-undef', 'no-await-in-loop'),
      ...pluginRules(snapshot, setup),
      ...(holdsToEngines
        ? {
            [`${nodePlugin(version)}/no-unsupported-features/es-syntax`]: ['error', { ignores: ['modules'] }],
          }
        : {}),
      ...(options.prettier ? tableOf(sharedPreset('prettier')?.rules) : layout),
    },
    overrides: [
      {
        files: ['*.ts', '*.tsx', '*.mts', '*.cts'],
        parser: '@typescript-eslint/parser',
        rules: on('@typescript-eslint/naming-convention'),
      },
    ],
  };
}

/** From version 1 on the config is flat, and the options may stand in any of its items. */
const optionsIn = (found: Found | undefined): Table =>
  Object.assign(
    {},
    ...listOf(found?.data)
      .map(tableOf)
      .filter(({ files }) => files === undefined),
  );

function read(snapshot: Snapshot, setup: Setup): Linting {
  const { folder, file: manifest } = setup.package;
  const found = snapshot.findIn(folder, CONFIG_NAMES);
  const options = optionsIn(found);
  const dialect = isAmong(setup.version, '>=1') ? 'flat' : 'eslintrc';
  const config: OwnConfig = { file: found?.file ?? manifest, path: found?.path ?? ['xo'], folder, dialect };
  const section = { config, path: config.path };
  const place: Place = { snapshot, config, files: [config.file] };
  const own: Layer[] =
    dialect === 'flat'
      ? found
        ? readFlat(snapshot, found).layers
        : []
      : eslintrcLayers({ ...options, globals: undefined, env: undefined }, { ...place, section }, true);
  const layers = [...eslintrcLayers(presetOf(snapshot, setup, options), place), ...own];
  return {
    layersIn: () => layers,
    configOf: () => config,
    homeOf: () => section,
    ignores: excludeMatcher(folder, [...SKIPPED, ...textsOf(options.ignores ?? options.ignore)]),
  };
}

function linterOf(setup: Setup, { packages }: Project): Linter {
  const [, eslint = '9.27.0'] = ENGINES.find(([versions]) => isAmong(setup.version, versions)) ?? [];
  return {
    top: setup.package,
    engineOf: () => engineWithin('xo', setup.version, eslint, packages, setup.package),
    read: (snapshot) => read(snapshot, setup),
  };
}

export const xo: Tool = {
  name: 'xo',
  docs: 'https://github.com/xojs/xo#config',
  configs: [configFile(LOADING)],

  readers(setup, plan) {
    const { project } = plan.program;
    const { folder } = setup.package;
    const snapshot = new Snapshot(project);
    const options = optionsIn(snapshot.findIn(folder, CONFIG_NAMES));
    const readers = [...readersOf(linterOf(setup, project), plan), ...requiringReaders(LOADING, setup)];
    if (!options.prettier) return readers;
    // It runs a Prettier of its own, with defaults of its own.
    const home = project.packages.installed('xo', folder)?.folder ?? join(folder, 'node_modules', 'xo');
    const version =
      project.packages.installed('prettier', home)?.manifest.version ??
      (isAmong(setup.version, '<0.56') ? '2.8.8' : undefined);
    const defaults = {
      singleQuote: true,
      bracketSpacing: false,
      trailingComma: isAmong(setup.version, '<0.43') ? 'none' : 'all',
      useTabs: !options.space,
      tabWidth: typeof options.space === 'number' ? options.space : 2,
      semi: options.semicolon !== false,
    };
    const [optionsOf, editorStyleOf] = [prettierOptions(snapshot), editorStyles(snapshot)];
    const formatted = plan.modules.filter((module) => readers.some((reader) => reader.reads(module)));
    const styleOf = ({ path }: Module): Partial<Style> =>
      prettierStyle({ ...defaults, ...optionsOf(path) }, editorStyleOf(path), version);
    return [
      ...readers,
      ...styleReaders(formatted, styleOf, {
        lacks: prettierLimit(version).lacks,
        upgrade: { package: 'xo', version: 'latest' },
      }),
    ];
  },

  hooks: followsPatternsIn(/^(\.xo-config|xo\.config)\./),

  review: (setup, plan, outcome, textOf) =>
    reviewFor(linterOf(setup, plan.program.project), plan, outcome, textOf),

  fixer(setup, { project }) {
    const commands = allCommands(project, setup.package, 'xo');
    const { ignores } = read(new Snapshot(project), setup);
    const isGiven = argumentsMatcher(commands, VALUED_FLAGS);
    return {
      package: 'xo',
      bin: 'xo',
      kind: 'formatter',
      args: [...flagsOf(commands[0], VALUED_FLAGS, '--space --prettier --no-semicolon'), '--fix'],
      accepts: (file) =>
        /\.[cm]?[jt]sx?$/.test(file) &&
        isInside(setup.package.folder, file) &&
        isGiven(file) &&
        !ignores(file),
    };
  },
};
