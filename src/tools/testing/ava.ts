import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const ava: Tool = {
  name: 'ava',
  docs: 'https://github.com/avajs/ava/blob/main/docs/06-configuration.md',
  configs: [{ name: /^ava\.config\.js$/, how: 'import' }],
  patternsIn: /^ava$/,
  hooks: findsRenamedTests('ava', '>=4 <8'),
};
