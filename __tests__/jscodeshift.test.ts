// Our transforms in jscodeshift, and jscodeshift transforms in our pipeline.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { listTransforms, migrate } from '../src/index.js';
import { cli, node, outputOf, project, read, REPOSITORY, snapshot, write } from './support/project.js';

const JSCODESHIFT = createRequire(import.meta.url).resolve('jscodeshift/bin/jscodeshift.js');

test('the real jscodeshift command converts a project with the exported transforms', () => {
  const root = project({
    'src/main.js':
      "const { add } = require('./maths');\nconst greet = require('./greet');\nconsole.log(add(1, 010), greet(), __dirname.length > 0);\n",
    'src/maths/index.js': 'exports.add = (a, b) => a + b;\n',
    'src/greet.js': "module.exports = () => require('path').sep;\n",
  });
  fs.mkdirSync(join(root, 'node_modules'));
  fs.symlinkSync(REPOSITORY, join(root, 'node_modules/cjs2esm-codemod'));
  for (const { name } of listTransforms().filter(
    (transform) => !/^(keep-commonjs|package-type)$/.test(transform.name),
  )) {
    const transform = node(root, '-p', `require.resolve('cjs2esm-codemod/transforms/${name}')`).stdout.trim();
    expect(node(root, JSCODESHIFT, '-t', transform, 'src').stdout).toContain('0 errors');
  }
  write(root, { 'package.json': '{ "type": "module" }' });
  expect(read(root, 'src/main.js')).toContain("import { add } from './maths/index.js';");
  expect(outputOf(root, 'node src/main.js')).toBe('9 / true\n');
});

const BODY = `(file, { j }) => j(file.source).find(j.Literal, { value: 'old' }).replaceWith(() => j.literal('new')).toSource()`;

test.each([
  ['mine.cjs', `module.exports = ${BODY};`],
  ['mine.mjs', `export default async (...args) => (${BODY})(...args);`],
  ['compiled.cjs', `exports.__esModule = true; exports.default = ${BODY};`],
])('%s runs in the style of each file', (name, text) => {
  const root = project({
    [name]: text,
    'a.js': "\uFEFFuse('old',   1);\r\n",
    'b.ts': 'const b: string = "old";\n',
    'c.js': 'untouched( );\n',
  });
  expect(cli(root, ['.', '-t', `./${name}`, '--check']).status).toBe(1);
  expect(cli(root, ['.', '-t', `./${name}`]).status).toBe(0);
  expect(['a.js', 'b.ts', 'c.js', name].map((file) => read(root, file))).toEqual([
    "\uFEFFuse('new',   1);\r\n",
    'const b: string = "new";\n',
    'untouched( );\n',
    text,
  ]);
});

test.each([
  [
    "(file) => { if (file.path.endsWith('b.js')) throw new Error('no luck'); return '// done'; }",
    './mine.cjs failed on b.js: no luck',
  ],
  ["() => 'let let let'", 'mine.cjs broke a.js: the result does not parse'],
  [`() => "import './gone.js';"`, 'mine.cjs broke a.js: ./gone.js finds no file'],
  ['42', './mine.cjs does not export a transform function'],
])('the transform %s writes nothing', (body, message) => {
  const root = project({ 'mine.cjs': `module.exports = ${body};`, 'a.js': '1;\n', 'b.js': '2;\n' });
  const before = snapshot(root);
  const { status, stderr } = cli(root, ['.', '-t', './mine.cjs']);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(snapshot(root)).toEqual(before);
});

test("a user's transform gets what the built-in ones made", async () => {
  const cwd = project({
    'mine.mjs': 'export default ({ source }) => `${source}// was ${source.split(" ")[0]}\\n`;',
    'a.js': "require('os');\n",
  });
  cli(cwd, ['a.js', '-t', './mine.mjs', '-t', 'require-to-import']);
  expect(read(cwd, 'a.js')).toBe("import 'os';\n// was import\n");
  expect((await migrate({ cwd, paths: ['a.js'], transforms: ['require-to-import'] })).changes).toEqual([]);
});
