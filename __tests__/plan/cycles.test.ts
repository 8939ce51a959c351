import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const main = { 'main.js': "require('./a');\n" };

test('a cycle whose members use each other only in functions is converted', async () => {
  const { states } = await planOf({
    ...main,
    'a.js': "const b = require('./b');\nexports.one = () => b.two();\n",
    'b.js': "const a = require('./a');\nexports.two = () => a.one;\n",
  });
  expect(states).toEqual({ 'main.js': 'native', 'a.js': 'native', 'b.js': 'native' });
});

test.each([
  [
    'uses an unfinished member',
    "exports.size = 1;\nrequire('./b');",
    'exports.size = a.size;',
    'usesUnfinishedModule',
  ],
  [
    'holds exports that are replaced',
    "require('./b');\nmodule.exports = () => 1;",
    'exports.get = () => a;',
    'holdsStaleExports',
  ],
])('a cycle is kept if a member %s', async (_, a, b, id) => {
  const { findings, states } = await planOf({
    ...main,
    'a.js': a,
    'b.js': `const a = require('./a');\n${b}`,
  });
  expect(states).toEqual({ 'main.js': 'native', 'a.js': 'kept', 'b.js': 'kept' });
  expect(findings.map(({ file, id }) => [file, id]).sort()).toEqual([
    ['a.js', 'inCycleWithKeptFile'],
    ['b.js', id],
  ]);
});

test('a cycle with a kept member is kept whole', async () => {
  const { codesIn } = await planOf(
    { ...main, 'a.js': "require('./b');\nexports.a = 1;\n", 'b.js': "require('./a');\nexports.b = 1;\n" },
    { keep: ['b.js'] },
  );
  expect(codesIn('a.js')).toEqual(['cycle-with-commonjs']);
});

test.each([
  [
    'a constructor under a key',
    "const parts = { Part: function () { require('./b'); } };\nnew parts.Part();",
  ],
  [
    'a method of an argument',
    "class Part { read() { return require('./b'); } }\n((part) => part.read())(new Part());",
  ],
  ['a table', "const table = { b: () => require('./b') };\nfor (const key in table) table[key]();"],
  ['a memoized function', "const getB = require('memoize')(() => require('./b'));\ngetB();"],
  ['the callback of a package', "require('each')([1], () => require('./b'));"],
])('a lazy require that runs during loading, through %s, belongs to the cycle', async (_, a) => {
  const { states } = await planOf({
    ...main,
    'a.js': `exports.size = 1;\n${a}\n`,
    'b.js': "console.log(require('./a').size);\n",
  });
  expect(states).toEqual({ 'main.js': 'native', 'a.js': 'kept', 'b.js': 'kept' });
});

test('a lazy require that nothing calls during loading makes no cycle', async () => {
  const { states } = await planOf({
    ...main,
    'a.js': "const getB = require('memoize')(() => require('./b'));\nexports.b = () => getB();\n",
    'b.js': "console.log(require('./a').b);\n",
  });
  expect(states).toEqual({ 'main.js': 'native', 'a.js': 'bridged', 'b.js': 'native' });
});

test.each([
  "for (const name of require('fs').readdirSync(__dirname)) exports[name] = require('./' + name);",
  "exports.all = require('require-all')(__dirname);",
])('a file that requires its folder loader is in a cycle with it: %s', async (loader) => {
  const { states } = await planOf({
    'main.js': "require('./models');\n",
    'models/index.js': loader,
    'models/user.js': "const db = require('./index');\nexports.posts = () => db.post;\n",
  });
  expect(states).toMatchObject({ 'models/index.js': 'kept', 'models/user.js': 'kept' });
});

test.each([
  ['', 'kept'],
  ["if (name !== 'index.js') ", 'bridged'],
])('a loader of its own folder requires itself, unless it leaves itself out: %s', async (test, state) => {
  const { states } = await planOf({
    'old.cjs': "require('./jobs');\n",
    'jobs/index.js': `for (const name of require('fs').readdirSync(__dirname)) ${test}exports[name] = require('./' + name);`,
    'jobs/mail.js': 'exports.run = () => {};\n',
  });
  expect(states['jobs/index.js']).toBe(state);
});

describe('a part that takes a sibling from its entry', () => {
  const files = {
    'main.js': "require('./kit');\n",
    'kit.js': "exports.text = require('./text');\nexports.sheet = require('./sheet');\n",
    'text.js': 'exports.upper = String;\n',
    'sheet.js': "const { text } = require('./kit');\nexports.title = text.upper('a');\n",
  };

  test('imports that sibling', async () => {
    const { request } = await planOf(files);
    expect(request('sheet.js', './kit').siblings).toMatchObject([{ key: 'text', specifier: './text.js' }]);
  });

  test.each([
    [
      'the sibling is set later',
      { 'kit.js': "exports.sheet = require('./sheet');\nexports.text = require('./text');\n" },
    ],
    ['the member is set again', { 'main.js': "require('./kit').text = {};\n" }],
    ['the part can be loaded first', { 'other.js': "require('./sheet');\n" }],
  ])('is kept if %s', async (_, changed) => {
    expect((await planOf({ ...files, ...changed })).states['sheet.js']).toBe('kept');
  });
});
