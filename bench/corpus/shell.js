// Runs shell commands so that nothing which they start outlives them.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';

export const quote = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

const runningGroups = new Set();
function endGroup(pid) {
  if (!runningGroups.delete(pid)) return;
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // Everything in it has ended already.
  }
}
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    runningGroups.forEach(endGroup);
    process.exit(2);
  });
}

/** Runs a command in its own process group, with this very Node first on PATH. */
export function shell(command, { cwd, timeout, bin }) {
  const PATH = [path.dirname(process.execPath), process.env.PATH];
  if (bin) PATH.unshift(bin);
  const env = { ...process.env, PATH: PATH.join(path.delimiter), NODE_TEST_CONTEXT: undefined };
  const started = Date.now();
  return new Promise((resolve, reject) => {
    const child = spawn('sh', ['-c', command], {
      cwd,
      env,
      detached: true,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    runningGroups.add(child.pid);
    const streams = [child.stdout, child.stderr].map((stream) => stream.toArray());
    let timedOut = false;
    const timer = setTimeout(() => {
      timedOut = true;
      endGroup(child.pid);
    }, timeout);
    child.on('error', reject).on('exit', () => endGroup(child.pid));
    child.on('close', async (code) => {
      clearTimeout(timer);
      const output = stripVTControlCharacters(Buffer.concat((await Promise.all(streams)).flat()).toString());
      resolve({ code, timedOut, output, seconds: (Date.now() - started) / 1000 });
    });
  });
}
