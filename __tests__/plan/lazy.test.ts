import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

/** Why the lazy require of `./part` in lib.js stays, if it does. */
async function whyLate(files) {
  const { findings } = await planOf({
    'main.js': "require('./lib').get();\n",
    'lib.js': "exports.get = () => require('./part');\n",
    ...files,
  });
  return findings.find(({ file }) => file === 'lib.js')?.details.why;
}

test('a module that does nothing as it loads is imported', async () => {
  expect(await whyLate({ 'part.js': 'exports.size = 1;\n' })).toBeUndefined();
});

test('a module that prints stays late, also further down', async () => {
  expect(
    await whyLate({ 'part.js': "require('./noisy');\n", 'noisy.js': "console.log('hello');\n" }),
  ).toEqual({
    kind: 'effect',
    module: 'noisy.js',
    effect: { kind: 'output', writes: true },
  });
});

test('a package that may not be installed stays late', async () => {
  const files = {
    'package.json': { private: true, optionalDependencies: { extra: '1' } },
    'part.js': "exports.extra = require('extra');\n",
    'node_modules/extra/index.js': 'exports.size = 1;\n',
  };
  expect(await whyLate(files)).toEqual({ kind: 'may-not-be-installed', specifier: 'extra' });
});

test('an import that would close a cycle of modules that need each other is not made', async () => {
  const { findings } = await planOf({
    'main.js': "require('./base');\nrequire('./child');\n",
    'base.js': "module.exports = class Base { make() { return new (require('./child'))(); } };\n",
    'child.js': "const Base = require('./base');\nmodule.exports = class extends Base {};\n",
  });
  expect(findings).toMatchObject([{ file: 'base.js', id: 'requireWouldCloseCycle' }]);
});
