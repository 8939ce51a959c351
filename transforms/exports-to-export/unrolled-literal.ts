// Lays out the properties of `module.exports = { … }` as statements: the braces and commas go, and the comments stay.
import { indentAt } from '../../src/base/lines.js';
import type { Range } from '../../src/base/range.js';
import type { TextEditor } from '../editor/text-editor.js';

export class UnrolledLiteral {
  private readonly editor: TextEditor;
  private readonly statement: Range;
  private readonly object: Range;
  /** The indentation that the properties lose. */
  private readonly indent: string;
  private previous: Range | undefined;

  constructor(editor: TextEditor, statement: Range, object: Range, firstProperty: Range | undefined) {
    this.editor = editor;
    this.statement = statement;
    this.object = object;
    const inner = indentAt(editor.source, firstProperty?.start ?? 0);
    this.indent = inner === indentAt(editor.source, statement.start) ? '' : inner;
  }

  /** `write` makes the statement of the property. Properties that are never added are cut out. */
  add(property: Range, write: () => void): void {
    this.closeGap(property.start, '');
    write();
    this.editor.dedent(property, this.object.start);
    this.previous = property;
  }

  /** Ends the literal, with one more statement if there is one. */
  close(last: string | undefined): void {
    this.closeGap(this.statement.end, last);
  }

  /** Rewrites what lies between the last property and `end`. `next` begins the line that follows. */
  private closeGap(end: number, next: string | undefined): void {
    const { editor, previous } = this;
    const { source, lineBreak } = editor;
    const start = previous?.end ?? this.statement.start;
    const trailing = previous ? editor.trailingCommentEnd(start) : start;
    const comments = editor
      .commentsIn({ start: trailing, end })
      .map((comment) => editor.slice(comment).replaceAll(lineBreak + this.indent, lineBreak));
    const isSpaced =
      previous !== undefined &&
      (/\n\s*\n|\r\r/.test(source.slice(start, end)) || /[\r\n]/.test(editor.slice(previous)));
    const lines = next === undefined ? comments : [...(isSpaced ? [''] : []), ...comments, next];
    const sameLine = source.slice(start, trailing).replace(/^\s*,?\s*/, trailing > start ? ' ' : '');
    editor.replace({ start, end }, (previous ? [sameLine, ...lines] : lines).join(lineBreak));
  }
}
