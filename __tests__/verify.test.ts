import fs from 'node:fs';
import { expect, test } from '@jest/globals';
import { migrate, undo } from '../src/index.js';
import { countPassing } from '../src/verify/command.js';
import { cli, outputOf, project, read, snapshot } from './support/project.js';

const PARTS = Array.from({ length: 13 }, (_, index) => `part${index}`);
const FOURTEEN = {
  ...Object.fromEntries(PARTS.map((name, index) => [`${name}.js`, `module.exports = ${index};\n`])),
  'main.js': `console.log(${PARTS.map((name) => `require('./${name}')`).join(' + ')});\n`,
};
const keptIn = ({ files }) => files.filter(({ state }) => state === 'kept').map(({ path }) => path);

test('bisection keeps the one file of 14 that the command objects to', async () => {
  const cwd = project(FOURTEEN);
  const before = snapshot(cwd);
  const result = await migrate({ cwd, paths: ['.'], verify: 'node main.js && grep -qs "^module" part7.*' });
  expect([keptIn(result), result.summary.native, result.verification.outcome]).toEqual([
    ['part7.js'],
    13,
    'passed',
  ]);
  expect(outputOf(cwd)).toBe('78\n');
  await undo({ cwd });
  expect(snapshot(cwd)).toEqual(before);
});

test('two files at fault are both found', async () => {
  const result = await migrate({
    cwd: project(FOURTEEN),
    paths: ['.'],
    verify: 'grep -qs "^module" part2.* && grep -qs "^module" part11.*',
  });
  expect(keptIn(result)).toEqual(['part11.js', 'part2.js']);
});

test('a stack trace leads straight to the file, which is reported with its error', async () => {
  const cwd = project({
    ...FOURTEEN,
    'part4.js': 'const mark = (value) => { value.seen = true; };\nmark(4);\nmodule.exports = 4;\n',
  });
  const result = await migrate({ cwd, paths: ['.'], verify: 'node main.js' });
  expect(result.verification.runs).toBe(3);
  expect(result.diagnostics).toEqual([
    expect.objectContaining({
      code: 'verify-failed',
      file: 'part4.js',
      message: expect.stringContaining("TypeError: Cannot create property 'seen'"),
    }),
  ]);
});

test('fewer passing tests are a failure', async () => {
  const result = await migrate({
    cwd: project(FOURTEEN),
    paths: ['.'],
    verify: 'grep -qs "^module" part3.* && echo "5 passing" || echo "4 passing"',
  });
  expect([keptIn(result), result.verification.passingAfter]).toEqual([['part3.js'], 5]);
});

test.each([
  ['echo "Error: broken" && exit 1', 'fails before any change'],
  ['! grep -q module package.json', 'the project is restored'],
])('%s ends in exit 1 and an untouched project', (command, message) => {
  const root = project({ 'a.js': 'exports.a = 1;\n', 'b.js': "require('./a');\n" });
  const before = snapshot(root, { journals: true });
  const { status, stdout } = cli(root, ['.', '--verify', command]);
  expect([status, stdout]).toEqual([1, expect.stringContaining(message)]);
  expect(snapshot(root, { journals: true })).toEqual(before);
});

test('a command that hangs is stopped in time', async () => {
  const cwd = project(FOURTEEN);
  const before = snapshot(cwd);
  const { verification } = await migrate({
    cwd,
    paths: ['.'],
    verify: '! grep -q import main.js || sleep 100',
    verifyTimeout: 3,
  });
  expect([verification.outcome, verification.error]).toEqual([
    'failed',
    expect.stringContaining('ran out of runs or time'),
  ]);
  expect(snapshot(cwd)).toEqual(before);
});

test.each([true, false])('wiping node_modules does not cost the way back (dry: %s)', async (dry) => {
  const cwd = project(FOURTEEN);
  const before = snapshot(cwd);
  const { written } = await migrate({
    cwd,
    paths: ['.'],
    dry,
    verify: 'rm -rf node_modules && node main.js',
  });
  expect(written).toBe(!dry);
  if (written) await undo({ cwd });
  expect(snapshot(cwd)).toEqual(before);
});

test.each([
  ['Tests:       1 skipped, 12 passed, 13 total', 12],
  ['  7 passing (9ms)\n  2 pending\n  1 passing', 8],
  ['ok 1 a\nok 2 b\n# tests 2\n# pass  2', 2],
  ['ℹ tests 4\nℹ pass 3', 3],
  ['  5 tests passed', 5],
  ['ok 1 a\nok 2 b # SKIP\nnot ok 3 c', 1],
  ['all fine', undefined],
])('%j counts as %s passing', (output, count) => {
  expect(countPassing(output)).toBe(count);
});

test.each([
  ['a dry run', { dry: true }, 'true'],
  ['a failure', {}, '! grep -q module package.json'],
  ['undo', {}, 'true'],
])('%s gives back the sources that the command has formatted', async (_, options, verdict) => {
  const cwd = project({
    'a.js': 'exports.a = 1\n',
    'b.js': "require( './a' )\n",
    'old.js': 'with (Math) PI\n',
  });
  const before = snapshot(cwd);
  const formatter = 'for file in *js; do echo "// formatted" >> $file; done';
  const { written, verification } = await migrate({
    cwd,
    paths: ['.'],
    verify: `${formatter}; ${verdict}`,
    ...options,
  });
  if (written) expect((await undo({ cwd })).edited).toEqual([]);
  expect(snapshot(cwd)).toEqual(before);
  expect(read(verification.copies, 'run-2/a.js')).toMatch(/^export const a = 1\n.*formatted\n.*formatted\n$/);
  fs.rmSync(verification.copies, { recursive: true });
});
