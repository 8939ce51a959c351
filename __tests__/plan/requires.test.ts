import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

test('a plain require becomes an import of the whole path', async () => {
  const { request } = await planOf({
    'a.js': "const { b } = require('./lib');",
    'lib/index.js': 'exports.b = 1;',
  });
  expect(request('a.js', './lib')).toMatchObject({ form: 'import', specifier: './lib/index.js' });
});

test('a path that is only known in a call stays a require', async () => {
  const { codesIn } = await planOf({ 'a.js': 'exports.load = (name) => require(name);' });
  expect(codesIn('a.js')).toEqual(['computed-require']);
});

test('a file that reads module.parent is kept, and goes on being required', async () => {
  const { findings } = await planOf({
    'a.js': "require('./b');",
    'b.js': 'console.log(module.parent.filename);',
  });
  expect(findings.find(({ file }) => file === 'a.js')).toMatchObject({
    code: 'needs-parent',
    details: { specifier: './b' },
  });
});

test('require.resolve of a file of the project becomes a URL', async () => {
  const { request } = await planOf({ 'a.js': "console.log(require.resolve('./b'));", 'b.js': '' });
  expect(request('a.js', './b').form).toBe('url');
});
