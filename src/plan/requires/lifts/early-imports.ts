// For `--pure`: decides whether a require that cannot wait may become a plain import, although its module then loads earlier.
// What would surely break is ruled out.
import { reachable } from '../../../base/collections.js';
import { reason } from '../../../diagnostics/index.js';
import { isJson } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import { directEffects } from '../../../program/effects/direct-effects.js';
import { conflicts, type Effect } from '../../../program/effects/effects.js';
import { parseJson, readText } from '../../../project/disk.js';
import type { PlanState } from '../../state.js';
import { isAlwaysInstalled } from '../lazy.js';
import { edgesAtLoad, endsAsImport, lacksAttributes, loadedBy, targetsOf } from './context.js';
import type { Lift } from './lift.js';

/** What one module sets up for another. The order of the rest, such as of printing, is only a matter of looks. */
const IS_SET_UP = /^(env|global|prototype|cwd|process)/;

function isAlwaysThere(state: PlanState, edge: Edge, home: Module): boolean {
  const { resolution, target } = edge;
  const { tree } = state.program.project;
  if (resolution.kind !== 'file') return resolution.kind === 'core';
  if (!tree.files.has(resolution.path)) return isAlwaysInstalled(state, edge, home);
  if (tree.isIgnored(resolution.path) || target?.file?.frozen) return false;
  return !isJson(edge) || parseJson(readText(resolution.path)) !== undefined;
}

/** Whether loading always ends the program, as in a file that is there to say that something is not supported. */
const alwaysStops = (state: PlanState, module: Module): boolean =>
  state.program.loadEffects
    .timeline(module)
    .some(
      ({ step }) =>
        !step.conditional &&
        (step.kind === 'throw' || directEffects(module, step).some(({ scope }) => scope === 'exit')),
    );

/** What the file sets up ahead of the require: in its body above it, or in the function that holds it. */
function setUpBefore(state: PlanState, { from, request }: Edge): Effect[] {
  const inBody = state.program.loadEffects
    .timeline(from)
    .flatMap(({ step, effects }) => (request.timing === 'lazy' || step.end <= request.start ? effects : []));
  const inFunctions = (from.facts?.summaries ?? [])
    .flatMap(({ steps }) => steps.filter(({ end }) => end <= request.start))
    .flatMap((step) => directEffects(from, step));
  return [...inBody, ...inFunctions].filter(({ scope, write }) => write && IS_SET_UP.test(scope));
}

export function earlyImport(state: PlanState, edge: Edge): Lift | undefined {
  const { from, request } = edge;
  const { specifier, timing, inTry } = request;
  if (specifier === undefined || lacksAttributes(state, edge)) return undefined;
  const already = loadedBy(
    state,
    from.edges.filter((other) => other.request.timing === 'eager' && endsAsImport(state, other)),
  );
  const modules = [...loadedBy(state, [edge])].filter((module) => module !== from && !already.has(module));
  const needed = modules.flatMap(({ edges }) =>
    edges.filter((one) => one.request.timing === 'eager' && one.request.specifier !== undefined),
  );
  const isOptional = timing !== 'eager' && ![edge, ...needed].every((one) => isAlwaysThere(state, one, from));
  if (isOptional || modules.some((module) => alwaysStops(state, module))) return undefined;

  const setUp = setUpBefore(state, edge);
  const effects = modules.flatMap((module) => state.program.loadEffects.total(module).effects);
  const needsSetUp =
    (timing === 'eager' && !edge.target?.file && setUp.length > 0) ||
    effects.some((effect) => setUp.some((earlier) => conflicts(earlier, effect)));
  if (needsSetUp) return undefined;
  const finding = state.finding(from, {
    ...reason('loadsEarlier', { specifier, timing, inTry }),
    at: request.start,
  });
  return { kind: 'import', finding };
}

/** Whether the new import closes a cycle in which one member needs another while it loads. */
export function closesRiskyCycle(state: PlanState, edge: Edge): boolean {
  const below = loadedBy(state, [edge]);
  if (!below.has(edge.from)) return false;
  const users = (module: Module): Module[] =>
    module.incoming.flatMap((one) =>
      below.has(one.from) && edgesAtLoad(state, one.from).includes(one) ? one.from : [],
    );
  const members = reachable([edge.from], users);
  const isInner = (one: Edge): boolean => targetsOf(state, one).some((target) => members.has(target));
  return [...members].some(
    (member) =>
      state.program.loadEffects.total(member).touches.some(isInner) ||
      edgesAtLoad(state, member).some((one) => isInner(one) && !endsAsImport(state, one)),
  );
}
