// Tells, without parsing, whether a script is sure to nest only so deeply.

const [OPERATOR, SPACE, WORD, OPENER, CLOSER, SEPARATOR, QUOTE, SLASH, BACKTICK] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];
const PATTERNS = [/[^\s\w$()[\]{},;'"/`]/, /\s/, /[\w$]/, /[([{]/, /[)\]}]/, /[,;]/, /['"]/, /\//, /`/];
const KINDS = Uint8Array.from({ length: 128 }, (_, code) =>
  PATTERNS.findIndex((pattern) => pattern.test(String.fromCharCode(code))),
);

const STRING = /"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'/y;
const LINE_COMMENT = /.*/y;
const REGEXP = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\]){1,1000}\//y;
/** From a backtick or `}` to the next backtick or `${`. */
const TEMPLATE_TEXT = /[^][^\\`$]*(?:(?:\\[^]|\$(?!\{))[^\\`$]*)*(?:`|\$\{|\\?$)/y;

function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at + 1;
}

/**
 * Each level of a syntax tree takes a token at least, so this counts the tokens of all that is still open.
 * A closing bracket ends what came after its partner, and a comma or semicolon what came after the last bracket or `else`.
 */
export function nestsWithin(text: string, limit: number): boolean {
  if (text.length <= limit) return true;
  const outer: { open: number; floor: number; inTemplate: boolean }[] = [];
  let open = 0;
  let floor = 0;
  let previous = OPERATOR;
  for (let at = 0; at < text.length && open <= limit;) {
    const code = text.charCodeAt(at);
    let kind = code < 128 ? (KINDS[code] as number) : WORD;
    let end = at + 1;
    if (kind === SPACE) {
      at++;
      continue;
    }
    if (kind === SLASH && (text[end] === '/' || text[end] === '*')) {
      at = text[end] === '/' ? endOf(LINE_COMMENT, text, at) : text.indexOf('*/', at + 2) + 2;
      if (at < 2) break;
      continue;
    }
    if (kind === WORD) {
      while (end < text.length && KINDS[text.charCodeAt(end) & 127] === WORD) end++;
      if (end - at === 4 && text.startsWith('else', at)) floor = open + 1;
    } else if (kind === QUOTE) end = endOf(STRING, text, at);
    else if (kind === SLASH && previous !== WORD && previous !== CLOSER) end = endOf(REGEXP, text, at);
    else if (kind === SEPARATOR) open = floor - 1;
    else if (kind === CLOSER) {
      const level = outer.pop();
      if (level) ({ open, floor } = level);
      if (level?.inTemplate) kind = BACKTICK;
    }
    if (kind === BACKTICK) end = endOf(TEMPLATE_TEXT, text, at);
    if (kind === OPENER || (kind === BACKTICK && text[end - 1] === '{')) {
      outer.push({ open, floor, inTemplate: kind === BACKTICK });
      floor = open + 1;
    }
    open++;
    previous = kind;
    at = end;
  }
  return open <= limit;
}
