// Files as people have them, and past the limits.
import fs from 'node:fs';
import path, { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { decode, encode } from '../src/base/encoding.js';
import { isInside, relativePath, relativeSpecifier } from '../src/base/paths.js';
import { migrate } from '../src/index.js';
import { cli, outputOf, project, read } from './support/project.js';

const SOURCE =
  "'use strict';\n\nconst path = require('path');\n\nmodule.exports = {\n  where() {\n    return path.basename(__filename);\n  },\n};\n";
const RESULT =
  "import path from 'path';\nimport { fileURLToPath } from 'url';\n\nconst __filename = fileURLToPath(import.meta.url);\n\nexport function where() {\n  return path.basename(__filename);\n}\n";
const MAIN = "const { where } = require('./lib');\nconsole.log(where());\n";

test.each([
  ['clean', (text) => text],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['a byte-order mark', (text) => `\uFEFF${text}`],
  ['no final newline', (text) => text.trimEnd()],
  ['Latin-1', (text) => Buffer.from(`${text}// caf\xe9\n`, 'latin1')],
  ['tabs', (text) => text.replaceAll('  ', '\t')],
])('a source and a manifest with %s come out the same way', async (name, save) => {
  const saveManifest = name === 'Latin-1' ? (text) => text : save;
  const cwd = project({
    'main.js': MAIN,
    'lib.js': save(SOURCE),
    'package.json': saveManifest('{\n  "private": true\n}\n'),
  });
  await migrate({ cwd, paths: ['.'] });
  expect(fs.readFileSync(join(cwd, 'lib.js'), 'latin1')).toBe(Buffer.from(save(RESULT)).toString('latin1'));
  expect(read(cwd, 'package.json')).toBe(saveManifest('{\n  "private": true,\n  "type": "module"\n}\n'));
});

test('untouched lines keep their own line ends', async () => {
  const cwd = project({ 'main.js': "const os = require('os');\r\nlet a;\nlet b;\r\n" });
  await migrate({ cwd, paths: ['.'] });
  expect(read(cwd, 'main.js')).toBe("import os from 'os';\r\nlet a;\nlet b;\r\n");
});

test('any bytes survive decoding and encoding', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 12 }), fc.string({ unit: 'binary' }), (bytes, text) => {
      const mixed = Buffer.concat([bytes, Buffer.from(text), bytes]);
      expect(encode(decode(mixed)).equals(mixed)).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('UTF-16 is named as the cause, in a source and in a manifest', async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const { diagnostics } = await migrate({ cwd: project({ 'a.js': utf16(SOURCE) }), paths: ['.'] });
  expect(diagnostics).toEqual([
    expect.objectContaining({ code: 'not-text', file: 'a.js', message: expect.stringContaining('UTF-16') }),
  ]);
  await expect(
    migrate({ cwd: project({ 'a.js': SOURCE, 'package.json': utf16('{}') }), paths: ['.'] }),
  ).rejects.toThrow('package.json: it is UTF-16');
});

test('odd names stay text, in specifiers and in scripts', async () => {
  const names = ["it's", 'é ü', '(a) [b]', 'c#d', 'q?x', '50%25', '$&'];
  const cwd = project({
    ...Object.fromEntries(names.map((name, index) => [`${name}.js`, `module.exports = ${index};\n`])),
    'main.js': `console.log(${names.map((name) => `require(${JSON.stringify(`./${name}`)})`).join(', ')});\n`,
  });
  const { summary } = await migrate({ cwd, paths: ['.'] });
  expect([summary.native, outputOf(cwd)]).toEqual([8, '0 1 2 3 4 5 6\n']);
});

test('a require in the wrong case gets the real name, and a finding', async () => {
  const cwd = project({
    'Utils.js': 'module.exports = 1;\n',
    'main.js': "const utils = require('./utils');\nconsole.log(utils);\n",
  });
  const { diagnostics } = await migrate({ cwd, paths: ['.'] });
  expect([diagnostics.map(({ code }) => code), outputOf(cwd)]).toEqual([['case-mismatch'], '1\n']);
});

test('a file behind a link inside the project is converted once, and keeps its name if it is kept', async () => {
  const cwd = project({
    'lib/a.js': 'module.exports = {};\n',
    'old/b.js': 'with (Math) module.exports = 2;\n',
    'main.js': "console.log(require('./same/a') === require('./lib/a'), require('./b'));\n",
  });
  outputOf(cwd, 'ln -s lib same && ln -s old/b.js b.js');
  await migrate({ cwd, paths: ['.'] });
  expect(outputOf(cwd)).toBe('true 2\n');
});

test('specifiers have forward slashes on Windows', () => {
  expect(relativeSpecifier('C:\\app\\src\\main.js', 'C:\\app\\lib\\deep\\a.js', path.win32)).toBe(
    '../lib/deep/a.js',
  );
  expect(relativeSpecifier('C:\\app\\main.js', 'C:\\app\\..dots\\a.js', path.win32)).toBe('./..dots/a.js');
  expect(['C:\\app\\a.js', 'C:\\apple\\a.js'].map((file) => isInside('C:\\app', file, path.win32))).toEqual([
    true,
    false,
  ]);
});

test('a relative path is the one that Node gives', () => {
  const paths = fc
    .array(fc.constantFrom('a', 'ab', '.a', '..b', '.', '..', ''), { maxLength: 4 })
    .map((parts) => `/${parts.join('/')}`);
  fc.assert(
    fc.property(paths, paths, (folder, rest) => {
      for (const file of [rest, folder + rest])
        expect(relativePath(folder, file, path.posix)).toBe(path.posix.relative(folder, file));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test('one run copes with files past every limit, and converts the rest', () => {
  const ring = Array.from({ length: 12_000 }, (_, index) => [
    `ring/m${index}.js`,
    `const next = require('./m${(index + 1) % 12_000}');\nexports.id = ${index};\nexports.after = () => next.id;\n`,
  ]);
  const root = project({
    ...Object.fromEntries(ring),
    'huge.js': `const one = require('./one');\n/*${' '.repeat(120 * 2 ** 20)}*/\nmodule.exports = one();\n`,
    'one.js': 'module.exports = () => 1;\n',
    'deep.js': `module.exports = ${'['.repeat(100_000)}${']'.repeat(100_000)};\n`,
    'binary.js': Buffer.from([0x7f, 0x45, 0, 0, 0xff, 0xd8, 1, 2]),
    'main.js': "console.log(require('./huge'));\n",
  });
  fs.symlinkSync('.', join(root, 'loop'));
  const { stdout } = cli(root, ['.', '--reporter', 'json'], { NODE_OPTIONS: '--max-old-space-size=1024' });
  const { summary, diagnostics } = JSON.parse(stdout);
  expect(diagnostics.map(({ file, code }) => `${file} ${code}`)).toEqual([
    'binary.js not-text',
    'deep.js file-too-deep',
    'huge.js file-too-large',
  ]);
  expect([summary.native, outputOf(root)]).toEqual([12_002, '1\n']);
});

test('a require stays where the package nests too deeply for the parser', () => {
  const root = project({
    'node_modules/sum/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/sum/index.js': `const one = 1;\nexport const total = ${Array(200_000).fill('one').join('+')};\n`,
    'main.js': "const { total } = require('sum');\nconsole.log(total);\n",
  });
  const { diagnostics } = JSON.parse(cli(root, ['.', '--reporter', 'json']).stdout);
  expect(diagnostics).toMatchObject([
    { code: 'require-only', message: expect.stringContaining('nests too deeply') },
  ]);
  expect(outputOf(root)).toBe('200000\n');
});
