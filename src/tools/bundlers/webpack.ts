import { join, resolve } from 'node:path';
import { isTypeScript } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong, majorOf, versionInUse } from '../../project/versions.js';
import type { Reader, ToolOutput } from '../reader.js';
import { flagValues, positionals, scriptCommands } from '../support/commands.js';
import {
  allValues,
  type ConfigValue,
  itemsOf,
  readConfig,
  scalarOf,
  stringOf,
  stringsOf,
  valueAt,
} from '../support/config.js';
import { isOneOf, scriptsAt, scriptsNamed, scriptsNamedBy, withAllTheyLoad } from '../support/files.js';
import type { PlanView, Setup } from '../tool.js';
import { type Bundle, bundler, outputAt } from './bundler.js';
const CONFIG_NAME = /^webpack([.-][\w.-]+)?\.[cm]?[jt]s$/;
const COMMANDS = ['webpack', 'webpack-cli', 'webpack-dev-server'];

const allStrings = (value: ConfigValue | undefined): string[] =>
  allValues(value).flatMap((one) => stringOf(one) ?? []);

function configsOf(program: ProgramAnalysis, owner: Package): Module[] {
  const named = scriptCommands(owner, ...COMMANDS).flatMap((command) =>
    scriptsAt(
      program,
      command.folder,
      flagValues(command, '-c', '--config').map(({ value }) => value),
    ),
  );
  return [...new Set([...named, ...scriptsNamed(program, owner, CONFIG_NAME)])];
}

function formatOf(options: ConfigValue): ToolOutput['format'] {
  const type =
    stringOf(valueAt(options, 'output', 'library', 'type')) ??
    stringOf(valueAt(options, 'output', 'libraryTarget')) ??
    '';
  if (type === 'module' || scalarOf(valueAt(options, 'experiments', 'outputModule')) === true)
    return 'module';
  const isForNode = stringsOf(valueAt(options, 'target')).some((target) => /node|electron-main/.test(target));
  return isForNode || type.startsWith('commonjs') ? 'commonjs' : 'script';
}

/** `{ test: /\.js$/, loader: 'babel-loader' }` would pass over a `.cjs` or `.mjs` file. So may rules that we cannot read. */
function hasRulesForJsAlone(options: ConfigValue): boolean {
  const rules = valueAt(options, 'module');
  const patterns = allValues(rules)
    .map(scalarOf)
    .filter((value) => value instanceof RegExp);
  const missesRenamed = (pattern: RegExp): boolean =>
    pattern.test('a.js') && !(pattern.test('a.cjs') && pattern.test('a.mjs'));
  return rules?.kind === 'unknown' || patterns.some(missesRenamed);
}

function bundleOf(program: ProgramAnalysis, { folder }: Package, options: ConfigValue): Bundle {
  const context = resolve(folder, stringOf(valueAt(options, 'context')) ?? '.');
  const entries = scriptsAt(program, context, allStrings(valueAt(options, 'entry')));
  const output = valueAt(options, 'output');
  const path = stringOf(valueAt(output, 'path')) ?? 'dist';
  const name = stringOf(valueAt(output, 'filename'));
  const emptied = Boolean(scalarOf(valueAt(output, 'clean')));
  // A folder such as public/ may hold scripts of the owner's too, so where it can, only the one file is named.
  const written = name === undefined || name.includes('[') || emptied ? path : join(path, name);
  const isSet = (key: string): boolean => output?.kind === 'object' && output.entries.has(key);
  return {
    entries,
    hasFixedNames: hasRulesForJsAlone(options),
    isExposed: isSet('library') || isSet('libraryTarget'),
    outputs: output ? outputAt(folder, written, entries, { format: formatOf(options), emptied }) : [],
  };
}

function bundles({ package: owner }: Setup, program: ProgramAnalysis): Bundle[] {
  const configs = configsOf(program, owner);
  const commands = scriptCommands(owner, ...COMMANDS);
  const found = configs
    .flatMap(({ path }) => itemsOf(readConfig(path)?.root))
    .map((options) => bundleOf(program, owner, options));
  for (const command of commands) {
    const words = [
      ...flagValues(command, '--entry'),
      ...positionals(command, '-c --config --mode --env -o --output --output-path --stats'),
    ];
    found.push({
      entries: scriptsAt(
        program,
        command.folder,
        words.map(({ value }) => value),
      ),
    });
  }
  const isRun = configs.length + commands.length > 0;
  if (!isRun || found.some(({ entries }) => entries.length > 0)) return found;
  // With no entry that we can read, it is one that the configs name, or else the default.
  const named = scriptsNamedBy(program, configs);
  const entries = [...named, ...scriptsAt(program, owner.folder, ['src/index'])];
  return [...found, { entries, isExposed: found.some(({ isExposed }) => isExposed) }];
}

/** Before version 5, the command takes every file that it loads for a script. Version 3 does not look for `.cjs` either. */
function configReaders({ package: owner, version }: Setup, { program }: PlanView): Reader[] {
  const cli =
    majorOf(versionInUse(program.project.packages, 'webpack-cli', owner)?.version) ??
    (isAmong(version, '>=5') ? 5 : 3);
  const configs = configsOf(program, owner);
  const label = `webpack-cli ${cli}`;
  const upgrade = { package: 'webpack-cli', version: 'latest' };
  const reads = isOneOf(configs.filter(({ path }) => !isTypeScript(path)));
  if (cli >= 5) return [{ how: 'require', reads }];
  return [
    {
      how: 'require',
      reads,
      lacks: ['modules'],
      fixedName: cli < 4,
      label,
      upgrade,
      because: reason('configIsCommonJs', { tool: label }),
    },
    {
      how: 'run',
      reads: isOneOf(withAllTheyLoad(program, configs)),
      lacks: ['require-of-modules'],
      label,
      upgrade,
    },
  ];
}

export const webpack = bundler({
  name: 'webpack',
  commands: COMMANDS,
  docs: 'https://webpack.js.org/guides/ecma-script-modules/',
  configs: [{ name: /^webpack\.config\.js$/, how: 'require' }],
  takes: { 'import-attributes': '>=5.92', 'string-export-names': '>=5.60' },

  bundles,
  readers: configReaders,
});
