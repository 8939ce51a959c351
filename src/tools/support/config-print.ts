// Writes a value as the config around it is written.
import { isIdentifierName } from '../../base/identifiers.js';
import { yaml } from '../../base/libraries.js';
import { indentAt, lineBreakOf } from '../../base/lines.js';
import { allValues, type Config, type Container, type Language } from './config.js';

/** Source text to put into a script as it stands. */
export class Code {
  constructor(readonly text: string) {}
}

export interface Habits {
  language: Language;
  lineBreak: string;
  /** One level of indentation. */
  unit: string;
  quote: string;
  quotesAllKeys: boolean;
  trailingComma: boolean;
  braceSpace: string;
  width: number;
}

export const hasOwnLines = (text: string, { start, members: [first] }: Container): boolean =>
  first !== undefined && /[\r\n]/.test(text.slice(start, first.start));

export const endsInComma = (text: string, { end, members }: Container): boolean =>
  /^[\s)]*,/.test(text.slice(members.at(-1)?.end ?? end, end));

function unitOf(text: string, tall: Container | undefined): string {
  const own = tall && indentAt(text, tall.members[0]?.start ?? 0).slice(indentAt(text, tall.start).length);
  return own || (/^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ');
}

export function habitsOf({ text, language, root }: Config): Habits {
  const values = allValues(root);
  const containers = values.flatMap((value) => ('container' in value ? (value.container ?? []) : []));
  const tall = containers.find((each) => each.layout === 'brackets' && hasOwnLines(text, each));
  const flat = containers.find(
    (each) => text[each.start] === '{' && each.members[0] && !hasOwnLines(text, each),
  );
  const keys = values.flatMap((value) => (value.kind === 'object' ? [...value.entries] : []));
  const plainKeys = keys.filter(([name]) => isIdentifierName(name));
  const marks = [...values, ...keys.map(([, { key }]) => key)].map(({ start }) => text.charAt(start));
  return {
    language,
    lineBreak: lineBreakOf(text),
    unit: unitOf(text, tall),
    quote:
      language === 'json' ? '"' : (marks.find((mark) => /['"]/.test(mark)) ?? /['"]/.exec(text)?.[0] ?? "'"),
    quotesAllKeys:
      language === 'json' ||
      (plainKeys.length > 0 && plainKeys.every(([, { key }]) => /['"]/.test(text.charAt(key.start)))),
    trailingComma: tall !== undefined && endsInComma(text, tall),
    braceSpace: flat && text[flat.start + 1] !== ' ' ? '' : ' ',
    width: 80,
  };
}

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Code);

function printString(value: string, { language, quote }: Habits): string {
  if (language === 'yaml') {
    const isPlain = /^[\w.][\w./-]*$/.test(value) && yaml().parse(value, { version: '1.1' }) === value;
    if (isPlain) return value;
    return quote === '"' ? JSON.stringify(value) : `'${value.replaceAll("'", "''")}'`;
  }
  if (quote === '"') return JSON.stringify(value);
  return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export const printKey = (key: string, habits: Habits): string =>
  isIdentifierName(key) && !habits.quotesAllKeys ? key : printString(key, habits);

export function printInline(value: unknown, habits: Habits): string {
  if (value instanceof Code) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => printInline(item, habits)).join(', ')}]`;
  if (!isTable(value)) return typeof value === 'string' ? printString(value, habits) : String(value);
  const entries = Object.entries(value).map(
    ([key, each]) => `${printKey(key, habits)}: ${printInline(each, habits)}`,
  );
  return entries.length === 0 ? '{}' : `{${habits.braceSpace}${entries.join(', ')}${habits.braceSpace}}`;
}

/** Members on lines of their own, for the inside of brackets that open on a line with the given indentation. */
export function printLines(members: readonly string[], indent: string, habits: Habits): string {
  const { lineBreak, unit, trailingComma } = habits;
  const lines = members.map((member) => lineBreak + indent + unit + member);
  return lines.join(',') + (trailingComma ? ',' : '') + lineBreak + indent;
}

/** `head` and then the value. Objects get a line for each key, and lists stay on one line where they fit. */
export function printTall(head: string, value: unknown, indent: string, habits: Habits): string {
  const inner = indent + habits.unit;
  const inline = head + printInline(value, habits);
  if (isTable(value) && Object.keys(value).length > 0) {
    const entries = Object.entries(value).map(([key, each]) =>
      printTall(`${printKey(key, habits)}: `, each, inner, habits),
    );
    return `${head}{${printLines(entries, indent, habits)}}`;
  }
  if (!Array.isArray(value)) return inline;
  const holdsSections = value.length > 0 && value.every(isTable);
  if (!holdsSections && `${indent}${inline},`.length <= habits.width) return inline;
  const items = value.map((item) => printTall('', item, inner, habits));
  return `${head}[${printLines(items, indent, habits)}]`;
}

/** What follows `key:` or `-` in a block of YAML, whose key or dash has the given indentation. */
export function printBlock(value: unknown, indent: string, habits: Habits, after: 'key' | 'dash'): string {
  const inner = indent + (after === 'dash' ? '  ' : habits.unit);
  const lines = Array.isArray(value)
    ? value.map((item) => `-${printBlock(item, inner, habits, 'dash')}`)
    : Object.entries(isTable(value) ? value : {}).map(
        ([key, each]) => `${printKey(key, habits)}:${printBlock(each, inner, habits, 'key')}`,
      );
  if (lines.length === 0) return ` ${printInline(value, habits)}`;
  const gap = habits.lineBreak + inner;
  return (after === 'dash' ? ' ' : gap) + lines.join(gap);
}
