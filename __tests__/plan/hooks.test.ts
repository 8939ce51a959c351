import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const withCode = ({ findings }, code) =>
  findings
    .flatMap((one) => (one.code === code ? [one.file, one.details.specifier].filter(Boolean).join(' ') : []))
    .sort();

describe('a tracer', () => {
  const files = {
    'tracing.js': "const exporter = require('exporter');\nrequire('dd-trace').init(exporter);\n",
    'app.js':
      "const path = require('path');\nconst routes = require('./routes');\nrequire('http').createServer(routes);\n",
    'routes.js': "module.exports = require('framework')();\n",
    'job.js': "require('queue').run();\n",
  };
  const traced = ['app.js http', 'routes.js framework'];

  test('holds for the packages of every file that is loaded after it', async () => {
    const plan = await planOf({ ...files, 'main.js': "require('./tracing');\nrequire('./app');\n" });
    expect(withCode(plan, 'require-hook')).toEqual(traced);
    expect(plan.states).toMatchObject({ 'main.js': 'native', 'tracing.js': 'native', 'job.js': 'native' });
  });

  test('holds for the lazy requires of a file that is loaded before it', async () => {
    const plan = await planOf({
      ...files,
      'main.js': "require('./early');\nrequire('./tracing');\n",
      'early.js': "require('first');\nexports.connect = () => require('driver');\n",
    });
    expect(withCode(plan, 'require-hook')).toEqual(['early.js driver']);
  });

  test.each([
    ['a script', { 'package.json': { private: true, scripts: { start: 'node -r ./tracing app.js' } } }],
    [
      'NODE_OPTIONS',
      {
        'package.json': {
          private: true,
          scripts: { start: 'NODE_OPTIONS="--require dd-trace/init" node app' },
        },
      },
    ],
    ['a Dockerfile', { Dockerfile: 'FROM node\nCMD ["node", "-r", "./tracing.js", "app.js"]\n' }],
    ['a Procfile', { Procfile: 'web: node -r newrelic app.js\n' }],
    ["pm2's config", { 'ecosystem.json': { apps: [{ script: 'app.js', node_args: '-r ./tracing.js' }] } }],
  ])('holds where %s preloads it', async (_, start) => {
    expect(withCode(await planOf({ ...files, ...start }), 'require-hook')).toEqual(traced);
  });

  test('is known by what it is built on, or by what it assigns', async () => {
    const main = { 'main.js': "require('./tracing');\nrequire('./app');\n" };
    const built = {
      'tracing.js': "require('watcher').init();\n",
      'node_modules/watcher/package.json': {
        name: 'watcher',
        dependencies: { 'require-in-the-middle': '7' },
      },
      'node_modules/watcher/index.js': 'exports.init = () => {};\n',
    };
    const own = { 'tracing.js': "require('module')._load = () => {};\n" };
    for (const tracer of [built, own])
      expect(withCode(await planOf({ ...files, ...main, ...tracer }), 'require-hook')).toEqual(traced);
  });
});

describe('a preloaded compiler', () => {
  const files = {
    'package.json': { private: true, scripts: { start: 'node -r @babel/register main.js' } },
    'main.js': "require('./shout');\n",
    'shout.js': 'module.exports = (text) => text;\n',
    'other.js': 'exports.size = 1;\n',
  };

  test.each([
    ['one has types', { 'shout.js': 'module.exports = (text: string) => text;\n' }],
    ['one has types and ES syntax', { 'shout.js': 'export default (text: string) => text;\n' }],
    ['a plugin rewrites them', { '.babelrc': { plugins: [['module-resolver', {}]] } }],
  ])('keeps the files below it under their names if %s', async (_, more) => {
    const plan = await planOf({ ...files, ...more });
    expect(withCode(plan, 'compiler-hook')).toEqual(['main.js', 'shout.js']);
    expect(Object.keys(plan.renames).filter((name) => name !== 'other.js')).toEqual([]);
  });

  test('keeps nothing if Node can run the files as they are', async () => {
    const { states } = await planOf({
      ...files,
      '.babelrc': { plugins: ['@babel/plugin-transform-spread'] },
    });
    expect(Object.values(states)).toEqual(['native', 'native', 'native']);
  });
});

test.each([
  ['in its own file', { 'main.js': "const job = () => require('os');\nstart(job.toString());\n" }],
  [
    'by a helper',
    {
      'main.js': "require('./run')(() => require('os'));\n",
      'run.js': 'module.exports = (job) => start(`(${job})()`);\n',
    },
  ],
  [
    'by a user',
    {
      'main.js': "exports.job = () => require('os');\n",
      'run.js': "start('(' + require('./main').job + ')()');\n",
    },
  ],
  ['by a pool', { 'main.js': "require('workerpool').pool().exec(() => require('os'));\n" }],
])('a require stays in a function that is turned into text %s', async (_, files) => {
  expect(withCode(await planOf(files), 'function-as-text')).toEqual(['main.js os']);
});
