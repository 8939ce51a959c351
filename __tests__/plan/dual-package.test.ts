import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const DUAL = {
  'package.json': { private: true },
  'main.js': "const { Registry } = require('dual');\nconsole.log(Registry.size);",
  'node_modules/dual/package.json': { name: 'dual', exports: { import: './a.mjs', require: './a.cjs' } },
  'node_modules/dual/a.cjs': 'exports.Registry = new Map();',
  'node_modules/dual/a.mjs': 'export const Registry = new Map();',
};
const KEPT = { 'kept.cjs': "require('dual').Registry.set(1, 2);" };

test('a package that nobody else requires is imported', async () => {
  expect((await planOf(DUAL)).states['main.js']).toBe('native');
});

test('a file that goes on requiring it holds the others back', async () => {
  const { findings } = await planOf({ ...DUAL, ...KEPT });
  expect(findings).toMatchObject([{ file: 'main.js', id: 'secondCopy', details: { user: 'kept.cjs' } }]);
});

test('so does a plugin that has it as a peer', async () => {
  const { findings } = await planOf({
    ...DUAL,
    'other.js': "require('plugin');",
    'node_modules/plugin/package.json': { name: 'plugin', peerDependencies: { dual: '*' } },
    'node_modules/plugin/index.js': "require('dual').Registry.set(1, 2);",
  });
  expect(findings).toMatchObject([{ file: 'main.js', id: 'secondCopy', details: { user: 'plugin' } }]);
});

test.each([
  ["const { Registry } = require('dual');\nconsole.log(new Registry());", 'bridged'],
  ["const { make } = require('dual');\nconsole.log(make());", 'native'],
])('beside a package that merely depends on it, %j is %s', async (main, state) => {
  const { states } = await planOf({
    ...DUAL,
    'main.js': main,
    'other.js': "require('user');",
    'node_modules/dual/a.cjs': 'exports.Registry = class {};\nexports.make = () => 1;',
    'node_modules/dual/a.mjs': 'export class Registry {}\nexport const make = () => 1;',
    'node_modules/user/package.json': { name: 'user', dependencies: { dual: '*' } },
    'node_modules/user/index.js': "require('dual');",
  });
  expect(states['main.js']).toBe(state);
});

test('an import build that only wraps the other makes no second copy', async () => {
  const wrapper = { 'node_modules/dual/a.mjs': "export { Registry } from './a.cjs';" };
  expect((await planOf({ ...DUAL, ...KEPT, ...wrapper })).states['main.js']).toBe('native');
});
