import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const VALUE = 'module.exports = 1;\n';

test.each([
  ['..', '../index.js'],
  ['../.', '../index.js'],
  ['./..', '../index.js'],
  ['../lib/', '../lib/index.js'],
  ['./../lib/a', './../lib/a.js'],
  ['../lib/50%', '../lib/50%25.js'],
  ['../lib/old', '../lib/old.cjs'],
])('%s becomes %s', async (written, specifier) => {
  const { request } = await planOf({
    'index.js': VALUE,
    'lib/index.js': VALUE,
    'lib/a.js': VALUE,
    'lib/50%.js': VALUE,
    'lib/old.js': `with (Math) ${VALUE}`,
    'tools/show.js': `console.log(require('${written}'));\n`,
  });
  expect(request('tools/show.js', written).specifier).toBe(specifier);
});
