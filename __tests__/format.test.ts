// --format, with the Prettier and ESLint that this repository has installed.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { migrate, undo } from '../src/index.js';
import { cli, exists, outputOf, project, read, REPOSITORY, snapshot } from './support/project.js';

const manifest = (devDependencies, more = {}) =>
  `${JSON.stringify({ private: true, devDependencies, ...more }, null, 2)}\n`;

const FILES = {
  'package.json': manifest({ prettier: '^3.0.0' }),
  '.prettierrc': '{ "singleQuote": true }\n',
  'src/main.js': "const { a } = require('./-a');\nconsole.log( a,require('./old') )\n",
  'src/-a.js': 'exports.a = [ 1,2 ]\n',
  'src/old.js': 'with (Math) module.exports = floor( 1.5 )\n',
  'src/done.mjs': 'export  const done=1\n',
};

function installed(names, files = FILES) {
  const root = project({ 'node_modules/.keep': '', ...files });
  for (const name of names)
    fs.symlinkSync(join(REPOSITORY, 'node_modules', name), join(root, 'node_modules', name));
  return root;
}

/** A formatter that runs this script in place of Prettier's. */
const withFormatter = (script) =>
  project({
    ...FILES,
    'node_modules/prettier/package.json': '{ "name": "prettier", "version": "3.0.0", "bin": "cli.js" }',
    'node_modules/prettier/cli.js': script,
  });

test('only the changed files are formatted, a second run changes nothing, and undo takes all back', async () => {
  const cwd = installed(['prettier']);
  const before = snapshot(cwd);
  const { formatting, changes } = await migrate({ cwd, paths: ['.'], format: true });
  expect(formatting).toMatchObject([{ tool: 'prettier', outcome: 'passed' }]);
  expect(['-a.js', 'old.cjs', 'done.mjs'].map((name) => read(cwd, `src/${name}`))).toEqual([
    'export const a = [1, 2];\n',
    'with (Math) module.exports = floor(1.5);\n',
    FILES['src/done.mjs'],
  ]);
  expect(changes.find(({ path }) => path === 'src/-a.js').after).toBe(read(cwd, 'src/-a.js'));
  expect(outputOf(cwd, 'node src/main.js')).toBe('[ 1, 2 ] 1\n');
  expect((await migrate({ cwd, paths: ['.'], format: true })).changes).toEqual([]);
  expect((await undo({ cwd })).edited).toEqual([]);
  expect(snapshot(cwd)).toEqual(before);
});

test('a dry run shows the formatted diff and leaves nothing', () => {
  const root = installed(['prettier']);
  const before = snapshot(root, { journals: true });
  expect(cli(root, ['.', '--dry', '--format', '--print']).stdout).toContain('+export const a = [1, 2];\n');
  expect(snapshot(root, { journals: true })).toEqual(before);
});

test('lint fixes run before the formatter, and --verify judges the result', async () => {
  const cwd = installed(['prettier', 'eslint'], {
    'package.json': manifest({ eslint: '^10.0.0', prettier: '^3.0.0' }),
    'eslint.config.mjs': "export default [{ rules: { 'prefer-template': 2, 'no-console': 2 } }];\n",
    'main.js': "const path = require('path');\nconsole.log( 'a' + path.sep )\n",
  });
  const verify = "grep -q require main.js || grep -qF 'log(`a${path.sep}`);' main.js";
  const { formatting, verification } = await migrate({ cwd, paths: ['.'], format: true, verify });
  expect(formatting.map(({ tool, outcome }) => [tool, outcome])).toEqual([
    ['eslint', 'unfixed'],
    ['prettier', 'passed'],
  ]);
  expect(verification).toMatchObject({ outcome: 'passed', runs: 2, copies: undefined });
});

test.each([
  ['is missing', () => project(FILES), 'prettier is not installed'],
  ['fails', () => withFormatter("throw new Error('no config');"), 'and failed: Error: no config'],
])('a formatter that %s is reported, and the run goes on', (_, make, message) => {
  const root = make();
  expect(cli(root, ['.', '--format'])).toMatchObject({ status: 0, stdout: expect.stringContaining(message) });
  expect(outputOf(root, 'node src/main.js')).toBe('[ 1, 2 ] 1\n');
});

test('Ctrl-C while the formatter runs takes the run back', () => {
  const root = withFormatter(
    "require('fs').writeFileSync('src/main.js', 'half'); process.kill(process.ppid, 'SIGINT'); setInterval(() => {}, 99);",
  );
  const before = snapshot(root, { journals: true });
  expect(cli(root, ['.', '--format']).status).toBe(130);
  expect(snapshot(root, { journals: true })).toEqual(before);
});

test('the last line suggests --format, and the setting runs nothing in a dry run', () => {
  const root = withFormatter("require('fs').writeFileSync('ran', '');");
  expect(cli(root, ['.', '--dry']).stdout).toMatch(/prettier .*--format\.\n$/);
  fs.writeFileSync(join(root, 'cjs2esm.config.json'), '{ "format": true }');
  cli(root, ['.', '--dry']);
  expect(exists(root, 'ran')).toBe(false);
  expect(cli(root, ['.']).stdout).not.toContain('--format');
  expect(exists(root, 'ran')).toBe(true);
});
