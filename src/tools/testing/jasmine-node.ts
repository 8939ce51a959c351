import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const jasmineNode: Tool = {
  name: 'jasmine-node',
  docs: 'https://github.com/mhevery/jasmine-node#usage',
  hooks: findsRenamedTests('jasmine-node', false),
};
