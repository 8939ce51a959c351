import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const jasmine: Tool = {
  name: 'jasmine',
  docs: 'https://jasmine.github.io/setup/nodejs.html',
  patternsIn: /(^|\/)jasmine\.json$/,
  hooks: findsRenamedTests('jasmine', false),
};
