import type { Tool } from '../tool.js';

export const playwright: Tool = {
  name: 'playwright',
  docs: 'https://playwright.dev/docs/test-configuration',
  package: '@playwright/test',
  commands: ['playwright'],
  configs: [{ name: /^playwright\.config\.js$/, how: 'import' }],
};
