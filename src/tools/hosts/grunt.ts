import type { Tool } from '../tool.js';
export const grunt: Tool = {
  name: 'grunt',
  docs: 'https://gruntjs.com/getting-started#the-gruntfile',
  configs: [{ name: /^gruntfile\.js$/i, how: 'import', takesModules: false }],
};
