import type { MigrationResult } from '../result.js';
import { renderDiff } from './diff.js';
import { renderGithub } from './github.js';
import { renderHtml } from './html/index.js';
import { renderJson } from './json.js';
import { renderMarkdown } from './markdown.js';
import { reporterNamed, type ReportOptions } from './options.js';
import { renderPretty } from './pretty.js';

export type { JsonReport } from './json.js';
export { type Reporter, reporterNamed, REPORTERS, type ReportOptions } from './options.js';

export async function renderReport(result: MigrationResult, options: ReportOptions = {}): Promise<string> {
  const reporter = reporterNamed(options.reporter);
  if (reporter === 'html') return renderHtml(result);
  if (reporter === 'markdown') return renderMarkdown(result);
  if (reporter === 'github') return renderGithub(result, options.check ?? false);
  const diff = reporter === 'diff' || options.print ? renderDiff(result.changes) : undefined;
  if (reporter === 'json') return renderJson(result, diff);
  return reporter === 'diff' ? (diff ?? '') : renderPretty(result, options, diff);
}
