import { basename } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { isAmong } from '../../project/versions.js';
import { stringsOf, valueAt } from '../support/config.js';
import type { Setup, Tool } from '../tool.js';
import {
  findRunnerConfig,
  GlobList,
  isUsualTest,
  preloadsFor,
  type RunnerConfig,
  type RunnerSetup,
  type Search,
  testRunner,
} from './test-discovery.js';

const CONFIGS = ['js', 'cjs', 'mjs'].map((end) => `ava.config.${end}`);

const configOf = ({ package: owner }: Setup, { project }: ProgramAnalysis): RunnerConfig =>
  findRunnerConfig(project, owner.folder, CONFIGS, 'ava');

function search(setup: Setup, program: ProgramAnalysis): Search {
  const { folder } = setup.package;
  const config = configOf(setup, program);
  const files = new GlobList(config, ['files']);
  const usesAva = (module: Module | undefined): boolean =>
    module?.edges.some(({ request }) => request.specifier === 'ava') ?? false;
  const isTest = (path: string): boolean => files.matches(path) || isUsualTest(setup, program, path);
  // Snapshots follow a rename only where they lie beside the test.
  const hasSnapshotFolder = valueAt(config.value, 'snapshotDir') !== undefined;
  const findsRenamed = isAmong(setup.version, '>=4 <8') && !valueAt(config.value, 'extensions');
  // Before 4 it compiles tests and their helpers to CommonJS, or requires them.
  const isCompiled = (module: Module): boolean =>
    module.package === setup.package &&
    (usesAva(module) || /(^|\/)(tests?|__tests__)\//.test(relativePath(folder, module.path)));
  return {
    finds: (path) => isTest(path) && !basename(path).startsWith('_'),
    lists: [files],
    follow: () => (findsRenamed && !hasSnapshotFolder ? [] : undefined),
    readers: isAmong(setup.version, '<4')
      ? [
          {
            how: 'run',
            reads: isCompiled,
            lacks: ['modules'],
            fixedName: true,
            upgrade: { package: 'ava', version: '6' },
          },
        ]
      : [],
  };
}

export const ava: Tool<RunnerSetup> = {
  name: 'ava',
  docs: 'https://github.com/avajs/ava/blob/main/docs/06-configuration.md',
  configs: [{ name: /^ava\.config\.js$/, how: 'import' }],
  patternsIn: /^ava$/,
  ...testRunner('ava', search),
  preloads: (setup, program) =>
    preloadsFor(setup, program, stringsOf(valueAt(configOf(setup, program).value, 'require'))),
};
