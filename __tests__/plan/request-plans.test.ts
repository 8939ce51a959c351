import { planOf } from '../support/plan.js';

test('a require that becomes an import gets the full path of its file', async () => {
  const { request } = await planOf({
    'main.js': "require('./a');\nrequire('./lib');\nrequire('./data');\n",
    'a.js': '',
    'lib/index.js': '',
    'data.json': {},
  });
  expect(request('main.js', './a')).toMatchObject({ form: 'import', specifier: './a.js', json: false });
  expect(request('main.js', './lib')).toMatchObject({ form: 'import', specifier: './lib/index.js' });
  expect(request('main.js', './data')).toMatchObject({ specifier: './data.json', json: true });
});

test('a bridged require keeps its specifier', async () => {
  const { request } = await planOf({
    'main.js': "process.on('exit', () => require('./loud'));\n",
    'loud.js': "console.log('loaded');\n",
  });
  expect(request('main.js', './loud')).toMatchObject({ form: 'bridge', specifier: './loud' });
});

test('a require in a kept file follows the rename of its target', async () => {
  const { request } = await planOf(
    { 'main.js': "require('./a');\n", 'a.js': 'exports.a = 1;\n', 'b.js': 'exports.b = 1;\n' },
    { keep: ['main.js', 'a.js'] },
  );
  expect(request('main.js', './a')).toMatchObject({
    form: 'stay',
    specifier: './a.cjs',
    followsRename: true,
  });
});

test('require.resolve of a file of the project becomes a URL', async () => {
  const { request } = await planOf({ 'main.js': "console.log(require.resolve('./a'));\n", 'a.js': '' });
  expect(request('main.js', './a')).toMatchObject({ form: 'url', specifier: './a.js' });
});

test('core modules get their prefix only on request', async () => {
  const files = { 'main.js': "const fs = require('fs');\n" };
  expect((await planOf(files)).request('main.js', 'fs').specifier).toBe('fs');
  expect((await planOf(files, { nodePrefix: true })).request('main.js', 'fs').specifier).toBe('node:fs');
});

test('a path in the wrong letter case is corrected, and reported', async () => {
  const { request, codesIn } = await planOf({ 'main.js': "require('./Shop');\n", 'shop.js': '' });
  expect(request('main.js', './Shop').specifier).toBe('./shop.js');
  expect(codesIn('main.js')).toEqual(['case-mismatch']);
});

describe('a path that begins with a constant of another file', () => {
  const PATHS =
    "const path = require('path');\nexports.dir = { lib: path.join(__dirname, '..', 'lib') };\nexports.name = 'shop';\n";
  async function specifiersWith(argument, paths = PATHS, more = '') {
    const { file } = await planOf({
      'lib/cart.js': 'exports.items = [];\n',
      'test/paths.js': paths,
      'test/unit/cart.js': `const paths = require('../paths');\nconsole.log(paths.name, require(${argument}));\n${more}`,
    });
    return [...file('test/unit/cart.js').requests.values()][1].specifier;
  }

  test.each(["paths.dir.lib + '/cart'", '`${paths.dir.lib}/cart.js`'])(
    'is followed in %s',
    async (argument) => expect(await specifiersWith(argument)).toBe('../../lib/cart.js'),
  );

  test('is not followed if anyone sets the constant', async () => {
    const argument = "paths.dir.lib + '/cart'";
    expect(
      await specifiersWith(argument, `${PATHS}if (process.env.BUILT) exports.dir.lib = '/built';\n`),
    ).toBeUndefined();
    expect(await specifiersWith(argument, PATHS, "paths.dir.lib = '/built';\n")).toBeUndefined();
  });
});
