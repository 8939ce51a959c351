import { dirname, join } from 'node:path';
import { MigrationError } from '../base/errors.js';
import { load } from '../base/libraries.js';
import { CATALOGUE, type DiagnosticCode } from '../diagnostics/index.js';
import { nearestName } from '../options.js';
import { readText } from '../project/disk.js';

/** The manual's page for a finding, as Markdown: its cause, a before and after, and the advice. */
export function explain(code: string): string {
  // Reports print a code in brackets.
  const name = code.replace(/^\[|\]$/g, '');
  if (!Object.hasOwn(CATALOGUE, name))
    throw new MigrationError(
      'usage',
      `unknown finding ${name}. Did you mean ${nearestName(name, Object.keys(CATALOGUE))}?`,
    );
  const { kind, title, advice } = CATALOGUE[name as DiagnosticCode];
  const folder = dirname(load.resolve('cjs2esm-codemod/package.json'));
  const page = readText(join(folder, 'docs', 'findings', `${name}.md`)) ?? `# ${name}\n`;
  return `${page.trimEnd()}\n\n${title} (${kind}). ${advice}\n`;
}
