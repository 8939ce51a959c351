// Keeps the first line of an exported function as a formatter would have it, once what stands before it has another length.
import type { ExportValue } from '../../src/analyze/facts.js';
import type { Range } from '../../src/base/range.js';
import type { TextEditor } from '../editor/text-editor.js';

const isOneLine = (text: string): boolean => !/[\r\n]/.test(text);

/** `export const f = (a) => b(a);` breaks after the arrow. */
function reflowArrow(editor: TextEditor, from: number, body: Range, room: number): void {
  const head = editor.source.slice(from, body.start).trimEnd();
  const line = `${head} ${editor.slice(body)}${editor.semicolon}`;
  if (!head.endsWith('=>') || !isOneLine(line)) return;
  const gap = line.length <= room ? ' ' : editor.lineBreak + editor.style.indent;
  editor.replace({ start: from + head.length, end: body.start }, gap);
}

/** `export function f(a, b) {` breaks into a line for each parameter. */
function reflowParameters(
  editor: TextEditor,
  from: number,
  { parameters, bodyAt }: NonNullable<ExportValue['signature']>,
  room: number,
): void {
  const { source } = editor;
  const [start = 0, end = 0] = [parameters[0]?.start, parameters.at(-1)?.end];
  const head = source.slice(from, start).trimEnd();
  const [closing] = /^,?\s*(?=\))/.exec(source.slice(end, bodyAt)) ?? [];
  if (!head.endsWith('(') || closing === undefined) return;
  const texts = parameters.map((parameter) => editor.slice(parameter));
  const line = `${head}${texts.join(', ')}${source.slice(end + closing.length, bodyAt)}{`;
  const fits = line.length <= room;
  if (!isOneLine(line) || fits === isOneLine(source.slice(from, bodyAt))) return;

  const gaps = fits ? { open: '', between: ', ', close: '' } : gapsOnLines(editor, texts);
  editor.replace({ start: from + head.length, end: start }, gaps.open);
  for (const [index, next] of parameters.slice(1).entries())
    editor.replace({ start: parameters[index]?.end ?? 0, end: next.start }, gaps.between);
  editor.replace({ start: end, end: end + closing.length }, gaps.close);
}

function gapsOnLines(
  { lineBreak, style }: TextEditor,
  parameters: readonly string[],
): Record<'open' | 'between' | 'close', string> {
  const open = lineBreak + style.indent;
  const takesComma = style.trailingCommaInCalls && !parameters.at(-1)?.startsWith('...');
  return { open, between: `,${open}`, close: (takesComma ? ',' : '') + lineBreak };
}

/** `prefix` is all that stands on the line before the offset `from`, which lies in the value, at or before its parameters. */
export function reflow(editor: TextEditor, value: ExportValue, prefix: string, from: number): void {
  const { reflows, width } = editor.style;
  const { arrowBody, signature } = value;
  const end = arrowBody?.end ?? signature?.bodyAt;
  if (
    !reflows ||
    width === undefined ||
    end === undefined ||
    editor.commentsIn({ start: from, end }).length > 0
  )
    return;
  if (arrowBody) reflowArrow(editor, from, arrowBody, width - prefix.length);
  else if (signature) reflowParameters(editor, from, signature, width - prefix.length);
}
