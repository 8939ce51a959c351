import { dirname, join, resolve } from 'node:path';
import { isInside } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { Project } from '../../project/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong, versionInUse } from '../../project/versions.js';
import type { Feature, Reader } from '../reader.js';
import { type Command, flagValues, positionals, scriptCommands } from '../support/commands.js';
import {
  allValues,
  type ConfigValue,
  itemsOf,
  readConfig,
  scalarOf,
  stringOf,
  valueAt,
} from '../support/config.js';
import type { PlanView, Setup, Tool } from '../tool.js';

/**
 * What a compiler makes of an ES module.
 * `as-asked`: CommonJS, unless its caller says that it takes ES modules.
 */
export type ModuleOutput = 'unchanged' | 'as-asked' | 'commonjs';

const CONFIG_NAMES = [
  ...['', '.js', '.json', '.cjs', '.mjs'].map((end) => `.babelrc${end}`),
  ...['js', 'json', 'cjs', 'mjs'].map((end) => `babel.config.${end}`),
];
const PRESET_ENV = /(^|preset-|@babel\/)env($|\/)/;
const ALWAYS_COMMONJS = /modules-(commonjs|umd)|(^|preset-)(es2015|latest|expo)($|\/)|react-native/;
const CLI_VALUED =
  '-d --out-dir -o --out-file -x --extensions --ignore --only --config-file --env-name --presets --plugins --root-mode --out-file-extension';

/** Both sides of `isTest ? a : b`. */
const possibilities = (value: ConfigValue | undefined): ConfigValue[] =>
  itemsOf(value).flatMap((item) => (item.kind === 'unknown' && item.alternatives) || [item]);

function outputOfEntry(entry: ConfigValue): ModuleOutput | undefined {
  const [named, options] = itemsOf(entry);
  const name = stringOf(named) ?? (named?.kind === 'unknown' ? named.from?.specifier : undefined) ?? '';
  if (!PRESET_ENV.test(name)) return ALWAYS_COMMONJS.test(name) ? 'commonjs' : undefined;
  const formats = possibilities(options)
    .flatMap((one) => possibilities(valueAt(one, 'modules')))
    .map(scalarOf);
  if (formats.some((format) => typeof format === 'string' && format !== 'auto')) return 'commonjs';
  return formats.length === 0 || formats.includes('auto') ? 'as-asked' : 'unchanged';
}

/** The options of an `env` replace those that the same preset has above it. */
function outputOfOptions(options: ConfigValue | undefined, env: string): ModuleOutput[] {
  const outputsIn = (part: ConfigValue | undefined): ModuleOutput[] =>
    ['presets', 'plugins']
      .flatMap((key) => possibilities(valueAt(part, key)))
      .flatMap((entry) => outputOfEntry(entry) ?? []);
  return possibilities(options).flatMap((root) => {
    const special = outputsIn(valueAt(root, 'env', env));
    const general = [root, ...allValues(valueAt(root, 'overrides'))].flatMap(outputsIn);
    return special.length > 0 ? special : general;
  });
}

/** The configs that Babel finds in a folder. */
export function babelConfigsIn({ tree }: Project, folder: string): ConfigValue[] {
  const files = CONFIG_NAMES.map((name) => join(folder, name)).filter((file) => tree.files.has(file));
  return [
    ...files.flatMap((file) => readConfig(file)?.root ?? []),
    ...itemsOf(valueAt(readConfig(join(folder, 'package.json'))?.root, 'babel')),
  ];
}

export function babelOutput(configs: readonly (ConfigValue | undefined)[], env: string): ModuleOutput {
  const outputs = configs.flatMap((config) => outputOfOptions(config, env));
  return (['commonjs', 'as-asked'] as const).find((output) => outputs.includes(output)) ?? 'unchanged';
}

/** The syntax that the Babel of a package cannot parse. Where its version is unknown, it is taken to be recent. */
export function babelLacks({ packages }: Project, owner: Package): Feature[] {
  const version = ['@babel/parser', '@babel/core']
    .map((name) => versionInUse(packages, name, owner))
    .find((found) => found && found.source !== 'range')?.version;
  return [
    ...(isAmong(version, '<7.26') ? (['import-attributes'] as const) : []),
    ...(isAmong(version, '<7.14') ? (['string-export-names'] as const) : []),
    ...(isAmong(version, '<7.15') ? (['top-level-await'] as const) : []),
  ];
}

/**
 * Whether an import in place of this require would give something else once it is compiled back.
 *   import core from 'core'   // Node: the whole exports. Compiled: `.default`, if they have `__esModule`.
 */
export function differsWhenCompiled({ request, target }: Edge, plan: PlanView): boolean {
  if (request.via !== 'require' || !target || plan.converts(target)) return false;
  const { whole, writes, reads, methods } = request.usage;
  const takesWhole = whole || writes.size > 0 || methods.size > 0 || reads.has('default');
  return takesWhole && target.says(/__esModule/) && target.facts?.exports.compiled === true;
}

/** A script such as `babel src -d lib`, whose config makes CommonJS. */
interface Build {
  sources: string[];
  output: string;
}

interface BabelSetup extends Setup {
  builds: Build[];
}

function buildOf(project: Project, command: Command): Build | undefined {
  const [output] = flagValues(command, '-d', '--out-dir', '-o', '--out-file');
  const [named] = flagValues(command, '--config-file');
  const [env] = flagValues(command, '--env-name');
  const configs = named
    ? [readConfig(resolve(command.folder, named.value))?.root]
    : babelConfigsIn(project, command.folder);
  const hasPreset = flagValues(command, '--presets').some(({ value }) => PRESET_ENV.test(value));
  if (!output || (!hasPreset && babelOutput(configs, env?.value ?? 'development') === 'unchanged'))
    return undefined;
  return {
    sources: positionals(command, CLI_VALUED).map(({ value }) =>
      resolve(command.folder, value.includes('*') ? dirname(value.replace(/\*.*/, 'x')) : value),
    ),
    output: resolve(command.folder, output.value),
  };
}

const isBuilt = ({ builds }: BabelSetup, { path }: Module): boolean =>
  builds.some(({ sources }) => sources.some((source) => isInside(source, path)));

function buildReaders(setup: BabelSetup, { program }: PlanView): Reader[] {
  // Compiled, `export default f` is `exports.default = f`, and no longer what `require` returns.
  const losesValue = (module: Module): boolean =>
    isBuilt(setup, module) &&
    module.facts?.exports.named === undefined &&
    Boolean(module.facts?.exports.references.length) &&
    !module.incoming.some(({ from }) => isBuilt(setup, from));
  return [
    {
      how: 'run',
      reads: (module) => isBuilt(setup, module),
      // Babel writes `a.cjs` as `a.js`, and leaves the specifiers that name it.
      fixedName: true,
      lacks: [
        'import-meta',
        'top-level-await',
        'require-of-modules',
        ...babelLacks(program.project, setup.package),
      ],
    },
    { how: 'run', reads: losesValue, lacks: ['modules'] },
  ];
}

export const babel: Tool<BabelSetup> = {
  name: '@babel/core',
  boundConfigs: {
    files: ['', '.json', '.js', '.cjs', '.mjs'].map((ending) => `.babelrc${ending}`),
    field: 'babel',
  },
  docs: 'https://babeljs.io/docs/config-files',
  commands: ['babel'],
  // Jest and other callers load Babel's config synchronously.
  configs: [{ name: /^(\.babelrc|babel\.config)\.js$/, how: 'require', takesModules: '>=8' }],
  traits: [{ specifier: /^(@babel\/register|babel-(core\/)?register)/, changes: 'loader' }],
  detect(setup, { project }, inUse) {
    const commands = inUse ? scriptCommands(setup.package, 'babel') : undefined;
    return commands && { ...setup, builds: commands.flatMap((command) => buildOf(project, command) ?? []) };
  },
  readers: (setup, plan) => (setup.builds.length > 0 ? buildReaders(setup, plan) : []),
  outputs: ({ builds }) => builds.map(({ output }) => ({ path: output, format: 'commonjs' })),
  hooks: (setup, plan) => ({
    refusesImport: (edge) =>
      isBuilt(setup, edge.from) && differsWhenCompiled(edge, plan)
        ? { ...reason('compiledImportDiffers', { specifier: edge.request.specifier }), tool: babel.name }
        : undefined,
  }),
};
