// Keeps the `eslint-disable` comments of a converted file true: https://eslint.org/docs/latest/use/configure/rules#disabling-rules
import { groupBy } from '../../../base/collections.js';
import type { Edit } from '../../../base/edits.js';
import { indentAt, isBlank, lineBreakOf, lineEnd, lineStart, nextLineStart } from '../../../base/lines.js';
import { contains, type Range } from '../../../base/range.js';
import type { Written } from '../written.js';

/** Rules that report only on CommonJS, and not on a `require` that the file declares. ESLint warns of a comment that turns one off in vain. */
const OF_COMMONJS = /(^|\/)(global-require|no-var-requires|no-require-imports|prefer-module)$/;
/** Rules that report on any call of `require`. */
const OF_REQUIRES =
  /(^|\/)(no-dynamic-require|no-commonjs|detect-non-literal-require|no-mixed-requires|no-new-require)$/;
/** Rules that have a twin for imports. */
const HAS_TWIN = /^(n|node)\/no-(missing|extraneous|unpublished|restricted)-require$/;

interface Directive {
  comment: Range;
  kind: string;
  list: Range;
  rules: string[];
}

function directivesIn({ text, tree: { comments } }: Written): Directive[] {
  return comments.flatMap((comment) => {
    const body = text.slice(comment.start, comment.end).replace(/(\s+--\s[^]*|\s*\*\/|\s+)$/, '');
    const [head, kind] = /^\/[/*]\s*eslint-(disable(?:-next-line|-line)?|enable)(?:\s+|$)/.exec(body) ?? [];
    if (head === undefined || kind === undefined) return [];
    const list = { start: comment.start + head.length, end: comment.start + body.length };
    return {
      comment,
      kind,
      list,
      rules: body
        .slice(head.length)
        .split(/\s*,\s*/)
        .filter(Boolean),
    };
  });
}

/** The start of the line that a directive is for, if it is for one. */
function lineOf({ comment, kind }: Directive, text: string): number | undefined {
  if (kind === 'disable-next-line') return nextLineStart(text, comment.end);
  return kind === 'disable-line' ? lineStart(text, comment.start) : undefined;
}

function removeComment(text: string, { start, end }: Range): Edit {
  const before = text.slice(lineStart(text, start), start);
  if (!isBlank(before) || !isBlank(text.slice(end, lineEnd(text, end))))
    return { start: start - (before.length - before.trimEnd().length), end, text: '' };
  const next = nextLineStart(text, end);
  // A blank line below it would be the first of the file, or a second in a row.
  const leavesGap =
    /(^|\n\r?\n)$/.test(text.slice(Math.max(0, start - 3), start)) &&
    isBlank(text.slice(next, lineEnd(text, next)));
  return { start: start - before.length, end: leavesGap ? nextLineStart(text, next) : next, text: '' };
}

/** The rules that a directive must name now that the code which it is for may have no require left. */
function rulesFor(directive: Directive, { text, scopes }: Written): string[] {
  const requires = scopes.top.bindings?.get('require')?.references ?? scopes.free.get('require') ?? [];
  const line = lineOf(directive, text);
  const stillRequires = requires.some(
    ({ node }) => line === undefined || lineStart(text, node.start) === line,
  );
  const rules = directive.rules.flatMap((rule) => {
    const isIdle = OF_COMMONJS.test(rule) || (OF_REQUIRES.test(rule) && !stillRequires);
    if (!HAS_TWIN.test(rule)) return isIdle ? [] : rule;
    const twin = rule.replace(/require$/, 'import');
    if (!stillRequires) return twin;
    return line === undefined ? [rule, twin] : rule;
  });
  return [...new Set(rules)];
}

export interface DirectiveChanges {
  edits: Edit[];
  /** The rules that are newly turned off for a line. */
  silenced: string[];
}

/**
 * `objections` get a comment each, unless one covers them.
 *
 *     const a = require('./a'); // eslint-disable-line global-require
 *     import a from './a.js';
 */
export function updateDirectives(
  file: Written,
  objections: readonly { rule: string; node: Range }[],
): DirectiveChanges {
  const { text } = file;
  if (objections.length === 0 && !text.includes('eslint-')) return { edits: [], silenced: [] };
  const { scopes, comments } = file.tree;
  const directives = directivesIn(file);
  const isCovered = (rule: string, line: number): boolean =>
    directives.some(
      (each) =>
        (each.kind === 'disable' ? each.comment.start < line : lineOf(each, text) === line) &&
        (each.rules.length === 0 || each.rules.includes(rule)),
    );
  const liesInText = (line: number): boolean =>
    [...scopes.strings, ...comments].some((range) => range.start < line && contains(range, line));
  const open = objections
    .map(({ rule, node }) => ({ rule, line: lineStart(text, node.start) }))
    .filter(({ rule, line }) => !isCovered(rule, line) && !liesInText(line));
  const byLine = groupBy(open, ({ line }) => line);
  const takeRules = (line: number | undefined): string[] => {
    const rules = byLine.get(line ?? -1)?.map(({ rule }) => rule) ?? [];
    byLine.delete(line ?? -1);
    return [...new Set(rules)];
  };
  const edits = directives.flatMap((directive): Edit[] => {
    const rules = [...rulesFor(directive, file), ...takeRules(lineOf(directive, text))];
    if (rules.join() === directive.rules.join()) return [];
    return [
      rules.length > 0
        ? { ...directive.list, text: rules.join(', ') }
        : removeComment(text, directive.comment),
    ];
  });
  for (const line of [...byLine.keys()]) {
    const comment = `${indentAt(text, lineEnd(text, line))}// eslint-disable-next-line ${takeRules(line).join(', ')}`;
    edits.push({ start: line, end: line, text: comment + lineBreakOf(text) });
  }
  return { edits, silenced: [...new Set(open.map(({ rule }) => rule))] };
}
