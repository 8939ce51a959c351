import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const nodeunit: Tool = {
  name: 'nodeunit',
  docs: 'https://github.com/caolan/nodeunit#running-tests',
  hooks: findsRenamedTests('nodeunit', false),
};
