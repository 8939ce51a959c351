// One page that needs nothing else: its data, style and script are all in it.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { MigrationResult } from '../../result.js';
import { headline } from '../causes.js';
import { modelOf } from './model.js';
import { PAGE_FUNCTIONS, start } from './page-script.js';
import { PAGE_STYLE } from './page-style.js';

const escapeHtml = (text: string): string => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

export function renderHtml(result: MigrationResult): string {
  const { summary, root } = result;
  const script = `${PAGE_FUNCTIONS.join('\n')}\n${start.name}();`;
  const policy = `default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`;
  const totals = (['native', 'bridged', 'kept', 'module', 'skipped'] as const)
    .filter((state, index) => index < 3 || summary[state] > 0)
    .map(
      (state) =>
        `<label class="${state}"><input type="checkbox" value="${state}" checked> <b>${summary[state]}</b> ${state}</label>`,
    );
  const title = `cjs2esm: ${escapeHtml(basename(root))}`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${PAGE_STYLE}</style>
<header>
  <div><h1>${title}</h1><span class="muted">${headline(result)}</span></div>
  <div class="totals" role="group" aria-label="Show files by state">${totals.join('')}</div>
</header>
<div id="causes" role="group" aria-label="Findings by cause"></div>
<main>
  <nav aria-label="Files">
    <input id="filter" type="search" placeholder="Filter by path or finding code" aria-label="Filter by path or finding code">
    <div id="shown" class="muted" aria-live="polite"></div>
    <div id="files"></div>
  </nav>
  <div>
    <div id="graph" role="group" aria-label="Module graph: each file stands above those that it loads"></div>
    <section id="detail"><p class="muted">Choose a file in the list or in the graph, where each file stands above those that it loads.</p></section>
  </div>
</main>
<script type="application/json" id="model">${JSON.stringify(modelOf(result)).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</html>
`;
}
