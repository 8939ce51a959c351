import type { Tool } from '../tool.js';
export const prettier: Tool = {
  name: 'prettier',
  docs: 'https://prettier.io/docs/configuration',
  configs: [{ name: /^(\.prettierrc|prettier\.config)\.js$/, how: 'import', takesModules: '>=3' }],
};
