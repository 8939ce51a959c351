import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const fieldsOf = async (manifest, files) =>
  (await planOf({ 'package.json': manifest, ...files })).plan.packages[0];

test('the package gets its type, and a main that import finds without guessing', async () => {
  expect(await fieldsOf({ name: 'p', main: 'lib' }, { 'lib/index.js': 'exports.a = 1;' })).toMatchObject({
    setsType: true,
    fields: [[['main'], 'lib/index.js']],
  });
});

test('engines rise to what the most demanding feature needs', async () => {
  const { fields } = await fieldsOf(
    { name: 'p', main: 'a.js', engines: { node: '>=12' } },
    { 'a.js': 'module.exports = () => {};' },
  );
  expect(fields).toEqual([[['engines', 'node'], '^20.19.0 || >=22.12.0']]);
});

test('a renamed server.js is still what npm starts', async () => {
  const { renameFields } = await fieldsOf(
    { private: true },
    { 'server.js': 'with (Math) floor(1);', 'a.js': 'exports.a = 1;' },
  );
  expect(renameFields).toEqual([[['scripts', 'start'], 'node server.cjs']]);
});
