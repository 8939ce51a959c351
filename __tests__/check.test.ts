// The check must catch a transform that goes wrong.
import { expect, test } from '@jest/globals';
import { TRANSFORMS } from '../transforms/index.js';
import { applyEdits } from '../src/base/edits.js';
import { analyzeProject, convert } from '../src/convert.js';
import { resolveOptions } from '../src/options.js';
import { Project } from '../src/project/index.js';
import { project } from './support/project.js';

async function convertWith(fault) {
  const cwd = project({ 'main.js': "const { a } = require('./lib');\n", 'lib.js': 'exports.a = 1;\n' });
  const settings = resolveOptions({ cwd, paths: ['.'] });
  const builtIn = TRANSFORMS.map((transform) =>
    transform.name === 'strict-mode'
      ? { ...transform, file: (draft) => draft.plan.path.endsWith('main.js') && fault(draft) }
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
  const { findings, changes } = await convertWith((draft) => draft.plan.converts && draft.footer.push(line));
  expect(findings).toEqual([
    expect.objectContaining({
      code: 'internal-error',
      file: expect.stringMatching(/main\.js$/),
      message: expect.stringContaining(message),
    }),
  ]);
  expect(changes.map(({ path, newPath }) => newPath ?? path)).toEqual(['lib.js', 'main.cjs', 'package.json']);
});

test('a fault that keeping the file does not mend stops the run', async () => {
  await expect(convertWith((draft) => draft.footer.push('let let let'))).rejects.toMatchObject({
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
