import { expect, test } from '@jest/globals';
import { applyEdits } from '../../src/base/edits.js';
import { planOf } from '../support/plan.js';

const PROJECT = {
  'package.json': { private: true },
  'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
};

test('a name that is passed on is a type only where its origin says so', async () => {
  const { request } = await planOf({
    ...PROJECT,
    'origin.ts':
      'export interface Shape {}\nexport interface Merged {}\nexport const Merged = 1;\nexport class Box {}',
    'middle.ts': "export * from './origin';",
    'index.ts': "export { Shape, Merged, Box } from './middle';",
  });
  expect([...request('index.ts', './middle').types.onlyTypes]).toEqual(['Shape']);
});

test('a default that the package exports under its name too is imported by that name', async () => {
  const { request } = await planOf({
    ...PROJECT,
    'main.ts': "import Store from 'dep';\nnew Store();",
    'node_modules/dep/index.js': 'exports.__esModule = true;\nexports.default = exports.Store = class {};',
    'node_modules/dep/index.d.ts': 'export class Store {}\nexport default Store;',
  });
  expect(request('main.ts', 'dep').types).toMatchObject({ defaultHasName: true, innerDefault: false });
});

const FLAG = "Object.defineProperty(exports, '__esModule', { value: true });\n";

test.each([
  [`${FLAG}exports.default = () => 1;`, 'export default function run(): 1;', true, false],
  [`${FLAG}exports.default = () => 1;`, 'export function other(): 1;', true, true],
  ['module.exports = () => 1;', 'export default function run(): 1;', false, true],
  [
    'const run = (module.exports = () => 1);\nrun.default = run;',
    'export default function run(): 1;',
    true,
    false,
  ],
  ['module.exports = () => 1;', 'declare function run(): 1;\nexport = run;', false, false],
])(
  'the default of %j, declared as %j, is inner: %s, and cast: %s',
  async (code, types, innerDefault, misdeclaredDefault) => {
    const { request } = await planOf({
      ...PROJECT,
      'main.ts': "import run from 'dep';\nrun();",
      'node_modules/dep/index.js': code,
      'node_modules/dep/index.d.ts': types,
    });
    expect(request('main.ts', 'dep').types).toMatchObject({ innerDefault, misdeclaredDefault });
  },
);

test.each([
  ["/** @type {import('./box')} */", "/** @type {import('./box.js').default} */"],
  ["/** @type {import('./box').Size} */", "/** @type {import('./box.js').Size} */"],
  ["/** @type {typeof import('./tools')} */", "/** @type {typeof import('./tools.js')} */"],
  ["/** @import { Size } from './box' */", "/** @import { Size } from './box.js' */"],
  ["/** @example import('./box') */", "/** @example import('./box') */"],
])('%s becomes %s', async (before, after) => {
  const source = `${before}\nconsole.log(require('./box'), require('./tools').cut);`;
  const { file } = await planOf({
    'package.json': { private: true },
    'main.js': source,
    'box.js': 'module.exports = class Box {};',
    'tools.js': 'exports.cut = 1;',
  });
  expect(applyEdits(source, file('main.js').docTypes).split('\n')[0]).toBe(after);
});
