import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const building = (build, devDependencies = {}) => ({
  'package.json': { private: true, scripts: { build }, devDependencies },
});

describe('what any bundler reads', () => {
  const esbuild = building('esbuild src/app.js --bundle', { esbuild: '0.25.0' });

  test('a require that would be bridged keeps its file, and what it reads names from is converted', async () => {
    const { states, findings } = await planOf({
      ...esbuild,
      'src/app.js': "const { a } = require('./a');\nconsole.log(a, require('./card.html'));",
      'src/a.js': 'exports.a = 1;',
      'src/card.html': '',
    });
    expect(states).toEqual({ 'src/app.js': 'kept', 'src/a.js': 'native' });
    expect(findings[0]).toMatchObject({ code: 'bundler-require', tool: 'esbuild' });
  });

  test('a file whose whole value a kept file requires is kept too', async () => {
    const { codesIn } = await planOf({
      ...esbuild,
      'src/app.js': "require('./run')(__dirname);",
      'src/run.js': 'module.exports = () => {};',
    });
    expect([codesIn('src/app.js'), codesIn('src/run.js')]).toEqual([
      ['bundler-require'],
      ['required-by-commonjs'],
    ]);
  });

  test('a style sheet and JSON are imported as they are', async () => {
    const { request } = await planOf({
      ...esbuild,
      'src/app.js': "require('./a.css');\nconsole.log(require('./a.json'));",
      'src/a.css': '',
      'src/a.json': '{}',
    });
    expect(request('src/app.js', './a.css').form).toBe('import');
    expect(request('src/app.js', './a.json')).toMatchObject({ form: 'import', json: false });
  });

  test('source that has imports already stays as it is, under no type', async () => {
    const { states, plan, root } = await planOf({
      ...esbuild,
      'src/app.js': "import { a } from './a';\nconsole.log(a);",
      'src/a.js': 'export const a = 1;',
      'server.js': "console.log(require('os').EOL);",
    });
    expect(states).toEqual({ 'src/app.js': 'skipped', 'src/a.js': 'skipped', 'server.js': 'native' });
    expect(plan.markers).toEqual([{ file: `${root}/src/package.json`, format: 'none' }]);
  });
});

describe('the entry of a bundle that is handed out', () => {
  const value = { 'src/index.js': 'module.exports = () => {};' };
  const config = (output) => ({
    'webpack.config.js': `module.exports = { entry: './src/index.js', output: ${output} };`,
  });
  const webpack = building('webpack', { webpack: '5.97.1', 'webpack-cli': '5.1.4' });

  test.each([
    ['esbuild', building('esbuild src/index.js --bundle --platform=node')],
    [
      'a script of esbuild',
      {
        ...building('node make.js', { esbuild: '0.25.0' }),
        'make.js': "require('esbuild').build({ entryPoints: ['src/index.js'], globalName: 'kit' });",
      },
    ],
    ['ncc', building('ncc build src/index.js', { '@vercel/ncc': '0.38.3' })],
    ['webpack', { ...webpack, ...config("{ library: 'kit' }") }],
  ])('keeps its one value under %s', async (_, files) => {
    expect((await planOf({ ...files, ...value })).codesIn('src/index.js')).toContain('bundle-entry');
  });

  test('is converted where nothing is handed out', async () => {
    expect((await planOf({ ...webpack, ...config('{}'), ...value })).states['src/index.js']).toBe('native');
  });

  test('gets the default alone under rollup, which unwraps that', async () => {
    const { file } = await planOf({
      ...building('rollup src/index.js -f cjs -o dist/a.js', { rollup: '4.0.0' }),
      ...value,
    });
    expect(file('src/index.js').exports).toMatchObject({ shape: 'value', alias: false, names: [] });
  });
});

test('browserify reads only CommonJS', async () => {
  const { states } = await planOf({
    ...building('browserify web/a.js'),
    'web/a.js': "require('./b');",
    'web/b.js': 'exports.b = 1;',
    'c.js': 'exports.c = 1;',
  });
  expect(states).toEqual({ 'web/a.js': 'kept', 'web/b.js': 'kept', 'c.js': 'native' });
});

test('the config of webpack-cli 3 keeps its format and name, as does what it requires', async () => {
  const { states, renames } = await planOf({
    ...building('webpack', { webpack: '4.47.0', 'webpack-cli': '3.3.12' }),
    'webpack.config.js': "module.exports = require('./paths');",
    'paths.js': 'exports.mode = "none";',
  });
  expect([states, renames]).toEqual([{ 'webpack.config.js': 'kept', 'paths.js': 'kept' }, {}]);
});

test.each([
  ['next', '14.0.0', 'pages/index.js'],
  ['@vue/cli-service', '5.0.0', 'src/main.js'],
  ['react-scripts', '5.0.1', 'src/index.js'],
])('%s bundles all in its folders', async (name, version, path) => {
  const { states } = await planOf({
    ...building('', { [name]: version }),
    [path]: "import a from '@/a';\nexport default a;",
  });
  expect(states[path]).toBe('skipped');
});

test('vite leaves the specifiers of an ES module as they are', async () => {
  const { request } = await planOf({
    'package.json': { private: true, type: 'module', scripts: { build: 'vite build' } },
    'src/main.js': "import './list';",
    'src/list.js': 'export {};',
  });
  expect(request('src/main.js', './list').specifier).toBe('./list');
});

test.each([
  ['4.3.0', {}],
  ['7.3.4', { 'postcss.config.js': 'postcss.config.cjs' }],
])('the PostCSS config is renamed only for a loader that finds it then: %s', async (version, expected) => {
  const files = {
    ...building('', { 'postcss-loader': version }),
    'postcss.config.js': 'module.exports = {};',
    'lib/a.js': 'exports.a = 1;',
  };
  expect((await planOf(files)).renames).toEqual(expected);
});

test('where the sources of a bundler fill several folders, the package gets no type, and the config becomes .mjs', async () => {
  const { plan, renames } = await planOf({
    ...building('next build', { next: '14.0.0' }),
    'pages/index.js': "export { default } from '../lib/home';",
    'lib/home.js': 'export default () => null;',
    'next.config.js': 'module.exports = {};',
  });
  expect([plan.packages[0].setsType, plan.markers, renames]).toEqual([
    false,
    [],
    { 'next.config.js': 'next.config.mjs' },
  ]);
});

test('tests that are written like the sources of a bundler stay as they are too', async () => {
  const { states } = await planOf({
    ...building('vue-cli-service build', { '@vue/cli-service': '5.0.0', jest: '29.7.0' }),
    'babel.config.json': { presets: ['@babel/preset-env'] },
    'src/sum.js': 'export const sum = (a, b) => a + b;',
    'tests/sum.test.js': "import { sum } from '../src/sum';\ntest('sum', () => expect(sum(1, 2)).toBe(3));",
  });
  expect(states).toEqual({ 'src/sum.js': 'skipped', 'tests/sum.test.js': 'skipped' });
});

test.each([
  ['{}', { 'src/old.js': 'src/old.cjs' }],
  [
    "{ module: { rules: [{ test: /\\.[cm]?js$/, loader: 'babel-loader' }] } }",
    { 'src/old.js': 'src/old.cjs' },
  ],
  ["{ module: { rules: [{ test: /\\.js$/, loader: 'babel-loader' }] } }", {}],
])(
  'a file is renamed only where the rules of webpack would still apply to it: %s',
  async (options, expected) => {
    const { renames, states } = await planOf({
      ...building('webpack', { webpack: '5.97.1', 'webpack-cli': '5.1.4' }),
      'webpack.config.js': `module.exports = ${options};`,
      'src/index.js': "console.log(require('./old'));",
      'src/old.js': 'with (Math) exports.a = PI;',
    });
    expect([renames, states['src/index.js']]).toEqual([expected, 'native']);
  },
);
