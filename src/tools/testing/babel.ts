import type { Tool } from '../tool.js';
export const babel: Tool = {
  name: '@babel/core',
  docs: 'https://babeljs.io/docs/config-files',
  commands: ['babel'],
  // Jest and other callers load Babel's config synchronously.
  configs: [{ name: /^(\.babelrc|babel\.config)\.js$/, how: 'require', takesModules: '>=8' }],
  traits: [{ specifier: /^(@babel\/register|babel-(core\/)?register)/, changes: 'loader' }],
};
