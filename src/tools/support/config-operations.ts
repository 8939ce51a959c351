// Makes the values of a config that is a script, and does to them what its operators would.
import { dirname, join, resolve } from 'node:path';
import { type Range, rangeOf } from '../../base/range.js';
import type { ConfigObject, ConfigValue, Container, Unknown } from './config-value.js';

export const unknownAt = (range: Range, more: Partial<Unknown> = {}): Unknown => ({
  ...more,
  kind: 'unknown',
  ...rangeOf(range),
});

export const emptyObject = (range: Range): ConfigObject => ({
  kind: 'object',
  ...rangeOf(range),
  entries: new Map(),
  unknown: [],
});

export const computed = (range: Range, value: string): ConfigValue => ({
  kind: 'scalar',
  ...rangeOf(range),
  value,
  computed: true,
});

/** Lays `source` over `target`, as a spread does. */
export function spreadInto(target: ConfigObject, source: ConfigValue): void {
  if (source.kind === 'unknown') target.unknown.push(source);
  if (source.kind !== 'object') return;
  for (const [key, entry] of source.entries) target.entries.set(key, entry);
  target.unknown.push(...source.unknown);
}

export function memberOf(value: ConfigValue, key: string | undefined, at: Range): ConfigValue {
  if (key === undefined) return unknownAt(at);
  if (value.kind === 'object') return value.entries.get(key)?.value ?? unknownAt(at);
  if (value.kind === 'list') return value.items[Number(key)] ?? unknownAt(at);
  if (value.kind !== 'unknown' || !value.from) return unknownAt(at);
  const members = key === 'default' && value.from.members.length === 0 ? [] : [...value.from.members, key];
  return unknownAt(at, { from: { specifier: value.from.specifier, members }, args: value.args });
}

/** What a function of `path` or `url` gives, in a config that lies in `folder`. */
export function pathCall(name: string, args: readonly string[], folder: string): string | undefined {
  const [first = '', second = ''] = args;
  if (name === 'join') return join(...args);
  if (name === 'resolve') return resolve(folder, ...args);
  if (name === 'dirname') return dirname(first);
  if (name === 'URL') return second === '' ? undefined : resolve(dirname(second), first);
  return name === 'fileURLToPath' ? first : undefined;
}

export const brackets = (range: Range, members: Range[]): Container => ({
  ...rangeOf(range),
  layout: 'brackets',
  members,
});

export const joined = (node: Range, parts: readonly (string | undefined)[]): ConfigValue =>
  parts.includes(undefined) ? unknownAt(node) : computed(node, parts.join(''));
