import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { REPORTERS } from '../src/report/index.js';
import { cli, exists, outputOf, project, read, REPOSITORY, shell, snapshot } from './support/project.js';

const FILES = {
  'main.js': "const { add } = require('./lib/add');\nconsole.log(add(1, 2), require('./lib/old'));\n",
  'lib/add.js': 'exports.add = (a, b) => a + b;\n',
  'lib/old.js': '// rounds\nwith (Math) module.exports = floor(1.5);\n',
};

test('a dry run shows states, renames and located findings, and leaves no trace', () => {
  const root = project(FILES);
  const before = snapshot(root, { journals: true });
  const { status, stdout, stderr } = cli(root, ['.', '--dry', '--print']);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  for (const text of [
    '2 native, 0 bridged, 1 kept',
    'kept     lib/old.js → lib/old.cjs',
    'lib/old.js:2:1',
    '[sloppy-syntax]',
    '> 2 | with (Math)',
    "+import { add } from './lib/add.js';",
    'Next: cjs2esm .\n',
  ]) {
    expect(stdout).toContain(text);
  }
  expect(snapshot(root, { journals: true })).toEqual(before);
});

test('--check exits 1 until the project is converted', () => {
  const root = project(FILES);
  expect(
    [['.', '--check'], ['.', '--check'], ['.'], ['.', '--check']].map((args) => cli(root, args).status),
  ).toEqual([1, 1, 0, 0]);
  expect(outputOf(root)).toBe('3 1\n');
});

test('--help has examples, --version the version, and --list the pipeline', () => {
  expect(cli(REPOSITORY, ['--help']).stdout).toContain('cjs2esm ./src --dry');
  expect(cli(REPOSITORY, ['--version']).stdout.trim()).toBe(
    JSON.parse(read(REPOSITORY, 'package.json')).version,
  );
  expect(cli(REPOSITORY, ['--list']).stdout.match(/^\S+/gm).slice(3, 6)).toEqual([
    'require-to-import',
    'exports-to-export',
    'dirname-to-import-meta',
  ]);
});

describe('bad usage gets one line, exit 2 and no change', () => {
  test.each([
    [[], {}, 'give at least one file'],
    [['missing'], {}, 'missing: no such file or folder'],
    [['*.ts'], {}, '*.ts: no file matches'],
    [['.', '--dyr'], {}, 'unknown option --dyr'],
    [['.', '--keep'], {}, '--keep needs a value'],
    [['.', '--target', 'node8'], {}, 'unknown target node8'],
    [['.', '--reporter', 'xml'], {}, 'unknown reporter xml'],
    [
      ['.', '-t', 'require-to-imprt'],
      {},
      'Did you mean require-to-import? The transforms are: keep-commonjs',
    ],
    [['.', '-t', './none.js'], {}, 'no such transform file'],
    [['.', '--output', 'main.js/report.txt'], {}, 'the report cannot be written there'],
    [['.', '-d', '--output', 'lib/add.js'], {}, 'refusing to overwrite'],
    [['.', '-d', '--output', 'package.json'], {}, 'refusing to overwrite'],
    [['.', '--output', 'lib/old.cjs'], {}, 'refusing to overwrite'],
    [['.', '-d', '--output', 'tsconfig.json'], { 'tsconfig.json': '{}' }, 'refusing to overwrite'],
    [['.', '-d', '--output', 'run'], { run: '#!/usr/bin/env node\n' }, 'refusing to overwrite'],
    [['.', '--force'], {}, '--force goes with --undo only'],
    [['--verify', 'lib'], {}, 'lib is a folder. Put paths first: cjs2esm lib --verify'],
    [['.', '--verify', ''], {}, '--verify needs a value'],
    [['.', '--verify'], {}, 'no build, typecheck, lint or test script'],
    [['.', '--dry-run'], {}, 'the nearest is --dry'],
    [['.', '--no-target'], {}, 'unknown option --no-target'],
    [['--explain', 'sloppy-syntaks'], {}, 'Did you mean sloppy-syntax?'],
    [['--undo'], {}, 'no run to undo'],
    [['.'], { 'package.json': '{ "name": ' }, 'package.json: it is not valid JSON'],
    [['.'], { 'package.json': '[]' }, 'package.json: it does not hold an object'],
    [['.'], { 'a.ts': '', 'tsconfig.json': '{\n"a" 1 }' }, 'tsconfig.json:2: this is not valid JSON'],
  ])('%j %j', (args, more, message) => {
    const root = project({ ...FILES, ...more });
    const before = snapshot(root, { journals: true });
    const { status, stdout, stderr } = cli(root, args);
    expect({ status, stdout, lines: stderr.trimEnd().split('\n').length }).toEqual({
      status: 2,
      stdout: '',
      lines: 1,
    });
    expect(stderr).toContain(message);
    expect(snapshot(root, { journals: true })).toEqual(before);
  });
});

test.each([
  ['--ignore', 'skipped'],
  ['--keep', 'kept'],
])('%s leaves a file CommonJS and working', (flag, state) => {
  const root = project(FILES);
  const { files } = JSON.parse(cli(root, [flag, 'add.js', '.', '--reporter', 'json']).stdout);
  expect(files.find(({ path }) => path === 'lib/add.js').state).toBe(state);
  expect(outputOf(root)).toBe('3 1\n');
});

test('a glob selects files, and a name with brackets is no glob', () => {
  const root = project({
    '[id].js': "require('path');\n",
    'i.js': "require('path');\n",
    'a.spec.js': "require('path');\n",
  });
  const converted = (path) =>
    JSON.parse(cli(root, [path, '-d', '--reporter', 'json']).stdout)
      .files.filter(({ state }) => state === 'native')
      .map((file) => file.path);
  expect([converted('[id].js'), converted('*.spec.js')]).toEqual([['[id].js'], ['a.spec.js']]);
});

test('a project outside the current one is converted and taken back by its path', () => {
  const [root, elsewhere] = [project(FILES), project()];
  const before = snapshot(root, { journals: true });
  expect(cli(elsewhere, [root]).stdout).toContain(`cjs2esm --undo ${root}`);
  expect(exists(root, 'lib/old.cjs')).toBe(true);
  expect(cli(elsewhere, ['--undo', root]).stdout).toBe('Restored 4 files.\n');
  expect(snapshot(root, { journals: true })).toEqual(before);
});

test('colours follow FORCE_COLOR and NO_COLOR, and a file name cannot steer the terminal', () => {
  const root = project({ 'a\x1b[2J.js': 'with (Math) module.exports = "\x1b[2J";\n' });
  expect(cli(root, ['.', '-d'], { FORCE_COLOR: '1', NO_COLOR: undefined }).stdout).toContain('\x1b[31m');
  expect(cli(root, ['.', '-dp'], { FORCE_COLOR: '1', NO_COLOR: '1' }).stdout).not.toContain('\x1b');
});

test('--output writes the report to a file, and none to standard output', () => {
  const root = project(FILES);
  expect(cli(root, ['.', '-d', '--reporter', 'json', '--output', 'out/report.json']).stdout).toBe('');
  expect(JSON.parse(fs.readFileSync(join(root, 'out/report.json'), 'utf8')).summary.kept).toBe(1);
});

test('--output writes over an earlier report of any kind, but not through a link to a source', () => {
  const root = project(FILES);
  for (const reporter of [...REPORTERS, 'pretty'])
    expect([reporter, cli(root, ['.', '-d', '--reporter', reporter, '--output', 'result']).status]).toEqual([
      reporter,
      0,
    ]);
  fs.symlinkSync('main.js', join(root, 'report.txt'));
  expect(cli(root, ['.', '-d', '--output', 'report.txt']).status).toBe(2);
  expect(read(root, 'main.js')).toBe(FILES['main.js']);
});

test('--explain prints the page of the manual, and the advice', () => {
  const { status, stdout } = cli(project(), ['--explain', 'sloppy-syntax']);
  expect([status, stdout.startsWith(read(REPOSITORY, 'docs/findings/sloppy-syntax.md'))]).toEqual([0, true]);
  expect(stdout).toContain('valid in strict mode');
});

test.each([
  [['lib'], { '.gitignore': 'lib\n' }, 'Every script in the paths is ignored by git'],
  [['lib', '--ignore', '*.js'], {}, 'Every script in the paths matches --ignore'],
  [
    ['docs'],
    { 'docs/a.md': '' },
    'no JavaScript or TypeScript files in the paths. The project has 3 scripts outside',
  ],
  [['node_modules/a'], { 'node_modules/a/a.js': '' }, 'The paths lie in node_modules'],
])('%j says why nothing is selected', (args, more, message) => {
  const { status, stdout } = cli(project({ ...FILES, ...more }), args);
  expect([status, stdout]).toEqual([0, expect.stringContaining(message)]);
  expect(stdout).not.toContain('No CommonJS');
});

test('the first screen of a dry run says what happens outside the paths and why, and gives the next command', () => {
  const many = Array.from({ length: 30 }, (_, index) => [`src/part${index}.js`, 'exports.a = 1;\n']);
  const root = project({
    ...Object.fromEntries(many),
    'src/old.js': 'with (Math) PI;\n',
    'src/broken.js': 'let = = 1;\n',
    'setup.js': "require('path');\n",
    'test/a.js': "require('path');\n",
  });
  const screen = cli(root, ['./src', '--dry']).stdout.split('\n').slice(0, 24).join('\n');
  for (const pattern of [
    /Would be left in these paths: \d kept as CommonJS/,
    /\[sloppy-syntax\], in src\/old\.js/,
    /Needs a look: .*parse-error/,
    /package\.json gets "type": "module"/,
    /setup\.js → setup\.cjs stays CommonJS/,
    /test\/package\.json is new, so that test\/ stays CommonJS/,
    /Next: cjs2esm \.\/src\n/,
  ])
    expect(screen).toMatch(pattern);
});

test('each step says truly whether the project runs, and its next command leads to the end', () => {
  const root = project(FILES);
  const steps = [];
  for (let args = ['.', '-t', 'keep-commonjs']; args;) {
    const { stdout } = cli(root, args);
    steps.push([args.at(-1), /the project (still )?runs/.test(stdout)]);
    expect(shell(root, 'node --no-experimental-detect-module main.js').status === 0).toBe(steps.at(-1)[1]);
    args = /^Next: cjs2esm (.*)/m.exec(stdout)?.[1].split(' ');
  }
  expect(steps).toEqual([
    ['keep-commonjs', true],
    ['require-to-import', false],
    ['exports-to-export', false],
    ['add-extensions', false],
    ['package-type', true],
  ]);
});

test('a run that changes nothing still shows what is left and why, and --check passes', () => {
  const root = project({ ...FILES, 'load.js': 'exports.load = (name) => require(name);\n' });
  cli(root, ['.']);
  const { status, stdout } = cli(root, ['.', '--check']);
  expect([status, stdout.split('\n').slice(0, 3)]).toEqual([
    0,
    ['Nothing to change.', 'Left in these paths: 1 kept as CommonJS, 1 bridged.', 'What would lift most:'],
  ]);
  expect(stdout).toMatch(/lib\/old\.cjs:2:1 .*`with`[^]*load\.js:\d+:\d+ This require stays/);
  const { summary, diagnostics, remaining } = JSON.parse(cli(root, ['.', '--reporter', 'json']).stdout);
  expect([summary.kept, summary.bridged, diagnostics]).toEqual([0, 0, []]);
  expect(remaining).toMatchObject({ commonjs: ['lib/old.cjs'], bridged: ['load.js'] });
  expect(cli(root, ['lib/add.js', '--check']).stdout).toContain('No CommonJS is left in these paths.');
});
