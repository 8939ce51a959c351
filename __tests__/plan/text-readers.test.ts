import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const UNIVERSAL = "var A = 1;\nif (typeof module !== 'undefined') module.exports = A;\n";
const FS = "const fs = require('fs');\n";

test.each([
  ['streamed', { 'main.js': `${FS}fs.createReadStream(__dirname + '/web/a.js');\n` }, 'read-as-text'],
  [
    'read from its folder',
    { 'main.js': `${FS}fs.readFileSync(__dirname + '/web/' + name);\n` },
    'read-as-text',
  ],
  ['in a script tag', { 'web/index.html': '<script src="a.js"></script>' }, 'browser-script'],
  ['served', { 'main.js': "app.use(require('express').static('web'));\n" }, 'browser-script'],
])('a universal file that is %s stays a script, though it is required too', async (_, files, code) => {
  const { codesIn } = await planOf({ 'web/a.js': UNIVERSAL, 'check.js': "require('./web/a');\n", ...files });
  expect(codesIn('web/a.js')).toEqual([code]);
});

test('a fixture is taken for text unless something loads it', async () => {
  const { states } = await planOf({
    'fixtures/a.js': 'exports.a = 1;\n',
    'fixtures/b.js': 'exports.b = 1;\n',
    'check.js': "run({ limits: './fixtures/b' }); compare(__dirname + '/fixtures');\n",
  });
  expect(states).toMatchObject({ 'fixtures/a.js': 'kept', 'fixtures/b.js': 'native' });
});

test.each([
  ['(() => { var __webpack_modules__ = {}; })();\n', 'kept'],
  ['// var __webpack_modules__ = {};\n', 'native'],
])('a bundle is told by its code: %s', async (head, state) => {
  expect((await planOf({ 'a.js': `${head}exports.a = 1;\n` })).states['a.js']).toBe(state);
});
