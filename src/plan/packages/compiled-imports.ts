// Reads: each import of a converted file, and the form that its target ends in.
// Decides: which imports were compiled with helpers, and would mean something else as real ones.
import { type ImportedName, importsValue } from '../../analyze/facts.js';
import { isTypeScript } from '../../base/paths.js';
import { isJson } from '../../graph/edge.js';
import type { Edge, Module } from '../../graph/module.js';
import { emitsForNode } from '../../project/tsconfig.js';
import type { ExportShapes } from '../exports/export-plan.js';
import type { PlanState } from '../state.js';
import type { Access } from './access.js';
import type { TypePlan } from './type-plan.js';
import { planTypes } from './type-plans.js';

/** `import x from 'pkg'` gave the whole value of a require build, for which only the namespace of its import build can stand. */
function missesDefault(edge: Edge, access: Access): boolean {
  const takesDefault = edge.request.import?.names.some(
    (name) => importsValue(name) && name.key === 'default',
  );
  return edge.from.compilesImports && !edge.target?.file && takesDefault === true && !access.compiled;
}

/** `import { hidden } from 'pkg'` read a member that Node's lexer does not find, or that may change. */
function namesHiddenMember(
  { request, from, resolution, target }: Edge,
  access: Access,
  types: TypePlan,
): boolean {
  const isRead = (name: ImportedName): boolean =>
    !types.onlyTypes.has(name.local) &&
    (importsValue(name) || (!name.typeOnly && !target?.file && types.metadata.has(name.local)));
  return (
    (from.compilesImports || resolution.kind !== 'core') &&
    (request.import?.names ?? [])
      .filter(isRead)
      .some(({ key }) => key !== 'default' && key !== 'module.exports' && !access.names.has(key))
  );
}

/** `import * as x from 'pkg'` gave the value itself, which could be called, written to and asked for any member. */
const needsWholeValue = ({ request: { usage }, target }: Edge, access: Access): boolean =>
  usage.whole ||
  usage.writes.size > 0 ||
  target?.file !== undefined ||
  [...usage.reads].some((key) => !access.names.has(key));

export function needsInterop(state: PlanState, shapes: ExportShapes, edge: Edge, access: Access): boolean {
  const { request, from, target, resolution } = edge;
  const isCodeOrData = resolution.kind === 'core' || target !== undefined || isJson(edge);
  if (!isCodeOrData) return false;
  const types = planTypes(state, edge, access);
  if (types.misdeclaredDefault || types.defaultHasName) return true;
  const isModule = target?.file
    ? state.endsAsModule(target) && shapes.planOf(target).shape !== 'value'
    : access.whole === 'namespace';
  if (isModule) return missesDefault(edge, access);
  if (namesHiddenMember(edge, access, types)) return true;
  if (!from.compilesImports && !isJson(edge)) return false;
  return request.import?.namespace === undefined ? types.innerDefault : needsWholeValue(edge, access);
}

/** Whether a selected ES module is loaded as it is written, and so needs complete specifiers too. So is `import()` in kept TypeScript. */
export function runsInNode(state: PlanState, module: Module): boolean {
  const { eligibility, program } = state;
  if (eligibility.get(module) === 'kept')
    return module.compilesImports && module.edges.some(({ request }) => request.via === 'dynamic-import');
  return (
    eligibility.get(module) === 'module' &&
    !state.isOnlyBundled(module) &&
    module.file?.selected === true &&
    (isTypeScript(module.path)
      ? emitsForNode(program.project.tsconfigOf(module.path))
      : !module.path.endsWith('x'))
  );
}
