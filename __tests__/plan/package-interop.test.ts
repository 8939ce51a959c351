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
