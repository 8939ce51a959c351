import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

test('CommonJS in the paths is converted, and the rest is left as it is', async () => {
  const { states } = await planOf(
    {
      'src/a.js': 'exports.a = 1;',
      'src/b.mjs': 'export const b = 1;',
      'src/c.cjs': 'exports.c = 1;',
      'tools/d.js': 'exports.d = 1;',
    },
    { paths: ['src'] },
  );
  expect(states).toEqual({
    'src/a.js': 'native',
    'src/b.mjs': 'module',
    'src/c.cjs': 'skipped',
    'tools/d.js': 'skipped',
  });
});

test('a .cjs file is converted where it is named by itself', async () => {
  const { states } = await planOf({ 'c.cjs': 'exports.c = 1;' }, { paths: ['c.cjs'] });
  expect(states).toEqual({ 'c.cjs': 'native' });
});

test('the first thing that no module can do keeps a file, at its place', async () => {
  const { findings } = await planOf({ 'a.js': 'exports.a = 1;\nwith (Math) floor(1);\nmodule.loaded;' });
  expect(findings).toMatchObject([{ file: 'a.js', code: 'sloppy-syntax', at: 15 }]);
});

test('a file with ES syntax cannot be kept, and is left alone', async () => {
  const { states, findings } = await planOf(
    { 'a.js': "import b from 'b';\nmodule.exports = b;" },
    { keep: ['a.js'] },
  );
  expect(states['a.js']).toBe('skipped');
  expect(findings).toMatchObject([{ code: 'mixed-syntax', because: { code: 'kept-by-request' } }]);
});

test('sloppy code that assigns to frozen exports is kept', async () => {
  const { findings } = await planOf({
    'a.js': "require('./b').x = 2;",
    'b.js': 'module.exports = Object.freeze({ x: 1 });',
  });
  expect(findings).toContainEqual(
    expect.objectContaining({ file: 'a.js', code: 'sloppy-assignment', details: { file: 'b.js' } }),
  );
});

test.each([
  ['^2.8.0', 'kept'],
  ['^3.0.0', 'native'],
])('a config is a module only for a version of its tool that takes one: %s', async (range, state) => {
  const { states } = await planOf({
    'package.json': { private: true, devDependencies: { prettier: range } },
    '.prettierrc.js': 'module.exports = {};',
  });
  expect(states['.prettierrc.js']).toBe(state);
});

test.each([
  ['// cjs2esm-keep\nexports.a = 1;', 'kept'],
  ['exports.a = 1; /* cjs2esm-keep: the host reads it */', 'kept'],
  ["exports.a = '// cjs2esm-keep';", 'native'],
  ['// Do not use cjs2esm-keep here.\nexports.a = 1;', 'native'],
])('a comment keeps its file: %j', async (text, state) => {
  expect((await planOf({ 'a.js': text })).states['a.js']).toBe(state);
});
