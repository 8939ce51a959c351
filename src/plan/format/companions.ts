// Reads the renames. Adds those of the files that are found by a script's name: its declarations and its snapshots.
import { basename, dirname, join } from 'node:path';
import { formatLetterOf, withFormatLetter } from '../../base/paths.js';
import { describedBy } from '../eligibility/declarations.js';
import type { Renames } from '../plan.js';
import type { PlanState } from '../state.js';

const SNAPSHOT_FOLDERS = ['.', '__snapshots__', 'snapshots'];
const SNAPSHOT_ENDINGS = ['.snap', '.snapshot'];

/** Where the snapshots of a test would lie. A `.snap` may have a report beside it. */
function snapshotPaths(test: string): string[] {
  return SNAPSHOT_FOLDERS.flatMap((folder) =>
    [...SNAPSHOT_ENDINGS, '.md'].map((ending) => join(dirname(test), folder, basename(test) + ending)),
  );
}

export function renameCompanions(state: PlanState, renames: Renames): void {
  const { files } = state.program.project.tree;
  for (const [path, { to, format }] of [...renames]) {
    const before = snapshotPaths(path);
    const after = snapshotPaths(to);
    if (!before.some((file) => files.has(file) && !file.endsWith('.md'))) continue;
    for (const [index, file] of before.entries())
      if (files.has(file)) renames.set(file, { to: after[index] ?? file, format });
  }
  for (const module of state.modules) {
    const script = describedBy(state, module);
    const rename = script && renames.get(script.path);
    if (rename && !module.file?.frozen)
      renames.set(module.path, { ...rename, to: withFormatLetter(module.path, formatLetterOf(rename.to)) });
  }
}
