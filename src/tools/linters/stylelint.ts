import type { Tool } from '../tool.js';
import { configFile, requiringReaders } from './cosmiconfig.js';

const LOADING = { name: /^(\.stylelintrc|stylelint\.config)\.js$/, findsRenamed: '13.7', imports: '16' };

export const stylelint: Tool = {
  name: 'stylelint',
  docs: 'https://stylelint.io/user-guide/configure/',
  configs: [configFile(LOADING)],
  readers: (setup) => requiringReaders(LOADING, setup),
};
