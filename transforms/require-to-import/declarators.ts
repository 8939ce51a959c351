// Takes the declarators that imports replace out of their declaration. Their comments go with the imports:
//
//     var a = require('a'), /* the b */ b = require('b'), c = 1;
//     import a from 'a';  import b from 'b'; /* the b */  var c = 1;
import type { Declaration } from '../../src/analyze/facts.js';
import { lineStart } from '../../src/base/lines.js';
import { contains, type Range } from '../../src/base/range.js';
import type { FileEditor } from '../editor/file-editor.js';
import type { ImportRecord } from '../editor/imports.js';

/** The import that each declarator becomes, by its index. None where another import declares its names. */
type Records = ReadonlyMap<number, ImportRecord | undefined>;

function hasComma(editor: FileEditor, between: Range): boolean {
  const comments = editor.commentsIn(between);
  const commas = [...editor.slice(between).matchAll(/,/g)].map(({ index }) => between.start + index);
  return commas.some((at) => !comments.some((comment) => contains(comment, at)));
}

/** A declarator with the comma after it. Comments above the next one stay, if that one does. */
function withComma(editor: FileEditor, own: Range, next: Range, nextStays: boolean): Range {
  const end = nextStays ? editor.leadingCommentsStart(next.start) : next.start;
  return { start: own.start, end: hasComma(editor, { start: own.end, end }) ? end : next.start };
}

function cutsOf(
  editor: FileEditor,
  { declarators }: Declaration,
  records: Records,
  lastKept: number,
): Range[] {
  return [...records.keys()].flatMap((index): Range[] => {
    const [previous, own, next] = [declarators[index - 1], declarators[index], declarators[index + 1]];
    if (!own) return [];
    if (index < lastKept && next) return [withComma(editor, own, next, !records.has(index + 1))];
    return [{ start: previous?.end ?? own.start, end: own.end }];
  });
}

/** A comment that opens its line is about the declarator below, and any other about the one before. */
function moveComment(
  editor: FileEditor,
  comment: Range,
  { declarators }: Declaration,
  records: Records,
): void {
  const before = editor.source.slice(lineStart(editor.source, comment.start), comment.start);
  const opensLine = /^\s*(var|let|const|,)?\s*$/.test(before);
  const index = opensLine
    ? declarators.findIndex(({ end }) => end > comment.start)
    : declarators.findLastIndex(({ start }) => start < comment.start);
  const record = records.get(index) ?? [...records.values()].findLast(Boolean);
  const hasLineComment = record?.commentsAfter.some((text) => text.startsWith('//'));
  record?.[opensLine || hasLineComment ? 'commentsAbove' : 'commentsAfter'].push(editor.slice(comment));
}

export function cutDeclarators(editor: FileEditor, declaration: Declaration, records: Records): void {
  const made = [...records.values()].filter((record) => record !== undefined);
  const lastKept = declaration.declarators.findLastIndex((_, index) => !records.has(index));
  const cuts = lastKept < 0 ? [declaration] : cutsOf(editor, declaration, records, lastKept);
  for (const comment of cuts.flatMap((cut) => editor.commentsIn(cut)))
    moveComment(editor, comment, declaration, records);

  if (lastKept >= 0) for (const cut of cuts) editor.replace(cut, '');
  else if (declaration.topLevel && made.length > 0) for (const record of made) record.replaces = declaration;
  else editor.remove(declaration);
}
