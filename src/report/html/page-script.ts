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

function shape(
  tag: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

function byId(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

function fileLinks(model: PageModel, label: string, indexes: number[], choose: Choose): HTMLElement[] {
  const links = indexes.map((index) =>
    Object.assign(element('button', `link ${model.files[index]?.state}`, model.files[index]?.path ?? ''), {
      onclick: () => choose(index),
    }),
  );
  return links.length > 0 ? [element('p', 'links', element('strong', '', label), ...links)] : [];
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
  const causes = model.files.flatMap(({ path }, index) =>
    file.diagnostics.some(({ causedBy }) => causedBy === path) ? index : [],
  );
  byId('detail').replaceChildren(
    element(
      'h2',
      '',
      element('span', `badge ${file.state}`, file.state),
      file.newPath ? `${file.path} → ${file.newPath}` : file.path,
    ),
    ...fileLinks(model, 'Held back by', causes, choose),
    ...fileLinks(model, 'Holds back', file.holdsBack, choose),
    ...fileBody(file),
  );
}

function drawGraph({ files, picture }: PageModel, choose: Choose): Choose {
  const places = new Map(picture.nodes.map((node) => [node.file, node]));
  const pairs = files.flatMap(({ dependencies }, from) => dependencies.map((to) => [from, to] as const));
  const curves = (list: typeof pairs): string =>
    list
      .map(([from, to]) => [places.get(from), places.get(to)])
      .map(([a, b]) => (a && b ? `M${a.x} ${a.y}C${a.x} ${a.y + 24} ${b.x} ${b.y - 24} ${b.x} ${b.y}` : ''))
      .join('');
  const chosenEdges = shape('path', { class: 'edges chosen' });
  const dots = new Map(
    picture.nodes.map(({ file: index, x, y }) => {
      const { path = '', state = '' } = files[index] ?? {};
      const name = path
        .split('/')
        .slice(/\/index\.\w+$/.test(path) ? -2 : -1)
        .join('/');
      const dot = shape(
        'g',
        {
          class: `node ${state}`,
          role: 'button',
          'aria-label': `${path}, ${state}`,
          transform: `translate(${x} ${y})`,
        },
        shape('title', {}, path),
        shape('circle', { r: picture.labelled ? 7 : 5 }),
      );
      if (picture.labelled)
        dot.append(shape('text', { y: 19 }, name.length > 18 ? `${name.slice(0, 17)}…` : name));
      if (state === 'kept') dot.setAttribute('tabindex', '0');
      dot.onclick = () => choose(index);
      dot.onkeydown = ({ key }) => key === 'Enter' && choose(index);
      return [index, dot] as const;
    }),
  );
  const svg = shape(
    'svg',
    { viewBox: `0 0 ${picture.width} ${picture.height}` },
    shape('path', { class: pairs.length > 400 ? 'edges dense' : 'edges', d: curves(pairs) }),
    chosenEdges,
  );
  for (const dot of dots.values()) svg.append(dot);
  byId('graph').append(svg);

  return (index) => {
    const own = pairs.filter((pair) => pair.includes(index));
    const [near, held] = [new Set(own.flat()), new Set(files[index]?.holdsBack)];
    chosenEdges.setAttribute('d', curves(own));
    for (const [other, dot] of dots) {
      dot.classList.toggle('chosen', other === index);
      dot.classList.toggle('held', held.has(other));
      dot.classList.toggle('far', dots.has(index) && other !== index && !near.has(other) && !held.has(other));
    }
  };
}

function drawList({ files }: PageModel, choose: Choose): HTMLButtonElement[] {
  const list = byId('files');
  const filter = byId('filter') as HTMLInputElement;
  const boxes = [...document.querySelectorAll<HTMLInputElement>('.totals input')];
  const rows = files.map(({ path, state, diagnostics }, index) => {
    const row = element(
      'button',
      state,
      element('span', 'path', path),
      element('span', 'muted', diagnostics.length > 0 ? `${state} · ${diagnostics.length}` : state),
    );
    return list.appendChild(Object.assign(row, { tabIndex: -1, onclick: () => choose(index) }));
  });
  const applyFilter = (): void => {
    const wanted = filter.value.trim().toLowerCase();
    rows.forEach((row, index) => {
      const { path = '', state, diagnostics = [] } = files[index] ?? {};
      const matches = path.toLowerCase().includes(wanted) || diagnostics.some(({ code }) => code === wanted);
      row.hidden = !matches || boxes.some((box) => box.value === state && !box.checked);
    });
    const shown = rows.filter(({ hidden }) => !hidden);
    // The list is one stop for the Tab key; the arrow keys move within it.
    const stop = shown.find((row) => row.ariaCurrent === 'true') ?? shown[0];
    for (const row of rows) row.tabIndex = row === stop ? 0 : -1;
    byId('shown').textContent = `${shown.length} of ${rows.length} files`;
  };
  for (const input of [filter, ...boxes]) input.oninput = applyFilter;
  list.onkeydown = filter.onkeydown = (event) => {
    const shown = rows.filter(({ hidden }) => !hidden);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const next =
      step === undefined ? undefined : shown[shown.findIndex((row) => row === event.target) + step];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.click();
  };
  applyFilter();
  return rows;
}

function drawCauses({ causes }: PageModel): void {
  const filter = byId('filter') as HTMLInputElement;
  for (const { code, kind, title, advice, files, heldBack } of causes) {
    const reach = `${files} ${files === 1 ? 'file' : 'files'}${heldBack > 0 ? `, holding back ${heldBack} more` : ''}`;
    const button = element(
      'button',
      `cause ${kind}`,
      element('strong', '', title),
      element('span', 'muted', `${code} · ${reach}`),
    );
    button.title = advice;
    button.onclick = () => {
      filter.value = filter.value === code ? '' : code;
      filter.dispatchEvent(new Event('input'));
      document.querySelector<HTMLElement>('#files button:not([hidden])')?.click();
    };
    byId('causes').append(button);
  }
}

export function start(): void {
  const model = JSON.parse(byId('model').textContent) as PageModel;
  const choose: Choose = (index) => {
    const file = model.files[index];
    if (!file) return;
    rows.forEach((row, other) =>
      Object.assign(row, { ariaCurrent: String(other === index), tabIndex: other === index ? 0 : -1 }),
    );
    const [row, list] = [rows[index], byId('files')];
    if (row && Math.abs(row.offsetTop - list.scrollTop - list.clientHeight / 2) > list.clientHeight / 2 - 30)
      list.scrollTop = row.offsetTop - list.clientHeight / 2;
    highlight(index);
    showFile(model, file, choose);
  };
  const rows = drawList(model, choose);
  const highlight = drawGraph(model, choose);
  drawCauses(model);
}

export const PAGE_FUNCTIONS = [
  element,
  shape,
  byId,
  fileLinks,
  findingBox,
  codeRow,
  fileBody,
  showFile,
  drawGraph,
  drawList,
  drawCauses,
  start,
];
