// Times cjs2esm, a bare parse and the peers side by side. docs/benchmarks.md has the method.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const INPUTS = { webpack: '5.97.1', eslint: '8.57.1' };
const PEERS = ['lebab@3.2.9', 'commonjs-to-es-module-codemod@0.5.7', 'cjstoesm@3.0.0', 'typescript@5.6.3'];
const { values: options } = parseArgs({
  options: {
    runs: { type: 'string', default: '5' },
    'no-peers': { type: 'boolean' },
    folder: { type: 'string' },
  },
});

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = options.folder ?? fs.mkdtempSync(join(os.tmpdir(), 'cjs2esm-bench-'));
const work = join(folder, 'inputs', 'work');
const peer = (path) => join(folder, 'peers', 'node_modules', path);

function install(name, packages) {
  const cwd = join(folder, name);
  if (fs.existsSync(join(cwd, 'node_modules'))) return;
  fs.mkdirSync(cwd, { recursive: true });
  fs.writeFileSync(join(cwd, 'package.json'), '{}');
  execFileSync(
    'npm',
    ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--legacy-peer-deps', '--silent', ...packages],
    {
      cwd,
      stdio: 'inherit',
    },
  );
}

/** A fresh project beside the installed dependencies. Returns the folders to convert. */
function layOut(copies) {
  fs.rmSync(work, { recursive: true, force: true });
  fs.mkdirSync(work);
  fs.writeFileSync(join(work, 'package.json'), '{ "private": true }\n');
  if (copies === 0) {
    fs.cpSync(here('../examples/shop'), work, { recursive: true });
    return ['.'];
  }
  return Array.from({ length: copies }, (_, copy) =>
    Object.keys(INPUTS).map((name) => {
      fs.cpSync(join(folder, 'inputs', 'node_modules', name), join(work, `${name}${copy}`), {
        recursive: true,
      });
      return `${name}${copy}/lib`;
    }),
  ).flat();
}

function timeOnce({ name, copies, command }) {
  const args = command(layOut(copies));
  const memoryFile = join(folder, 'memory');
  fs.writeFileSync(memoryFile, '');
  const env = {
    ...process.env,
    BENCH_MEMORY_FILE: memoryFile,
    NODE_OPTIONS: `--require ${JSON.stringify(here('peak-memory.cjs'))}`,
  };
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, {
    cwd: work,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 2 ** 28,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${name} exited with ${status}: ${stderr}`);
  return {
    seconds,
    megabytes:
      fs
        .readFileSync(memoryFile, 'utf8')
        .split('\n')
        .reduce((sum, line) => sum + Number(line), 0) / 1024,
  };
}

const runs = Number(options.runs);
const ours = (paths) => [here('../dist/bin/cjs2esm.js'), ...paths];
const contestants = [
  { name: 'bare parse', copies: 1, runs, command: (paths) => [here('parse.js'), ...paths] },
  { name: 'cjs2esm', copies: 1, runs, command: ours },
  { name: 'cjs2esm, ten times the files', copies: 10, runs: Math.min(runs, 3), command: ours },
  { name: 'cjs2esm, the example project', copies: 0, runs, command: ours },
  { name: 'node with no script', copies: 0, runs, command: () => ['-e', '0'] },
  ...(options['no-peers']
    ? []
    : [
        { name: 'lebab', copies: 1, runs, command: (paths) => [here('lebab.js'), peer('lebab'), ...paths] },
        {
          name: 'commonjs-to-es-module-codemod',
          copies: 1,
          runs: 1,
          command: (paths) => [
            here('../node_modules/jscodeshift/bin/jscodeshift.js'),
            '-t',
            peer('commonjs-to-es-module-codemod/dist/index.js'),
            ...paths,
          ],
        },
        {
          name: 'cjstoesm',
          copies: 1,
          runs: 1,
          command: () => [peer('cjstoesm/bin/cjstoesm.js'), '*/lib/**/*.js'],
        },
      ]),
].map((contestant) => ({ ...contestant, results: [] }));

try {
  install(
    'inputs',
    Object.entries(INPUTS).map(([name, version]) => `${name}@${version}`),
  );
  if (!options['no-peers']) install('peers', PEERS);
  // In turns, so that a slow spell of the machine falls on all alike.
  for (let round = 0; round < runs; round++)
    for (const one of contestants) if (round < one.runs) one.results.push(timeOnce(one));
} finally {
  if (!options.folder) fs.rmSync(folder, { recursive: true, force: true });
}

const median = ({ results }) => results.toSorted((a, b) => a.seconds - b.seconds)[results.length >> 1];
console.log(`Node ${process.version}, ${os.availableParallelism()} cores, ${os.cpus()[0]?.model}`);
console.table(
  Object.fromEntries(
    contestants.map((one) => [
      one.name,
      {
        seconds: Number(median(one).seconds.toFixed(2)),
        range: [Math.min, Math.max]
          .map((end) => end(...one.results.map(({ seconds }) => seconds)).toFixed(2))
          .join(' to '),
        'times the parse': Number((median(one).seconds / median(contestants[0]).seconds).toFixed(2)),
        'peak MB': Math.round(median(one).megabytes),
      },
    ]),
  ),
);
