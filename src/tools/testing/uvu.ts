import type { Tool } from '../tool.js';
import { type RunnerSetup, testRunner, usualSearch } from './test-discovery.js';

export const uvu: Tool<RunnerSetup> = {
  name: 'uvu',
  docs: 'https://github.com/lukeed/uvu/blob/master/docs/cli.md',
  ...testRunner('uvu', (setup, program) => usualSearch(setup, program, 'uvu', '>=0.5')),
};
