import type { Tool } from '../tool.js';
export const rollup: Tool = {
  name: 'rollup',
  docs: 'https://rollupjs.org/command-line-interface/#configuration-files',
  configs: [{ name: /^rollup\.config\.js$/, how: 'import' }],
};
