import type { Tool } from '../tool.js';
import { requiringRunner, type RunnerSetup } from './test-discovery.js';

export const nodeunit: Tool<RunnerSetup> = {
  name: 'nodeunit',
  docs: 'https://github.com/caolan/nodeunit#running-tests',
  ...requiringRunner('nodeunit'),
};
