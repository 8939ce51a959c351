// What formatters have in common.
import type { Style } from '../../analyze/facts.js';
import { groupBy } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import type { Reader } from '../reader.js';

/** One reader for each layout that some of the modules have. A module with none is not read. */
export function styleReaders(
  modules: readonly Module[],
  styleOf: (module: Module) => Partial<Style> | undefined,
  limits: Pick<Reader, 'lacks' | 'upgrade'> = {},
): Reader[] {
  const styled = modules.map((module) => ({ module, style: styleOf(module) })).filter(({ style }) => style);
  return [...groupBy(styled, ({ style }) => JSON.stringify(style)).values()].map((group) => {
    const members = new Set(group.map(({ module }) => module));
    return { ...limits, how: 'parse', reads: (module) => members.has(module), style: group[0]?.style };
  });
}
