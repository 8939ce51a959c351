import type { Tool } from '../tool.js';

export const vitest: Tool = {
  name: 'vitest',
  docs: 'https://vitest.dev/config/',
  configs: [{ name: /^vitest\.config\.js$/, how: 'import' }],
};
