// Draws the answer to one question: which few causes hold back which files?
// Three columns: the causes, the files that have them, and the files that are held back by those.
import { printable } from '../../base/printable.js';
import type { FileState } from '../../result.js';
import { count, type Lift } from '../causes.js';
import { escapeHtml } from './escape.js';

const SHOWN = { causes: 6, roots: 4, heldBack: 4 };
const ROW_HEIGHT = 26;
const BOX_HEIGHT = 20;
const CAUSE_GAP = 14;
const TOP = 28;
/** Of the 12 pixel monospaced font. */
const CHARACTER_WIDTH = 7.25;
const COLUMNS = {
  cause: { x: 0, width: 350 },
  root: { x: 400, width: 330 },
  held: { x: 780, width: 330 },
};

type Column = (typeof COLUMNS)[keyof typeof COLUMNS];

/** What a box stands for. A click shows that file, or lists those that have the cause or follow from the file. */
type Target = { file: number } | { cause: string } | { holder: number };

/** The place of a file in the page's list, and its state. */
export type FileLookUp = (path: string) => { index: number; state: FileState | 'other' };

/** A path loses its beginning, which says least. */
function fitted(label: string, { width }: Column, isPath: boolean): string {
  const [characters, room] = [[...printable(label)], Math.floor((width - 16) / CHARACTER_WIDTH)];
  if (characters.length <= room) return characters.join('');
  return isPath ? `…${characters.slice(1 - room).join('')}` : `${characters.slice(0, room - 1).join('')}…`;
}

class Picture {
  readonly shapes: string[] = [];
  /** Where the next row begins. */
  y = TOP;
  private readonly fileAt: FileLookUp;

  constructor(fileAt: FileLookUp) {
    this.fileAt = fileAt;
  }

  private box(column: Column, y: number, tint: string, labels: string[], target: Target): void {
    const data = Object.entries(target).map(([key, value]) => `data-${key}="${value}"`);
    const lines = labels.map(
      (label, line) =>
        `<text x="8" y="${14 + line * 16}"${line > 0 ? ' class="muted"' : ''}>${escapeHtml(fitted(label, column, 'file' in target))}</text>`,
    );
    this.shapes.push(
      `<g class="node ${tint}" role="button" tabindex="0" transform="translate(${column.x} ${y})" ${data.join(' ')}>` +
        `<title>${escapeHtml(printable(labels.join(', ')))}</title>` +
        `<rect width="${column.width}" height="${BOX_HEIGHT + (labels.length - 1) * 16}" rx="4"/>${lines.join('')}</g>`,
    );
  }

  /** Adds a box in the current row, joined to the one at `fromY` in the column before. */
  private branch(from: Column, fromY: number, to: Column, tint: string, label: string, target: Target): void {
    const [x1, y1, x2, y2] = [from.x + from.width, fromY + BOX_HEIGHT / 2, to.x, this.y + BOX_HEIGHT / 2];
    const middle = (x1 + x2) / 2;
    this.shapes.push(`<path class="edge" d="M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}"/>`);
    this.box(to, this.y, tint, [label], target);
  }

  private root({ diagnostic, heldBack }: Lift['roots'][number], causeY: number): void {
    const [top, { index, state }] = [this.y, this.fileAt(diagnostic.file)];
    this.branch(COLUMNS.cause, causeY, COLUMNS.root, state, diagnostic.file, { file: index });
    const more = heldBack.length - SHOWN.heldBack;
    for (const path of heldBack.slice(0, SHOWN.heldBack)) {
      const held = this.fileAt(path);
      this.branch(COLUMNS.root, top, COLUMNS.held, held.state, path, { file: held.index });
      this.y += ROW_HEIGHT;
    }
    if (more > 0) this.branch(COLUMNS.root, top, COLUMNS.held, 'more', `and ${more} more`, { holder: index });
    if (more > 0 || heldBack.length === 0) this.y += ROW_HEIGHT;
  }

  cause({ code, kind, title, roots, files }: Lift): void {
    const [top, more] = [this.y, roots.length - SHOWN.roots];
    this.box(COLUMNS.cause, top, `cause ${kind}`, [title, `${count(files, 'file')} · ${code}`], {
      cause: code,
    });
    for (const root of roots.slice(0, SHOWN.roots)) this.root(root, top);
    if (more > 0) {
      this.branch(COLUMNS.cause, top, COLUMNS.root, 'more', `and ${more} more`, { cause: code });
      this.y += ROW_HEIGHT;
    }
    this.y = Math.max(this.y, top + ROW_HEIGHT + 16) + CAUSE_GAP;
  }
}

export function drawCauses(lifts: readonly Lift[], fileAt: FileLookUp): string {
  const picture = new Picture(fileAt);
  for (const lift of lifts.slice(0, SHOWN.causes)) picture.cause(lift);
  const { cause, root, held } = COLUMNS;
  const holdsOthers = lifts.slice(0, SHOWN.causes).some(({ roots, files }) => files > roots.length);
  const heading = ({ x }: Column, text: string): string =>
    `<text class="heading" x="${x}" y="14">${text}</text>`;
  const headings =
    heading(cause, 'Cause') +
    heading(root, 'Mend it in') +
    (holdsOthers ? heading(held, 'That also lifts') : '');
  const width = held.x + held.width + 2;
  const rest = lifts.length - SHOWN.causes;
  return (
    `<svg viewBox="-1 0 ${width} ${picture.y}" width="${width}">${headings}${picture.shapes.join('')}</svg>` +
    (rest > 0
      ? `<p class="muted">${count(rest, 'smaller cause')} can be chosen in the filter above.</p>`
      : '')
  );
}
