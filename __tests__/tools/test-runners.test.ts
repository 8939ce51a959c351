import { describe, expect, test } from '@jest/globals';
import { convertWith } from '../support/linted.js';
import { planOf } from '../support/plan.js';

const PLAIN = "console.log(require('path').sep);\n";
const SLOPPY = 'with (Math) floor(1);\n';

const using = (tool: string, version: string, script = tool, more = {}): object => ({
  'package.json': { private: true, scripts: { test: script }, devDependencies: { [tool]: version }, ...more },
});

describe('a test that stays CommonJS', () => {
  const TESTS = { 'main.js': PLAIN, 'test/new.js': PLAIN, 'test/old.js': SLOPPY };

  test.each([
    ['mocha', '10.0.0', 'mocha'],
    ['ava', '6.0.0', 'ava'],
    ['tap', '18.0.0', 'tap'],
    ['uvu', '0.5.6', 'uvu test'],
  ])('is renamed under %s %s, which finds it', async (tool, version, script) => {
    expect((await planOf({ ...using(tool, version, script), ...TESTS })).renames['test/old.js']).toBe(
      'test/old.cjs',
    );
  });

  test.each([
    ['mocha', '6.0.0', 'mocha'],
    ['mocha', '10.0.0', 'mocha --extension js'],
    ['ava', '8.0.0', 'ava'],
    ['tap', '14.0.0', 'tap'],
    ['qunit', '2.0.0', 'qunit'],
    ['nodeunit', '0.11.0', 'nodeunit test'],
    ['jasmine-node', '3.0.0', 'jasmine-node test'],
    ['@hapi/lab', '24.0.0', 'lab'],
  ])('keeps its name under %s %s with `%s`', async (tool, version, script) => {
    expect(
      (await planOf({ ...using(tool, version, script), ...TESTS })).renames['test/old.js'],
    ).toBeUndefined();
  });

  test.each([
    ['mocha', '.mocharc.json', { extension: ['js'] }, { extension: ['js', 'cjs'] }],
    ['mocha', '.mocharc.json', { spec: 'test/*.js' }, { spec: ['test/*.js', 'test/*.cjs'] }],
    [
      'jasmine',
      'spec/support/jasmine.json',
      { spec_dir: 'test', spec_files: ['*.js'] },
      { spec_files: ['*.js', '*.cjs'] },
    ],
  ])('is added to the config of %s: %s %j', async (tool, file, before, after) => {
    const { configured } = await planOf({ ...using(tool, '10.0.0'), ...TESTS, [file]: before });
    expect(JSON.parse(configured(file))).toMatchObject(after);
  });

  test('is added to the files of ava and of vitest', async () => {
    const ava = await planOf({
      ...using('ava', '6.0.0', 'ava', { ava: { files: ['test/*.js'] } }),
      ...TESTS,
    });
    expect(JSON.parse(ava.configured('package.json')).ava.files).toEqual(['test/*.js', 'test/*.cjs']);
    const config = { 'vitest.config.mjs': "export default { test: { include: ['test/*.js'] } };\n" };
    const vitest = await planOf({ ...using('vitest', '2.0.0'), ...TESTS, ...config });
    expect(vitest.configured('vitest.config.mjs')).toContain("['test/*.js', 'test/*.cjs']");
  });
});

test('ava 2 holds back its tests, and the upgrade is named', async () => {
  const { findings } = await planOf({
    ...using('ava', '2.4.0'),
    'test/a.js': "require('ava')('a', () => {});\n",
  });
  expect(findings.find(({ file }) => file === 'test/a.js')).toMatchObject({
    tool: 'ava',
    upgrade: { package: 'ava' },
  });
});

test('the profiles of cucumber stay CommonJS', async () => {
  const { renames } = await planOf({
    ...using('@cucumber/cucumber', '10.0.0', 'cucumber-js'),
    'cucumber.js': 'module.exports = { default: { parallel: 2 } };\n',
    'main.js': PLAIN,
  });
  expect(renames).toEqual({ 'cucumber.js': 'cucumber.cjs' });
});

test('what karma serves as a script is left alone', async () => {
  const { states } = await planOf({
    ...using('karma', '6.4.0', 'karma start'),
    'karma.conf.js':
      "module.exports = (config) => config.set({ basePath: 'web', files: [{ pattern: '*.js' }] });\n",
    'web/a.js': "if (typeof window === 'undefined') require('path');\n",
    'main.js': PLAIN,
  });
  expect(states).toMatchObject({ 'web/a.js': 'skipped', 'main.js': 'native' });
});

test('a vitest mock that was written for the default keeps the module one object', async () => {
  const { file } = await planOf({
    ...using('vitest', '2.0.0'),
    'a.js': 'exports.one = 1;\n',
    'a.test.mjs':
      "import { vi } from 'vitest';\nvi.mock('./a.js', () => ({ default: { one: 2 } }));\nconst { one } = await import('./a.js');\n",
  });
  expect(file('a.js').exports.shape).toBe('value');
});

describe('a build by Babel', () => {
  const build = (index: string): object => ({
    ...using('@babel/core', '7.26.0', 'babel src -d lib', { babel: { presets: ['@babel/preset-env'] } }),
    'src/index.js': index,
    'src/part.js': 'module.exports = () => 1;\n',
  });

  test('takes named exports', async () => {
    const { states } = await planOf({
      ...build("exports.one = require('./part')();\n"),
      'lib/index.js': 'exports.one = 1;\n',
    });
    expect(states).toMatchObject({ 'src/index.js': 'native', 'src/part.js': 'native' });
  });

  test('keeps its sources where neither they nor the output could have a marker', async () => {
    const { codesIn } = await planOf(build("exports.one = require('./part')();\n"));
    expect([codesIn('src/index.js'), codesIn('src/part.js')]).toEqual([['fixed-name'], ['fixed-name']]);
  });

  test('keeps an entry whose value would become a member', async () => {
    const { codesIn } = await planOf(build("module.exports = () => require('./part');\n"));
    expect(codesIn('src/index.js')).toEqual(['tool-limit']);
  });
});

test.each([
  [
    'tape',
    { scripts: { test: 'tape test/*.js' }, devDependencies: { tape: '5.9.0' } },
    "require('tape')('a', () => {});",
  ],
  ['node:test', { scripts: { test: 'node --test' } }, "require('node:test')('a', () => {});"],
])('%s finds a test that stays CommonJS under its new extension', async (name, manifest, code) => {
  const { plan, renames } = await planOf({
    'package.json': { private: true, ...manifest },
    'test/a.js': `${code}\nwith (Math) floor(1);`,
    'test/b.js': code,
  });
  expect(plan.tools.map((tool) => tool.name)).toContain(name);
  expect(renames).toEqual({ 'test/a.js': 'test/a.cjs' });
});

test.each([
  ['16.3.0', 'native'],
  ['21.0.1', 'kept'],
])('under tap %s, a script with no extension that a test starts is %s', async (version, state) => {
  const { states } = await planOf({
    ...using('tap', version, 'tap', { bin: 'bin/serve' }),
    'bin/serve': `#!/usr/bin/env node\n${PLAIN}`,
    'test/serve.js': "require('child_process').fork(require.resolve('../bin/serve'));\n",
  });
  expect(states).toEqual({ 'bin/serve': state, 'test/serve.js': 'native' });
});

describe('lab', () => {
  const FILES = {
    'sum.js': 'exports.sum = (a, b) => a + b;\n',
    'test/sum.js':
      "require('../sum');\nconst Lab = require('@hapi/lab');\nconst { it } = (exports.lab = Lab.script());\nit('adds');\n",
  };

  test('finds its script among the named exports of a test', async () => {
    const { text } = await convertWith({ '@hapi/lab': '25.3.0' }, FILES);
    expect(text('test/sum.js')).toMatch(/export const \{ lab \}/);
  });

  test('holds back what it is to measure', async () => {
    const { states } = await planOf({ ...using('@hapi/lab', '25.3.0', 'lab -t 100'), ...FILES });
    expect(states).toEqual({ 'sum.js': 'kept', 'test/sum.js': 'kept' });
  });
});

test.each([
  ['14.10.0', 'tap', 'kept'],
  ['14.10.0', 'tap --no-coverage', 'native'],
  ['15.2.0', 'tap', 'native'],
])('under tap %s with `%s`, a test is %s', async (version, script, state) => {
  const { states } = await planOf({
    ...using('tap', version, script),
    'test/a.js': "require('autoload')({ dir: __dirname + '/../plugins' });\n",
    'plugins/a.js': PLAIN,
  });
  expect(states).toEqual({ 'test/a.js': state, 'plugins/a.js': state });
});
