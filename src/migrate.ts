// The pipeline. A dry run is the same run, stopped before the write.
import { analyzeProject, convert } from './convert.js';
import { describe, withRunFindings } from './describe.js';
import { chooseTransforms } from './edit/choose.js';
import { type MigrateOptions, resolveOptions, type Settings, unknownOptions } from './options.js';
import { Project } from './project/index.js';
import { findRoot } from './project/root.js';
import type { MigrationResult } from './result.js';
import { migrateAndVerify } from './verify/index.js';
import { refuseIfOvertaken, refuseIfUnsettled, writeChanges } from './write/index.js';
import { Store } from './write/store.js';

async function run(settings: Settings): Promise<MigrationResult> {
  settings.signal?.throwIfAborted();
  const store = new Store(findRoot(settings.cwd, settings.paths));
  const stamp = store.stamp();
  refuseIfUnsettled(store);
  const transforms = await chooseTransforms(settings.transforms, settings.cwd);
  if (settings.verify !== undefined) return migrateAndVerify(settings.verify, store, transforms, settings);

  // If another run wrote in the meantime, that explains any failure here, and voids any result.
  const result = await analyzeProject(new Project(store.root, settings), settings)
    .then((program) => convert(program, transforms))
    .then(describe)
    .finally(() => refuseIfOvertaken(store, stamp));
  if (settings.dry || result.changes.length === 0) return result;
  await writeChanges(store, stamp, result.changes, settings);
  return { ...result, written: true };
}

/**
 * Converts the given paths to ES modules, and keeps the rest of their project working.
 *
 * Rejects with a `MigrationError`, or with the reason of an aborted signal, and has then changed nothing.
 */
export async function migrate(options: MigrateOptions): Promise<MigrationResult> {
  return withRunFindings(await run(resolveOptions(options)), unknownOptions(options));
}
