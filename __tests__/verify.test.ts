import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { migrate, undo } from '../src/index.js';
import { countsByRunner, total } from '../src/verify/counts.js';
import { cli, outputOf, project, read, shell, snapshot } from './support/project.js';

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
  expect(result.verification.runs).toBe(4);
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
  ['Tests: 5 passed, 5 total\n  2 passing\nok 1 a', 8],
  ['packages/a test: Tests: 5 passed, 5 total\nb:test:   2 passing\n[1] # pass 1', 8],
  ['3 scenarios (1 skipped, 2 passed)\n9 steps (9 passed)', 2],
  ['all fine', undefined],
])('%j counts as %s passing', (output, count) => {
  expect(total(countsByRunner(output))).toBe(count);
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

/** Fails in the run with this number, and counts the runs outside the project. */
function failingInRun(number) {
  const runs = join(project(), 'runs');
  return `echo >> ${runs}; [ $(wc -l < ${runs}) != ${number} ]`;
}

test('a failure that does not repeat gets no file blamed, and is reported', async () => {
  const result = await migrate({ cwd: project(FOURTEEN), paths: ['.'], verify: failingInRun(2) });
  expect([keptIn(result), result.verification.runs, result.verification.chanceFailures.length]).toEqual([
    [],
    3,
    1,
  ]);
});

test('a chance failure in the middle of a bisection does not mislead it', async () => {
  const verify = `${failingInRun(4)} && grep -qs "^module" part9.*`;
  const result = await migrate({ cwd: project(FOURTEEN), paths: ['.'], verify });
  expect([keptIn(result), result.verification.chanceFailures.length]).toEqual([['part9.js'], 1]);
});

test.each([
  ['in the background', 'sleep 60 & echo $! >> pids'],
  ['as a daemon', 'setsid sleep 60 > /dev/null 2>&1 & echo $! >> pids'],
])('what a run leaves %s is ended before the next', async (_, start) => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n', pids: '' });
  const noneLives = 'for pid in $(cat pids); do ! grep -qs "(sleep) [RS]" /proc/$pid/stat || exit 1; done';
  const { verification } = await migrate({ cwd, paths: ['.'], verify: `${noneLives}; ${start}` });
  expect(verification).toMatchObject({ outcome: 'passed', runs: 2 });
  expect(shell(cwd, noneLives).status).toBe(0);
});

const withScripts = (scripts, more = {}) =>
  project({
    'package.json': JSON.stringify({ private: true, scripts }),
    'a.js': 'exports.a = 1;\n',
    ...more,
  });

test('--verify alone runs the scripts in order, and names and leaves out one that fails before', () => {
  const log = join(project(), 'log');
  const script = (name) => `echo ${name} >> ${log}`;
  const root = withScripts({
    test: script('test'),
    lint: `${script('lint')}; echo "Error: untidy"; exit 1`,
    'type-check': script('types'),
    build: script('build'),
    deploy: script('deploy'),
  });
  const { status, stdout } = cli(root, ['--verify', '--dry', '.']);
  expect(status).toBe(0);
  expect(stdout).toContain('npm run build && npm run type-check && npm run test passes');
  expect(stdout).toContain('npm run lint fails before any change, and was left out: Error: untidy');
  // The last build is that of the restored sources.
  expect(read(log, '').replaceAll('\n', ' ')).toBe('build types lint test build types test build ');
});

test.each([
  ['pnpm', { 'pnpm-lock.yaml': '' }],
  [
    'yarn',
    {
      'package.json': '{ "packageManager": "yarn@4.0.0", "scripts": { "test": "" } }',
      'package-lock.json': '{}',
    },
  ],
])('--verify alone uses %s where the project does', async (manager, files) => {
  const cwd = withScripts(
    { test: '' },
    { ...files, [`node_modules/.bin/${manager}`]: '#!/bin/sh\necho "3 passing"\n' },
  );
  const { verification } = await migrate({ cwd, paths: ['.'], verify: true });
  expect(verification).toMatchObject({ command: `${manager} run test`, outcome: 'passed', passingAfter: 3 });
});

test('a root with no scripts is verified by those of the packages in the paths', async () => {
  const cwd = withScripts({}, { 'lib/package.json': '{ "scripts": { "test": "true" } }' });
  expect((await migrate({ cwd, paths: ['.'], verify: true })).verification.command).toBe(
    'npm run test (in lib)',
  );
});

/** Under --pure each of these loads its part at once, and the part of `gpu` throws then. */
const LAZY_PARTS = Object.fromEntries(
  ['cache', 'gpu', 'log'].flatMap((name) => [
    [`${name}.js`, `exports.use = (wanted) => (wanted ? require('./${name}-part') : '${name}');\n`],
    [
      `${name}-part.js`,
      `process.exitCode = ${name === 'gpu' ? 1 : 'process.exitCode'};\nmodule.exports = 1;\n`,
    ],
  ]),
);
const LAZY_MAIN = "console.log(require('./cache').use(), require('./gpu').use(), require('./log').use());\n";
const statesIn = ({ files }, state) => files.filter((file) => file.state === state).map(({ path }) => path);

test('under --pure a file that fails steps down, the others stay pure, and a second run changes nothing', async () => {
  const cwd = project({ ...LAZY_PARTS, 'main.js': LAZY_MAIN });
  const result = await migrate({ cwd, paths: ['.'], pure: true, verify: 'node main.js' });
  const steppedDown = result.diagnostics
    .filter(({ code }) => code === 'stepped-down')
    .map(({ file }) => file);
  expect([steppedDown, statesIn(result, 'bridged'), keptIn(result)]).toEqual([['gpu.js'], ['gpu.js'], []]);
  expect(outputOf(cwd)).toBe('cache gpu log\n');

  const before = snapshot(cwd, { journals: true });
  expect(cli(cwd, ['.', '--pure', '--verify', 'node main.js'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Nothing to change[^]*stepped-down/),
  });
  expect(snapshot(cwd, { journals: true })).toEqual(before);
});

test('under --pure a file that fails in its default form too is kept, and only that one', async () => {
  const cwd = project({ ...LAZY_PARTS, 'main.js': LAZY_MAIN, 'odd.js': 'exports.odd = 1;\n' });
  const result = await migrate({
    cwd,
    paths: ['.'],
    pure: true,
    verify: 'node main.js && grep -qs "^exports" odd.*',
  });
  expect([statesIn(result, 'bridged'), keptIn(result)]).toEqual([['gpu.js'], ['odd.js']]);
});

test('under --pure the default forms are written if the search runs out of runs', async () => {
  const files = Array.from({ length: 20 }, (_, index) => [`part${index}.js`, "require('path');\n"]);
  const cwd = project(Object.fromEntries(files));
  const { verification, written, diagnostics } = await migrate({
    cwd,
    paths: ['.'],
    pure: true,
    verify: '! grep -q node: *.js',
  });
  expect([verification.outcome, written, read(cwd, 'part19.js')]).toEqual([
    'passed',
    true,
    "import 'path';\n",
  ]);
  expect(diagnostics[0]).toMatchObject({ code: 'stepped-down', file: '.' });
});

test('under --pure an exports map that fails is traced to the entry that brings it', async () => {
  const cwd = project({
    'package.json': '{ "name": "kit", "version": "1.0.0" }\n',
    'index.js': 'exports.a = 1;\n',
    'extra.js': "require('path');\n",
  });
  await migrate({ cwd, paths: ['.'], pure: true, verify: '! grep -q exports package.json' });
  expect([read(cwd, 'extra.js'), JSON.parse(read(cwd, 'package.json')).type]).toEqual([
    "import 'node:path';\n",
    'module',
  ]);
});

test('a test that one runner gains does not make up for one that another loses', async () => {
  const cwd = project({ 'a.js': 'exports.a = 1;\n', 'b.js': 'exports.b = 1;\n' });
  const verify =
    'if grep -qs "^exports" b.*; then echo "# pass 1"; echo "2 passing"; else echo "# pass 2"; echo "1 passing"; fi';
  expect(keptIn(await migrate({ cwd, paths: ['.'], verify }))).toEqual(['b.js']);
});

test('a script whose posttest fails before any change is run alone', () => {
  const root = withScripts({ test: 'node a.js', posttest: 'echo "Error: offline"; exit 1' });
  const { status, stdout } = cli(root, ['.', '--verify']);
  expect(status).toBe(0);
  expect(stdout).toContain('npm run test --ignore-scripts passes');
  expect(stdout).toContain('npm run test fails before any change, and was left out: Error: offline');
  expect(read(root, 'a.js')).toContain('export const a = 1;\n');
});
