// The description of a pull request: totals, tool changes, what to review, and what is left.
import { printable } from '../base/printable.js';
import type { MigrationResult } from '../result.js';
import {
  allDiagnostics,
  type CauseGroup,
  count,
  groupByCause,
  headline,
  isState,
  reachOf,
} from './causes.js';
import * as say from './sentences.js';

/** GitHub takes 65,536 characters. The rest is room for the author's own words. */
const MAX_BYTES = 60_000;
/** The longest that a list may be, tried in turn until the whole fits. */
const LIST_LIMITS = [40, 20, 10, 5, 2, 1];
const MAX_TEXT = 400;
const LIFTS_SHOWN = 5;

const shortened = (text: string): string =>
  text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…`.toWellFormed() : text;

/** Nothing in a code span is markup, a mention or a link, as long as its fence is longer than any within. */
function code(name: string): string {
  const text = shortened(printable(name));
  const fence = '`'.repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return text === '' ? '' : fence + padding + text + padding + fence;
}

/**
 * Any word that is more than letters and punctuation goes into a code span, since a backslash stops no mention or link.
 *   require('./a') stays: ask @someone.  →  `require('./a')` stays: ask `@someone`.
 */
function text(message: string): string {
  // A match is always whole words, since two spans that touched would have no sure end.
  const pieces = /`([^`]+)`([.,:;]?)(?=\s|$)|(\S+?)([.,:;]?)(?=\s|$)/g;
  return shortened(printable(message))
    .trim()
    .replace(pieces, (whole, quoted?: string, afterQuoted = '', word = '', afterWord = '') => {
      if (quoted !== undefined) return code(quoted) + afterQuoted;
      return /^[("]?[\p{L}\d][\p{L}\d'-]*[)"]?[?!]?$/u.test(word) ? whole : code(word) + afterWord;
    });
}

const QUOTING: say.Quoting = { code, text };

class Page {
  private readonly result: MigrationResult;
  private readonly groups: CauseGroup[];
  private readonly limit: number;

  constructor(result: MigrationResult, groups: CauseGroup[], limit: number) {
    this.result = result;
    this.groups = groups;
    this.limit = limit;
  }

  private list<T>(items: readonly T[], lineOf: (item: T) => string, indent = ''): string {
    const more = items.length - this.limit;
    return [...items.slice(0, this.limit).map(lineOf), ...(more > 0 ? [`… and ${more} more`] : [])]
      .map((line) => `${indent}- ${line}`)
      .join('\n');
  }

  private group(group: CauseGroup): string[] {
    return [
      `**${text(group.title)}** (${code(group.code)}, ${group.kind}): ${reachOf(group)}. ${text(group.advice)}`,
      this.list(
        group.diagnostics,
        (one) => `${one.file === '.' ? '' : `${code(say.placeOf(one))} `}${text(one.message)}`,
      ),
    ];
  }

  totals(): string[] {
    const { summary, verification, formatting, steps, written } = this.result;
    const checks = [
      ...(verification ? say.verificationLines({ ...verification, copies: undefined }, QUOTING) : []),
      ...(formatting ? say.formattingLines(formatting, QUOTING) : []),
      ...(steps ? [say.stepsLine(steps, written)] : []),
    ];
    return [
      headline(this.result),
      [
        '| Native ES modules | Bridged, with `createRequire` | Kept as CommonJS | Already ES modules |',
        '|-:|-:|-:|-:|',
        `| ${summary.native} | ${summary.bridged} | ${summary.kept} | ${summary.module} |`,
      ].join('\n'),
      checks.map((line) => `- ${line.trim()}`).join('\n'),
    ];
  }

  tools(): string[] {
    const lineOf = (tool: MigrationResult['tools'][number]): string => {
      const lines = say.toolLines(tool, QUOTING);
      const title = code(say.toolTitle(tool));
      return lines.length === 0
        ? `${title}: nothing to change`
        : `${title}\n${this.list(lines, String, '  ')}`;
    };
    return [this.list(this.result.tools, lineOf)];
  }

  review(): string[] {
    const { changes, outside } = this.result;
    const isOutside = new Set(outside.map(({ path }) => path));
    const moves = changes.filter(({ kind, path }) => kind !== 'edit' && !isOutside.has(path));
    const named = (path: string, newPath?: string): string =>
      newPath ? `${code(path)} → ${code(newPath)}` : code(path);
    const labels = { create: ' is new', delete: ' is removed', rename: '', edit: '' };
    const titled = (title: string, list: string): string[] => (list === '' ? [] : [`**${title}**`, list]);
    return [
      ...this.groups.filter(({ kind }) => !isState(kind)).flatMap((group) => this.group(group)),
      ...titled(
        'Outside the paths',
        this.list(outside, (one) => `${named(one.path, one.newPath)} ${say.whyOutside(one, QUOTING)}`),
      ),
      ...titled(
        'Renamed, new and removed',
        this.list(moves, ({ kind, path, newPath }) => named(path, newPath) + labels[kind]),
      ),
    ];
  }

  left(): string[] {
    const lifts = say.liftLines(this.result, LIFTS_SHOWN, QUOTING);
    const groups = this.groups.filter(({ kind }) => isState(kind));
    const details = [
      `<details><summary>${count(groups.length, 'reason')}, file by file</summary>`,
      ...groups.flatMap((group) => this.group(group)),
      '</details>',
    ];
    return [
      ...say.statusLine(this.result),
      ...(groups.length > 0 ? ['What would lift most:', this.list(lifts, String), ...details] : []),
    ];
  }

  blocks(): string[] {
    const section = (title: string, blocks: string[]): string[] =>
      blocks.some(Boolean) ? [title, ...blocks] : [];
    return [
      ...section('<!-- cjs2esm -->\n## Convert to ES modules', this.totals()),
      ...section('### Your tools', this.tools()),
      ...section('### What to review', this.review()),
      ...section('### What is left', this.left()),
    ].filter(Boolean);
  }
}

export function renderMarkdown(result: MigrationResult): string {
  const groups = groupByCause(allDiagnostics(result));
  const fits = (blocks: readonly string[]): boolean => Buffer.byteLength(blocks.join('\n\n')) < MAX_BYTES;
  let blocks: string[] = [];
  for (const limit of LIST_LIMITS) {
    blocks = new Page(result, groups, limit).blocks();
    if (fits(blocks)) break;
  }
  while (!fits(blocks)) blocks.splice(-2, 2, '… and more than fits here.');
  return `${blocks.join('\n\n')}\n`;
}
