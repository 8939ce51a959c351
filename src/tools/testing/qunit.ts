import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const qunit: Tool = {
  name: 'qunit',
  docs: 'https://qunitjs.com/cli/',
  hooks: findsRenamedTests('qunit', false),
};
