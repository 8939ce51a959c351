// Reads the requires that become imports. Warns of the packages among them that are not installed.
import { groupBy } from '../../base/collections.js';
import { isRelative, packageNameOf } from '../../base/paths.js';
import type { Finding } from '../../diagnostics/index.js';
import type { PlanState } from '../state.js';

export function uninstalled(state: PlanState): Finding[] {
  const edges = state
    .converting()
    .flatMap((module) => module.edges)
    .filter(
      (edge) =>
        edge.resolution.kind === 'missing' &&
        !isRelative(edge.request.specifier ?? '') &&
        state.isOpen(edge) &&
        !state.bridges.has(edge),
    );
  return [...groupBy(edges, ({ request }) => packageNameOf(request.specifier ?? ''))].flatMap(
    ([name, [first, ...more]]) => {
      const others =
        more.length > 0 ? ` here and in ${more.length} more ${more.length > 1 ? 'places' : 'place'}` : '';
      return first
        ? state.finding(first.from, {
            code: 'dependency-not-installed',
            at: first.request.start,
            message: `${name} is not installed, so it is imported by its default${others}.`,
          })
        : [];
    },
  );
}
