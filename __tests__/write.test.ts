// Whatever happens during a write, the tree comes back byte for byte.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, jest, test } from '@jest/globals';
import { migrate, undo } from '../src/index.js';
import { markerText } from '../src/project/markers.js';
import {
  BIN,
  cli,
  exists,
  node,
  outputOf,
  project,
  read,
  REPOSITORY,
  snapshot,
  write,
} from './support/project.js';

/** Every kind of change: edits, renames with and without an edit, a new marker and a removed one. */
const FILES = {
  'main.js': "#!/usr/bin/env node\nconsole.log(require('./old'), require('./lib/a'), require('./made/b'));\n",
  'old.js': "with (Math) module.exports = require('./older');\n",
  'older.js': 'with (Math) module.exports = 1;\n',
  'lib/package.json': markerText('commonjs'),
  'lib/a.js': Buffer.from('// caf\xe9\r\nmodule.exports = 2;', 'latin1'),
  '.gitignore': 'made\n',
  'made/b.js': 'module.exports = 3;\n',
};
const WRITES = [
  'mkdirSync',
  'openSync',
  'writeFileSync',
  'fchmodSync',
  'fsyncSync',
  'renameSync',
  'unlinkSync',
  'accessSync',
];
const everything = (root) => snapshot(root, { journals: true });

afterEach(() => jest.restoreAllMocks());

test('undo gives back every byte, name and mode, and leaves no folder behind', async () => {
  const cwd = project(FILES);
  const before = everything(cwd);
  const { changes } = await migrate({ cwd, paths: ['.'] });
  expect(new Set(changes.map(({ kind }) => kind))).toEqual(new Set(['edit', 'rename', 'create', 'delete']));
  expect(outputOf(cwd, './main.js')).toBe('1 2 3\n');
  await migrate({ cwd, paths: ['.'] });
  await undo({ cwd });
  expect(everything(cwd)).toEqual(before);
});

test('a failure at any step of the write rolls the run back', async () => {
  const cwd = project(FILES);
  fs.mkdirSync(join(cwd, '.git'));
  const before = snapshot(cwd);
  for (let failAt = 1; ; failAt++) {
    let calls = 0;
    for (const name of WRITES) {
      const real = fs[name];
      jest.spyOn(fs, name).mockImplementation((...args) => {
        const reads = name === 'openSync' && args[1] !== 'wx';
        if (!reads && ++calls === failAt) throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
        return real(...args);
      });
    }
    const outcome = await migrate({ cwd, paths: ['.'] }).catch((error) => error);
    jest.restoreAllMocks();
    if (outcome.written) return expect(failAt).toBeGreaterThan(30);
    expect(outcome.code).toBe('write-failed');
    expect(snapshot(cwd)).toEqual(before);
  }
});

test('after kill -9 at any step, the next run refuses and undo restores', async () => {
  const killer = join(
    project({
      'killer.cjs': `const fs = require('fs');
      let calls = 0;
      for (const name of ['fchmodSync', 'renameSync', 'unlinkSync']) {
        const real = fs[name];
        fs[name] = (...args) => (++calls === Number(process.env.KILL_AT) ? process.kill(process.pid, 'SIGKILL') : real(...args));
      }`,
    }),
    'killer.cjs',
  );
  const cwd = project(FILES);
  const before = everything(cwd);
  let killAt = 3;
  for (
    ;
    cli(cwd, ['.'], { KILL_AT: String(killAt), NODE_OPTIONS: `--require ${killer}` }).status !== 0;
    killAt++
  ) {
    const wasDone = exists(cwd, 'node_modules/.cache/cjs2esm/run-000001.json');
    if (!wasDone) await expect(migrate({ cwd, paths: ['.'] })).rejects.toThrow('run cjs2esm --undo');
    expect((await undo({ cwd })).edited).toEqual([]);
    expect(everything(cwd)).toEqual(before);
  }
  expect(killAt).toBeGreaterThan(12);
});

test('Ctrl-C in the middle of a write rolls it back', () => {
  const interrupt =
    "const fs = require('fs'), { unlinkSync } = fs; fs.unlinkSync = (file) => { process.kill(process.pid, 'SIGINT'); unlinkSync(file); };";
  const cwd = project(FILES);
  const before = everything(cwd);
  const { status, stderr } = cli(cwd, ['.'], {
    NODE_OPTIONS: `--require ${join(project({ 'hook.cjs': interrupt }), 'hook.cjs')}`,
  });
  expect({ status, stderr }).toEqual({ status: 130, stderr: 'cjs2esm: interrupted. Nothing was changed.\n' });
  expect(everything(cwd)).toEqual(before);
});

test.each([
  ['main.js', 'main.js: it changed after it was read'],
  ['older.cjs', 'older.cjs exists already'],
])('a file that appears or changes during the run is not overwritten: %s', async (file, message) => {
  const cwd = project(FILES);
  const before = snapshot(cwd);
  const onProgress = ({ phase }) => phase === 'check' && write(cwd, { [file]: 'mine' });
  await expect(migrate({ cwd, paths: ['.'], onProgress })).rejects.toThrow(message);
  expect(snapshot(cwd)).toEqual({ ...before, [file]: expect.stringMatching(/ mine$/) });
});

test('of two runs that start together, one converts and the other changes nothing', async () => {
  const cwd = project(FILES);
  const outcomes = await Promise.allSettled([migrate({ cwd, paths: ['.'] }), migrate({ cwd, paths: ['.'] })]);
  expect(outcomes.map(({ value, reason }) => value?.written ?? reason.code).sort()).toEqual(['locked', true]);
  expect(outputOf(cwd, './main.js')).toBe('1 2 3\n');
});

test('nothing is written through a link that leaves the project', async () => {
  const outside = project({ 'shared.js': 'module.exports = 1;\n', 'manifest.json': '{}' });
  const cwd = project({ 'main.js': "console.log(require('./shared'), require('./linked/shared'));\n" });
  fs.symlinkSync(join(outside, 'shared.js'), join(cwd, 'shared.js'));
  fs.symlinkSync(outside, join(cwd, 'linked'));
  const before = snapshot(outside);
  const { diagnostics } = await migrate({ cwd, paths: ['.'] });
  expect([outputOf(cwd), diagnostics.map(({ code }) => code)]).toEqual([
    '1 1\n',
    ['symlink-skipped', 'symlink-skipped'],
  ]);

  await undo({ cwd });
  fs.rmSync(join(cwd, 'package.json'));
  fs.symlinkSync(join(outside, 'manifest.json'), join(cwd, 'package.json'));
  await expect(migrate({ cwd, paths: ['.'] })).rejects.toThrow('package.json: it is a symbolic link');
  expect(snapshot(outside)).toEqual(before);
});

test('undo leaves a later edit, names it, and can finish once it is set aside', () => {
  const root = project(FILES);
  const before = everything(root);
  cli(root, ['.']);
  const converted = read(root, 'main.js');
  write(root, { 'main.js': `${converted}// mine\n` });
  const { status, stdout } = cli(root, ['--undo']);
  expect([status, read(root, 'main.js'), read(root, 'old.js')]).toEqual([
    1,
    `${converted}// mine\n`,
    FILES['old.js'],
  ]);
  expect(stdout).toMatch(/Restored 6 files.*\n.*left as they are:\n {2}main\.js\n/);
  write(root, { 'main.js': converted });
  expect(cli(root, ['--undo']).status).toBe(0);
  expect(everything(root)).toEqual(before);
});

test('in a git worktree the journal lives in the git folder, out of reach of git clean', async () => {
  const main = project({ 'main.js': "require('path');\n" });
  outputOf(
    main,
    'git init -q . && git add . && git -c user.name=a -c user.email=a@example.com commit -qm a && git worktree add -q side',
  );
  const cwd = join(main, 'side');
  await migrate({ cwd, paths: ['.'] });
  expect([exists(main, '.git/worktrees/side/cjs2esm/run-000001.json'), exists(cwd, 'node_modules')]).toEqual([
    true,
    false,
  ]);
  outputOf(cwd, 'git clean -fdx');
  await undo({ cwd });
  expect(outputOf(cwd, 'git status --porcelain')).toBe('');
});

test('a live run locks the project, and a killed one does not, even if its command wiped node_modules', async () => {
  const cwd = project(FILES);
  const before = snapshot(cwd);
  const command =
    'if grep -q import main.js; then rm -rf node_modules; touch ../$(basename $PWD).ready; while kill -0 $PPID; do sleep 0.1; done; fi';
  const child = spawn(process.execPath, [BIN, '.', '--verify', command], { cwd, stdio: 'ignore' });
  while (!fs.existsSync(`${cwd}.ready`)) await new Promise((resolve) => setTimeout(resolve, 50));
  fs.rmSync(`${cwd}.ready`);
  await expect(migrate({ cwd, paths: ['.'] })).rejects.toThrow(`process ${child.pid}`);
  child.kill('SIGKILL');
  await once(child, 'exit');
  await undo({ cwd });
  expect(snapshot(cwd)).toEqual(before);
});

test.each(fs.readdirSync(join(REPOSITORY, '__testfixtures__/journals')))(
  'a journal of %s is undone',
  async (version) => {
    const fixture = join(REPOSITORY, '__testfixtures__/journals', version);
    const cwd = project({
      'package.json': undefined,
      'node_modules/.cache/cjs2esm/run-000001.json': read(fixture, 'journal.json'),
    });
    fs.cpSync(join(fixture, 'after'), cwd, { recursive: true });
    await undo({ cwd });
    expect(snapshot(cwd)).toEqual(snapshot(join(fixture, 'before')));
    expect(node(cwd, 'main.js').stdout).toBe('1 2\n');
  },
);

test.each([
  ['{ "version": 2, "entries": [] }', 'written by a newer cjs2esm'],
  ['{ "version": 1, "entr', 'is damaged'],
  ['{ "version": 1, "entries": [{ "kind": "edit", "path": "../elsewhere.js", "mode": 420 }] }', 'is damaged'],
  [
    '{ "version": 1, "entries": [{ "kind": "edit", "path": "a.js", "mode": 420, "before": "no base64!" }] }',
    'is damaged',
  ],
])('the journal %s is refused', async (text, message) => {
  await expect(
    undo({ cwd: project({ 'node_modules/.cache/cjs2esm/run-000001.json': text }) }),
  ).rejects.toThrow(message);
});

test('a temporary file that was left behind is replaced, and not written through', () => {
  const root = project({
    'main.js': "console.log(require('./a').a);\n",
    'a.js': 'exports.a = 1;\n',
    'notes.txt': 'mine\n',
  });
  fs.symlinkSync('notes.txt', join(root, '.cjs2esm-tmp'));
  expect(cli(root, ['.']).status).toBe(0);
  expect([read(root, 'a.js'), read(root, 'notes.txt'), exists(root, '.cjs2esm-tmp')]).toEqual([
    'export const a = 1;\n',
    'mine\n',
    false,
  ]);
});

test.each([
  [{ kind: 'rename', path: 'taken.txt', newPath: 'link/secret.txt' }, 'leads outside'],
  [{ kind: 'rename', path: 'link/planted.js', newPath: 'main.js' }, 'leads outside'],
  [{ kind: 'delete', path: 'link/new/planted.js', before: 'YQ==' }, 'leads outside'],
  [{ kind: 'delete', path: 'vendor/.git/config', before: 'YQ==' }, 'leads outside'],
  [{ kind: 'edit', path: 'main.js', newPath: 'link/secret.txt' }, 'is damaged'],
])('a journal with the entry %j is refused by name, and none of it is used', async (entry, message) => {
  const outside = project({ 'secret.txt': 'theirs' });
  const sound = { kind: 'delete', path: 'sound.js', mode: 420, before: 'YQ==' };
  const cwd = project({
    'main.js': '',
    'node_modules/.cache/cjs2esm/run-000001.json': JSON.stringify({
      version: 1,
      entries: [{ ...entry, mode: 420 }, sound],
    }),
  });
  fs.symlinkSync(outside, join(cwd, 'link'));
  const before = [everything(cwd), everything(outside)];
  await expect(undo({ cwd, force: true })).rejects.toThrow(new RegExp(`run-000001\\.json .*${message}`));
  expect([everything(cwd), everything(outside)]).toEqual(before);
});

const COMMIT = 'git add -A && git -c user.name=a -c user.email=a@example.com commit -qm a';

function repository() {
  const root = project({ 'a.js': 'exports.a = 1;\n', 'b.js': "require('./a');\n" });
  outputOf(root, `git init -qb main . && ${COMMIT}`);
  return root;
}

test('an undo on another branch keeps the journal, so the run can be taken back on its own', () => {
  const root = repository();
  const before = snapshot(root);
  outputOf(root, `git checkout -qb esm && node ${BIN} . && ${COMMIT} && git checkout -q main`);
  expect(cli(root, ['--undo'])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Nothing was restored, and the journal is kept[^]*branch esm/),
  });
  outputOf(root, 'git checkout -q esm');
  expect(cli(root, ['--undo']).stdout).toBe('Restored 3 files.\n');
  expect(snapshot(root)).toEqual(before);
});

test('each branch takes back its own run, and a new branch takes back the one that came along', async () => {
  const cwd = repository();
  const before = snapshot(cwd);
  outputOf(cwd, `git checkout -qb one && node ${BIN} a.js && ${COMMIT}`);
  outputOf(cwd, `git checkout -qb two main && node ${BIN} . && ${COMMIT} && git checkout -q one`);
  await undo({ cwd });
  expect(snapshot(cwd)).toEqual(before);
  outputOf(cwd, `${COMMIT} && git checkout -qb three two`);
  await undo({ cwd });
  expect(snapshot(cwd)).toEqual(before);
});

test('a run whose changes were discarded stays on record until undo is forced', async () => {
  const cwd = repository();
  outputOf(cwd, `node ${BIN} . && git checkout -q .`);
  expect(await undo({ cwd })).toMatchObject({ restored: [], journalKept: 'not-in-files' });
  await undo({ cwd, force: true });
  await expect(undo({ cwd })).rejects.toThrow('no run to undo');
});

test('--undo --dry lists the runs and what the last would restore, and writes nothing', () => {
  const root = project({ 'a/a.js': 'exports.a = 1;\n', 'b/b.js': 'exports.b = 1;\n' });
  expect(cli(root, ['--undo', '--dry'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('no run'),
  });
  outputOf(root, `node ${BIN} a && node ${BIN} b`);
  const before = everything(root);
  const { status, stdout } = cli(root, ['--undo', '--dry']);
  expect([status, stdout.replace(/\d{4}-.* UTC/g, 'TIME')]).toEqual([
    0,
    '2 runs can be taken back, the latest first:\n→ TIME  2 files\n  TIME  3 files\n\nUndo would restore 2 files:\n  b/b.js\n  b/package.json\n',
  ]);
  expect(everything(root)).toEqual(before);
});

test('--undo --force takes back edited and deleted files, and says where the edits are', () => {
  const root = project(FILES);
  const before = snapshot(root);
  cli(root, ['.']);
  write(root, { 'main.js': 'mine\n', 'old.cjs': 'also mine\n' });
  fs.rmSync(join(root, 'lib'), { recursive: true });
  const { status, stdout } = cli(root, ['--undo', '--force']);
  const [, copies] = /saved in (.+)/.exec(stdout);
  expect([status, read(copies, 'main.js'), read(copies, 'old.cjs')]).toEqual([0, 'mine\n', 'also mine\n']);
  expect(snapshot(root)).toEqual(before);
});

test.each([
  ['our own process id', process.pid, ''],
  ['an id that another process has since been given', process.ppid, 'an earlier start'],
])('a lock with %s is dead', async (_, pid, birth) => {
  const cwd = project({ ...FILES, [`node_modules/.cache/cjs2esm/lock-${pid}-dead`]: birth });
  expect((await migrate({ cwd, paths: ['.'] })).written).toBe(true);
});
