import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { migrate } from '../src/index.js';
import { TARGETS } from '../src/options.js';
import { cli, exists, project, read, REPOSITORY } from './support/project.js';

const FILES = {
  'src/a.js': "const path = require('path');\nexports.a = path.sep;\n",
  'src/legacy/b.js': 'exports.b = 1;\n',
  'src/c.old.js': 'exports.c = 1;\n',
};
const keptIn = ({ files }) => files.filter(({ state }) => state === 'kept').map(({ path }) => path);
const configured = (settings, more = {}) =>
  project({ ...FILES, 'cjs2esm.config.json': JSON.stringify(settings), ...more });

test.each([
  [
    'cjs2esm.config.json',
    '\uFEFF{\n  // Ours.\n  "keep": ["src/legacy",],\n  "nodePrefix": true, /* too */\n}\n',
  ],
  ['package.json', '{ "private": true, "cjs2esm": { "keep": ["src/legacy"], "nodePrefix": true } }'],
])('settings are read from %s', async (name, text) => {
  const cwd = project({ ...FILES, [name]: text });
  const result = await migrate({ cwd, paths: ['.'] });
  expect([keptIn(result), result.settingsFile, result.diagnostics.length]).toEqual([
    ['src/legacy/b.js'],
    name,
    1,
  ]);
  expect(read(cwd, 'src/a.js')).toContain("'node:path'");
});

test('flags win, also to switch a setting off, and the settings can give the paths', () => {
  const root = configured({ paths: ['src'], keep: ['src/legacy'], nodePrefix: true });
  const report = JSON.parse(
    cli(root, ['--keep', '*.old.js', '--no-node-prefix', '--reporter', 'json']).stdout,
  );
  expect(keptIn(report)).toEqual(['src/c.old.js']);
  expect(read(root, 'src/a.js')).toContain("from 'path'");
});

test('globs start from the folder of the settings, wherever the command runs', async () => {
  const root = project(
    Object.fromEntries(
      Object.entries({ ...FILES, 'cjs2esm.config.json': '{ "keep": ["src/leg*/*.js", "*.old.js"] }' }).map(
        ([path, text]) => [`app (new) [1]/${path}`, text],
      ),
    ),
  );
  for (const [cwd, path] of [
    ['app (new) [1]/src', '.'],
    ['.', 'app (new) [1]'],
  ]) {
    const result = await migrate({ cwd: join(root, cwd), paths: [path], dry: true });
    expect(keptIn(result)).toEqual(['app (new) [1]/src/c.old.js', 'app (new) [1]/src/legacy/b.js']);
  }
});

test.each([
  ['{\n  "kep": []\n}', '2:3: unknown key "kep". Did you mean "keep"?'],
  ['{ "node-prefix": true }', '1:3: unknown key "node-prefix". Did you mean "nodePrefix"?'],
  ['{ "constructor": 1 }', '1:3: unknown key "constructor"'],
  ['{ "keep": "a.js" }', '1:11: "keep" must be a list of non-empty strings'],
  ['{ "keep": ["a.js", 1] }', '1:20: "keep" must be a list of non-empty strings'],
  ['{ "pure": "yes" }', '1:11: "pure" must be true or false'],
  ['{ "target": "node8" }', '1:13: "target" must be one of "node18"'],
  ['{ "workers": 1.5 }', '1:14: "workers" must be a whole number from 0 to 16'],
  ['{ "verifyTimeout": 0 }', '1:20: "verifyTimeout" must be a positive number'],
  ['[]', '1:1: the settings must be an object'],
  ['{ "pure" true }', '1:10: this is not valid JSON'],
])('the settings %j are refused at their place', async (text, message) => {
  const cwd = project({ ...FILES, 'cjs2esm.config.json': text });
  await expect(migrate({ cwd, paths: ['.'] })).rejects.toThrow(`cjs2esm.config.json:${message}`);
});

test('settings in both places are refused', async () => {
  const cwd = configured({}, { 'package.json': '{ "cjs2esm": {} }' });
  await expect(migrate({ cwd, paths: ['.'] })).rejects.toThrow(
    'package.json:1:14: there are settings in cjs2esm.config.json too',
  );
});

test('the verify command of the settings runs only with --verify, and in their folder', () => {
  const root = configured({ verify: 'touch ran' });
  cli(root, ['.', '--dry']);
  cli(root, ['.', '--dry', '--verify', 'true']);
  expect(exists(root, 'ran')).toBe(false);
  expect(cli(join(root, 'src'), ['.', '--verify']).stdout).toContain('touch ran passes');
  expect(exists(root, 'ran')).toBe(true);
});

test('the schema knows the targets, and the manual each key of the schema', () => {
  const { properties } = JSON.parse(read(REPOSITORY, 'schema.json'));
  expect(properties.target.enum).toEqual(TARGETS);
  const page = read(REPOSITORY, 'docs/command-line.md');
  expect(Object.keys(properties).filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});

test.each(['keep', 'ignore'])('%s still holds a file that a run has renamed', async (key) => {
  const cwd = configured({ pure: true, [key]: ['*.old.js', 'src/d.js'] }, { 'src/d.js': 'exports.d = 1;\n' });
  await migrate({ cwd, paths: ['.'] });
  expect([exists(cwd, 'src/c.old.cjs'), exists(cwd, 'src/d.cjs')]).toEqual([true, true]);
  expect((await migrate({ cwd, paths: ['.'] })).changes).toEqual([]);
});
