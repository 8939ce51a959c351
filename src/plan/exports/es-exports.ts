// Reads who requires a file that has ES exports already, and what it re-exports. Decides the changes to those exports.
import type { ModuleRequest } from '../../analyze/facts.js';
import { isDeclarationFile, isTypeScript } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { describedBy } from '../eligibility/declarations.js';
import type { PlanState } from '../state.js';
import { type EsExportsPlan, type ExportShapes, hasAlias } from './export-plan.js';
import { isRequiredUnseen, isSeenLoaded, isTakenAsUnused } from './outside-usage.js';

/** Whether nothing requires an ES module any more that has a `'module.exports'` export from an earlier run. */
export function dropsAlias(state: PlanState, module: Module): boolean {
  const { esExports } = module.facts ?? {};
  const isRemovable = esExports?.aliasesDefault && (esExports.aliasStatement ?? esExports.aliasSpecifier);
  if (state.eligibility.get(module) !== 'module' || !isRemovable) return false;
  if (isDeclarationFile(module.path)) {
    const script = describedBy(state, module);
    return script ? dropsAlias(state, script) : state.isPure(module);
  }
  const requires = module.incoming.filter(
    ({ request }) => request.via === 'require' && !request.require?.bare,
  );
  if (isRequiredUnseen(state, module) || requires.some((edge) => state.staysRequire(edge))) return false;
  // Without --pure, the export goes only with the last require that it was written for.
  if (!state.isPure(module)) return state.active.has('require-to-import') && requires.length > 0;
  return isSeenLoaded(module) || state.program.roles.public.has(module) || isTakenAsUnused(state, module);
}

/**
 * `export *` passes on the name `'module.exports'` too, and `require` of the outer file would then give the inner value.
 *
 *     export * from './extra.js';   →   export { shared } from './extra.js';
 */
function listedStars(state: PlanState, shapes: ExportShapes, module: Module): Map<ModuleRequest, string[]> {
  const own = module.facts?.esExports.names;
  const stars = module.edges.filter(({ request }) => request.import?.star);
  const leaking = stars.filter(({ target }) => target && hasAlias(shapes.planOf(target)));
  // In TypeScript the star carries types too, which no list of ours would have.
  if (!own || own.has('module.exports') || isTypeScript(module.path)) return new Map();

  const namesOf = ({ target }: Edge): ReadonlySet<string> =>
    target ? state.program.exportNames.namesOf(target.path) : new Set();
  // The file's own names win, and a name that two stars offer is exported by neither.
  const isPassedOn = (name: string, edge: Edge): boolean =>
    name !== 'default' &&
    !own.has(name) &&
    !stars.some((other) => other.target !== edge.target && namesOf(other).has(name));
  return new Map(
    leaking.map((edge) => [edge.request, [...namesOf(edge)].filter((name) => isPassedOn(name, edge))]),
  );
}

export function planEsExports(state: PlanState, shapes: ExportShapes, module: Module): EsExportsPlan {
  return { dropsAlias: dropsAlias(state, module), listedStars: listedStars(state, shapes, module) };
}
