// Worker threads may only save time.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, jest, test } from '@jest/globals';
import { RecordReader } from '../src/check/records.js';
import { Module } from '../src/graph/module.js';
import { answerRecords, RecordLine } from '../src/workers/record-line.js';
import { WorkQueue } from '../src/workers/work-queue.js';
import { migrate } from '../src/index.js';
import { cli, node, outputOf, project, read, REPOSITORY, snapshot } from './support/project.js';
import { readProjectCase } from './support/txtar.js';

const AWKWARD = {
  'broken.js': 'module.exports = {;\n',
  'deep.js': `with (Math) module.exports = ${'['.repeat(1200)}${']'.repeat(1200)};\n`,
  'latin.js': Buffer.from("// café\nexports.a = require('./sloppy');\n", 'latin1'),
  'sloppy.js': 'with (Math) module.exports = floor(1.5);\n',
  'wide.js': Buffer.from('\ufeffexports.a = 1;\n', 'utf16le'),
};
const SMALL = { 'main.js': "console.log(require('./a').a);\n", 'a.js': 'exports.a = 1;\n' };

/** Every project fixture in a folder of its own. */
function allFixtures() {
  const folder = join(REPOSITORY, '__testfixtures__/projects');
  const entries = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.txtar'))
    .flatMap((name, index) =>
      Object.entries(readProjectCase(join(folder, name)).files).map(([path, text]) => [
        `p${index}/${path}`,
        text,
      ]),
    );
  return Object.fromEntries(entries);
}

afterEach(() => jest.restoreAllMocks());

test('the result is the same with any number of workers', async () => {
  const cwd = project({ ...allFixtures(), ...AWKWARD });
  const alone = await migrate({ cwd, paths: ['.'], dry: true, workers: 0 });
  expect(alone.changes.length).toBeGreaterThan(100);

  for (const workers of [1, 3]) {
    const adopt = jest.spyOn(Module.prototype, 'adopt').mockClear();
    // Holding the main thread back leaves the larger share to the workers.
    const onProgress = ({ phase }) =>
      phase === 'read' && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
    expect(await migrate({ cwd, paths: ['.'], dry: true, workers, onProgress })).toEqual(alone);
    expect(adopt).toHaveBeenCalled();
  }
}, 120_000);

const padded = (code) => `${code}\n// ${'x'.repeat(150_000)}\n`;

test('the check learns the same from a worker, and nothing from a text that has changed since', async () => {
  const texts = [
    'export const a = 1;',
    'let twice, twice;',
    "import { b } from './b.js';",
    'export default 1;',
  ].map(padded);
  const alone = texts.map((text, index) => new RecordReader().recordOf(`${index}.js`, text));
  expect(alone.map(({ error }) => error !== undefined)).toEqual([false, true, false, false]);

  const line = new RecordLine();
  const reader = new RecordReader(line);
  const receive = jest.spyOn(line, 'receive');
  try {
    // With nobody at the far end yet, the line takes two batches and no more.
    for (const [index, text] of texts.entries()) await reader.readAhead(`${index}.js`, text);
    const answered = new Promise((resolve) => {
      const post = line.farEnd.postMessage.bind(line.farEnd);
      const spy = jest.spyOn(line.farEnd, 'postMessage').mockImplementation((records) => {
        post(records);
        if (spy.mock.calls.length === 2) resolve();
      });
    });
    answerRecords(line.farEnd);
    await answered;
    receive.mockClear();
    expect(texts.map((text, index) => reader.recordOf(`${index}.js`, text))).toEqual(alone);
    // One call brought both answers.
    expect(receive).toHaveBeenCalledTimes(1);
    expect(reader.recordOf('0.js', 'export const z = 1;').exports).toEqual(['z']);
  } finally {
    line.close();
  }
});

test('each index is given out once, from whichever end', () => {
  const main = new WorkQueue(3);
  const worker = new WorkQueue(3, main.memory);
  expect([
    worker.takeLast(),
    main.takeFirst(),
    worker.takeLast(),
    main.takeFirst(),
    worker.takeLast(),
  ]).toEqual([2, true, 1, false, undefined]);
});

test('an aborted run changes nothing', async () => {
  const cwd = project(SMALL);
  const before = snapshot(cwd);
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error('enough'));
  await expect(
    migrate({ cwd, paths: ['.'], workers: 2, signal: controller.signal, onProgress }),
  ).rejects.toThrow('enough');
  expect(snapshot(cwd)).toEqual(before);
});

test.each(['', 'read', 'plan'])('no thread outlives its run, with a failure in the phase "%s"', (phase) => {
  const cwd = project(SMALL);
  const script = `import { migrate } from ${JSON.stringify(join(REPOSITORY, 'dist/src/index.js'))};
    const exits = [];
    process.on('worker', (worker) => exits.push(new Promise((resolve) => worker.on('exit', resolve))));
    const onProgress = ({ phase }) => { if (phase === '${phase}') throw new Error('failed'); };
    console.log(await migrate({ paths: ['.'], dry: true, workers: 2, onProgress }).then(() => 'done', ({ message }) => message));
    await new Promise(setImmediate);
    const patience = setTimeout(() => process.exit(1), 20_000);
    console.log((await Promise.all(exits)).length);
    clearTimeout(patience);`;
  expect(node(cwd, '--input-type=module', '-e', script)).toEqual({
    status: 0,
    stdout: `${phase ? 'failed' : 'done'}\n2\n`,
    stderr: '',
  });
});

test.each([
  ['is missing', (path) => fs.rmSync(path)],
  ['fails', (path) => fs.writeFileSync(path, "throw new Error('broken');\n")],
])('the main thread does it all if the script of the workers %s', (_, spoil) => {
  const copy = project({ 'package.json': read(REPOSITORY, 'package.json') });
  fs.cpSync(join(REPOSITORY, 'dist'), join(copy, 'dist'), { recursive: true });
  fs.symlinkSync(join(REPOSITORY, 'node_modules'), join(copy, 'node_modules'));
  spoil(join(copy, 'dist/src/workers/worker.js'));
  const root = project(SMALL);
  expect(node(root, join(copy, 'dist/bin/cjs2esm.js'), '.', '--workers', '2')).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect([read(root, 'a.js'), outputOf(root)]).toEqual(['export const a = 1;\n', '1\n']);
});

test.each(['many', '1.5', '17'])('--workers %s is refused', (count) => {
  const { status, stderr } = cli(project(SMALL), ['.', '--workers', count]);
  expect([status, stderr]).toEqual([
    2,
    expect.stringContaining('workers must be a whole number from 0 to 16'),
  ]);
});
