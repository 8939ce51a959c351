// The pipeline. A dry run is the same run, stopped before the write.
import { analyzeProject, type Conversion, convert } from './convert.js';
import { describe, withRunFindings } from './describe.js';
import { chooseTransforms } from './edit/choose.js';
import { formatTrial } from './format/index.js';
import { type MigrateOptions, resolveOptions, type Settings, unknownOptions } from './options.js';
import { Project } from './project/index.js';
import { findRoot } from './project/root.js';
import type { FixerRun, MigrationResult } from './result.js';
import { withSettings } from './settings.js';
import { refuseFolderAsCommand } from './verify/commands.js';
import { migrateAndVerify } from './verify/index.js';
import { refuseIfOvertaken, refuseIfUnsettled, Trial } from './write/index.js';
import { withLock } from './write/lock.js';
import { Store } from './write/store.js';

/** Writes the changes, and has the project's fixers go over them if that is asked for. A dry run then takes it all back. */
async function write(
  store: Store,
  conversion: Conversion,
  result: MigrationResult,
): Promise<MigrationResult> {
  const { settings } = conversion.program;
  const trial = await Trial.start(store, result.changes, settings);
  let formatting: FixerRun[] | undefined;
  try {
    if (settings.format) formatting = await formatTrial(trial, conversion);
  } catch (error) {
    trial.rollBack();
    throw error;
  }
  if (settings.dry) trial.rollBack();
  else trial.commit();
  return { ...result, changes: [...trial.changes], formatting, written: !settings.dry };
}

async function run(settings: Settings): Promise<MigrationResult> {
  settings.signal?.throwIfAborted();
  const store = new Store(findRoot(settings.cwd, settings.paths));
  const stamp = store.stamp();
  refuseIfUnsettled(store);
  const transforms = await chooseTransforms(settings.transforms, settings.cwd);
  if (settings.verify) return migrateAndVerify(store, transforms, settings);

  // If another run wrote in the meantime, that explains any failure here, and voids any result.
  const [conversion, result] = await analyzeProject(new Project(store.root, settings), settings)
    .then((program) => convert(program, transforms))
    .then((converted) => [converted, describe(converted)] as const)
    .finally(() => refuseIfOvertaken(store, stamp));
  if (result.changes.length === 0 || (settings.dry && !settings.format)) return result;
  return withLock(store, () => {
    refuseIfOvertaken(store, stamp);
    return write(store, conversion, result);
  });
}

/**
 * Converts the given paths to ES modules, and keeps the rest of their project working.
 *
 * Rejects with a `MigrationError`, or with the reason of an aborted signal, and has then changed nothing.
 */
export async function migrate(options: MigrateOptions): Promise<MigrationResult> {
  if (typeof options.verify === 'string') refuseFolderAsCommand(options.verify, options.cwd ?? '.');
  const { options: complete, file: settingsFile } = withSettings(options);
  const result = await run(resolveOptions(complete));
  return withRunFindings({ ...result, settingsFile }, unknownOptions(options));
}
