// Reads the shape of a script. Decides the exports of the declaration file that describes it.
import type { EsExports } from '../../analyze/facts.js';
import { isIdentifierName } from '../../base/identifiers.js';
import { isTypeScript } from '../../base/paths.js';
import { type Finding, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ToolReader } from '../../tools/reader.js';
import { describedBy } from '../eligibility/declarations.js';
import { labelOf, owedTo } from '../eligibility/readers.js';
import type { PlanState } from '../state.js';
import { type ExportPlan, type ExportShapes, hasAlias, hasDefault, NO_EXPORTS } from './export-plan.js';

function valuesOf(shapes: ExportShapes, script: Module): ReadonlySet<string> {
  const plan = shapes.planOf(script);
  return shapes.namesOf(script) ?? new Set(plan.shape === 'value' ? plan.names : []);
}

/** `export function a(): void;` gains `declare const api: { a: typeof a }; export default api;` where the script has a default. */
function planDeclaredDefault(shapes: ExportShapes, script: Module, declared: EsExports): ExportPlan {
  if (!hasDefault(shapes.planOf(script)) || declared.names.has('default')) return NO_EXPORTS;
  const names = [...valuesOf(shapes, script)].filter(
    (name) => declared.names.has(name) && isIdentifierName(name),
  );
  return names.length > 0 ? { shape: 'declared-default', names } : NO_EXPORTS;
}

/**
 * The export for `require` in a declaration file serves only types. It is left out where a tool of the project could not
 * parse it, unless a typed file of the project goes on requiring the module.
 */
function checkerOutweighsAlias(state: PlanState, module: Module): ToolReader | undefined {
  const users = [...module.incoming, ...(describedBy(state, module)?.incoming ?? [])];
  const isRequiredWithTypes = users.some((edge) => isTypeScript(edge.from.path) && state.staysRequire(edge));
  return isRequiredWithTypes ? undefined : state.limitOn(module, 'string-export-names');
}

/** Tells of the declarations that lack the export for `require` which their scripts have. */
export function warnOfDroppedAliases(state: PlanState, shapes: ExportShapes): Finding[] {
  return state.converting().flatMap((module) => {
    const script = module.facts?.exports.single && describedBy(state, module);
    const checker =
      script && hasAlias(shapes.planOf(script)) ? checkerOutweighsAlias(state, module) : undefined;
    return checker
      ? state.finding(module, owedTo(checker, reason('typesLackRequireForm', { tool: labelOf(checker) })))
      : [];
  });
}

export function planDeclarations(state: PlanState, shapes: ExportShapes, module: Module): ExportPlan {
  const script = describedBy(state, module);
  if (!module.facts) return NO_EXPORTS;
  const { exports, esExports } = module.facts;
  if (!exports.single) return script ? planDeclaredDefault(shapes, script, esExports) : NO_EXPORTS;

  // `export = lib` becomes the default, and the members of `namespace lib` become names.
  const needsAlias = script ? hasAlias(shapes.planOf(script)) : !state.isPure(module);
  const values = script && valuesOf(shapes, script);
  const members = esExports.namespaceMembers.filter(
    ({ name, isType }) => name !== 'default' && (isType || !values || values.has(name)),
  );
  const ofVariable = esExports.variableMembers.filter((name) => name !== 'default' && values?.has(name));
  return {
    shape: 'value',
    alias: needsAlias && !checkerOutweighsAlias(state, module),
    names: [...new Set([...members.map(({ name }) => name), ...ofVariable])],
    anonymous: false,
  };
}
