import type { Tool } from '../tool.js';
import { ava } from './ava.js';
import { babel } from './babel.js';
import { borp } from './borp.js';
import { c8 } from './c8.js';
import { cucumber } from './cucumber.js';
import { cypress } from './cypress.js';
import { istanbul } from './istanbul.js';
import { jasmineNode } from './jasmine-node.js';
import { jasmine } from './jasmine.js';
import { jest } from './jest/index.js';
import { karma } from './karma.js';
import { lab } from './lab.js';
import { mocha } from './mocha.js';
import { nodeTest } from './node-test.js';
import { nodeunit } from './nodeunit.js';
import { nyc } from './nyc.js';
import { playwright } from './playwright.js';
import { proxyquire } from './proxyquire.js';
import { qunit } from './qunit.js';
import { requireMocks } from './require-mocks.js';
import { tap } from './tap.js';
import { tape } from './tape.js';
import { testdouble } from './testdouble.js';
import { uvu } from './uvu.js';
import { vitest } from './vitest.js';

export const TESTING: readonly Tool[] = [
  jest,
  mocha,
  vitest,
  ava,
  tap,
  jasmine,
  jasmineNode,
  lab,
  nodeunit,
  qunit,
  borp,
  tape,
  uvu,
  nodeTest,
  cucumber,
  karma,
  playwright,
  cypress,
  nyc,
  c8,
  istanbul,
  proxyquire,
  testdouble,
  requireMocks,
  babel,
];
