import { dirname, join, resolve } from 'node:path';
import { isInside } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { type Command, flagValues, hasFlag, positionals, scriptCommands } from '../support/commands.js';
import { readCallOptions } from '../support/config-script.js';
import { allValues, isKnown, stringOf, valueAt } from '../support/config.js';
import { scriptsMatching, usersOf } from '../support/files.js';
import { type Bundle, bundler, outputAt } from './bundler.js';
/** The options that matter here, whether flags or fields gave them. */
type Options = Partial<Record<'format' | 'platform' | 'globalName' | 'outfile' | 'outdir', string>>;

function bundleOf(
  folder: string,
  entries: Module[],
  { format, platform, globalName, outfile, outdir }: Options,
): Bundle {
  const byPlatform = platform === 'node' ? 'cjs' : platform === 'neutral' ? 'esm' : 'iife';
  const written = ({ cjs: 'commonjs', esm: 'module' } as const)[format ?? byPlatform] ?? 'script';
  return {
    entries,
    isExposed: written === 'commonjs' || globalName !== undefined,
    outputs: outputAt(folder, outfile ?? outdir, entries, { format: written }),
  };
}

function fromCommand(program: ProgramAnalysis, owner: Package, command: Command): Bundle {
  const flag = (name: string): string | undefined => flagValues(command, name).at(-1)?.value;
  const paths = positionals(command).map(({ value }) => resolve(command.folder, value.replace(/^\w+=/, '')));
  return bundleOf(command.folder, scriptsMatching(program, owner, paths), {
    format: flag('--format'),
    platform: flag('--platform'),
    globalName: flag('--global-name'),
    outfile: flag('--outfile'),
    outdir: flag('--outdir'),
  });
}

/** `esbuild.build({ … })` in a script of the project. Entries that it works out lie where its other paths point. */
function fromScript(program: ProgramAnalysis, script: Module): Bundle[] {
  const { package: owner, path, text, facts } = script;
  return readCallOptions(text, path, /^(build|buildSync|context)$/).map((options) => {
    const keys = ['format', 'platform', 'globalName', 'outfile', 'outdir'];
    const settings: Options = Object.fromEntries(keys.map((key) => [key, stringOf(valueAt(options, key))]));
    const given = valueAt(options, 'entryPoints');
    const named = (facts?.pathStrings ?? []).map((string) =>
      resolve(string.anchored ? dirname(path) : owner.folder, string.path),
    );
    const entries = isKnown(given)
      ? scriptsMatching(
          program,
          owner,
          allValues(given).flatMap((one) => stringOf(one) ?? []),
        )
      : scriptsMatching(
          program,
          owner,
          named.filter((one) => !isInside(one, path)).flatMap((one) => [one, join(one, '**')]),
        );
    return bundleOf(owner.folder, entries, settings);
  });
}

export const esbuild = bundler({
  name: 'esbuild',
  docs: 'https://esbuild.github.io/api/#format',
  takes: { 'import-attributes': '>=0.19.7' },
  bundles: ({ package: owner }, program) => [
    ...scriptCommands(owner, 'esbuild')
      .filter((command) => hasFlag(command, '--bundle'))
      .map((command) => fromCommand(program, owner, command)),
    ...usersOf(program, owner, /^esbuild$/).flatMap((script) => fromScript(program, script)),
  ],
});
