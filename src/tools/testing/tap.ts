import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const tap: Tool = {
  name: 'tap',
  docs: 'https://node-tap.org/cli/',
  patternsIn: /(^|\/)\.taprc$|^tap$/,
  traits: [{ specifier: /^tap$/, mocksRequire: { reach: 'everything', methods: /^(mock|mockRequire)$/ } }],
  hooks: findsRenamedTests('tap', '>=15'),
};
