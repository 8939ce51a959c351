import type { Tool } from '../../tool.js';
import { configureJest } from './configure.js';
import { JestHooks } from './mocks.js';
import { findSuite, type Suite } from './suite.js';
export const jest: Tool<Suite> = {
  name: 'jest',
  docs: 'https://jestjs.io/docs/ecmascript-modules',
  configs: [{ name: /^jest\.config\.js$/, how: 'import' }],
  patternsIn: /(^|\/)jest\.config\.json$|^jest$/,
  traits: [{ specifier: /^@jest\/globals$/, virtual: true }],
  detect: findSuite,
  // Jest 29 has only `import.meta.url`, whatever the version of Node.
  readers: ({ uncompiled }) => [
    {
      how: 'run',
      reads: (module) => uncompiled.has(module),
      lacks: ['import-meta-fields', 'require-of-modules'],
    },
  ],
  hooks: (suite, plan) => new JestHooks(suite, plan),
  configure: (suite, plan, { renames }) => configureJest(plan, suite, renames),
};
