import type { Tool } from '../tool.js';
import { findsRenamedTests } from './test-discovery.js';
export const mocha: Tool = {
  name: 'mocha',
  docs: 'https://mochajs.org/#nodejs-native-esm-support',
  commands: ['mocha', '_mocha'],
  configs: [{ name: /^\.mocharc\.js$/, how: 'require', takesModules: '>=12' }],
  patternsIn: /(^|\/)(\.mocharc\.\w+|mocha\.opts)$|^mocha$/,
  hooks: findsRenamedTests('mocha', '>=9'),
};
