import { resolve } from 'node:path';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { isAmong } from '../../project/versions.js';
import { allCommands, positionals } from '../support/commands.js';
import { allValues, stringOf, valueAt } from '../support/config.js';
import { configsIn, isOneOf, scriptsAt } from '../support/files.js';
import type { Tool } from '../tool.js';
const COMMANDS = ['pm2', 'pm2-runtime', 'pm2-dev'];
const DATA_CONFIGS = ['ecosystem.config.json', 'ecosystem.json', 'pm2.json', 'process.json', 'process.yml'];
const SCRIPT_CONFIG = /\.config\.c?js$/;

function appsOf(program: ProgramAnalysis, owner: Package): Module[] {
  const words = allCommands(program.project, owner, ...COMMANDS).flatMap((command) =>
    positionals(command, '--env --name -n -i').map(({ value }) => resolve(command.folder, value)),
  );
  const isConfig = (path: string): boolean => SCRIPT_CONFIG.test(path) || /\.(json|ya?ml)$/.test(path);
  const configs = configsIn(program, owner, [
    'ecosystem.config.js',
    'ecosystem.config.cjs',
    ...DATA_CONFIGS,
    ...words.filter(isConfig),
  ]);
  const named = configs
    .flatMap(({ root }) => allValues(root))
    .flatMap((app) => {
      const script = app.kind === 'object' ? stringOf(valueAt(app, 'script')) : undefined;
      return script === undefined ? [] : resolve(owner.folder, stringOf(valueAt(app, 'cwd')) ?? '.', script);
    });
  return scriptsAt(program, owner.folder, [...named, ...words.filter((word) => !isConfig(word))]);
}

const asksWhetherStarted = ({ facts }: Module): boolean =>
  Boolean(facts?.mainChecks.length) || facts?.requireApi.some(({ member }) => member === 'main') === true;

export const pm2: Tool = {
  name: 'pm2',
  commands: COMMANDS,
  docs: 'https://pm2.keymetrics.io/docs/usage/application-declaration/',
  configs: [{ name: /^(ecosystem|pm2)\.config\.js$/, how: 'require', findsRenamed: false }],
  detect: (setup, program, inUse) =>
    inUse || configsIn(program, setup.package, DATA_CONFIGS).length > 0 ? setup : undefined,
  readers({ package: owner, version = '5.0.0' }, { program }) {
    const apps = appsOf(program, owner);
    return [
      {
        how: 'run',
        reads: isOneOf(apps),
        startedThrough: 'pm_exec_path',
        lacks: isAmong(version, '>=4.2.2') ? [] : ['modules'],
      },
      // Under `"type": "module"` it imports even a `.cjs` script, which is then not the main module.
      { how: 'run', reads: isOneOf(apps.filter(asksWhetherStarted)), fixedName: true },
    ];
  },
};
