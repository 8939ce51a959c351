// Edits JSON, with or without comments, so that every other byte stays.
import type { Node } from 'jsonc-parser';
import type { Edit } from './edits.js';
import { jsonc } from './libraries.js';
import { indentAt, lineBreakOf } from './lines.js';

export type JsonPath = (string | number)[];

export const jsonTree = (text: string): Node | undefined =>
  jsonc().parseTree(text.replace(/^\uFEFF/, ' '), [], { allowTrailingComma: true });

const nodeIn = (tree: Node | undefined, path: Readonly<JsonPath>): Node | undefined =>
  tree && jsonc().findNodeAtLocation(tree, [...path]);

export const jsonNode = (text: string, path: JsonPath): Node | undefined => nodeIn(jsonTree(text), path);

/** The edit that adds an item to the object or array `container`, laid out like its neighbours. It goes after the first key of `after` that is there, or last. */
function addItem(
  text: string,
  container: Node,
  item: (indent: string | undefined) => string,
  after: readonly string[],
): Edit {
  const { children = [], offset, length } = container;
  const previous =
    after.map((key) => children.find((child) => child.children?.[0]?.value === key)).find(Boolean) ??
    children.at(-1);
  const lineBreak = lineBreakOf(text);
  if (!previous) {
    const outer = indentAt(text, offset);
    const inner = outer + unitOf(text);
    const kept = text.slice(offset + 1, offset + length - 1).trimEnd();
    return {
      start: offset + 1,
      end: offset + length - 1,
      text: kept + lineBreak + inner + item(inner) + lineBreak + outer,
    };
  }
  const end = previous.offset + previous.length;
  const ownLine = /[\r\n]\s*$/.test(text.slice(offset, previous.offset));
  const indent = ownLine ? indentAt(text, previous.offset) : undefined;
  // A comment at the end of the line stays with the item that it is about.
  const [tail = '', comma = ''] = (ownLine ? /^(\s*,)?[ \t]*\/\/[^\r\n]*/.exec(text.slice(end)) : null) ?? [];
  const added = (indent === undefined ? ' ' : lineBreak + indent) + item(indent);
  return { start: end, end: end + tail.length, text: comma ? `${tail}${added},` : `,${tail}${added}` };
}

const unitOf = (text: string): string => /[\r\n]([ \t]+)"/.exec(text)?.[1] ?? '  ';

function print(text: string, value: unknown, indent: string | undefined): string {
  if (indent === undefined || Array.isArray(value))
    return JSON.stringify(value, null, 1)
      .replace(/\[\n\s*/g, '[')
      .replace(/\n\s*\]/g, ']')
      .replace(/\n\s*/g, ' ');
  return JSON.stringify(value, null, unitOf(text)).replaceAll('\n', lineBreakOf(text) + indent);
}

const splice = (text: string, edit: Edit): string =>
  text.slice(0, edit.start) + edit.text + text.slice(edit.end);

/** Sets the value at a path of keys, creating the objects on the way. */
export function setJson(
  text: string,
  path: readonly string[],
  value: unknown,
  after: readonly string[] = [],
): string {
  const tree = jsonTree(text);
  const existing = nodeIn(tree, path);
  if (existing)
    return splice(text, {
      start: existing.offset,
      end: existing.offset + existing.length,
      text: print(text, value, undefined),
    });
  const key = path.at(-1);
  if (key === undefined) return `${print(text, value, '')}${lineBreakOf(text)}`;
  const container = nodeIn(tree, path.slice(0, -1));
  if (container?.type !== 'object') return setJson(text, path.slice(0, -1), { [key]: value });
  return splice(
    text,
    addItem(text, container, (indent) => `${JSON.stringify(key)}: ${print(text, value, indent)}`, after),
  );
}

export function appendJson(text: string, path: JsonPath, value: string): string {
  const container = jsonNode(text, path);
  return container?.type === 'array'
    ? splice(
        text,
        addItem(text, container, () => JSON.stringify(value), []),
      )
    : text;
}
