// Where `--output` may write. A report is in no journal, so it must never take the place of the user's work.
import { accessSync, constants, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { codeOf, MigrationError } from '../src/base/errors.js';
import { ancestors, isInside } from '../src/base/paths.js';
import { isFolder, readText, realPath } from '../src/project/disk.js';
import { isReportText } from '../src/project/own-reports.js';
import { isScript } from '../src/project/source-file.js';

/** The names of files that a run may create. */
const CREATED_BY_A_RUN = /^package\.json$|\.[cm]?[jt]s$/;
const NAMED_AS_A_REPORT = /report|summary|\.(txt|log|out|diff|patch)$/i;

function isReport(file: string): boolean {
  const text = readText(file) ?? '';
  return text.trim() === '' || isReportText(text);
}

function isUsersWork(path: string, root: string): boolean {
  const real = realPath(path);
  if (real === undefined) return isInside(root, path) && CREATED_BY_A_RUN.test(basename(path));
  // Such as /dev/stdout.
  if (!statSync(real).isFile()) return false;
  if (isScript(real) || basename(real) === 'package.json') return true;
  const isInProject = isInside(root, real) || isInside(root, path);
  return isInProject && !NAMED_AS_A_REPORT.test(basename(real)) && !isReport(real);
}

/** The code of the error that writing the file would meet. */
function writeError(path: string): string | undefined {
  if (isFolder(path)) return 'EISDIR';
  const existing = [...ancestors(path)].find(realPath) ?? '.';
  if (existing !== path && !isFolder(existing)) return 'ENOTDIR';
  try {
    accessSync(existing, constants.W_OK);
    return undefined;
  } catch (error) {
    return codeOf(error);
  }
}

/** A report that cannot be written should show before the project is changed. */
export function checkOutput(file: string, root: string): void {
  const path = resolve(file);
  const code = writeError(path);
  if (code !== undefined)
    throw new MigrationError('usage', `${file}: the report cannot be written there (${code})`);
  if (isUsersWork(path, root))
    throw new MigrationError(
      'usage',
      `${file}: refusing to overwrite a source or manifest of the project with the report. Choose another name for --output`,
    );
}
