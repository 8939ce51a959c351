import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const chain = {
  'a.js': "with (Math) require('./b');",
  'b.js': "module.exports = require('./c');",
  'c.js': 'exports.c = 1;',
};

test('a kept file may require an ES module', async () => {
  expect((await planOf(chain)).states).toEqual({ 'a.js': 'kept', 'b.js': 'native', 'c.js': 'native' });
});

test('under Node 18 it keeps all that it requires, directly or not', async () => {
  const { findings } = await planOf(chain, { target: 'node18' });
  expect(findings.filter(({ code }) => code === 'required-by-commonjs')).toMatchObject([
    { file: 'b.js', details: { file: 'a.js', tool: 'Node 18' } },
    { file: 'c.js', details: { file: 'b.js', tool: 'Node 18' } },
  ]);
});

test('for a browser, a file that would need a bridge is kept', async () => {
  const { findings } = await planOf(
    { 'a.js': 'exports.load = (name) => require(name);' },
    { target: 'browser' },
  );
  expect(findings).toMatchObject([{ code: 'not-for-browser', because: { code: 'computed-require' } }]);
});
