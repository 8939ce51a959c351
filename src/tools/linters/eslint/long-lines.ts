// The lines that a conversion has made too long for the rule `max-len`, which has no fix of its own.
import type { Range } from '../../../base/range.js';
import { type Table, tableOf } from '../snapshot.js';
import type { Written } from '../written.js';
import type { Effective } from './effective.js';

/** The options that excuse a line, with a sign of such a line. In doubt a line is excused, and gets no comment. */
const EXCUSED_BY: Record<string, RegExp> = {
  ignoreStrings: /['"]/,
  ignoreTemplateLiterals: /`/,
  ignoreRegExpLiterals: /\/.+\//,
  ignoreUrls: /:\/\//,
  ignoreComments: /\/[/*]/,
  ignoreTrailingComments: /\/[/*]/,
};

function isExcused(line: string, options: Table): boolean {
  const isSet = (option: string): boolean => options[option] === true;
  const hasSign = Object.entries(EXCUSED_BY).some(([option, sign]) => isSet(option) && sign.test(line));
  try {
    return (
      hasSign || (typeof options.ignorePattern === 'string' && RegExp(options.ignorePattern, 'u').test(line))
    );
  } catch {
    return true;
  }
}

export function longLinesIn(
  { text, module }: Written,
  effective: Effective,
): { rule: string; node: Range }[] {
  const rule = effective.rule('max-len');
  if (!rule) return [];
  // ['error', 100, 2, { ignoreUrls: true }] or ['error', { code: 100, tabWidth: 2 }]
  const options = tableOf(rule.options.at(-1));
  const [code = options.code ?? 80, tabWidth = options.tabWidth ?? 4] = rule.options.filter(Number.isInteger);
  const isTooLong = (line: string): boolean =>
    line.replaceAll('\t', ' '.repeat(Number(tabWidth))).length > Number(code);
  return [...text.matchAll(/.+/g)]
    .filter(([line]) => isTooLong(line) && !isExcused(line, options) && !module.text.includes(line))
    .map(({ index, 0: line }) => ({ rule: rule.name, node: { start: index, end: index + line.length } }));
}
