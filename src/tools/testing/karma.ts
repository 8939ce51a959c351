import type { Tool } from '../tool.js';
export const karma: Tool = {
  name: 'karma',
  docs: 'https://karma-runner.github.io/6.4/config/configuration-file.html',
  configs: [{ name: /^karma\.conf\.js$/, how: 'require', findsRenamed: false }],
};
