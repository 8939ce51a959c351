import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const using = (dependencies, more = {}) => ({ 'package.json': { private: true, dependencies, ...more } });
const STEPS = 'module.exports = { async up() {}, async down() {} };';
const NAMES_ALONE = { shape: 'named', withDefault: false, alias: false };
const DEFAULT_ALONE = { shape: 'value', alias: false, names: [] };

test.each([
  ['Lambda', { 'serverless.yml': 'functions:\n  a:\n    handler: a.up\n' }, 'a.js', STEPS, NAMES_ALONE],
  ['Firebase', using({ 'firebase-functions': '6.0.0' }), 'index.js', STEPS, NAMES_ALONE],
  [
    'knex',
    {
      ...using({ knex: '3.1.0' }),
      'knexfile.js': "module.exports = { migrations: { directory: 'steps' } };",
    },
    'steps/1.js',
    STEPS,
    NAMES_ALONE,
  ],
  ['sequelize-cli', using({ 'sequelize-cli': '6.6.2' }), 'migrations/1.js', STEPS, NAMES_ALONE],
  ['TypeORM', using({ typeorm: '0.3.20' }), 'migrations/1.js', 'module.exports = class A {};', DEFAULT_ALONE],
  [
    'Eleventy',
    using({ '@11ty/eleventy': '3.0.0' }),
    'src/_data/a.js',
    'module.exports = { a: 1 };',
    DEFAULT_ALONE,
  ],
  [
    'node-config',
    using({ config: '3.3.12' }),
    'config/default.js',
    'module.exports = { a: 1 };',
    { alias: true },
  ],
  ['grunt', using({ grunt: '1.6.1' }), 'tasks/a.js', 'module.exports = () => {};', { alias: true }],
  ['gulp', using({ gulp: '4.0.2' }), 'gulpfile.js', 'exports.build = () => {};', { alias: true }],
  [
    'Fastify autoload',
    {
      ...using({ '@fastify/autoload': '6.1.0' }),
      'app.js':
        "const { join } = require('path');\nexports.a = (app) => app.register(require('@fastify/autoload'), { dir: join(__dirname, 'routes') });",
    },
    'routes/a.js',
    'module.exports = async () => {};',
    DEFAULT_ALONE,
  ],
  [
    'fastify-cli',
    using({}, { scripts: { start: 'fastify start app.js' } }),
    'app.js',
    'module.exports = () => {};\nmodule.exports.options = {};',
    { names: ['options'], alias: false },
  ],
])('%s gets the exports that it reads', async (_, files, path, text, expected) => {
  expect((await planOf({ ...files, [path]: text })).file(path).exports).toMatchObject(expected);
});

test.each([
  ['Electron 22', using({ electron: '22.3.0' }), 'index.js'],
  ['VS Code', using({}, { engines: { vscode: '^1.80.0' } }), 'index.js'],
  ['Eleventy 2', using({ '@11ty/eleventy': '2.0.1' }), '_data/a.js'],
  ['Hexo', using({ hexo: '7.0.0' }, { hexo: {} }), 'scripts/a.js'],
  ['an action on node12', { 'action.yml': 'runs:\n  using: node12\n  main: a.js\n' }, 'a.js'],
  [
    'Lambda, with no package.json deployed',
    { 'template.yaml': 'A:\n  CodeUri: code\n  Handler: a.a\n' },
    'code/a.js',
  ],
])('%s takes no ES module, and other files are converted', async (_, files, path) => {
  const { codesIn, states } = await planOf({
    ...files,
    [path]: 'exports.a = 1;',
    'tools/b.js': 'exports.b = 1;',
  });
  expect([codesIn(path), states['tools/b.js']]).toEqual([['tool-limit'], 'native']);
});

test('a preload of Electron stays CommonJS, and the main script does not', async () => {
  const { states } = await planOf({
    ...using({ electron: '33.0.0' }),
    'index.js': "open({ preload: require('path').join(__dirname, 'bridge.js') });",
    'bridge.js': "console.log(require('os').EOL);",
  });
  expect(states).toEqual({ 'index.js': 'native', 'bridge.js': 'kept' });
});

test('the main check of a script that pm2 starts looks at its variable', async () => {
  const { file } = await planOf({
    ...using({ pm2: '5.4.3' }, { scripts: { start: 'pm2 start server.js' } }),
    'server.js': 'if (require.main === module) console.log(1);',
  });
  expect(file('server.js').mainCheck.wrapper).toEqual({ tool: 'pm2', variable: 'pm_exec_path' });
});

test.each([
  ['0.27.2', true],
  ['7.0.0', false],
])('for fastify-cli %s, the plugin gets the export for require: %s', async (version, alias) => {
  const { file } = await planOf({
    'package.json': {
      private: true,
      scripts: { start: 'fastify start app.js' },
      dependencies: { 'fastify-cli': version },
    },
    'app.js': 'module.exports = async function (app) {};\n',
  });
  expect(file('app.js').exports.alias).toBe(alias);
});
