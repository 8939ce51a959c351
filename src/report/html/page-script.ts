/// <reference lib="dom" />
// Runs in the browser. The functions are put into the page as text, so they may use each other and nothing else.
// All that comes from the project enters the page as text nodes, never as markup.
import type { Diagnostic } from '../../result.js';
import type { PageFile, PageModel } from './model.js';

type Choose = (index: number) => void;

function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function fileLinks(model: PageModel, label: string, indexes: number[], choose: Choose): HTMLElement[] {
  const most = 12;
  const links = indexes.slice(0, most).map((index) =>
    Object.assign(element('button', `link ${model.files[index]?.state}`, model.files[index]?.path ?? ''), {
      onclick: () => choose(index),
    }),
  );
  const more = indexes.length > most ? ` and ${indexes.length - most} more` : '';
  return links.length > 0 ? [element('p', 'links', element('strong', '', label), ...links, more)] : [];
}

function findingBox({ kind, code, line, column, message, advice }: Diagnostic): HTMLElement {
  return element(
    'div',
    `finding ${kind}`,
    element('strong', '', `${code} `),
    `${line}:${column} ${message}`,
    element('div', 'advice', advice),
  );
}

function codeRow(kind: string, before: number | '', after: number | '', text: string): HTMLElement {
  return element(
    'div',
    `row ${kind}`,
    element('span', 'number', String(before)),
    element('span', 'number', String(after)),
    element('span', 'text', text),
  );
}

/** Each finding stands below its line: in the diff if the line is there, and otherwise in an excerpt above it. */
function fileBody({ hunks, diagnostics }: PageFile): HTMLElement[] {
  const unplaced = new Set(diagnostics);
  const diff = hunks.map(({ oldStart, newStart, lines }) => {
    const block = element('div', 'code');
    let [before, after] = [oldStart, newStart];
    for (const line of lines.filter((text) => !text.startsWith('\\'))) {
      const [added, removed] = [line.startsWith('+'), line.startsWith('-')];
      block.append(
        codeRow(added ? 'added' : removed ? 'removed' : '', added ? '' : before, removed ? '' : after, line),
      );
      if (!added)
        block.append(
          ...diagnostics
            .filter((one) => one.excerpt && one.line === before && unplaced.delete(one))
            .map(findingBox),
        );
      before += Number(!added);
      after += Number(!removed);
    }
    return block;
  });
  const excerpts = [...unplaced].map((one) => {
    const { firstLine = 0, lines = [] } = one.excerpt ?? {};
    const rows = lines.map((text, index) => codeRow('', firstLine + index, '', ` ${text}`));
    return element(
      'div',
      'code',
      ...rows.slice(0, one.line - firstLine + 1),
      findingBox(one),
      ...rows.slice(one.line - firstLine + 1),
    );
  });
  return diff.length + excerpts.length > 0
    ? [...excerpts, ...diff]
    : [element('p', 'muted', 'The text does not change.')];
}

function showFile(model: PageModel, file: PageFile, choose: Choose): void {
  const name = file.newPath ? `${file.path} → ${file.newPath}` : file.path;
  byId('detail').replaceChildren(
    element('h2', '', element('span', `badge ${file.state}`, file.state), name),
    ...(file.why ? [element('p', 'muted', `This file is outside the paths. It ${file.why}.`)] : []),
    ...fileLinks(model, 'Held back by', file.heldBackBy, choose),
    ...fileLinks(model, 'Holds back', file.holdsBack, choose),
    ...fileBody(file),
  );
  byId('detail').scrollTop = 0;
}

function drawList({ files }: PageModel, choose: Choose): HTMLButtonElement[] {
  const list = byId('files');
  const rows = files.map(({ path, state, diagnostics }, index) => {
    const note = diagnostics.length > 0 ? `${state} · ${diagnostics.length}` : state;
    const row = element('button', state, element('span', 'path', path), element('span', 'muted', note));
    return list.appendChild(Object.assign(row, { tabIndex: -1, onclick: () => choose(index) }));
  });
  list.onkeydown = byId('filter').onkeydown = (event) => {
    const shown = rows.filter(({ hidden }) => !hidden);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next =
      step === undefined ? undefined : shown[shown.findIndex((row) => row === event.target) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  };
  return rows;
}

/** Shows the rows that the controls let through, or else those of `only`. Returns the first. */
function applyFilter(
  { files }: PageModel,
  rows: HTMLButtonElement[],
  only?: Set<number>,
): HTMLElement | undefined {
  const wanted = (byId('filter') as HTMLInputElement).value.trim().toLowerCase();
  const cause = (byId('cause') as HTMLSelectElement).value;
  const unchecked = document.querySelectorAll<HTMLInputElement>('.totals input:not(:checked)');
  const hiddenStates = new Set([...unchecked].map(({ value }) => value));
  const passes = ({ path, state, diagnostics }: PageFile): boolean =>
    path.toLowerCase().includes(wanted) &&
    !hiddenStates.has(state) &&
    (cause === '' || diagnostics.some(({ code }) => code === cause));
  const shown = files.flatMap((file, index) =>
    (only ? only.has(index) : passes(file)) ? (rows[index] ?? []) : [],
  );
  const isShown = new Set(shown);
  // The list is one stop for the Tab key; the arrow keys move within it.
  const stop = shown.find((row) => row.ariaCurrent === 'true') ?? shown[0];
  for (const row of rows) Object.assign(row, { hidden: !isShown.has(row), tabIndex: row === stop ? 0 : -1 });
  byId('shown').textContent = `${shown.length} of ${rows.length} files`;
  return shown[0];
}

/** A box of the graph leads to its file, or to the list of those that it counts. */
function connectGraph(model: PageModel, rows: HTMLButtonElement[], choose: Choose): void {
  for (const node of document.querySelectorAll<SVGElement>('#graph .node')) {
    const { file, cause = '', holder } = node.dataset;
    const follow = (): void => {
      (byId('filter') as HTMLInputElement).value = '';
      (byId('cause') as HTMLSelectElement).value = cause;
      const first = applyFilter(
        model,
        rows,
        holder ? new Set(model.files[Number(holder)]?.holdsBack) : undefined,
      );
      if (file) choose(Number(file));
      else first?.click();
      byId('detail').focus({ preventScroll: true });
      scrollTo(0, 0);
    };
    node.onclick = follow;
    node.onkeydown = ({ key }) => {
      if (key === 'Enter') follow();
    };
  }
}

export function start(): void {
  const model = JSON.parse(byId('model').textContent) as PageModel;
  const choose: Choose = (index) => {
    const [file, row, list] = [model.files[index], rows[index], byId('files')];
    if (!file || !row) return;
    for (const other of rows)
      Object.assign(other, { ariaCurrent: String(other === row), tabIndex: other === row ? 0 : -1 });
    if (Math.abs(row.offsetTop - list.scrollTop - list.clientHeight / 2) > list.clientHeight / 2 - 30)
      list.scrollTop = row.offsetTop - list.clientHeight / 2;
    showFile(model, file, choose);
  };
  const rows = drawList(model, choose);
  for (const input of document.querySelectorAll('input')) input.oninput = () => applyFilter(model, rows);
  byId('cause').oninput = () => applyFilter(model, rows)?.click();
  connectGraph(model, rows, choose);
  applyFilter(model, rows)?.click();
}

export const PAGE_FUNCTIONS = [
  element,
  byId,
  fileLinks,
  findingBox,
  codeRow,
  fileBody,
  showFile,
  drawList,
  applyFilter,
  connectGraph,
  start,
];
