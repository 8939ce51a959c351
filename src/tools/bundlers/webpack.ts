import type { Tool } from '../tool.js';
export const webpack: Tool = {
  name: 'webpack',
  docs: 'https://webpack.js.org/guides/ecma-script-modules/',
  configs: [{ name: /^webpack\.config\.js$/, how: 'require', takesModules: '>=5' }],
};
