const isBreak = (char: string | undefined): boolean => char === '\n' || char === '\r';

export const isBlank = (text: string): boolean => !/\S/.test(text);

/** Where the line that holds `offset` begins. A byte-order mark belongs to no line. */
export function lineStart(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && !isBreak(text[at - 1]) && !(at === 1 && text[0] === '\uFEFF')) at--;
  return at;
}

/** Where the line that holds `offset` ends, before its line break. */
export function lineEnd(text: string, offset: number): number {
  let at = offset;
  while (at < text.length && !isBreak(text[at])) at++;
  return at;
}

export function nextLineStart(text: string, offset: number): number {
  const end = lineEnd(text, offset);
  return Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1));
}

/** Where the line before the one that begins at `start` begins, if there is one. */
export function previousLineStart(text: string, start: number): number | undefined {
  if (!isBreak(text[start - 1])) return undefined;
  return lineStart(text, start - (text.startsWith('\r\n', start - 2) && start > 1 ? 2 : 1));
}

export const indentAt = (text: string, offset: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';

export const lineBreakOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';

/** The line and column of an offset, both counted from 1. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  const head = text.slice(0, offset);
  for (let at = head.indexOf('\n'); at >= 0; at = head.indexOf('\n', at + 1)) line++;
  for (let at = head.indexOf('\r'); at >= 0; at = head.indexOf('\r', at + 1))
    if (text[at + 1] !== '\n') line++;
  return { line, column: offset - lineStart(text, offset) + 1 };
}
