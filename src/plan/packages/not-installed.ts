// Reads the requires that become imports. Warns of the packages among them that are not installed.
import { groupBy } from '../../base/collections.js';
import { isRelative, packageNameOf } from '../../base/paths.js';
import { type Finding, reason } from '../../diagnostics/index.js';
import type { PlanState } from '../state.js';

export function uninstalled(state: PlanState): Finding[] {
  const edges = state
    .converting()
    .flatMap((module) => module.edges)
    .filter(
      (edge) =>
        edge.resolution.kind === 'missing' &&
        !isRelative(edge.request.specifier ?? '') &&
        !edge.traits.virtual &&
        state.isOpen(edge) &&
        !state.bridges.has(edge) &&
        !state.lifts.has(edge),
    );
  return [...groupBy(edges, ({ request }) => packageNameOf(request.specifier ?? ''))].flatMap(
    ([name, [first, ...more]]) =>
      first
        ? state.finding(first.from, {
            ...reason('packageNotInstalled', { name, others: more.length }),
            at: first.request.start,
          })
        : [],
  );
}
