// The last lines of the terminal's report: the command to run next.
import type { MigrationResult } from '../result.js';
import type { ReportOptions } from './options.js';

export function nextStep(result: MigrationResult, { commands }: ReportOptions): string | undefined {
  const { written, summary, verification, steps } = result;
  const { write = 'run it again without --dry', undo = 'cjs2esm --undo', step } = commands ?? {};
  if (verification && verification.outcome !== 'passed') return undefined;
  if (summary.changed > 0 && !written) return write;
  if (steps?.next) return step?.(steps.next) ?? `run the transform ${steps.next}`;
  if (!written) return undefined;
  return `${verification ? 'review and commit' : 'run your tests'}. To take this run back: ${undo}`;
}

/** Suggests `--format` where the project has a tool for it. */
export function formatHint({
  tools,
  formatting,
  written,
  summary,
  verification,
  steps,
}: MigrationResult): string | undefined {
  const names = [...new Set(tools.filter(({ fixes }) => fixes).map(({ name }) => name))];
  const isMoot = summary.changed === 0 || steps?.next || (verification && verification.outcome !== 'passed');
  if (formatting || names.length === 0 || isMoot) return undefined;
  const how = written ? 'undo and run again with --format' : 'add --format';
  return `To have ${names.join(' and ')} tidy the changed files as part of the run, ${how}.`;
}
