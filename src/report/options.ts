import { MigrationError } from '../base/errors.js';

export const REPORTERS = ['pretty', 'diff', 'json', 'html', 'markdown', 'github'] as const;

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
  /** Have `github` report each file that would change as an error. */
  check?: boolean;
  /** The commands that `pretty` suggests: to write a dry run, to take a run back, and to run one transform. */
  commands?: { write: string; undo: string; step?: (transform: string) => string };
}

export function reporterNamed(name = 'pretty'): Reporter {
  const reporter = REPORTERS.find((known) => known === name);
  if (!reporter)
    throw new MigrationError('usage', `unknown reporter ${name}: choose one of ${REPORTERS.join(', ')}`);
  return reporter;
}
