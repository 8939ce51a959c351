// Edits of source text that mind its layout: comments, whole lines and indentation.
import type { AvoidedForm, Facts, Style } from '../../src/analyze/facts.js';
import type { Edit } from '../../src/base/edits.js';
import { isIdentifierName } from '../../src/base/identifiers.js';
import {
  indentAt,
  isBlank,
  lineEnd,
  lineStart,
  nextLineStart,
  previousLineStart,
} from '../../src/base/lines.js';
import { contains, firstStartingFrom, lastEndingBy, type Range, rangeAt } from '../../src/base/range.js';

/** The width at which a new list is broken, where no tool sets one. */
const USUAL_WIDTH = 100;
/** Comments that are about the file, where they stand above its first statement. Some count only as its very first text. */
const FILE_COMMENT =
  /^\/\*!|copyright|licen[cs]e|@(file|module|flow|jsx|[\w-]+-environment|ts-(no)?check|author)|eslint-(env|disable\s)|^\/\/\/|^\/\*\s*(eslint|global|jshint)\s/i;
const ESCAPES: Record<string, string> = {
  '\n': '\\n',
  '\r': '\\r',
  '\u2028': '\\u2028',
  '\u2029': '\\u2029',
};

export interface MemberComments {
  above?: string[];
  after?: string;
}

/** How the list that is being replaced was written. */
export type ListLayout = 'one-line' | 'lines';

export class TextEditor {
  readonly source: string;
  readonly facts: Facts;
  readonly style: Style;
  protected readonly edits: Edit[] = [];
  /** Whole lines to remove. They are held back, so that the blank lines around them can be tidied. */
  protected readonly removedLines: Range[] = [];

  constructor(source: string, facts: Facts, style: Style) {
    this.source = source;
    this.facts = facts;
    this.style = style;
  }

  get lineBreak(): string {
    return this.style.lineBreak;
  }

  get semicolon(): string {
    return this.style.semicolon;
  }

  slice({ start, end }: Range): string {
    return this.source.slice(start, end);
  }

  quote(text: string): string {
    const { quote } = this.style;
    return (
      quote +
      text.replace(
        /[\\'"\n\r\u2028\u2029]/g,
        (char) => ESCAPES[char] ?? (char === quote || char === '\\' ? `\\${char}` : char),
      ) +
      quote
    );
  }

  /** A key as it stands in an object, or in an import or export list. */
  key(name: string): string {
    return isIdentifierName(name) ? name : this.quote(name);
  }

  /** `{ text }`, or `{text}` where that is the style. */
  inBraces(text: string): string {
    return this.style.bracketSpacing && text !== '' ? `{ ${text} }` : `{${text}}`;
  }

  /** What stands before the parameters of a named function. */
  functionHead(name: string, keyword = 'function'): string {
    return `${keyword} ${name}${this.style.spaceBeforeParameters ? ' ' : ''}`;
  }

  avoids(form: AvoidedForm): boolean {
    return this.style.avoids.includes(form);
  }

  /** `before { a, b } after`, on several lines if it was written so, or if one would be too long. */
  braces(before: string, items: readonly string[], after = '', layout?: ListLayout): string {
    const { reflows, width = layout ? Infinity : USUAL_WIDTH, maxListItems = Infinity } = this.style;
    const line = before + this.inBraces(items.join(', ')) + after;
    // Formatters leave `import { a } from` and `export { a }` on one line, however long.
    const isLoneName = items.length === 1 && /^(im|ex)port $/.test(before);
    const isTooLong = (line.length > width && !isLoneName) || items.length > maxListItems;
    if (items.length === 0 || !(isTooLong || (layout === 'lines' && !reflows))) return line;
    return this.onLines(
      before,
      items.map((text) => ({ text })),
      after,
    );
  }

  /** An object literal, whose members may have comments. */
  literal(before: string, members: readonly ({ text: string } & MemberComments)[], after: string): string {
    const hasComments = members.some((member) => member.above?.length || member.after);
    return hasComments
      ? this.onLines(before, members, after)
      : this.braces(
          before,
          members.map(({ text }) => text),
          after,
        );
  }

  private onLines(
    before: string,
    items: readonly ({ text: string } & MemberComments)[],
    after: string,
  ): string {
    const { indent, trailingComma, lineBreak } = this.style;
    const lines = items.flatMap(({ text, above = [], after: comment }, index) => [
      ...above.flatMap((one) => one.split(lineBreak)),
      text + (trailingComma || index < items.length - 1 ? ',' : '') + (comment ? ` ${comment}` : ''),
    ]);
    return [`${before}{`, ...lines.map((line) => line && indent + line), `}${after}`].join(lineBreak);
  }

  replace({ start, end }: Range, text: string, yields = false): void {
    // Also in a file without semicolons, one must part two statements on a line.
    const parts =
      !this.semicolon &&
      end > start &&
      this.source[end - 1] === ';' &&
      /^[ \t]*[^\s/}]/.test(this.source.slice(end, end + 80));
    this.edits.push({ start, end, text: parts && !/[;{]$/.test(text) ? `${text};` : text, yields });
  }

  /** Replaces a variable, which in `{ name }` is a key as well. */
  replaceName(site: Range & { shorthand: boolean }, text: string): void {
    this.replace(site, site.shorthand ? `${this.slice(site)}: ${text}` : text, true);
  }

  /** Replaces code, and keeps the comments that were in it. */
  rewrite(range: Range, text: string): void {
    const comments = this.commentsIn(range).map(
      (comment) => this.slice(comment) + (this.source[comment.start + 1] === '/' ? this.lineBreak : ' '),
    );
    this.replace(
      range,
      text.length > 1 || comments.length === 0
        ? comments.join('') + text
        : `${text} ${comments.join('').trimEnd()}`,
    );
  }

  insert(at: number, text: string): void {
    this.replace({ start: at, end: at }, text);
  }

  /** Removes code, and its lines if nothing else is on them. */
  remove(range: Range): void {
    const { source } = this;
    const start = lineStart(source, range.start);
    const opensLine = isBlank(source.slice(start, range.start));
    const next =
      /^(?:\s|\/\/.*|\/\*[^]*?\*\/)*(.?)/.exec(source.slice(range.end, range.end + 2000))?.[1] ?? '';
    const previous = this.facts.statements.findLast(({ end }) => end <= range.start);
    // Without its semicolon, the statement before could run on into the one after.
    if (
      /[([`]/.test(next) &&
      source[range.end - 1] === ';' &&
      previous &&
      source[previous.end - 1] !== ';' &&
      source[previous.end - 1] !== '}'
    )
      return this.replace(range, ';');
    if (opensLine && isBlank(source.slice(range.end, lineEnd(source, range.end))))
      this.removedLines.push({ start, end: nextLineStart(source, range.end) });
    else
      this.replace(
        {
          start: range.start,
          end: range.end + (/^[ \t]*/.exec(source.slice(range.end, range.end + 80))?.[0].length ?? 0),
        },
        '',
      );
  }

  /** Whether the offset is on a line that has been removed. */
  isRemoved(offset: number): boolean {
    return this.removedLines.some((range) => contains(range, offset));
  }

  commentsIn({ start, end }: Range): Range[] {
    const { comments } = this.facts;
    const found: Range[] = [];
    for (let index = firstStartingFrom(comments, start); ; index++) {
      const comment = rangeAt(comments, index);
      if (!comment || comment.end > end) return found;
      found.push(comment);
    }
  }

  /** Where the comments begin that stand right above `offset`, each on its own lines, and are not about the file. With none, `offset`. */
  leadingCommentsStart(offset: number): number {
    let start = offset;
    for (let index = lastEndingBy(this.facts.comments, offset); index >= 0; index--) {
      const comment = rangeAt(this.facts.comments, index);
      if (!comment || !/^[ \t]*(\r\n|\r|\n)?[ \t]*$/.test(this.source.slice(comment.end, start))) break;
      if (!isBlank(this.source.slice(lineStart(this.source, comment.start), comment.start))) break;
      if (comment.end <= (this.facts.statements[0]?.start ?? 0) && FILE_COMMENT.test(this.slice(comment)))
        break;
      start = comment.start;
    }
    return start;
  }

  /** Where the comment ends that follows `offset` on its line, past a comma. With none, `offset`. */
  trailingCommentEnd(offset: number): number {
    const comment = rangeAt(this.facts.comments, firstStartingFrom(this.facts.comments, offset));
    const follows = comment && /^[ \t]*,?[ \t]*$/.test(this.source.slice(offset, comment.start));
    return follows && isBlank(this.source.slice(comment.end, lineEnd(this.source, comment.end)))
      ? comment.end
      : offset;
  }

  /** Whether a comment is about the top-level statement: in it, after it, or above it, also across a blank line. */
  isCommented(statement: Range): boolean {
    const { statements, strict } = this.facts;
    const previous = statements.findLast(({ end }) => end <= statement.start) ?? strict.directive;
    // Above the first statement, a comment that stands apart is about the file.
    const start = previous
      ? this.trailingCommentEnd(previous.end)
      : this.leadingCommentsStart(statement.start);
    return this.commentsIn({ start, end: this.trailingCommentEnd(statement.end) }).length > 0;
  }

  hasBlankLineAbove(offset: number): boolean {
    const above = previousLineStart(this.source, lineStart(this.source, offset));
    return above !== undefined && isBlank(this.source.slice(above, lineEnd(this.source, above)));
  }

  /** The starts of the lines that begin inside the range, less those inside a string or template. */
  linesIn({ start, end }: Range): number[] {
    const starts: number[] = [];
    for (let at = nextLineStart(this.source, start); at < end; at = nextLineStart(this.source, at)) {
      if (!this.facts.verbatim.some((range) => contains(range, at))) starts.push(at);
    }
    return starts;
  }

  /** Moves the lines of a range to the left, from the indentation at its start to that at `like`. */
  dedent(range: Range, like: number): void {
    const [from, to] = [indentAt(this.source, range.start), indentAt(this.source, like)];
    if (from.length <= to.length) return;
    for (const at of this.linesIn(range))
      if (this.source.startsWith(from, at))
        this.replace({ start: at + to.length, end: at + from.length }, '');
  }

  /** The edits for `removedLines`, which never leave two blank lines together. `occupied` are offsets at which lines are inserted. */
  protected lineEdits(occupied: readonly number[]): Edit[] {
    const { source } = this;
    const merged: Range[] = [];
    const isBlankLine = (at: number): boolean =>
      at < source.length && isBlank(source.slice(at, lineEnd(source, at)));
    for (const { start, end } of this.removedLines.toSorted((a, b) => a.start - b.start)) {
      const last = merged.at(-1);
      if (last && (start <= last.end || isBlank(source.slice(last.end, start))))
        last.end = Math.max(last.end, end);
      else merged.push({ start, end });
    }
    return merged.map(({ start, end }) => {
      const above = previousLineStart(source, start);
      const opens = above === undefined || isBlankLine(above) || /\{\s*$/.test(source.slice(above, start));
      const isFree = !occupied.some((at) => start <= at && at <= end);
      if (isFree && opens && isBlankLine(end)) return { start, end: nextLineStart(source, end), text: '' };
      return {
        start: isFree && end === source.length && above !== undefined && isBlankLine(above) ? above : start,
        end,
        text: '',
      };
    });
  }
}
