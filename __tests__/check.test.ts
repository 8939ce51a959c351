// The check must catch a transform that goes wrong.
import { basename } from 'node:path';
import { expect, test } from '@jest/globals';
import { TRANSFORMS } from '../transforms/index.js';
import { applyEdits } from '../src/base/edits.js';
import { analyzeProject, convert } from '../src/convert.js';
import { messageFor } from '../src/diagnostics/index.js';
import { resolveOptions } from '../src/options.js';
import { Project } from '../src/project/index.js';
import { project } from './support/project.js';

const FILES = { 'main.js': "const { a } = require('./lib');\n", 'lib.js': 'exports.a = 1;\n' };

async function convertWith(fault, files = FILES, name = 'main.js') {
  const cwd = project(files);
  const settings = resolveOptions({ cwd, paths: ['.'] });
  const builtIn = TRANSFORMS.map((transform) =>
    transform.name === 'strict-mode'
      ? { ...transform, file: (editor) => editor.plan.path.endsWith(name) && fault(editor) }
      : transform,
  );
  return convert(await analyzeProject(new Project(cwd, settings), settings), { builtIn, own: [] });
}

test.each([
  ['let twice, twice;', 'would not parse'],
  ['return;', 'would not parse'],
  ["import './gone.js';", 'The import of ./gone.js would find no file'],
  ["import { b } from './lib.js';", 'would import b from ./lib.js, which does not export it'],
  ["import whole from './lib.js';", 'would import default from ./lib.js'],
])('a file that would gain %s is kept, and the rest is converted', async (line, message) => {
  const { findings, changes } = await convertWith(
    (editor) => editor.plan.converts && editor.footer.push(line),
  );
  expect(findings).toMatchObject([{ code: 'internal-error', file: expect.stringMatching(/main\.js$/) }]);
  expect(messageFor(findings[0])).toContain(message);
  expect(changes.map(({ path, newPath }) => newPath ?? path)).toEqual(['lib.js', 'main.cjs', 'package.json']);
});

test.each([
  [
    'read a binding before it is set',
    "import './child.js';",
    {
      'main.js': "require('./lib');\nrequire('./child');\n",
      'lib.js': "module.exports = class { static make() { return new (require('./child'))(); } };\n",
      'child.js': "module.exports = class extends require('./lib') {};\n",
    },
    { 'lib.js': 'load-order-cycle', 'child.js': 'load-order-cycle' },
  ],
  [
    'require a module whose import is still loading',
    "import './user.js';",
    {
      'main.js': "require('./user');\n",
      'user.js': "console.log('user');\nif (process.argv[2]) require('./lib');\nexports.size = 1;\n",
      'lib.js': "console.log('lib');\nexports.user = () => require('./user');\n",
      'old.cjs': "require('./user.js');\n",
    },
    { 'lib.js': 'cycle-with-commonjs', 'user.js': 'cycle-with-commonjs' },
  ],
  [
    'have a top-level await below a require',
    'await null;',
    { ...FILES, 'old.cjs': "require('./main.js');\n" },
    { 'lib.js': 'required-by-commonjs' },
  ],
])('a plan in which Node would %s goes round again', async (_, line, files, kept) => {
  const { findings } = await convertWith(
    (editor) => editor.plan.converts && editor.footer.push(line),
    files,
    'lib.js',
  );
  expect(Object.fromEntries(findings.map(({ file, code }) => [basename(file), code]))).toEqual(kept);
});

test('a fault that keeping the file does not mend stops the run', async () => {
  await expect(convertWith((editor) => editor.footer.push('let let let'))).rejects.toMatchObject({
    code: 'check-failed',
  });
});

test('two replacements of the same text are a fault, and a yielding one gives way', () => {
  const outer = { start: 0, end: 3, text: 'X' };
  expect(() => applyEdits('abcd', [outer, { start: 1, end: 2, text: 'Y' }])).toThrow('overlap');
  expect(
    applyEdits('abcd', [
      { start: 1, end: 2, text: 'Y', yields: true },
      outer,
      { start: 3, end: 3, text: '-', yields: true },
    ]),
  ).toBe('X-d');
});
