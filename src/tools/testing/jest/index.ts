import type { Tool } from '../../tool.js';
import { configureJest } from './configure.js';
import { JestHooks } from './hooks.js';
import { jestReaders } from './readers.js';
import { findSuite, type Suite } from './suite.js';

export const jest: Tool<Suite> = {
  name: 'jest',
  docs: 'https://jestjs.io/docs/ecmascript-modules',
  configs: [{ name: /^jest([.-][\w-]+)?\.config(\.[\w-]+)?\.js$/, how: 'import' }],
  traits: [{ specifier: /^@jest\/globals$/, virtual: true }],
  detect: findSuite,
  readers: jestReaders,
  hooks: (suite, plan) => new JestHooks(suite, plan),
  configure: configureJest,
};
