import type { FileChange, MigrationResult } from '../result.js';

/** Fields may be added under the same version, but none is removed or changes its meaning. */
export interface JsonReport extends Omit<MigrationResult, 'changes'> {
  version: 1;
  changes: Pick<FileChange, 'kind' | 'path' | 'newPath'>[];
  /** With `--print`. */
  diff?: string;
}

export function renderJson(result: MigrationResult, diff: string | undefined): string {
  const report: JsonReport = {
    version: 1,
    ...result,
    changes: result.changes.map(({ kind, path, newPath }) => ({ kind, path, newPath })),
    diff,
  };
  return `${JSON.stringify(report, null, 2)}\n`;
}
