// Reads the shape of a module of the project. Decides the import syntax that gives what `require` gave.
import { isTypeScript } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { type Access, DEFAULT_ONLY } from '../packages/access.js';
import { accessToModule, keysInUse, type PackageInterop } from '../packages/interop.js';
import type { PlanState } from '../state.js';
import { type ExportShapes, hasDefault } from './export-plan.js';
import { holdsObject, inspects } from './usage.js';

export function accessOf(
  state: PlanState,
  interop: PackageInterop,
  shapes: ExportShapes,
  edge: Edge,
): Access | undefined {
  const { target } = edge;
  if (!target?.file) {
    const access = interop.access(edge);
    return 'code' in access ? undefined : access;
  }
  if (!state.endsAsModule(target)) return accessToCommonJs(interop, edge, target);
  return shapes.planOf(target).shape === 'none'
    ? accessToEsExports(state, edge, target)
    : accessToShape(state, shapes, edge, target);
}

const membersInUse = (edge: Edge): Set<string> => new Set(keysInUse(edge).filter((key) => key !== 'default'));

function accessToCommonJs(interop: PackageInterop, edge: Edge, target: Module): Access {
  const { facts } = target;
  if (target.compilesImports && facts?.esExports.names.size)
    return { ...DEFAULT_ONLY, names: membersInUse(edge), compiled: true };
  return facts?.exports.named && !facts.esSyntax
    ? interop.commonJsAccess(edge, target.path)
    : { ...DEFAULT_ONLY, compiled: facts?.exports.compiled ?? false };
}

/** The target gets its exports in this run. */
function accessToShape(state: PlanState, shapes: ExportShapes, edge: Edge, target: Module): Access {
  const plan = shapes.planOf(target);
  const names = shapes.namesOf(target);
  const compiled = target.facts?.exports.compiled ?? false;
  if (!names) {
    const steady = keysInUse(edge).filter((key) => plan.shape === 'value' && plan.steady?.includes(key));
    return { ...DEFAULT_ONLY, names: edge.request.import ? membersInUse(edge) : new Set(steady), compiled };
  }
  const takesDefault = inspects(edge.request.usage) || (plan.shape === 'named' && holdsObject(state, edge));
  return {
    whole: hasDefault(plan) && takesDefault ? 'default' : 'namespace',
    names: new Set(keysInUse(edge).filter((key) => names.has(key))),
    receiverless: true,
    compiled,
  };
}

function esNamesOf(state: PlanState, edge: Edge, target: Module): ReadonlySet<string> {
  const own = target.facts?.esExports.names ?? new Set<string>();
  if (!target.edges.some(({ request }) => request.import?.star)) return own;
  return isTypeScript(target.path)
    ? new Set([...own, ...keysInUse(edge)])
    : state.program.exportNames.namesOf(target.path);
}

/** Halfway through a migration, a require of a default export still means what `module.exports` was. */
function meansDefault({ request }: Edge, target: Module, names: ReadonlySet<string>): boolean {
  const { usage, require: site } = request;
  if (!site || site.interop || usage.reads.has('default') || !names.has('default')) return false;
  const isHalfway = target.format === 'commonjs' && !isTypeScript(target.path);
  const lacksKey = [...usage.reads].some((key) => !names.has(key)) || usage.writes.size > 0;
  return usage.called || (isHalfway && (usage.whole || lacksKey));
}

/** The target has ES exports already. */
function accessToEsExports(state: PlanState, edge: Edge, target: Module): Access {
  const names = esNamesOf(state, edge, target);
  return meansDefault(edge, target, names)
    ? DEFAULT_ONLY
    : accessToModule(edge, names, target.facts?.esExports.aliasesDefault ?? false);
}
