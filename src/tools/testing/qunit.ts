import type { Tool } from '../tool.js';
import { type RunnerSetup, testRunner, usualSearch } from './test-discovery.js';

export const qunit: Tool<RunnerSetup> = {
  name: 'qunit',
  docs: 'https://qunitjs.com/cli/',
  ...testRunner('qunit', (setup, program) => usualSearch(setup, program, 'qunit', false)),
};
