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

/** Where the comment ends that begins at `at`, or `at` if none does. */
function commentEnd(text: string, at: number): number {
  if (text[at + 1] === '/') return endOf(LINE_COMMENT, text, at);
  if (text[at + 1] !== '*') return at;
  const close = text.indexOf('*/', at + 2);
  return close < 0 ? text.length : close + 2;
}

function tokenEnd(text: string, at: number, kind: number, previous: number): number {
  if (kind === QUOTE) return endOf(STRING, text, at);
  if (kind === BACKTICK) return endOf(TEMPLATE_TEXT, text, at);
  // After a value, a slash divides.
  if (kind === SLASH && previous !== WORD && previous !== CLOSER) return endOf(REGEXP, text, at);
  let end = at + 1;
  if (kind === WORD) while (end < text.length && KINDS[text.charCodeAt(end) & 127] === WORD) end++;
  return end;
}

/**
 * Each level of a syntax tree takes a token at least, so this counts the tokens of all that is still open.
 * A closing bracket ends what came after its partner, and a comma or semicolon what came after the last bracket or `else`.
 */
class OpenTokens {
  count = 0;
  private floor = 0;
  private previous = OPERATOR;
  private readonly outer: { count: number; floor: number; inTemplate: boolean }[] = [];

  /** Takes the token at `at`, and returns where it ends. */
  take(text: string, at: number, first: number): number {
    const kind = first === CLOSER && this.close() ? BACKTICK : first;
    const end = tokenEnd(text, at, kind, this.previous);
    if (kind === SEPARATOR) this.count = this.floor - 1;
    else if (kind === WORD && end - at === 4 && text.startsWith('else', at)) this.floor = this.count + 1;
    else if (kind === OPENER || (kind === BACKTICK && text[end - 1] === '{')) {
      this.outer.push({ count: this.count, floor: this.floor, inTemplate: kind === BACKTICK });
      this.floor = this.count + 1;
    }
    this.count++;
    this.previous = kind;
    return end;
  }

  /** Returns whether the text of a template goes on. */
  private close(): boolean {
    const level = this.outer.pop();
    if (!level) return false;
    this.count = level.count;
    this.floor = level.floor;
    return level.inTemplate;
  }
}

export function nestsWithin(text: string, limit: number): boolean {
  if (text.length <= limit) return true;
  const open = new OpenTokens();
  for (let at = 0; at < text.length && open.count <= limit;) {
    const code = text.charCodeAt(at);
    const kind = code < 128 ? (KINDS[code] as number) : WORD;
    const skipped = kind === SPACE ? at + 1 : kind === SLASH ? commentEnd(text, at) : at;
    at = skipped > at ? skipped : open.take(text, at, kind);
  }
  return open.count <= limit;
}
