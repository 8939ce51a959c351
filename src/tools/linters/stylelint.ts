import type { Tool } from '../tool.js';
export const stylelint: Tool = {
  name: 'stylelint',
  docs: 'https://stylelint.io/user-guide/configure/',
  configs: [{ name: /^(\.stylelintrc|stylelint\.config)\.js$/, how: 'import', takesModules: '>=16' }],
};
