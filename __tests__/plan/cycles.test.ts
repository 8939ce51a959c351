import { expect, test } from '@jest/globals';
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
