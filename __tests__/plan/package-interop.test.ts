import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

/** Plans `main` beside a package `dep` with these files. */
function withPackage(main, files, manifest = {}, more = {}, options = {}) {
  const installed = Object.entries(files).map(([name, text]) => [`node_modules/dep/${name}`, text]);
  return planOf(
    {
      'package.json': { private: true },
      'main.js': main,
      'node_modules/dep/package.json': { name: 'dep', ...manifest },
      ...Object.fromEntries(installed),
      ...more,
    },
    options,
  );
}

const namesIn = ({ request }, specifier = 'dep') => [...request('main.js', specifier).access.names];

describe('a CommonJS package', () => {
  test.each([
    ['exports.a = 1;', ['a']],
    ['Object.assign(exports, { a: 1 });', []],
    ['exports.a = 1;\nexports.raise = () => {\n  exports.a++;\n};', []],
    ['exports.a = 1;\n// exports.a = 2;', ['a']],
    ['exports.a = 1;\nexports.help = "  exports.a = 2";', ['a']],
    ['exports.a = exports.b = void 0;\nexports.a = 1;', ['a']],
  ])('%j gives the names %j', async (text, names) => {
    expect(namesIn(await withPackage("const { a } = require('dep');", { 'index.js': text }))).toEqual(names);
  });

  test('has no name get for a getter, whatever a comment says', async () => {
    const text = '// exports.get = 1;\nconst b = 1;\nmodule.exports = { b, get a() { return 1; } };';
    expect(namesIn(await withPackage("const { get } = require('dep');", { 'index.js': text }))).toEqual([]);
  });

  test('gives no name for a member that the project patches', async () => {
    const patch = { 'patch.js': "require('dep').a = 2;" };
    const plan = await withPackage(
      "const { a } = require('dep');",
      { 'index.js': 'exports.a = 1;' },
      {},
      patch,
    );
    expect(namesIn(plan)).toEqual([]);
  });

  test.each([
    ['exports.from = module.parent.filename;', ['needs-parent']],
    ['// module.parent.filename\nexports.from = 1;', []],
    ['exports.root = require.main.filename;', ['main-module']],
    ['// require.main.filename\nexports.root = 1;', []],
  ])('%j leads to %j', async (text, codes) => {
    const plan = await withPackage("console.log(require('dep'));", { 'index.js': text });
    expect(plan.codesIn('main.js')).toEqual(codes);
  });

  test('that is not installed is imported by its default, with a warning', async () => {
    const plan = await planOf({ 'main.js': "const { a } = require('absent');" });
    expect([namesIn(plan, 'absent'), plan.codesIn('main.js')]).toEqual([[], ['dependency-not-installed']]);
  });
});

describe('an ES module package', () => {
  test.each([
    ['export let a = 1;\nexport const raise = () => a++;', []],
    ['// export let a\nexport const a = 1;', ['a']],
  ])('%j gives the names %j', async (text, names) => {
    const plan = await withPackage("const { a } = require('dep');", { 'index.js': text }, { type: 'module' });
    expect(namesIn(plan)).toEqual(names);
  });
});

describe('a core module', () => {
  test.each([
    ['fs', 'readFileSync', 'node20', true],
    ['fs', 'globSync', 'node20', false],
    ['fs', 'globSync', 'node22', true],
    ['os', 'availableParallelism', 'node18', false],
    ['crypto', 'Cipher', 'node20', false],
    ['cluster', 'isWorker', 'node20', true],
    ['cluster', 'workers', 'node20', false],
    ['process', 'getuid', 'node20', false],
  ])('%s has the name %s on %s: %s', async (module, key, target, isNamed) => {
    const files = {
      'package.json': { private: true },
      'main.js': `const { ${key} } = require('${module}');`,
    };
    expect(namesIn(await planOf(files, { target }), module)).toEqual(isNamed ? [key] : []);
  });

  test.each([
    [
      "const process = require('process');",
      'readFileSync(0)',
      { form: 'import', access: { isGlobal: true } },
    ],
    ["const { argv } = require('process');", 'readFileSync(name ?? 0)', { form: 'bridge' }],
    ["const { argv } = require('process');", 'readFileSync(name)', { form: 'import' }],
  ])('%s beside %s', async (main, read, expected) => {
    const input = `exports.read = (name) => require('fs').${read};`;
    const { request } = await planOf({ 'main.js': main, 'input.js': input });
    expect(request('main.js', 'process')).toMatchObject(expected);
  });
});

describe('resolution', () => {
  test("follows Node's condition node-addons", async () => {
    const files = { 'fast.js': 'Object.assign(exports, { a: 1 });', 'slow.js': 'exports.a = 1;' };
    const exports = { 'node-addons': './fast.js', default: './slow.js' };
    expect(namesIn(await withPackage("const { a } = require('dep');", files, { exports }))).toEqual([]);
  });

  test.each([
    [{ scripts: { start: 'cross-env NODE_PATH=lib:src node main.js' } }, {}, './src/text.js'],
    [{ scripts: { start: 'NODE_PATH=$PWD/src node main.js' } }, {}, './src/text.js'],
    [{}, { Dockerfile: 'FROM node\nENV NODE_PATH ./src\n' }, './src/text.js'],
    [{}, { Dockerfile: '# ENV NODE_PATH=src\n' }, 'text'],
    [{ _moduleDirectories: ['src'] }, {}, './src/text.js'],
    [{ scripts: { a: 'NODE_PATH=src node .', b: 'NODE_PATH=fake node .' } }, { 'fake/text.js': '' }, 'text'],
    [{ scripts: { start: 'NODE_PATH=src node .' }, dependencies: { text: '1' } }, {}, 'text'],
  ])('a bare name under %j and %j becomes %s', async (manifest, more, specifier) => {
    const files = { 'main.js': "console.log(require('text'));", 'src/text.js': 'module.exports = 1;' };
    const { request } = await planOf({ 'package.json': { private: true, ...manifest }, ...files, ...more });
    expect(request('main.js', 'text').specifier).toBe(specifier);
  });

  test('a file that is not built yet is found by its source', async () => {
    const { request } = await planOf({
      'package.json': { private: true },
      'tsconfig.json': {
        compilerOptions: { module: 'commonjs', outDir: '${configDir}/out', rootDir: 'src' },
      },
      'run.js': "require('./out/app');",
      'src/app/index.ts': 'export const a = 1;',
    });
    expect(request('run.js', './out/app')).toMatchObject({ form: 'import', specifier: './out/app/index.js' });
  });
});
