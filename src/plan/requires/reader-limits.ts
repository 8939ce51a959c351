// Reads the forms that the requires have got, and the readers of each file. Keeps a file whose new form one of them could not run.
import { contains } from '../../base/range.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import { labelOf, owedTo } from '../eligibility/readers.js';
import type { PlanState } from '../state.js';

/** Where the converted file would first need `import.meta`: for its own path, a main check, a URL or `createRequire`. */
function needOfImportMeta(
  state: PlanState,
  { facts, edges }: Module,
): { at: number; bridge?: Reason } | undefined {
  for (const edge of edges) {
    const bridge = state.bridges.get(edge);
    const needsUrl = edge.request.via === 'resolve' || state.lifts.get(edge)?.kind === 'read-json';
    if (bridge || needsUrl) return { at: edge.request.start, bridge };
  }
  // The `__dirname` of `require(__dirname + '/a')` goes with its require.
  const location = facts?.locations.find(
    ({ start }) => !edges.some(({ request }) => request.specifier !== undefined && contains(request, start)),
  );
  const at = location?.start ?? facts?.mainChecks[0]?.start ?? facts?.requireApi[0]?.at;
  return at === undefined ? undefined : { at };
}

export function keepForReaders(state: PlanState): void {
  for (const module of state.converting()) {
    const reader = state.limitOn(module, 'import-meta');
    const need = reader && reader.how !== 'parse' ? needOfImportMeta(state, module) : undefined;
    if (!reader || !need) continue;
    const tool = labelOf(reader);
    const why =
      reader.how !== 'bundle'
        ? reason('readerLacksImportMeta', { tool })
        : reason(need.bridge ? 'bundlerNeedsRequire' : 'bundlerHasOwnVariables', { tool });
    const located = owedTo(reader, { ...why, because: need.bridge, at: need.at });
    if (!state.keep(module, located) && !module.facts?.importMeta)
      state.skip(module, { ...reason('cannotKeepEsSyntax'), because: located, at: need.at });
  }
}
