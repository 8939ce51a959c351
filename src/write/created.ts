import { join } from 'node:path';
import type { JournalEntry } from './journal.js';
import { stateOf } from './restore.js';
import { Store } from './store.js';

/** The files that recorded runs created and that still have the bytes they were given. Absolute. Never throws or writes. */
export function createdByRuns(root: string): Set<string> {
  const store = new Store(root);
  const createdBy = (file: string): JournalEntry[] => {
    try {
      return store
        .read(file)
        .entries.filter((one) => one.kind === 'create' && stateOf(root, one) === 'written');
    } catch {
      // A journal that cannot be read is no evidence.
      return [];
    }
  };
  return new Set(store.pending().flatMap((file) => createdBy(file).map(({ path }) => join(root, path))));
}
