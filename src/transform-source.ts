import { basename, dirname, join, resolve } from 'node:path';
import { MigrationError } from './base/errors.js';
import { analyzeProject, convert } from './convert.js';
import { describe } from './describe.js';
import { chooseTransforms } from './edit/choose.js';
import { type MigrateOptions, resolveOptions } from './options.js';
import { realPath } from './project/disk.js';
import { Project } from './project/index.js';
import { findRoot } from './project/root.js';
import type { Diagnostic } from './result.js';

export interface TransformSourceOptions extends Pick<
  MigrateOptions,
  'cwd' | 'transforms' | 'target' | 'nodePrefix' | 'pure' | 'signal'
> {
  /** Its extension chooses the syntax, and specifiers are resolved from its folder. It need not exist. Default: `input.js`. */
  filename?: string;
}

export interface TransformedSource {
  /** The text as it was given, if it must stay CommonJS or does not parse. */
  code: string;
  diagnostics: Diagnostic[];
}

/** Converts the text of one file, and writes nothing. Its users are unknown, so it keeps every way of loading it. */
export async function transformSource(
  source: string,
  options: TransformSourceOptions = {},
): Promise<TransformedSource> {
  if (typeof source !== 'string') throw new MigrationError('usage', 'the source must be a string');
  const { filename = 'input.js', ...rest } = options;
  const settings = resolveOptions({ ...rest, paths: [filename] });
  const given = resolve(settings.cwd, filename);
  const path = join(realPath(dirname(given)) ?? dirname(given), basename(given));
  const project = new Project(findRoot(settings.cwd, [path]), settings, path);
  const program = await analyzeProject(project, settings, new Map([[path, { text: source, mode: 0o644 }]]));
  const { changes, diagnostics } = describe(
    await convert(program, await chooseTransforms(settings.transforms, settings.cwd)),
  );
  const name = project.nameOf(path);
  return {
    code: changes.find((change) => change.path === name)?.after ?? source,
    diagnostics: diagnostics.filter(({ file }) => file === name),
  };
}
