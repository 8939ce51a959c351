// Reads the exports of each file, and its readers. Decides what happens where one cannot parse
// `export { x as 'module.exports' }`, or does not heed it.
import { groupBy } from '../../base/collections.js';
import { type Finding, findingIn, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/module.js';
import { labelOf, owedTo } from '../eligibility/readers.js';
import type { FilePlan } from '../plan.js';
import type { PlanState } from '../state.js';
import type { ExportPlan, ExportShapes } from './export-plan.js';

const hasAlias = (plan: ExportPlan): boolean => 'alias' in plan && plan.alias;

/** Keeps each file that needs that export, where a tool that runs or bundles it would fail. Returns whether there was one. */
export function keepForStringNames(state: PlanState, shapes: ExportShapes): boolean {
  const kept = state.converting().filter((module) => {
    const reader = hasAlias(shapes.planOf(module)) ? state.limitOn(module, 'string-export-names') : undefined;
    if (!reader || reader.how === 'parse') return false;
    return state.keep(module, owedTo(reader, reason('readerLacksStringNames', { tool: labelOf(reader) })));
  });
  return kept.length > 0;
}

/** A bundler gives `require` the namespace of an ES module, which serves only those who read names from it. */
function namespaceServes(
  { request: { usage, specifier } }: Edge,
  names: ReadonlySet<string> | undefined,
): boolean {
  const onlyReads = specifier !== undefined && !usage.whole && usage.writes.size === 0;
  return onlyReads && [...usage.reads].every((key) => names?.has(key));
}

/** Keeps each file whose value a require in a bundle needs. Returns whether there was one. */
export function keepForBundledRequires(state: PlanState, shapes: ExportShapes): boolean {
  const keptBefore = state.reasons.size;
  for (const module of state.converting()) {
    for (const edge of [...module.incoming, ...(state.program.roles.computed.get(module) ?? [])]) {
      const bundler = state.staysRequire(edge) ? state.tools.bundlerOf(edge.from) : undefined;
      if (!bundler || namespaceServes(edge, shapes.namesOf(module))) continue;
      const why = reason('requiredInBundle', { file: edge.from.name, tool: bundler.tool });
      state.keep(module, { ...owedTo(bundler, why), causedBy: edge.from.path });
    }
  }
  return state.reasons.size > keptBefore;
}

/** A tool that only checks a file holds none back, and the owner is told to upgrade it. One with a `review` does that itself. */
export function warnOfCheckers(state: PlanState, files: readonly FilePlan[]): Finding[] {
  const reviewers = new Set(state.tools.known.flatMap(({ name, review }) => (review ? name : [])));
  const limits = files
    .filter(({ exports }) => hasAlias(exports))
    .flatMap(({ path }) =>
      state.tools.readersOf(state.program.graph.moduleAt(path)).map((reader) => ({ path, reader })),
    )
    .filter(({ reader }) => reader.lacks?.includes('string-export-names') && !reviewers.has(reader.tool));
  return [...groupBy(limits, ({ reader }) => reader.tool).values()].flatMap(([first, ...more]) => {
    if (!first) return [];
    const { tool, version, upgrade } = first.reader;
    const details = { tool, version, needed: upgrade?.version, others: more.length };
    return findingIn(first.path, owedTo(first.reader, reason('checkerLacksStringNames', details)));
  });
}
