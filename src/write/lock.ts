// Keeps two live runs on one project apart.
import fs from 'node:fs';
import { join } from 'node:path';
import { codeOf, MigrationError } from '../base/errors.js';
import { readText } from '../project/disk.js';
import type { Store } from './store.js';

const LOCK_NAME = /^lock-(\d+)-/;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
  // A process that was killed and not yet waited for still answers.
  return !/\) Z /.test(readText(`/proc/${pid}/stat`) ?? '');
}

function locksOf(store: Store): { file: string; name: string; pid: number }[] {
  return store
    .lockFolders()
    .flatMap((folder) =>
      (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
        .filter((name) => LOCK_NAME.test(name))
        .map((name) => ({ file: join(folder, name), name, pid: Number(LOCK_NAME.exec(name)?.[1]) })),
    );
}

export function refuseIfLocked(store: Store, own?: string): void {
  const live = locksOf(store).find(({ name, pid }) => name !== own && isAlive(pid));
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
    fs.writeFileSync(join(store.folder, name), '');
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
      if (lock.name !== name && !isAlive(lock.pid)) fs.rmSync(lock.file, { force: true });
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
