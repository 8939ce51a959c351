import { findingIn, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { stringOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, scriptsAt } from '../support/files.js';
import type { Tool } from '../tool.js';
import { migrationsOf } from './migrations.js';
function settingsOf(program: ProgramAnalysis, owner: Package): (key: string, fallback: string) => string {
  const [rc] = configsIn(program, owner, ['.sequelizerc']);
  return (key, fallback) => stringOf(valueAt(rc?.root, key)) ?? fallback;
}

function migrations(program: ProgramAnalysis, owner: Package): Module[] {
  const setting = settingsOf(program, owner);
  return migrationsOf(program, owner, [
    setting('migrations-path', 'migrations'),
    setting('seeders-path', 'seeders'),
  ]);
}

export const sequelizeCli: Tool = {
  name: 'sequelize-cli',
  commands: ['sequelize', 'sequelize-cli'],
  docs: 'https://sequelize.org/docs/v6/other-topics/migrations/#the-sequelizerc-file',
  readers: ({ package: owner, version }, { program }) => [
    {
      how: isAmong(version, '>=6.5') ? 'import' : 'require',
      reads: isOneOf(
        scriptsAt(program, owner.folder, [settingsOf(program, owner)('config', 'config/config.js')]),
      ),
    },
    {
      how: 'require',
      reads: isOneOf(migrations(program, owner)),
      exports: 'by-name',
      names: () => ['up', 'down'],
      fixedName: true,
    },
  ],
  configure({ package: owner }, plan) {
    const first = migrations(plan.program, owner).find((module) => plan.converts(module));
    return {
      findings: first && [findingIn(first.path, reason('generatesCommonJs', { tool: 'sequelize-cli' }))],
    };
  },
};
