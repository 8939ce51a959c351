// Reads the shape of a module of the project. Decides the import syntax that gives what `require` gave.
import { isTypeScript } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { type Access, DEFAULT_ONLY } from '../packages/access.js';
import { accessToModule, keysInUse, type PackageInterop } from '../packages/interop.js';
import type { PlanState } from '../state.js';
import type { ExportShapes } from './export-plan.js';
import { holdsObject } from './usage.js';

export function accessOf(
  state: PlanState,
  interop: PackageInterop,
  shapes: ExportShapes,
  edge: Edge,
): Access | undefined {
  const { target, request } = edge;
  if (!target?.file) {
    const access = interop.access(edge);
    return 'code' in access ? undefined : access;
  }
  const compiled = target.facts?.exports.compiled ?? false;
  if (!state.endsAsModule(target) && !(target.compilesImports && target.facts?.esExports.names.size)) {
    return target.facts?.exports.named && !target.facts.esSyntax
      ? interop.commonJsAccess(edge, target.path)
      : { ...DEFAULT_ONLY, compiled };
  }
  if (!state.endsAsModule(target))
    return {
      ...DEFAULT_ONLY,
      names: new Set(keysInUse(edge).filter((key) => key !== 'default')),
      compiled: true,
    };

  const plan = shapes.planOf(target);
  const names = shapes.namesOf(target);
  if (names)
    return {
      whole: plan.shape === 'named' && plan.withDefault && holdsObject(edge) ? 'default' : 'namespace',
      names: new Set(keysInUse(edge).filter((key) => names.has(key))),
      receiverless: true,
      compiled,
    };
  if (plan.shape !== 'none')
    return {
      ...DEFAULT_ONLY,
      names: new Set(request.import ? keysInUse(edge).filter((key) => key !== 'default') : []),
      compiled,
    };
  return accessToConverted(state, edge, target);
}

/** The target has ES exports already. */
function accessToConverted(state: PlanState, edge: Edge, target: Module): Access {
  const { exportNames } = state.program;
  const { usage, require: site } = edge.request;
  const own = target.facts?.esExports;
  const hasStar = target.edges.some(({ request }) => request.import?.star);
  const names =
    hasStar && !isTypeScript(target.path)
      ? exportNames.namesOf(target.path)
      : hasStar
        ? new Set([...(own?.names ?? []), ...keysInUse(edge)])
        : (own?.names ?? new Set<string>());
  // Halfway through a migration, a require of a default export still means what module.exports was.
  const halfway = target.format === 'commonjs' && !isTypeScript(target.path);
  const lacksKey = [...usage.reads].some((key) => !names.has(key)) || usage.writes.size > 0;
  const meansDefault =
    site !== undefined &&
    !site.interop &&
    !usage.reads.has('default') &&
    (usage.called || (halfway && (usage.whole || lacksKey)));
  return meansDefault && names.has('default')
    ? DEFAULT_ONLY
    : accessToModule(edge, names, own?.aliasesDefault ?? false);
}

/** The last files that required this ES module are being converted. */
export function dropsAlias(state: PlanState, module: Module): boolean {
  const { roles } = state.program;
  if (state.eligibility.get(module) !== 'module' || !module.facts?.esExports.aliasesDefault) return false;
  const requires = module.incoming.filter(({ request }) => request.via === 'require');
  const unseen = roles.public.has(module) || roles.computed.has(module) || roles.handedOut.has(module);
  return (
    state.active.has('require-to-import') &&
    !unseen &&
    requires.length > 0 &&
    requires.every((edge) => !state.staysRequire(edge))
  );
}
