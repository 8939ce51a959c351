// Keeps two live runs on one project apart.
import fs from 'node:fs';
import { join } from 'node:path';
import { codeOf, MigrationError } from '../base/errors.js';
import { readText } from '../project/disk.js';
import type { Store } from './store.js';

const LOCK_NAME = /^lock-(\d+)-/;
const START_TIME_FIELD = 19;

interface Lock {
  file: string;
  name: string;
  pid: number;
}

/** The fields that Linux gives for a process, from its state on. Elsewhere there are none. */
const statusOf = (pid: number): string[] =>
  readText(`/proc/${pid}/stat`)?.split(') ').at(-1)?.split(' ') ?? [];

/** When the process started, which tells it from an earlier one with the same id. */
const birthOf = (pid: number): string | undefined =>
  statusOf(pid)[START_TIME_FIELD] ?? (pid === process.pid ? String(performance.timeOrigin) : undefined);

function isAlive({ file, pid }: Lock): boolean {
  const birth = readText(file);
  // In a container every run may have the same id. Two runs in this very process have the same birth too.
  if (pid === process.pid) return birth === birthOf(pid);
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
  // A process that was killed and not yet waited for still answers. A lock of the first release is empty.
  return statusOf(pid)[0] !== 'Z' && (!birth || birth === (birthOf(pid) ?? birth));
}

function locksOf(store: Store): Lock[] {
  return store
    .lockFolders()
    .flatMap((folder) =>
      (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
        .filter((name) => LOCK_NAME.test(name))
        .map((name) => ({ file: join(folder, name), name, pid: Number(LOCK_NAME.exec(name)?.[1]) })),
    );
}

export function refuseIfLocked(store: Store, own?: string): void {
  const live = locksOf(store).find((lock) => lock.name !== own && isAlive(lock));
  if (live)
    throw new MigrationError(
      'locked',
      `another cjs2esm (process ${live.pid}) is changing this project: wait for it to end`,
    );
}

/**
 * Each run first puts down a lock of its own and then looks for others, so of two that start together at least one backs off.
 * A dead run's lock is simply removed, which no takeover can race with.
 */
export async function withLock<T>(store: Store, work: () => T | Promise<T>): Promise<T> {
  const name = `lock-${process.pid}-${crypto.randomUUID()}`;
  try {
    store.open();
    fs.writeFileSync(join(store.folder, name), birthOf(process.pid) ?? '');
  } catch (error) {
    throw new MigrationError(
      'write-failed',
      `${store.folder}: the undo journal cannot be written (${codeOf(error)}). Nothing was changed.`,
      { cause: error },
    );
  }
  try {
    refuseIfLocked(store, name);
    store.recover();
    for (const lock of locksOf(store))
      if (lock.name !== name && !isAlive(lock)) fs.rmSync(lock.file, { force: true });
    return await work();
  } finally {
    try {
      fs.rmSync(join(store.folder, name), { force: true });
      store.close();
    } catch {
      // A lock that is left behind blocks nothing once this process has ended, and the work is done.
    }
  }
}
