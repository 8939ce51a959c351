import { resolve } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { allCommands, flagValues } from '../support/commands.js';
import { readConfig, stringsOf, valueAt } from '../support/config.js';
import { withAllTheyLoad } from '../support/files.js';
import type { Setup, Tool } from '../tool.js';
import { matchesGlob } from './patterns.js';
import {
  findRunnerConfig,
  GlobList,
  type RunnerConfig,
  type RunnerSetup,
  type Search,
  testRunner,
} from './test-discovery.js';

const CONFIGS = ['vitest', 'vite'].flatMap((name) =>
  ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((end) => `${name}.config.${end}`),
);
const INCLUDE = '**/*.{test,spec}.?(c|m)[jt]s?(x)';

function configsOf({ package: owner }: Setup, { project }: ProgramAnalysis): RunnerConfig[] {
  const named = allCommands(project, owner, 'vitest').flatMap((command) =>
    flagValues(command, '-c', '--config').map(({ value }) => resolve(command.folder, value)),
  );
  return [
    findRunnerConfig(project, owner.folder, CONFIGS, 'vitest'),
    ...named.map((file) => ({ file, path: [], value: readConfig(file)?.root })),
  ];
}

function search(setup: Setup, program: ProgramAnalysis): Search {
  const { folder } = setup.package;
  const configs = configsOf(setup, program);
  const listsAt = (...keys: string[]): GlobList[] =>
    configs.map((config) => new GlobList(config, ['test', ...keys], folder));
  const includes = listsAt('include');
  const finds = (path: string): boolean =>
    includes.some((list) =>
      list.globs.length > 0 ? list.matches(path) : matchesGlob(INCLUDE, relativePath(folder, path)),
    );
  const named = (key: string): Module[] =>
    configs
      .flatMap(({ value }) => stringsOf(valueAt(value, 'test', key)))
      .flatMap((path) => program.roles.scriptFor(resolve(folder, path)) ?? []);
  const globalSetup = named('globalSetup');
  const loaded = withAllTheyLoad(program, [
    ...program.graph.modules.filter(({ path }) => finds(path)),
    ...named('setupFiles'),
  ]);
  return {
    finds,
    lists: [
      ...includes,
      ...listsAt('exclude'),
      ...listsAt('coverage', 'include'),
      ...listsAt('coverage', 'exclude'),
    ],
    readers: [
      {
        how: 'run',
        reads: (module) => loaded.has(module),
        takesBareJson: true,
        lacks: ['import-meta-fields'],
      },
      { how: 'import', reads: (module) => globalSetup.includes(module) },
    ],
  };
}

const runner = testRunner('vitest', search);

/** `vi.mock('./a', () => ({ default: { … } }))` was written for the default that Node gives a CommonJS file. */
const isMockedByDefault = ({ incoming }: Module): boolean =>
  incoming.some(
    ({ from, request }) =>
      request.via === 'mock' &&
      from.facts?.mocks.some(
        (call) =>
          call.request === request && call.receiver === 'vi' && call.factory?.keys?.includes('default'),
      ),
  );

export const vitest: Tool<RunnerSetup> = {
  name: 'vitest',
  docs: 'https://vitest.dev/config/',
  configs: [{ name: /^vitest(\.[\w-]+)?\.(config|workspace)\.js$/, how: 'import' }],
  ...runner,
  hooks: (setup, plan) => ({ ...runner.hooks(setup, plan), needsObject: isMockedByDefault }),
};
