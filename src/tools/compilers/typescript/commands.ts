// Flags of `tsc` win over tsconfig.json, so those that say CommonJS must change too.
import { resolve } from 'node:path';
import type { Edit } from '../../../base/edits.js';
import { type Command, flagValues, hasFlag, insertAfter, replaceWord } from '../../support/commands.js';
import { moduleKinds, moduleOptions } from './options.js';

const moduleFlag = (command: Command): string | undefined => flagValues(command, '-m', '--module')[0]?.value;

const outDirFlag = (command: Command): string | undefined => flagValues(command, '--outDir')[0]?.value;

/** The folder of `tsc --module commonjs --outDir dist/cjs`, where another command builds the same sources elsewhere. */
export function commonJsOutput(command: Command, all: readonly Command[]): string | undefined {
  const folder = outDirFlag(command);
  const isSecond = all.some(
    (other) => outDirFlag(other) !== folder && !hasFlag(other, '--noEmit', '-w', '--watch'),
  );
  return folder !== undefined && isSecond && /^commonjs$/i.test(moduleFlag(command) ?? '')
    ? resolve(command.folder, folder)
    : undefined;
}

export const buildsEsSyntax = (command: Command): boolean =>
  /^(es|preserve)/i.test(moduleFlag(command) ?? '');

/** Given files, `tsc` reads no config. */
export const namesFiles = ({ args }: Command): boolean =>
  args.some(({ value }) => /\.[cm]?[jt]sx?$/.test(value));

export function withModuleFlags(command: Command, version: string | undefined): Edit[] {
  const given = (name: string): string | undefined =>
    flagValues(command, `--${name}`, `-${name.charAt(0)}`)[0]?.value;
  const { moduleResolution } = moduleKinds(version);
  const resolutions = flagValues(command, '--moduleResolution');
  const changes = namesFiles(command)
    ? moduleOptions(
        { module: moduleFlag(command), target: given('target'), moduleResolution: resolutions[0]?.value },
        version,
      )
    : { module: moduleOptions({ module: moduleFlag(command) ?? 'nodenext' }, version).module };
  const edits = Object.entries(changes).flatMap(([name, value]): Edit[] => {
    if (value === undefined || name === 'moduleResolution') return [];
    const [word] = flagValues(command, `--${name}`, ...(name === 'module' ? ['-m'] : []));
    return [
      word ? replaceWord(word, String(value)) : insertAfter(command.program, `--${name} ${String(value)}`),
    ];
  });
  const isClassic = ({ value }: { value: string }): boolean =>
    /^node(10)?$/i.test(value) && value !== moduleResolution;
  return [...edits, ...resolutions.filter(isClassic).map((word) => replaceWord(word, moduleResolution))];
}
