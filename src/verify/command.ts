// Runs the user's command, and reads its verdict.
import { delimiter, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { MigrationError } from '../base/errors.js';
import { childProcess } from '../base/libraries.js';
import { ancestors } from '../base/paths.js';

/** Of a long output, the beginning has the first error and the end has the totals. */
const KEPT_CHARACTERS = 2_000_000;
const PIPE_GRACE_MS = 1000;

/** How runners report passing tests. The first pattern that occurs is used, and its matches are added up. */
const PASS_COUNTS = [
  /^Tests: .*?(\d+) passed/gm, // jest
  /^\s*(\d+) passing\b/gm, // mocha
  /^[#ℹ] pass\s+(\d+)\s*$/gm, // TAP summaries, node:test
  /^\s*(\d+) tests? passed\b/gm, // ava
  /^\s*Tests\s+(\d+) passed/gm, // vitest
  /^(\d+) specs?, 0 failures/gm, // jasmine
];

export interface Verdict {
  ok: boolean;
  timedOut: boolean;
  output: string;
  passing?: number;
}

export function countPassing(output: string): number | undefined {
  const matches = PASS_COUNTS.map((pattern) => [...output.matchAll(pattern)]).find(
    (found) => found.length > 0,
  );
  return matches
    ? matches.reduce((sum, [, count]) => sum + Number(count), 0)
    : output.match(/^ok \d+(?!.*# (SKIP|TODO))/gim)?.length;
}

export function firstError(output: string): string {
  const lines = output
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const line =
    lines.find((text) => /^[\w.]*(Error|Exception)\b[^:]*: |error TS\d+/.test(text)) ??
    lines.find((text) => /^(not ok|FAIL|●|✖)/.test(text)) ??
    lines.at(-1);
  return line?.slice(0, 200) ?? 'it failed with no output';
}

export function runCommand(
  command: string,
  cwd: string,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<Verdict> {
  const ownGroup = process.platform !== 'win32';
  const PATH = [
    ...[...ancestors(cwd)].map((folder) => join(folder, 'node_modules', '.bin')),
    process.env.PATH,
  ].join(delimiter);
  return new Promise((resolve, reject) => {
    const child = childProcess().spawn(command, {
      cwd,
      shell: true,
      detached: ownGroup,
      stdio: ['ignore', 'pipe', 'pipe'],
      env: { ...process.env, PATH, NODE_TEST_CONTEXT: undefined },
    });
    let output = '';
    let timedOut = false;
    const stop = (): void => {
      try {
        if (ownGroup && child.pid !== undefined) process.kill(-child.pid, 'SIGKILL');
        else child.kill('SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    const timer = setTimeout(
      () => {
        timedOut = true;
        stop();
      },
      Math.min(timeoutMs, 2 ** 31 - 1),
    );
    signal?.addEventListener('abort', stop);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        output += text;
        if (output.length > 2 * KEPT_CHARACTERS)
          output = output.slice(0, KEPT_CHARACTERS / 2) + output.slice(-KEPT_CHARACTERS / 2);
      });
    }
    child.on('error', (error) =>
      reject(new MigrationError('usage', `the verify command could not be started: ${error.message}`)),
    );
    // A server that the command left running must not hold its output open.
    child.on('exit', () =>
      setTimeout(
        () => [child.stdout, child.stderr].forEach((stream) => stream.destroy()),
        PIPE_GRACE_MS,
      ).unref(),
    );
    child.on('close', (code) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
      const plain = stripVTControlCharacters(output);
      resolve({ ok: code === 0 && !timedOut, timedOut, output: plain, passing: countPassing(plain) });
    });
  });
}
