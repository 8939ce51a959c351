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

test.each([
  [
    'a variable that it exports',
    'const config = { port: 1, load() { config.port = 2; } };\nmodule.exports = config;',
  ],
  [
    'its own method',
    'class Config { load() { return fetch().then((port) => { this.port = port; }); } }\nmodule.exports = new Config();',
  ],
])('a module stays late if it copies a setting that its config changes through %s', async (_, config) => {
  const why = await whyLate({
    'main.js': "const loading = require('./config').load();\nloading.then(require('./lib').get);\n",
    'config.js': config,
    'part.js': "const { port } = require('./config');\nexports.port = port;\n",
  });
  expect(why).toMatchObject({ kind: 'effect', module: 'part.js' });
});

test('a module stays late if it reads the environment, which the consumer of a library may set first', async () => {
  const part = { 'part.js': 'exports.url = process.env.URL;\n' };
  expect(await whyLate(part)).toBeUndefined();
  expect(await whyLate({ ...part, 'package.json': { name: 'library', main: 'lib.js' } })).toMatchObject({
    effect: { kind: 'env' },
  });
});

test.each([
  ["require('fs').writeFileSync(`${__dirname}/part.json`, '{}');", 'bridge'],
  ["require('fs').writeFileSync(process.argv[2] + '.json', '{}');", 'bridge'],
  ["require('fs').writeFileSync('log.txt', require('./part.json').name); // part.json", 'import'],
])('where another file has %s, a lazy require of part.json is a %s', async (build, form) => {
  const { request } = await planOf({
    'lib.js': "exports.get = () => require('./part.json');\n",
    'part.json': {},
    'build.js': build,
  });
  expect(request('lib.js', './part.json').form).toBe(form);
});

test('a large package is imported if main() always requires it', async () => {
  const formOf = async (call) => {
    const { request } = await planOf({
      'main.js': `async function main() {\n  await null;\n  require('server').start();\n}\n${call}\n`,
      'node_modules/server/index.js': `exports.start = () => '${'x'.repeat(100_000)}';\n`,
    });
    return request('main.js', 'server').form;
  };
  expect(await formOf('main();')).toBe('import');
  expect(await formOf('if (process.argv[2]) main();')).not.toBe('import');
});

test('a require in a try is imported if another require of the same module is', async () => {
  const { states } = await planOf({
    'lib.js': "try { exports.part = require('./part'); } catch {}\nexports.get = () => require('./part');\n",
    'part.js': 'exports.size = 1;\n',
  });
  expect(states['lib.js']).toBe('native');
});
