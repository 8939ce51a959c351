import type { Tool } from '../tool.js';
export const gulp: Tool = {
  name: 'gulp',
  docs: 'https://gulpjs.com/docs/en/getting-started/javascript-and-gulpfiles',
  configs: [{ name: /^gulpfile\.js$/i, how: 'require' }],
};
