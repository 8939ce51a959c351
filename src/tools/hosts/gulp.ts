import type { Tool } from '../tool.js';
export const gulp: Tool = {
  name: 'gulp',
  docs: 'https://gulpjs.com/docs/en/getting-started/javascript-and-gulpfiles',
  configs: [
    { name: /^gulpfile\.js$/i, how: 'require', findsRenamed: '>=5' },
    // The name has it compile the file through a hook into require.
    { name: /^gulpfile\.(babel|esm)\.js$/i, how: 'require', takesModules: false, findsRenamed: false },
  ],
};
