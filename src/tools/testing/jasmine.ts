import { resolve } from 'node:path';
import type { ProgramAnalysis } from '../../program/index.js';
import { isAmong } from '../../project/versions.js';
import { allCommands, flagValues, variableOf } from '../support/commands.js';
import { readConfig, stringOf, stringsOf, valueAt } from '../support/config.js';
import type { Setup, Tool } from '../tool.js';
import {
  GlobList,
  preloadsFor,
  type RunnerConfig,
  type RunnerSetup,
  type Search,
  testRunner,
  usualSearch,
} from './test-discovery.js';

const CONFIGS = ['mjs', 'json', 'js'].map((end) => `spec/support/jasmine.${end}`);

function configsOf({ package: owner }: Setup, { project }: ProgramAnalysis): RunnerConfig[] {
  const named = allCommands(project, owner, 'jasmine').flatMap((command) =>
    [...flagValues(command, '--config'), variableOf(command, 'JASMINE_CONFIG_PATH') ?? []]
      .flat()
      .map(({ value }) => resolve(command.folder, value)),
  );
  return [...new Set([...named, ...CONFIGS.map((name) => resolve(owner.folder, name))])]
    .filter((file) => project.tree.files.has(file))
    .map((file) => ({ file, path: [], value: readConfig(file)?.root }));
}

function search(setup: Setup, program: ProgramAnalysis): Search {
  const configs = configsOf(setup, program);
  const lists = configs.flatMap((config) => {
    const folder = resolve(setup.package.folder, stringOf(valueAt(config.value, 'spec_dir')) ?? '.');
    return ['spec_files', 'helpers'].map((key) => new GlobList(config, [key], folder));
  });
  const usual = usualSearch(setup, program, 'jasmine', false);
  const isListed = (path: string): boolean => lists.some((list) => list.matches(path));
  const requires =
    !isAmong(setup.version, '>=4') ||
    configs.some(({ value }) => stringOf(valueAt(value, 'jsLoader')) === 'require');
  return {
    finds: (path) => isListed(path) || usual.finds(path),
    lists,
    follow: (from, to) => (isListed(from) ? [] : usual.follow?.(from, to)),
    tests: requires ? { how: 'require' } : undefined,
  };
}

export const jasmine: Tool<RunnerSetup> = {
  name: 'jasmine',
  docs: 'https://jasmine.github.io/setup/nodejs.html',
  patternsIn: /(^|\/)jasmine\.json$/,
  ...testRunner('jasmine', search),
  preloads: (setup, program) =>
    preloadsFor(
      setup,
      program,
      configsOf(setup, program).flatMap(({ value }) => stringsOf(valueAt(value, 'requires'))),
    ),
};
