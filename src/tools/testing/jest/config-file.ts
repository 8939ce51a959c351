// Adds settings to a jest config, whether it is JSON or an object in a script.
import { isIdentifierName } from '../../../base/identifiers.js';
import { jsonNode, setJson } from '../../../base/json.js';
import { indentAt, lineBreakOf } from '../../../base/lines.js';
import { configStart } from './setup.js';

const isTable = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The pattern under which the config names ts-jest, which is then the entry to replace. */
const TS_JEST_ENTRY = /(['"])((?:\\.|[^'"\\])*)\1\s*:\s*(['"])ts-jest\3/;

function addToJson(original: string, root: string[], settings: Record<string, unknown>): string {
  let text = original;
  for (const [name, value] of Object.entries(settings)) {
    const existing = jsonNode(text, [...root, name]);
    if (!existing) text = setJson(text, [...root, name], value);
    for (const [key, entry] of existing && isTable(value) ? Object.entries(value) : []) {
      const own = existing?.children?.find(({ children }) => children?.[1]?.value === 'ts-jest')
        ?.children?.[0]?.value as string | undefined;
      if (own !== undefined || !JSON.stringify(entry).includes('ts-jest') || !text.includes('"ts-jest",'))
        text = setJson(text, [...root, name, own ?? key], entry);
    }
  }
  return text;
}

function print(value: unknown, quote: string): string {
  if (Array.isArray(value)) return `[${value.map((item) => print(item, quote)).join(', ')}]`;
  if (isTable(value))
    return `{ ${Object.entries(value)
      .map((entry) => printEntry(entry, quote))
      .join(', ')} }`;
  return JSON.stringify(value).replaceAll('"', quote);
}

const printEntry = ([key, value]: [string, unknown], quote: string): string =>
  `${isIdentifierName(key) ? key : print(key, quote)}: ${print(value, quote)}`;

/** Puts an entry first in the object that opens at `brace`. */
function prepend(text: string, brace: number, entry: string): string {
  const next = brace + 1 + text.slice(brace + 1).search(/\S/);
  const gap = /[\r\n]/.test(text.slice(brace, next)) ? lineBreakOf(text) + indentAt(text, next) : ' ';
  return `${text.slice(0, brace + 1)}${gap}${entry}${text[next] === '}' && gap === ' ' ? ' ' : ','}${text.slice(brace + 1)}`;
}

function addToScript(original: string, file: string, settings: Record<string, unknown>): string {
  const quote = original.split('"').length > original.split("'").length ? '"' : "'";
  let text = original;
  for (const [name, value] of Object.entries(settings).reverse()) {
    const start = configStart(text, file);
    const existing = new RegExp(`^(?![ \\t]*//)[^\\r\\n]*?\\b${name}['"]?\\s*:\\s*(.)`, 'dm').exec(text);
    if (start !== undefined && !existing) text = prepend(text, start, printEntry([name, value], quote));
    for (const entry of existing?.[1] === '{' && isTable(value) ? Object.entries(value) : []) {
      const isCompiler = JSON.stringify(entry).includes('ts-jest');
      if (isCompiler && TS_JEST_ENTRY.test(text))
        text = text.replace(
          TS_JEST_ENTRY,
          (_, mark: string, pattern: string) => `${mark}${pattern}${mark}: ${print(entry[1], quote)}`,
        );
      else if (!text.includes(print(entry[0], quote)))
        text = prepend(text, existing?.indices?.[1]?.[0] ?? 0, printEntry(entry, quote));
    }
  }
  return text;
}

export function addJestSettings(text: string, file: string, settings: Record<string, unknown>): string {
  return file.endsWith('.json')
    ? addToJson(text, file.endsWith('package.json') ? ['jest'] : [], settings)
    : addToScript(text, file, settings);
}
