import type { Tool } from '../tool.js';

export const cypress: Tool = {
  name: 'cypress',
  docs: 'https://docs.cypress.io/app/references/configuration',
  configs: [{ name: /^cypress\.config\.js$/, how: 'import' }],
};
