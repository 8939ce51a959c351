import type { Tool } from '../tool.js';
export const postcss: Tool = {
  name: 'postcss-cli',
  docs: 'https://github.com/postcss/postcss-load-config#readme',
  commands: ['postcss'],
  configs: [{ name: /^(\.postcssrc|postcss\.config)\.js$/, how: 'require', takesModules: '>=11' }],
};
