// What the steps in this folder share: the closer look at a file, and the graph as it will be after the run.
import { Surroundings } from '../../../analyze/imports/surroundings/index.js';
import { reachable } from '../../../base/collections.js';
import { isJson, isStaticImport } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import { hasNoKnownReader, isTakenAsUnused } from '../../exports/outside-usage.js';
import type { PlanState } from '../../state.js';

const surroundings = new WeakMap<Module, Surroundings>();

export function surroundingsOf(module: Module): Surroundings {
  const found =
    surroundings.get(module) ?? new Surroundings(module.text, module.path, module.facts?.mainChecks ?? []);
  surroundings.set(module, found);
  return found;
}

/** The files of the project that the edge may load. */
export const targetsOf = (state: PlanState, edge: Edge): Module[] =>
  edge.target ? [edge.target].filter(({ file }) => file) : state.program.roles.candidatesOf(edge);

/** The module, and all that may load it, directly or not. */
export const usersOf = ({ program }: PlanState, module: Module): Set<Module> =>
  reachable([module], (one) =>
    [...one.incoming, ...(program.roles.computed.get(one) ?? [])].map(({ from }) => from),
  );

/** Whether the edge is an import declaration after the run. */
export function endsAsImport(state: PlanState, edge: Edge): boolean {
  if (state.staysRequire(edge) || state.awaited.has(edge) || state.tools.defers(edge)) return false;
  return (
    isStaticImport(edge) ||
    (edge.request.via === 'require' && (state.lifts.get(edge)?.kind ?? 'import') === 'import')
  );
}

/** The edges that are followed while the module loads, in their order. */
export const edgesAtLoad = (state: PlanState, module: Module): Edge[] => [
  ...new Set([
    ...state.program.loadEffects.total(module).requests,
    ...module.edges.filter((edge) => endsAsImport(state, edge)),
  ]),
];

/** The files of the project that load if these edges are followed. */
export const loadedBy = (state: PlanState, edges: readonly Edge[]): Set<Module> =>
  reachable(
    edges.flatMap((edge) => targetsOf(state, edge)),
    (module) => edgesAtLoad(state, module).flatMap((edge) => targetsOf(state, edge)),
  );

/** Whether the edge is to a JSON file, and some reader could not take an import of it. */
export const lacksAttributes = (state: PlanState, edge: Edge): boolean =>
  isJson(edge) && state.limitOn(edge.from, 'import-attributes') !== undefined;

/** Whether only tools run the file that take JSON with no attribute: bundlers, and some test runners. */
export function takesBareJson(state: PlanState, module: Module): boolean {
  if (state.isOnlyBundled(module)) return true;
  const { tools, program } = state;
  const isUnderSuchTools = (one: Module): boolean => {
    const readers = tools.readersOf(one);
    const lenient = new Set(readers.flatMap((reader) => (reader.takesBareJson ? reader.tool : [])));
    const starters = [...tools.loadersOf(one), ...readers.filter(({ runsTests }) => runsTests)];
    return (
      lenient.size > 0 && starters.every(({ tool }) => lenient.has(tool)) && !program.roles.public.has(one)
    );
  };
  return tools.bundlerOf(module) !== undefined && [...usersOf(state, module)].every(isUnderSuchTools);
}

export const hasExports = ({ facts }: Module): boolean =>
  facts !== undefined &&
  (facts.exports.references.length > 0 ||
    facts.exports.single !== undefined ||
    facts.esExports.names.size > 0);

/** Whether code that is not in sight may load the module and use its exports. */
export function hasUnknownUser(state: PlanState, module: Module): boolean {
  const { roles } = state.program;
  const isPublic = roles.public.has(module) && (hasExports(module) || !roles.scripts.has(module));
  const isUnexplained =
    hasExports(module) && hasNoKnownReader(state, module) && !isTakenAsUnused(state, module);
  return isPublic || roles.handedOut.has(module) || isUnexplained;
}
