import { isAmong } from '../../project/versions.js';
import type { Tool } from '../tool.js';
import { type RunnerSetup, testRunner, usualSearch } from './test-discovery.js';

export const tape: Tool<RunnerSetup> = {
  name: 'tape',
  docs: 'https://github.com/tape-testing/tape#usage',
  // It runs the files that its command line names. An async test ends when its promise does, and no longer at `t.end()`.
  ...testRunner('tape', (setup, program) => ({
    finds: usualSearch(setup, program, 'tape', '*').finds,
    tests: {
      how: 'run',
      runsTests: false,
      lacks: isAmong(setup.version, '>=5.3') ? [] : ['top-level-await'],
    },
  })),
};
