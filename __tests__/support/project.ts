// Throw-away projects on disk, and ways to run things in them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(REPOSITORY, 'dist/bin/cjs2esm.js');

const made = [];
afterAll(() => made.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

export function write(root, files) {
  for (const [path, text] of Object.entries(files)) {
    if (text === undefined) continue;
    fs.mkdirSync(dirname(join(root, path)), { recursive: true });
    fs.writeFileSync(join(root, path), text, { mode: String(text).startsWith('#!') ? 0o755 : 0o644 });
  }
}

/** A private package, unless the files bring their own package.json or set it to undefined. */
export function project(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'cjs2esm-test-')));
  made.push(root);
  write(root, { 'package.json': '{\n  "private": true\n}\n', ...files });
  return root;
}

export const read = (root, path) => fs.readFileSync(join(root, path), 'utf8');

export const exists = (root, path) => fs.existsSync(join(root, path));

/** Every name, mode and byte below `root`, less git's folder and, unless asked for, the journals. */
export function snapshot(root, { journals = false } = {}, folder = '', found = {}) {
  for (const entry of fs.readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.name === '.git' || (entry.name === '.cache' && !journals)) continue;
    if (entry.isSymbolicLink()) found[path] = `-> ${fs.readlinkSync(join(root, path))}`;
    else if (entry.isDirectory())
      snapshot(root, { journals }, path, journals ? Object.assign(found, { [path]: 'folder' }) : found);
    else
      found[path] =
        `${fs.statSync(join(root, path)).mode.toString(8)} ${fs.readFileSync(join(root, path), 'latin1')}`;
  }
  return found;
}

function run(command, args, cwd, env) {
  const PATH = [
    dirname(process.execPath),
    join(cwd, 'node_modules/.bin'),
    join(REPOSITORY, 'node_modules/.bin'),
    process.env.PATH,
  ].join(delimiter);
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: {
      ...process.env,
      PATH,
      FORCE_COLOR: undefined,
      JEST_WORKER_ID: undefined,
      NODE_ENV: undefined,
      ...env,
    },
  });
  return { status, stdout, stderr };
}

export const shell = (root, command) => run('bash', ['-o', 'pipefail', '-c', command], root);

export const node = (root, ...args) => run(process.execPath, args, root);

export const cli = (root, args, env = {}) => run(process.execPath, [BIN, ...args], root, env);

/** The output of a command that must succeed. */
export function outputOf(root, command = 'node main.js') {
  const { status, stdout, stderr } = shell(root, command);
  if (status !== 0) throw new Error(`${command} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}
