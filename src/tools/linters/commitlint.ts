import type { Tool } from '../tool.js';
import { configFile, requiringReaders } from './cosmiconfig.js';

const LOADING = { name: /^(\.commitlintrc|commitlint\.config)\.js$/, findsRenamed: '11', imports: '19' };

export const commitlint: Tool = {
  name: '@commitlint/cli',
  docs: 'https://commitlint.js.org/reference/configuration.html',
  commands: ['commitlint'],
  configs: [configFile(LOADING)],
  readers: (setup) => requiringReaders(LOADING, setup),
};
