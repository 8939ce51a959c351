import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { flagValues, scriptCommands } from '../support/commands.js';
import { readCallOptions } from '../support/config-script.js';
import { itemsOf, stringsOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, scriptsAt, scriptsMatching, usersOf } from '../support/files.js';
import type { Tool } from '../tool.js';
import { migrationsOf } from './migrations.js';
/** The files whose exports it collects: those that the patterns of a data source match, and the data source of a command. */
function collectedFiles(program: ProgramAnalysis, owner: Package): Module[] {
  const options = [
    ...usersOf(program, owner, /^typeorm$/).flatMap(({ text, path }) =>
      readCallOptions(text, path, /^(DataSource|createConnection)$/),
    ),
    ...configsIn(program, owner, ['ormconfig.json', 'ormconfig.js']).flatMap(({ root }) => itemsOf(root)),
  ];
  const patterns = options.flatMap((one) =>
    ['entities', 'migrations', 'subscribers'].flatMap((key) => stringsOf(valueAt(one, key))),
  );
  const sources = scriptCommands(owner, 'typeorm').flatMap((command) =>
    flagValues(command, '-d', '--dataSource').map(({ value }) => value),
  );
  return [
    ...migrationsOf(program, owner, []),
    ...scriptsMatching(program, owner, patterns),
    ...scriptsAt(program, owner.folder, sources),
  ];
}

export const typeorm: Tool = {
  name: 'TypeORM',
  package: 'typeorm',
  docs: 'https://typeorm.io/docs/data-source/data-source-options',
  // It takes every export, so a class under a second name would be registered twice.
  readers({ package: owner, version }, { program }) {
    const files = collectedFiles(program, owner);
    const hasNames = ({ facts }: Module): boolean => facts?.exports.named !== undefined;
    const how = isAmong(version, '>=0.2.42') ? 'import' : 'require';
    return [
      { how, reads: isOneOf(files.filter(hasNames)), exports: 'by-name' },
      { how, reads: isOneOf(files.filter((file) => !hasNames(file))), exports: 'default-only' },
    ];
  },
};
