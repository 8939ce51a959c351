// Splits shell text into simple commands and their words. Nothing is expanded.
import type { Range } from '../../../base/range.js';

/** Its range is the word as written, with any quotes. */
export interface Word extends Range {
  /** Without quotes and escapes. */
  value: string;
  /** Where each character of `value` stands. */
  offsets: readonly number[];
}

/** `(` and `)` enclose a subshell, whose `cd` does not last. */
export type Piece = Word[] | '(' | ')';

/** `$(…)`, `${…}`, `${{ … }}` and backticks, with one level of nesting. */
const SUBSTITUTION = /\$\((?:[^()]|\([^()]*\))*\)|\$\{\{.*?\}\}|\$\{[^}]*\}|`[^`]*`/y;
const REDIRECTION = /(?:\d*|&)(?:<<<|>>|[<>])&?[ \t]*/y;
const HERE_DOCUMENT = /<<-?[ \t]*['"]?(\w+)['"]?/y;
const BLANKS = /(?:[ \t\r]|\\\r?\n)+|#[^\n]*/y;
const WORD_END = /[\s;&|()<>]/;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text) ?? undefined;
}

/** A backslash before a letter stays, since it is far more often part of a Windows path than an escape. */
function isEscape(text: string, at: number, quote: string): boolean {
  if (text[at] !== '\\' || quote === "'") return false;
  return (quote === '"' ? /["\\$`]/ : /[^\w.]/).test(text[at + 1] ?? 'a');
}

function readWord(text: string, start: number): Word {
  const offsets: number[] = [];
  let quote = '';
  let at = start;
  while (at < text.length) {
    const character = text[at] ?? '';
    const substitution = quote === "'" ? undefined : matchAt(SUBSTITUTION, text, at)?.[0];
    if (substitution) for (const end = at + substitution.length; at < end; at++) offsets.push(at);
    else if (isEscape(text, at, quote)) {
      if (/[\r\n]/.test(text[at + 1] ?? '')) break;
      offsets.push(at + 1);
      at += 2;
    } else if (quote ? character === quote : /['"]/.test(character)) {
      quote = quote ? '' : character;
      at++;
    } else if (!quote && WORD_END.test(character)) break;
    else offsets.push(at++);
  }
  return { start, end: at, value: offsets.map((offset) => text[offset]).join(''), offsets };
}

function endOfHereDocument(text: string, from: number, mark: string): number {
  const end = new RegExp(`^\\s*${mark}\\s*$`, 'm').exec(text.slice(from));
  return end ? from + end.index + end[0].length : text.length;
}

export function splitShell(text: string): Piece[] {
  const pieces: Piece[] = [];
  let words: Word[] | undefined;
  let hereMark: string | undefined;
  for (let at = 0; at < text.length;) {
    const character = text[at] ?? '';
    const here = matchAt(HERE_DOCUMENT, text, at);
    const skipped = here ?? matchAt(BLANKS, text, at);
    const redirection = matchAt(REDIRECTION, text, at);
    hereMark ??= here?.[1];
    if (skipped) at += skipped[0].length;
    else if (redirection) at = readWord(text, at + redirection[0].length).end;
    else if (WORD_END.test(character)) {
      words = undefined;
      if (character === '(' || character === ')') pieces.push(character);
      at++;
      if (character !== '\n' || hereMark === undefined) continue;
      at = endOfHereDocument(text, at, hereMark);
      hereMark = undefined;
    } else {
      const word = readWord(text, at);
      if (!words) pieces.push((words = []));
      words.push(word);
      at = Math.max(word.end, at + 1);
    }
  }
  return pieces;
}

/** The part of a word from one index of its value to another, such as the value of `--config=a.js`. */
export function sliceWord({ value, offsets, end }: Word, from: number, to = value.length): Word {
  const own = offsets.slice(from, to);
  return {
    value: value.slice(from, to),
    offsets: own,
    start: own[0] ?? end,
    end: (own.at(-1) ?? end - 1) + 1,
  };
}

/** The commands in a word, such as an argument of `concurrently`, with their offsets in the text around it. */
export function splitWord(outer: Word): Piece[] {
  const place = (word: Word): Word => {
    const { start, end } = sliceWord(outer, word.start, word.end);
    return { value: word.value, start, end, offsets: word.offsets.map((at) => outer.offsets[at] ?? end) };
  };
  return splitShell(outer.value).map((piece) => (Array.isArray(piece) ? piece.map(place) : piece));
}
