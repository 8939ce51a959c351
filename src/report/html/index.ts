// One page that needs nothing else: its data, style and script are all in it.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { printable } from '../../base/printable.js';
import type { MigrationResult } from '../../result.js';
import { allDiagnostics, groupByCause, headline, liftsOf, reachOf } from '../causes.js';
import * as say from '../sentences.js';
import { escapeHtml } from './escape.js';
import { modelOf, type PageModel } from './model.js';
import { PAGE_FUNCTIONS, start } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';
import { drawCauses } from './picture.js';

const text = (message: string): string => escapeHtml(printable(message));
const QUOTING: say.Quoting = { text, code: (name) => `<code>${text(name)}</code>` };

function totalsOf({ files }: PageModel): string[] {
  return (['native', 'bridged', 'kept', 'module', 'skipped'] as const).flatMap((state, index) => {
    const { length } = files.filter((file) => file.state === state);
    const box = `<label class="${state}"><input type="checkbox" value="${state}" checked> <b>${length}</b> ${state}</label>`;
    return index < 3 || length > 0 ? box : [];
  });
}

function noticesOf(result: MigrationResult): string[] {
  const { steps, formatting, verification, written, diagnostics } = result;
  return [
    ...diagnostics.filter(({ file }) => file === '.').map(({ message }) => text(message)),
    ...(steps ? [say.stepsLine(steps, written)] : []),
    ...(formatting ? say.formattingLines(formatting, QUOTING) : []),
    ...(verification ? say.verificationLines(verification, QUOTING) : []),
  ];
}

/** The sections below the diff, as their id, title and markup. */
function sectionsOf(result: MigrationResult, { files }: PageModel): [string, string, string][] {
  const places = new Map(files.map(({ path, state }, index) => [path, { index, state }]));
  const lifts = liftsOf(allDiagnostics(result));
  const tools = result.tools.map((tool) => {
    const lines =
      say.toolLines(tool, QUOTING).join('<br>') || '<span class="muted">Nothing to change.</span>';
    return `<dt>${text(say.toolTitle(tool))}</dt><dd>${lines}</dd>`;
  });
  const sections: [string, string, string][] = [];
  if (lifts.length > 0)
    sections.push([
      'graph',
      'What holds files back',
      drawCauses(lifts, (path) => places.get(path) ?? { index: -1, state: 'other' }),
    ]);
  if (tools.length > 0) sections.push(['tools', 'Your tools', `<dl>${tools.join('')}</dl>`]);
  return sections;
}

export function renderHtml(result: MigrationResult): string {
  const model = modelOf(result);
  const script = `${PAGE_FUNCTIONS.join('\n')}\n${start.name}();`;
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  const title = `cjs2esm: ${text(basename(result.root))}`;
  const sections = sectionsOf(result, model);
  const causes = groupByCause(allDiagnostics(result).filter(({ file }) => file !== '.')).map(
    (group) => `<option value="${group.code}">${text(group.title)} (${reachOf(group)})</option>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${PAGE_STYLE}</style>
<header>
  <div><h1>${title}</h1><span class="muted">${[headline(result), ...say.statusLine(result)].join(' ')}</span>
    ${sections.map(([id, heading]) => `<a href="#${id}">${heading} ↓</a>`).join(' ')}</div>
  <div class="totals" role="group" aria-label="Show files by state">${totalsOf(model).join('')}</div>
</header>
${noticesOf(result)
  .map((line) => `<p class="notice">${line}</p>`)
  .join('\n')}
<main>
  <nav aria-label="Files">
    <input id="filter" type="search" placeholder="Filter by path" aria-label="Filter by path">
    <select id="cause" aria-label="Filter by finding"><option value="">Any finding, or none</option>${causes.join('')}</select>
    <div id="shown" class="muted" aria-live="polite"></div>
    <div id="files"></div>
  </nav>
  <section id="detail" tabindex="0" aria-label="Diff"><p class="muted">There is no file to show.</p></section>
</main>
${sections.map(([id, heading, markup]) => `<section id="${id}"><h2>${heading}</h2>${markup}</section>`).join('\n')}
<script type="application/json" id="model">${JSON.stringify(model).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>
`;
}
