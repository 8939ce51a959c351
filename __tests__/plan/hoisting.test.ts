import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

/** Whether the require of `./below` moves to the top, with no set-up module above it. */
async function isPlainImport(above, files) {
  const { request, file } = await planOf({
    'main.js': `${above}\nconst below = require('./below');\nbelow.run();\n`,
    ...files,
  });
  return request('main.js', './below').form === 'import' && !file('main.js').setUp;
}

const readsUrl = { 'below.js': 'exports.url = process.env.URL;\n' };
const installed = (name, text) => ({ [`node_modules/${name}/index.js`]: text });

test('the finding names the change that a require must stay below, and where that is', async () => {
  const { findings, request } = await planOf(
    {
      'main.js': "require('./lib');\n",
      'lib.js':
        "let mode = 'test';\nprocess.env.MODE = mode;\nconst app = require('./app');\nconst sum = require('./sum');\nexports.all = [app, sum, mode];\n",
      'app.js': 'exports.mode = process.env.MODE;\n',
      'sum.js': 'module.exports = (a, b) => a + b;\n',
    },
    { keep: ['main.js'] },
  );
  expect(request('lib.js', './sum').form).toBe('import');
  expect(findings.filter(({ file }) => file === 'lib.js')).toMatchObject([
    {
      code: 'require-order',
      details: {
        earlier: { kind: 'env', writes: true, name: 'MODE' },
        line: 2,
        offset: 19,
        moved: { module: 'app.js', effect: { kind: 'env', writes: false } },
      },
    },
  ]);
});

describe('a require does not jump over', () => {
  test.each([
    [
      'a package that its hook has not seen',
      "if (process.argv[2]) require('server').start();",
      { 'below.js': "require('module')._load = () => {};" },
    ],
    ['output, if it prints too', "console.log('a');", { 'below.js': "console.log('b');" }],
    [
      'the patch of a method that it uses',
      'Array.prototype.last = () => 1;',
      { 'below.js': 'exports.b = [].last();' },
    ],
    [
      'a helper that fills process.env',
      "const filled = require('./fill')('URL', process.env);",
      { ...readsUrl, 'fill.js': "module.exports = (key, target) => { target[key] = 'x'; return true; };" },
    ],
    [
      'a helper that has process.env as a default',
      "const filled = require('./fill')();",
      { ...readsUrl, 'fill.js': "module.exports = (target = process.env) => (target.URL = 'x');" },
    ],
    [
      'a package that is given process.env',
      "require('fill')('.env', process.env);",
      { ...readsUrl, ...installed('fill', '') },
    ],
    [
      'a package that loads the environment, with the result kept',
      "const loaded = require('vault').load();",
      { ...readsUrl, ...installed('vault', 'exports.load = (key) => (process.env[key] = 1);') },
    ],
    [
      'the definition of a name that it looks up',
      "const user = require('orm').model('User', {});",
      {
        'below.js': "exports.user = require('orm').model('User');",
        ...installed('orm', "module.exports = require('core')();"),
      },
    ],
    [
      'a plugin that changes a package which it uses',
      "const orm = require('orm');\nrequire('./money')(orm);",
      {
        'money.js': 'module.exports = (orm) => { orm.types.money = 1; };',
        'below.js': "exports.type = require('orm').types.money;",
        ...installed('orm', 'exports.types = {};'),
      },
    ],
    [
      'a change of folder that its package would notice',
      "process.chdir('..');",
      {
        'below.js': "module.exports = require('find')();",
        ...installed('find', 'module.exports = () => process.cwd();'),
      },
    ],
    [
      'an event whose listener sets the environment',
      "const bus = require('./bus');\nrequire('./listen');\nbus.emit('ready');",
      {
        ...readsUrl,
        'bus.js': "module.exports = new (require('events'))();",
        'listen.js': "require('./bus').on('ready', () => { process.env.URL = 'x'; });",
      },
    ],
    [
      'a handler for what it may throw',
      "process.on('uncaughtException', console.log);",
      { 'below.js': "exports.text = require('fs').readFileSync('missing');" },
    ],
  ])('%s', async (_, above, files) => expect(await isPlainImport(above, files)).toBe(false));
});

describe('a require jumps over', () => {
  test.each([
    ['the change of another variable', 'process.env.OTHER = 1;', readsUrl],
    ['output, if it is silent', "console.log('a');", readsUrl],
    [
      'the patch of a method in its comment',
      'Array.prototype.last = () => 1;',
      { 'below.js': 'exports.b = 1; // [].last()' },
    ],
    [
      'a helper that only reads process.env',
      "const mode = require('./pick')(process.env, 'MODE');",
      { ...readsUrl, 'pick.js': 'module.exports = (source, key) => source[key];' },
    ],
    [
      'the definition of a name that it does not have',
      "const user = require('orm').model('User', {});",
      {
        'below.js': "exports.post = require('orm').model('Post', {});",
        ...installed('orm', "module.exports = require('core')();"),
      },
    ],
    [
      'a change of folder that its package does not look at',
      "process.chdir('..');",
      {
        'below.js': "module.exports = require('make')();",
        ...installed('make', 'module.exports = () => ({});'),
      },
    ],
  ])('%s', async (_, above, files) => expect(await isPlainImport(above, files)).toBe(true));
});

describe('a module that sets the environment', () => {
  const files = {
    'env.js': "process.env.URL ??= 'x';\n",
    'routes.js': "exports.before = process.env.URL;\nrequire('./env');\n",
  };
  const formIn = async (more) =>
    (await planOf({ ...files, ...more }, { keep: ['main.js'] })).request('routes.js', './env').form;

  test('is imported where every entry has loaded it already', async () => {
    expect(await formIn({ 'main.js': "require('./env');\nrequire('./routes');\n" })).toBe('import');
  });

  test('stays where the entry loads it later, or another entry does not', async () => {
    expect(await formIn({ 'main.js': "require('./routes');\nrequire('./env');\n" })).toBe('bridge');
    expect(
      await formIn({
        'main.js': "require('./env');\nrequire('./routes');\n",
        'job.js': "require('./routes');\n",
      }),
    ).toBe('bridge');
  });
});

test('a require directly inside describe is as good as one at the top level', async () => {
  const { request } = await planOf({
    'a.test.js':
      "describe('a', () => {\n  const a = require('./a');\n  it('b', () => require('./b').is(a));\n});\n",
    'a.js': "console.log('a');\n",
    'b.js': "console.log('b');\n",
  });
  expect(request('a.test.js', './a').form).toBe('import');
  expect(request('a.test.js', './b').form).not.toBe('import');
});
