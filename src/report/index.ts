import { MigrationError } from '../base/errors.js';
import type { MigrationResult } from '../result.js';
import { renderDiff } from './diff.js';
import { renderHtml } from './html/index.js';
import { renderJson } from './json.js';
import { renderPretty } from './pretty.js';

export type { JsonReport } from './json.js';

export const REPORTERS = ['pretty', 'diff', 'json', 'html'] as const;

export type Reporter = (typeof REPORTERS)[number];

export interface ReportOptions {
  /** Default: `pretty`. */
  reporter?: Reporter;
  /** Add the diff to `pretty` and `json`. */
  print?: boolean;
  /** Have `pretty` list every file and finding. */
  verbose?: boolean;
  /** Have `pretty` use terminal colours. */
  color?: boolean;
  /** The commands that `pretty` suggests: to write a dry run, and to take a run back. */
  commands?: { write: string; undo: string };
}

export function reporterNamed(name = 'pretty'): Reporter {
  const reporter = REPORTERS.find((known) => known === name);
  if (!reporter)
    throw new MigrationError('usage', `unknown reporter ${name}: choose one of ${REPORTERS.join(', ')}`);
  return reporter;
}

export async function renderReport(result: MigrationResult, options: ReportOptions = {}): Promise<string> {
  const reporter = reporterNamed(options.reporter);
  if (reporter === 'html') return renderHtml(result);
  const diff = reporter === 'diff' || options.print ? renderDiff(result.changes) : undefined;
  if (reporter === 'json') return renderJson(result, diff);
  return reporter === 'diff' ? (diff ?? '') : renderPretty(result, options, diff);
}
