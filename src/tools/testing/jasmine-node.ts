import type { Tool } from '../tool.js';
import { requiringRunner, type RunnerSetup } from './test-discovery.js';

export const jasmineNode: Tool<RunnerSetup> = {
  name: 'jasmine-node',
  docs: 'https://github.com/mhevery/jasmine-node#usage',
  ...requiringRunner('jasmine-node'),
};
