// Runs a program of the project's, and ends whatever it leaves behind.
import { readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { childProcess } from '../base/libraries.js';
import { ancestors } from '../base/paths.js';
import { isFolder, readText } from '../project/disk.js';

/** Of a long output, the beginning has the first error and the end has the totals. */
const KEPT_CHARACTERS = 2_000_000;
const MAX_ERROR_LENGTH = 200;
const PIPE_GRACE_MS = 1000;
const MAX_TIMER_MS = 2 ** 31 - 1;
/** How often, and how many times, to look whether killed processes have gone and freed their ports. */
const SWEEP = { ms: 20, times: 100 };
const HAS_GROUPS = process.platform !== 'win32';

export interface Invocation {
  /** A line for the shell, or with `args` the path of a program. */
  command: string;
  args?: readonly string[];
  cwd: string;
  env?: Record<string, string>;
}

export interface Outcome {
  ok: boolean;
  exitCode: number | null;
  timedOut: boolean;
  /** Both streams, without colours. */
  output: string;
}

/** Where a command finds programs: those that the project has installed come first. */
export const searchPath = (cwd: string): string[] => [
  ...[...ancestors(cwd)].map((folder) => join(folder, 'node_modules', '.bin')),
  ...(process.env.PATH?.split(delimiter) ?? []),
];

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

function killTree(pid: number): void {
  if (HAS_GROUPS) kill(-pid);
  else childProcess().spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' });
}

/** A daemon leaves the process group, but keeps the environment, in which each run has a mark of its own. Linux only. */
async function killMarked(mark: string): Promise<void> {
  for (let sweep = 0; sweep < SWEEP.times && isFolder('/proc/self'); sweep++) {
    const marked = readdirSync('/proc').filter(
      (name) => /^\d+$/.test(name) && readText(`/proc/${name}/environ`)?.includes(`CJS2ESM_RUN=${mark}`),
    );
    if (marked.length === 0) return;
    for (const pid of marked) kill(Number(pid));
    await sleep(SWEEP.ms);
  }
}

/** A program that cannot be started is a failure like any other, with the error as its output. */
export async function runProcess(
  { command, args, cwd, env }: Invocation,
  timeoutMs: number,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  signal?.throwIfAborted();
  const mark = crypto.randomUUID();
  const PATH = searchPath(cwd).join(delimiter);
  const child = childProcess().spawn(command, args ?? [], {
    cwd,
    shell: args === undefined,
    detached: HAS_GROUPS,
    stdio: ['ignore', 'pipe', 'pipe'],
    env: { ...env, ...process.env, PATH, NODE_TEST_CONTEXT: undefined, CJS2ESM_RUN: mark },
  });
  const streams = [child.stdout, child.stderr];
  let [output, timedOut] = ['', false];
  const collect = (text: string): void => {
    output += text;
    if (output.length > 2 * KEPT_CHARACTERS)
      output = output.slice(0, KEPT_CHARACTERS / 2) + output.slice(-KEPT_CHARACTERS / 2);
  };
  const stop = (): void => {
    if (child.pid !== undefined) killTree(child.pid);
  };
  const timer = setTimeout(
    () => {
      timedOut = true;
      stop();
    },
    Math.min(timeoutMs, MAX_TIMER_MS),
  );
  signal?.addEventListener('abort', stop);
  for (const stream of streams) stream.setEncoding('utf8').on('data', collect);
  child.on('error', (error) => collect(`Error: ${error.message}\n`));
  // A server that the command left running must not hold its output open.
  child.on('exit', () =>
    setTimeout(() => streams.forEach((stream) => stream.destroy()), PIPE_GRACE_MS).unref(),
  );

  const exitCode = await new Promise<number | null>((resolve) => child.on('close', resolve));
  clearTimeout(timer);
  signal?.removeEventListener('abort', stop);
  // Nor must it answer the next run, with the old code.
  if (HAS_GROUPS) stop();
  await killMarked(mark);
  signal?.throwIfAborted();
  return { ok: exitCode === 0 && !timedOut, exitCode, timedOut, output: stripVTControlCharacters(output) };
}

/** The line of a failure's output that most likely says what went wrong. */
export function errorIn({ output, timedOut, exitCode }: Outcome): string {
  if (timedOut) return 'it did not end in time';
  const lines = output
    .split('\n')
    .map((line) => line.trim().replace(/\s{2,}/g, ' '))
    // The package manager's own lines say only which script ran.
    .filter((line) => line !== '' && !/^(> |\$ |npm (notice|warn) |info Visit )/.test(line));
  const line =
    lines.find((text) =>
      /^[\w.]*(Error|Exception)\b[^:]*: |error TS\d+|^\d+:\d+ error |^\[error\] /.test(text),
    ) ?? lines.find((text) => /^(not ok|FAIL|●|✖)/.test(text));
  if (line !== undefined) return line.slice(0, MAX_ERROR_LENGTH);
  const last = lines.findLast((text) => !/^npm (error|ERR!)|ELIFECYCLE/.test(text)) ?? lines[0];
  const ending = exitCode === null ? 'it was killed' : `exit code ${exitCode}`;
  return last === undefined
    ? `${ending}, with no output`
    : `${ending}, after "${last.slice(0, MAX_ERROR_LENGTH)}"`;
}
