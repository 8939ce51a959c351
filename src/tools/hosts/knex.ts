import { dirname, resolve } from 'node:path';
import { isInside } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { allValues, readConfig, stringsOf, valueAt } from '../support/config.js';
import { isOneOf, scriptsNamed } from '../support/files.js';
import type { Tool } from '../tool.js';
import { migrationsOf } from './migrations.js';
function foldersOf(program: ProgramAnalysis, owner: Package, kind: 'migrations' | 'seeds'): string[] {
  return scriptsNamed(program, owner, /^knexfile\.[cm]?[jt]s$/).flatMap(({ path }) =>
    allValues(readConfig(path)?.root)
      .flatMap((settings) =>
        settings.kind === 'object' ? stringsOf(valueAt(settings, kind, 'directory')) : [],
      )
      .map((folder) => resolve(dirname(path), folder)),
  );
}

export const knex: Tool = {
  name: 'knex',
  docs: 'https://knexjs.org/guide/migrations.html#esm-interop',
  configs: [{ name: /^knexfile\.js$/, how: 'require', findsRenamed: false }],
  readers({ package: owner, version }, { program }) {
    const seeds = foldersOf(program, owner, 'seeds');
    const files = migrationsOf(program, owner, [...foldersOf(program, owner, 'migrations'), ...seeds]);
    const isSeed = ({ path, name }: Module): boolean =>
      /(^|\/)seeds\//.test(name) || seeds.some((folder) => isInside(folder, path));
    return [
      {
        how: isAmong(version, '>=1') ? 'import' : 'require',
        reads: isOneOf(files.filter(({ incoming }) => incoming.length === 0)),
        exports: 'by-name',
        names: (module) => (isSeed(module) ? ['seed'] : ['up', 'down']),
        // A migration is recorded by its file name.
        fixedName: true,
        picksUp: (path) => path.endsWith('.js') && files.some((file) => dirname(file.path) === dirname(path)),
      },
    ];
  },
};
