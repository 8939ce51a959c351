import { describe, expect, test } from '@jest/globals';
import { applyEdits } from '../../src/base/edits.js';
import { planOf } from '../support/plan.js';

const SLOPPY = 'with (Math) exports.pi = PI;\n';
const KEPT = { 'main.js': 'exports.one = 1;\n', 'lib/job.js': SLOPPY, 'lib/other.js': 'exports.two = 2;\n' };

/** The text of a file once its paths have followed the renames. */
async function followed(file, text, files = {}) {
  const { plan, root } = await planOf({ ...KEPT, ...files, [file]: text });
  const edits = plan.mentions.filter((one) => one.file === `${root}/${file}`).flatMap((one) => one.edits);
  return applyEdits(text, [...new Map(edits.map((edit) => [edit.start, edit])).values()]);
}

const HEAD = "const { join, resolve } = require('path');\nconst { fork, exec } = require('child_process');\n";

describe('in a script', () => {
  test.each([
    ["fork(join(__dirname, 'lib', 'job.js'));", "fork(join(__dirname, 'lib', 'job.cjs'));"],
    ["fork(resolve('lib', 'job'));", "fork(resolve('lib', 'job.cjs'));"],
    ["fork(root + '/lib/job.js');", "fork(root + '/lib/job.cjs');"],
    ['fork(`${process.cwd()}/lib/job.js`);', 'fork(`${process.cwd()}/lib/job.cjs`);'],
    [
      "const name = 'job.js'; fork(join(__dirname, 'lib', name));",
      "const name = 'job.cjs'; fork(join(__dirname, 'lib', name));",
    ],
    ["watch({ files: ['lib/*.js', 'a'] });", "watch({ files: ['lib/*.js', 'lib/*.cjs', 'a'] });"],
    ["exec('node lib/job.js --fast');", "exec('node lib/job.cjs --fast');"],
    ['exec(`node ${__dirname}/lib/job.js ${flag}`);', 'exec(`node ${__dirname}/lib/job.cjs ${flag}`);'],
    ["use({ stub: '<rootDir>/lib/job.js' });", "use({ stub: '<rootDir>/lib/job.cjs' });"],
  ])('%s', async (before, after) => expect(await followed('run.js', HEAD + before)).toBe(HEAD + after));

  test('a name that begins with index is no folder', async () => {
    const text = `${HEAD}fork(join(__dirname, 'index.web.js'));`;
    expect(await followed('run.js', text, { 'index.web.js': SLOPPY })).toContain("'index.web.cjs'");
  });

  test('a bare name follows in a config, but not as the name of an output', async () => {
    const text = "module.exports = { apps: [{ script: 'old.js' }], output: { filename: 'old.js' } };";
    expect(await followed('apps.config.js', text, { 'old.js': SLOPPY })).toBe(
      text.replace('old.js', 'old.cjs'),
    );
  });

  test.each(["fork(join(anywhere, 'old.js'));", "start('./old');", "run({ args: ['--spec', 'o*.js'] });"])(
    'a string that may mean something else holds the name: %s',
    async (text) => {
      const { renames } = await planOf({ 'old.js': SLOPPY, 'run.js': HEAD + text });
      expect(renames).toEqual({ 'run.js': 'run.mjs' });
    },
  );
});

describe('outside of scripts', () => {
  test.each([
    ['unlock.sh', 'node lib/job.js\n'],
    ['tools/start', '#!/bin/sh\nnode "$(dirname "$0")/../lib/job.js"\n'],
    ['run.sh', 'cd lib && node job.js\n'],
    ['run.cmd', 'node %~dp0lib\\job.js\r\n'],
    ['Dockerfile', 'CMD ["node", "/usr/src/app/lib/job.js"]\n'],
    ['.vscode/launch.json', '{ "program": "${workspaceFolder}/lib/job.js" }\n'],
    ['.github/workflows/a.yml', 'run: node ${{ github.workspace }}/lib/job.js\n'],
    ['.sequelizerc', "module.exports = { config: path.resolve('lib', 'job.js') };\n"],
    ['.eslintignore', 'coverage\njob.js\n'],
    ['.gitignore', '/lib/*\n!/lib/job.js\n!/lib/other.js\n'],
    ['.gitattributes', '/lib/job.js linguist-vendored\n'],
  ])('%s', async (file, text) => expect(await followed(file, text)).toBe(text.replace('job.js', 'job.cjs')));

  test.each([
    ['pnpm-lock.yaml', 'bin: lib/job.js\n'],
    ['run.sh', 'curl https://example.com/lib/job.js\n'],
    ['run.sh', 'node /opt/other/job.js\n'],
    ['.prettierignore', 'lib/\nlib/job.*\n'],
  ])('%s stays: %s', async (file, text) => expect(await followed(file, text)).toBe(text));

  test('a pattern of an ignore file gets a second line', async () => {
    expect(await followed('.prettierignore', 'lib/*.js\n')).toBe('lib/*.js\nlib/*.cjs\n');
  });

  test('the keys of a map follow, and none is there twice', async () => {
    const manifest = {
      private: true,
      browser: { './lib/job.js': './lib/other.js', './lib/job.cjs': false },
      'react-native': { './lib/job.js': false },
      exports: { './lib/job.js': './lib/job.js' },
    };
    const text = await followed('package.json', JSON.stringify(manifest));
    expect(text).toBe(
      JSON.stringify({
        private: true,
        browser: { './lib/job.cjs': './lib/other.js' },
        'react-native': { './lib/job.cjs': false },
        exports: { './lib/job.js': './lib/job.cjs' },
      }),
    );
  });

  test('a pattern of our own settings is extended', async () => {
    expect(await followed('cjs2esm.config.json', '{ "keep": ["lib/j*.js"] }')).toBe(
      '{ "keep": ["lib/j*.js", "lib/j*.cjs"] }',
    );
  });
});

test('snapshots move with their test', async () => {
  const { renames } = await planOf({
    ...KEPT,
    'lib/__snapshots__/job.js.snap': '',
    'lib/job.js.snapshot': '',
  });
  expect(renames).toEqual({
    'lib/job.js': 'lib/job.cjs',
    'lib/__snapshots__/job.js.snap': 'lib/__snapshots__/job.cjs.snap',
    'lib/job.js.snapshot': 'lib/job.cjs.snapshot',
  });
});

test('a folder of snapshots holds the name of its test', async () => {
  const { renames } = await planOf({ ...KEPT, 'lib/job.js-snapshots/page.png': '' });
  expect(renames).toEqual({ 'lib/other.js': 'lib/other.mjs' });
});

test('a file does not get a name that git ignores', async () => {
  const { renames } = await planOf({ ...KEPT, '.gitignore': '*.cjs\n' });
  expect(renames).toEqual({ 'lib/other.js': 'lib/other.mjs' });
});
