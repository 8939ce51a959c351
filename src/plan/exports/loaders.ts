// Reads what the tools that import a file take from it. Keeps the files that no ES exports would serve.
import { importsValue } from '../../analyze/facts.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { ToolReader } from '../../tools/reader.js';
import type { PlanState } from '../state.js';
import { hasExports } from './export-plan.js';
import { isRequiredUnseen } from './outside-usage.js';

/** The names that a tool which looks members up by name may want, as far as they are known. */
export function memberNamesOf(state: PlanState, module: Module): string[] {
  return [
    ...(module.facts?.exports.keys ?? []),
    ...state.program.exportNames.namesOf(module.path),
    ...state.tools.loadersOf(module).flatMap((loader) => loader.names?.(module) ?? []),
  ].filter((name) => name !== 'default');
}

/** As in `module.exports = createHandlers()`. A function or class needs no members. */
function hasUnknownMembers(state: PlanState, module: Module): boolean {
  const { single, named } = module.facts?.exports ?? {};
  const { form = 'other', isArrow, constant, request } = single?.value ?? {};
  const isFunction = form !== 'other' || isArrow || constant?.isFunction;
  const isForwarded = request && state.converts(module.edgeOf(request)?.target);
  return !named && !isFunction && !isForwarded && memberNamesOf(state, module).length === 0;
}

/** A require that stays needs `'module.exports'`, and `import { a }` needs `a`. */
function needsSecondExport(state: PlanState, edge: Edge): boolean {
  const { require: site, import: declaration } = edge.request;
  if (state.staysRequire(edge)) return !site?.bare;
  const takesName = declaration?.names.some((name) => name.key !== 'default' && importsValue(name));
  return !edge.from.compilesImports && (takesName === true || declaration?.star === true);
}

function conflictWith(state: PlanState, module: Module, { exports, tool }: ToolReader): Reason | undefined {
  if (exports === 'by-name')
    return hasUnknownMembers(state, module) ? reason('membersUnknown', { tool }) : undefined;
  if (exports !== 'default-only') return undefined;
  const requirer = module.incoming.find((edge) => needsSecondExport(state, edge))?.from;
  if (!requirer && !isRequiredUnseen(state, module)) return undefined;
  return { ...reason('defaultNotAlone', { tool, requirer: requirer?.name }), causedBy: requirer?.path };
}

export function keepForLoaders(state: PlanState): void {
  for (const module of state.converting().filter(hasExports)) {
    for (const loader of state.tools.loadersOf(module)) {
      const conflict = loader.how === 'import' ? conflictWith(state, module, loader) : undefined;
      if (conflict) state.keep(module, { ...conflict, tool: loader.tool });
    }
  }
}
