// Parts of a project, targets, and the library's own options.
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { migrate, MigrationError, transformSource } from '../src/index.js';
import { exists, node, outputOf, project, read, REPOSITORY, snapshot } from './support/project.js';

test('a later run finishes the job, and removes the marker, the bridge and the alias that are no longer needed', async () => {
  const cwd = project({
    'src/sum.js': 'module.exports = (a, b) => a + b;\n',
    'src/main.js': "const { total } = require('../tools/total');\nconsole.log(total);\n",
    'tools/total.js':
      "exports.total = require('../src/sum')(1, 2);\nif (!module.parent) console.log('started');\n",
  });
  await migrate({ cwd, paths: ['src'] });
  expect([
    exists(cwd, 'tools/package.json'),
    read(cwd, 'src/main.js').includes('createRequire'),
    read(cwd, 'src/sum.js').includes('module.exports'),
  ]).toEqual([true, true, true]);
  expect(outputOf(cwd, 'node src/main.js')).toBe('3\n');

  await migrate({ cwd, paths: ['tools'] });
  expect(exists(cwd, 'tools/package.json')).toBe(false);
  expect(read(cwd, 'src/main.js')).toBe("import { total } from '../tools/total.js';\nconsole.log(total);\n");
  expect(read(cwd, 'src/sum.js')).toBe('const sum = (a, b) => a + b;\n\nexport default sum;\n');
  expect(outputOf(cwd, 'node src/main.js')).toBe('3\n');
});

test('the alias stays while a require of it is left for a later transform', async () => {
  const cwd = project({
    'src/one.js': 'module.exports = [1];\n',
    'tools/show.js': "console.log(require('../src/one'));\n",
  });
  await migrate({ cwd, paths: ['src'] });
  await migrate({ cwd, paths: ['tools'], transforms: ['exports-to-export'] });
  expect(outputOf(cwd, 'node tools/show.js')).toBe('[ 1 ]\n');
});

test('a .cjs file is converted only when it is named, and then gets its plain name back', async () => {
  const cwd = project({ 'main.js': "console.log(require('./lib.cjs').a);\n", 'lib.cjs': 'exports.a = 1;\n' });
  await migrate({ cwd, paths: ['.'] });
  expect(read(cwd, 'lib.cjs')).toBe('exports.a = 1;\n');
  await migrate({ cwd, paths: ['lib.cjs'] });
  expect([read(cwd, 'lib.js'), outputOf(cwd)]).toEqual(['export const a = 1;\n', '1\n']);
});

test('a folder with no package.json gets one', async () => {
  const cwd = project({ 'package.json': undefined, 'main.js': "console.log(require('path').sep);\n" });
  await migrate({ cwd, paths: ['.'] });
  expect([read(cwd, 'package.json'), outputOf(cwd)]).toEqual(['{\n  "type": "module"\n}\n', '/\n']);
});

test('each package of a pnpm workspace gets its type, also when the run starts inside one', async () => {
  const cwd = project({
    'pnpm-workspace.yaml': "packages: ['*']\n",
    'util/package.json': '{ "name": "util-kit", "private": true }',
    'util/index.js': 'module.exports = () => 1;\n',
    'app/package.json': '{ "private": true }',
    'app/main.js': "console.log(require('util-kit')());\n",
  });
  outputOf(cwd, 'mkdir app/node_modules && ln -s ../../util app/node_modules/util-kit');
  await migrate({ cwd: join(cwd, 'util'), paths: ['.'] });
  expect(outputOf(cwd, 'node app/main.js')).toBe('1\n');
  await migrate({ cwd, paths: ['.'] });
  expect(['.', 'util', 'app'].map((folder) => JSON.parse(read(cwd, `${folder}/package.json`)).type)).toEqual([
    undefined,
    'module',
    'module',
  ]);
  expect(outputOf(cwd, 'node app/main.js')).toBe('1\n');
});

test('outExtension renames converted files and leaves the type alone', async () => {
  const cwd = project({
    'package.json': '{ "scripts": { "start": "node main" } }',
    'main.js': "console.log(require('./lib'));\n",
    'lib.js': 'module.exports = 1;\n',
  });
  await migrate({ cwd, paths: ['.'], outExtension: 'mjs' });
  expect([read(cwd, 'package.json'), outputOf(cwd, 'node main.mjs')]).toEqual([
    '{ "scripts": { "start": "node main.mjs" } }',
    '1\n',
  ]);
});

test('node22 uses the fields of import.meta, and nodePrefix the node: names', async () => {
  const source = "const fs = require('fs');\nif (require.main === module) fs.readdirSync(__dirname);\n";
  const { code } = await transformSource(source, { target: 'node22', nodePrefix: true });
  expect(code).toBe(
    "import fs from 'node:fs';\nif (import.meta.main) fs.readdirSync(import.meta.dirname);\n",
  );
});

test('node18 needs no require of an ES module, also for a published entry', async () => {
  const cwd = project({
    'package.json': '{ "name": "kit" }',
    'index.js': "module.exports = require('./one');\n",
    'one.js': 'module.exports = 1;\n',
    'main.js': "console.log(require('.'));\n",
  });
  const { files } = await migrate({ cwd, paths: ['.'], target: 'node18' });
  expect(files.map(({ state }) => state)).toEqual(['kept', 'native', 'kept']);
  expect(
    node(cwd, '--no-experimental-require-module', '-p', "require('.')", '--input-type=commonjs').stdout,
  ).toBe('1\n');
});

test('a single transform says which ones are left', async () => {
  const cwd = project({ 'main.js': "const lib = require('./lib');\n", 'lib.js': 'module.exports = 1;\n' });
  const { diagnostics, changes } = await migrate({ cwd, paths: ['.'], transforms: ['require-to-import'] });
  expect(changes.map(({ after }) => after)).toEqual(["import lib from './lib';\n"]);
  expect(diagnostics.map(({ message }) => message.split(' ')[0]).sort()).toEqual([
    'add-extensions',
    'exports-to-export',
    'package-type',
  ]);
});

test('progress passes through every phase, and an abort leaves the project as it was', async () => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n', 'b.js': "require('./a');\n" });
  const before = snapshot(cwd, { journals: true });
  const controller = new AbortController();
  const phases = new Set();
  const onProgress = ({ phase }) =>
    phases.add(phase) && phase === 'write' && controller.abort(new Error('enough'));
  await expect(migrate({ cwd, paths: ['.'], signal: controller.signal, onProgress })).rejects.toThrow(
    'enough',
  );
  expect([...phases]).toEqual(['read', 'plan', 'transform', 'check', 'write']);
  expect(snapshot(cwd, { journals: true })).toEqual(before);
});

test('wrong options are a MigrationError', async () => {
  const error = await migrate({ paths: 'src' }).catch((thrown) => thrown);
  expect([error instanceof MigrationError, error.code]).toEqual([true, 'usage']);
});

test('the library can be required, and loads jscodeshift only for a transform of the user', () => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n' });
  const script = `require(${JSON.stringify(join(REPOSITORY, 'dist/src/index.js'))}).migrate({ paths: ['.'] })
    .then(({ summary }) => console.log(summary.native, Object.keys(require.cache).some((file) => /jscodeshift|recast/.test(file))))`;
  expect(node(cwd, '-e', script).stdout).toBe('1 false\n');
});

test('transformSource reads the neighbours of a real file, and says what it assumed of text alone', async () => {
  const cwd = project({ 'lib/index.js': 'exports.a = 1;\n', 'main.js': '' });
  const source = "const { a } = require('./lib');\n";
  expect(await transformSource(source, { cwd, filename: 'main.js' })).toEqual({
    code: "import { a } from './lib/index.js';\n",
    diagnostics: [],
  });
  const alone = await transformSource(source, { cwd, filename: 'nowhere/main.js' });
  expect([alone.code, alone.diagnostics.map(({ code }) => code)]).toEqual([
    "import lib from './lib.js';\n\nconst { a } = lib;\n",
    ['assumed-path'],
  ]);
});

test('transformSource gives back what does not parse, with the place', async () => {
  const { code, diagnostics } = await transformSource('let a;\nlet = = 1;');
  expect([code, diagnostics.map(({ code: kind, line }) => [kind, line])]).toEqual([
    'let a;\nlet = = 1;',
    [['parse-error', 2]],
  ]);
});

test.each([
  ['ts-node src/main.ts', 'node --loader ts-node/esm src/main.ts', false],
  [
    'PORT=1 ts-node src/main.ts && echo done',
    'PORT=1 node --loader ts-node/esm src/main.ts && echo done',
    false,
  ],
  ['mocha -r ts-node/register test/*.ts', 'mocha --loader=ts-node/esm test/*.ts', false],
  ['ts-node --esm src/main.ts', 'ts-node --esm src/main.ts', false],
  ['ts-node -T src/main.ts', 'node --loader ts-node/esm/transpile-only src/main.ts', false],
  ['nodemon --exec ts-node src/main.ts', 'nodemon --exec "node --loader ts-node/esm" src/main.ts', false],
  ['ts-node-dev src/main.ts', 'node --loader ts-node/esm --watch src/main.ts', false],
  ['tape -r ts-node/register test/*.ts', 'tape -r ts-node/register test/*.ts', true],
])('the script "%s" loads ES modules, or is reported', async (start, expected, reported) => {
  const cwd = project({
    'package.json': JSON.stringify({ private: true, scripts: { start } }),
    'tsconfig.json': '{ "compilerOptions": { "module": "commonjs", "target": "es2020" } }\n',
    'src/main.ts': "import { one } from './one';\nconsole.log(one);\n",
    'src/one.ts': 'export const one = 1;\n',
  });
  const { diagnostics } = await migrate({ cwd, paths: ['.'] });
  expect(JSON.parse(read(cwd, 'package.json')).scripts.start).toBe(expected);
  expect(
    diagnostics.some(({ code, message }) => code === 'manual-config' && message.includes('"start"')),
  ).toBe(reported);
});

test.each([
  ['for (const cpu of os.cpus()) if (cpu) return;', [], 3, 'The file returns at the top level.'],
  ['with (os) EOL;', [], 3, 'A module cannot have a `with` statement.'],
  ['', ['a.js'], 1, 'The file matches --keep. It has ES syntax, so it is left as it is.'],
])('a file in both syntaxes that is left as it is gets a finding: %s', async (code, keep, line, message) => {
  const cwd = project({ 'a.js': `import 'fs';\nconst os = require('os');\n${code}\n` });
  const { diagnostics, summary } = await migrate({ cwd, paths: ['.'], keep });
  expect(summary).toMatchObject({ skipped: 1, changed: 0 });
  expect(diagnostics).toMatchObject([{ code: 'mixed-syntax', file: 'a.js', line, message }]);
});

test.each(['dryRun', 'check'])('%s is taken as dry', async (name) => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n' });
  const before = snapshot(cwd, { journals: true });
  const { written, changes, diagnostics } = await migrate({ cwd, paths: ['.'], dry: false, [name]: true });
  expect([written, changes.length, diagnostics]).toEqual([false, 2, []]);
  expect(snapshot(cwd, { journals: true })).toEqual(before);
});

test('an unknown option gets a warning with the nearest known one, and the run goes on', async () => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n' });
  expect(await migrate({ cwd, paths: ['.'], 'node-prefx': true })).toMatchObject({
    written: true,
    diagnostics: [
      {
        code: 'unknown-option',
        kind: 'warning',
        message: 'The option node-prefx was ignored. Did you mean nodePrefix?',
      },
    ],
  });
});
