import { getOrCreate } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import type { Tool } from '../tool.js';
import { isUsualTest, type RunnerSetup, testRunner } from './test-discovery.js';

const users = new WeakMap<ProgramAnalysis, Set<Package>>();

const usesRunner = (module: Module | undefined): boolean =>
  module?.facts?.requests.some(({ specifier }) => specifier === 'node:test') ?? false;

const runner = testRunner('node:test', (setup, program) => ({
  // It looks for `.js`, `.cjs` and `.mjs` alike.
  finds: (path) => {
    const module = program.graph.scriptAt(path);
    return module
      ? module.package === setup.package && usesRunner(module)
      : isUsualTest(setup, program, path);
  },
}));

export const nodeTest: Tool<RunnerSetup> = {
  name: 'node:test',
  docs: 'https://nodejs.org/api/test.html#running-tests-from-the-command-line',
  ...runner,
  detect(setup, program) {
    const owners = getOrCreate(
      users,
      program,
      () => new Set(program.graph.modules.filter(usesRunner).map((module) => module.package)),
    );
    return runner.detect(setup, program, owners.has(setup.package));
  },
};
