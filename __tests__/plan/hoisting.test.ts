import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

test('a require stays below the change that its module reads, and the finding says where that is', async () => {
  const { findings, request } = await planOf({
    'main.js':
      "'use strict';\nprocess.env.MODE = 'test';\nconst app = require('./app');\nconst sum = require('./sum');\n",
    'app.js': 'exports.mode = process.env.MODE;\n',
    'sum.js': 'module.exports = (a, b) => a + b;\n',
  });
  expect(request('main.js', './sum').form).toBe('import');
  expect(findings).toMatchObject([
    {
      code: 'require-order',
      details: {
        earlier: { kind: 'env', writes: true, name: 'MODE' },
        line: 2,
        offset: 14,
        moved: { module: 'app.js', effect: { kind: 'env', writes: false } },
      },
    },
  ]);
});

test.each([
  ['another variable', 'process.env.A = 1;', 'exports.b = process.env.B;', 'native'],
  ['output before output', "console.log('a');", "console.log('b');", 'bridged'],
  ['output before silence', "console.log('a');", 'exports.b = 1;', 'native'],
  ['a patched method that is used', 'Array.prototype.last = () => 1;', 'exports.b = [].last();', 'bridged'],
  [
    'a patched method in a comment',
    'Array.prototype.last = () => 1;',
    'exports.b = 1; // [].last()',
    'native',
  ],
])('%s', async (_, above, below, state) => {
  const { states } = await planOf({ 'main.js': `${above}\nrequire('./b');\n`, 'b.js': below });
  expect(states['main.js']).toBe(state);
});
