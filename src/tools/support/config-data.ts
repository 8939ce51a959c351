// Reads a config that is JSON, with or without comments, or YAML.
import type { Node as JsonNode } from 'jsonc-parser';
import type { ParsedNode } from 'yaml';
import { jsonc, yaml } from '../../base/libraries.js';
import { type Range, rangeOf } from '../../base/range.js';
import type { ConfigValue, Container, Entry, Scalar } from './config-value.js';

const jsonRange = ({ offset, length }: JsonNode): Range => ({ start: offset, end: offset + length });

function fromJson(node: JsonNode): ConfigValue {
  const range = jsonRange(node);
  const { children = [] } = node;
  const container: Container = { ...range, layout: 'brackets', members: children.map(jsonRange) };
  if (node.type === 'array') return { kind: 'list', ...range, items: children.map(fromJson), container };
  if (node.type !== 'object') return { kind: 'scalar', ...range, value: node.value as Scalar['value'] };
  const entries = new Map<string, Entry>();
  for (const { children: [key, value] = [] } of children)
    if (key && value)
      entries.set(String(key.value), {
        value: fromJson(value),
        key: jsonRange(key),
        written: jsonRange(value),
      });
  return { kind: 'object', ...range, entries, unknown: [], container };
}

export function readJsonConfig(text: string): ConfigValue | undefined {
  const errors: [] = [];
  const tree = jsonc().parseTree(text.replace(/^\uFEFF/, ' '), errors, { allowTrailingComma: true });
  return tree && errors.length === 0 ? fromJson(tree) : undefined;
}

function fromYaml(node: ParsedNode): ConfigValue {
  const { isMap, isScalar, isSeq } = yaml();
  const range = { start: node.range[0], end: node.range[1] };
  if (isScalar(node)) return { kind: 'scalar', ...range, value: node.value as Scalar['value'] };
  if (!isMap(node) && !isSeq(node)) return { kind: 'unknown', ...range };

  const container = (members: Range[]): Container =>
    node.flow
      ? { ...range, layout: 'brackets', members }
      : // The parser's range of a block takes in the comments and blank lines below it.
        { start: range.start, end: members.at(-1)?.end ?? range.end, layout: 'block', members };
  if (isSeq(node)) {
    const items = node.items.map(fromYaml);
    const own = container(items.map(rangeOf));
    return { kind: 'list', ...rangeOf(own), items, container: own };
  }
  const entries = new Map<string, Entry>();
  for (const pair of node.items) {
    const key = fromYaml(pair.key);
    const value: ConfigValue = pair.value ? fromYaml(pair.value) : { ...rangeOf(key), kind: 'unknown' };
    if (key.kind === 'scalar')
      entries.set(String(key.value), { value, key: rangeOf(key), written: rangeOf(value) });
  }
  const own = container(
    [...entries.values()].map(({ key, written }) => ({ start: key.start, end: written.end })),
  );
  const merged = entries.get('<<')?.value;
  const unknown = merged?.kind === 'unknown' ? [merged] : [];
  return { kind: 'object', ...rangeOf(own), entries, unknown, container: own };
}

export function readYamlConfig(text: string): ConfigValue | undefined {
  const { contents, errors } = yaml().parseDocument(text, { uniqueKeys: false });
  return contents && errors.length === 0 ? fromYaml(contents) : undefined;
}
