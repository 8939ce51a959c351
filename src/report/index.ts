import { MigrationError } from '../base/errors.js';
import type { MigrationResult } from '../result.js';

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

/** Renders a result. Each reporter is loaded when it is first used. */
export async function renderReport(result: MigrationResult, options: ReportOptions = {}): Promise<string> {
  const { reporter = 'pretty' } = options;
  if (!REPORTERS.includes(reporter))
    throw new MigrationError('usage', `unknown reporter ${reporter}: choose one of ${REPORTERS.join(', ')}`);
  if (reporter === 'html') return (await import('./html/index.js')).renderHtml(result);
  const diff = reporter === 'diff' || options.print ? (await import('./diff.js')).renderDiff(result.changes) : undefined;
  if (reporter === 'json') return (await import('./json.js')).renderJson(result, diff);
  return reporter === 'diff' ? (diff ?? '') : (await import('./pretty.js')).renderPretty(result, options, diff);
}
