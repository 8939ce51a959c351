import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import type { ToolOutput } from '../reader.js';
import { type Command, flagValues, positionals, scriptCommands } from '../support/commands.js';
import { allValues, type ConfigValue, itemsOf, readConfig, stringOf, valueAt } from '../support/config.js';
import { isOneOf, scriptsAt, scriptsNamed, scriptsNamedBy } from '../support/files.js';
import type { Setup } from '../tool.js';
import { type Bundle, bundler, outputAt } from './bundler.js';
const CONFIG_NAME = /^rollup([.-][\w.-]+)?\.[cm]?js$/;
const VALUED_FLAGS =
  '-c --config -i --input -o --file -d --dir -f --format -n --name -p --plugin -e --external -g --globals --environment --exports';

function formatOf(format = 'es'): ToolOutput['format'] {
  if (/^(es|esm|module)$/.test(format)) return 'module';
  return /^(cjs|commonjs)$/.test(format) ? 'commonjs' : 'script';
}

/** A path that is written out, or taken from package.json as `pkg.main` is. */
function pathOf({ manifest }: Package, value: ConfigValue | undefined): string | undefined {
  const from =
    value?.kind === 'unknown' && value.from?.specifier.endsWith('package.json') ? value.from : undefined;
  const field = from?.members.reduce((at: unknown, key) => Object(at)[key], manifest);
  return typeof field === 'string' ? field : stringOf(value);
}

function fromOptions(program: ProgramAnalysis, owner: Package, options: ConfigValue): Bundle {
  const inputs = allValues(valueAt(options, 'input')).flatMap((one) => pathOf(owner, one) ?? []);
  const entries = scriptsAt(program, owner.folder, inputs);
  const outputs = itemsOf(valueAt(options, 'output')).flatMap((output) => {
    const path = pathOf(owner, valueAt(output, 'file')) ?? pathOf(owner, valueAt(output, 'dir'));
    return outputAt(owner.folder, path, entries, { format: formatOf(stringOf(valueAt(output, 'format'))) });
  });
  return { entries, outputs, isExposed: true };
}

function fromCommand(program: ProgramAnalysis, command: Command): Bundle {
  const values = (...flags: string[]): string[] => flagValues(command, ...flags).map(({ value }) => value);
  const entries = scriptsAt(program, command.folder, [
    ...values('-i', '--input'),
    ...positionals(command, VALUED_FLAGS).map(({ value }) => value),
  ]);
  const format = formatOf(values('-f', '--format')[0]);
  return {
    entries,
    outputs: outputAt(command.folder, values('-o', '--file', '-d', '--dir')[0], entries, { format }),
    isExposed: true,
  };
}

const configsOf = (program: ProgramAnalysis, owner: Package): Module[] =>
  scriptsNamed(program, owner, CONFIG_NAME);

function bundles({ package: owner }: Setup, program: ProgramAnalysis): Bundle[] {
  const configs = configsOf(program, owner);
  const found = [
    ...configs
      .flatMap(({ path }) => itemsOf(readConfig(path)?.root))
      .map((options) => fromOptions(program, owner, options)),
    ...scriptCommands(owner, 'rollup').map((command) => fromCommand(program, command)),
  ];
  if (found.some(({ entries }) => entries.length > 0)) return found;
  // Options that a function makes cannot be read, but the config still names its inputs.
  const entries = scriptsNamedBy(program, configs);
  return [...found, { entries, isExposed: true }];
}

export const rollup = bundler({
  name: 'rollup',
  docs: 'https://rollupjs.org/configuration-options/#output-exports',
  configs: [{ name: /^rollup\.config\.js$/, how: 'import' }],
  takes: { 'import-attributes': '>=3.29', 'string-export-names': '>=3' },
  unwrapsDefault: true,
  bundles,
  readers: ({ package: owner, version }, { program }) => [
    {
      how: 'import',
      reads: isOneOf(configsOf(program, owner)),
      lacks: isAmong(version, '>=3') ? [] : ['import-attributes', 'string-export-names'],
    },
  ],
});
