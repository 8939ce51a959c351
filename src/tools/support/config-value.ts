// What a config says, whichever language it is written in, and look-ups in it.
import type { Range } from '../../base/range.js';

export type ConfigPath = readonly (string | number)[];

export interface Scalar extends Range {
  kind: 'scalar';
  value: string | number | boolean | null | RegExp;
  /** The string is worked out, as `path.join(__dirname, 'src')` is, and does not stand in the text. */
  computed?: true;
}

/** The text that items can be added to: from an opening bracket to the closing one, or a block of YAML. */
export interface Container extends Range {
  layout: 'brackets' | 'block';
  /** The entries or items as they are written, spreads included. */
  members: Range[];
}

export interface ConfigList extends Range {
  kind: 'list';
  /** A spread of something unknown is one unknown item. */
  items: ConfigValue[];
  container?: Container;
}

export interface Entry {
  value: ConfigValue;
  /** The key as written. */
  key: Range;
  /** The text after the colon. It differs from the value's range where it names a constant. */
  written: Range;
}

export interface ConfigObject extends Range {
  kind: 'object';
  entries: Map<string, Entry>;
  /** What is spread or merged into it and cannot be read. It may have further keys, then. */
  unknown: Unknown[];
  container?: Container;
}

export interface Unknown extends Range {
  kind: 'unknown';
  /** `require('a').b.c`, however it is imported, is `{ specifier: 'a', members: ['b', 'c'] }`. A call keeps its callee's. */
  from?: { specifier: string; members: string[] };
  /** The arguments of a call or a `new`. */
  args?: ConfigValue[];
  /** What it may be: both sides of `ci ? 'a' : 'b'`. */
  alternatives?: ConfigValue[];
}

export type ConfigValue = Scalar | ConfigList | ConfigObject | Unknown;

/** The value at a path of keys and indexes. Nothing if it is not there; an unknown value if one lies on the way. */
export function valueAt(root: ConfigValue | undefined, ...path: ConfigPath): ConfigValue | undefined {
  let at = root;
  for (const step of path) {
    if (at?.kind === 'unknown') return { kind: 'unknown', start: at.start, end: at.end };
    if (at?.kind === 'object') at = at.entries.get(String(step))?.value;
    else at = at?.kind === 'list' && typeof step === 'number' ? at.items[step] : undefined;
  }
  return at;
}

export const scalarOf = (value: ConfigValue | undefined): Scalar['value'] | undefined =>
  value?.kind === 'scalar' ? value.value : undefined;

export function stringOf(value: ConfigValue | undefined): string | undefined {
  const scalar = scalarOf(value);
  return typeof scalar === 'string' ? scalar : undefined;
}

/** Many settings take one value or a list of them. */
export const itemsOf = (value: ConfigValue | undefined): ConfigValue[] =>
  value?.kind === 'list' ? value.items : value ? [value] : [];

export const stringsOf = (value: ConfigValue | undefined): string[] =>
  itemsOf(value).flatMap((item) => stringOf(item) ?? []);

export const entriesOf = (value: ConfigValue | undefined): [string, ConfigValue][] =>
  value?.kind === 'object' ? [...value.entries].map(([key, entry]) => [key, entry.value]) : [];

function childrenOf(value: ConfigValue): ConfigValue[] {
  if (value.kind === 'list') return value.items;
  if (value.kind === 'object') return [...entriesOf(value).map(([, child]) => child), ...value.unknown];
  return value.kind === 'unknown' ? [...(value.args ?? []), ...(value.alternatives ?? [])] : [];
}

/** The value and all within it, arguments and alternatives included. */
export function allValues(value: ConfigValue | undefined): ConfigValue[] {
  const found = new Set(value ? [value] : []);
  for (const each of found) for (const child of childrenOf(each)) found.add(child);
  return [...found];
}

/** Whether all of the value could be read. */
export const isKnown = (value: ConfigValue | undefined): boolean =>
  allValues(value).every(({ kind }) => kind !== 'unknown');

/** The value as plain data, with `undefined` for what is unknown. */
export function dataOf(value: ConfigValue | undefined): unknown {
  if (value?.kind === 'list') return value.items.map(dataOf);
  if (value?.kind === 'object')
    return Object.fromEntries(entriesOf(value).map(([key, child]) => [key, dataOf(child)]));
  return scalarOf(value);
}
