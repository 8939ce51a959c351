import type { Tool } from '../tool.js';
export const commitlint: Tool = {
  name: '@commitlint/cli',
  docs: 'https://commitlint.js.org/reference/configuration.html',
  commands: ['commitlint'],
  configs: [{ name: /^(\.commitlintrc|commitlint\.config)\.js$/, how: 'import', takesModules: '>=19' }],
};
