// Finds the imports that TypeScript compiled with helpers, and that would mean something else as real ones.
import { importsValue } from '../../analyze/facts.js';
import { isTypeScript } from '../../base/paths.js';
import { isJson } from '../../graph/edge.js';
import type { Edge, Module } from '../../graph/module.js';
import type { ExportShapes } from '../exports/export-plan.js';
import type { PlanState } from '../state.js';
import type { Access } from './access.js';

export function needsInterop(state: PlanState, shapes: ExportShapes, edge: Edge, access: Access): boolean {
  const { request, from, target, resolution } = edge;
  const { names = [], namespace } = request.import ?? {};
  const isModule = target?.file
    ? state.endsAsModule(target) && shapes.planOf(target).shape !== 'value'
    : access.whole === 'namespace';
  if (resolution.kind === 'missing' || (!target && resolution.kind === 'file' && !isJson(edge))) return false;
  const used = names.filter(importsValue);
  if (isModule)
    return (
      from.compilesImports &&
      !target?.file &&
      used.some(({ key }) => key === 'default') &&
      !hasDefaultExport(state, edge)
    );
  if (
    used.some(({ key }) => key !== 'default' && key !== 'module.exports' && !access.names.has(key)) &&
    (from.compilesImports || resolution.kind !== 'core')
  )
    return true;
  if (!from.compilesImports && !isJson(edge)) return false;
  const { whole, writes, reads } = request.usage;
  if (namespace !== undefined)
    return (
      whole ||
      writes.size > 0 ||
      target?.file !== undefined ||
      [...reads].some((key) => !access.names.has(key))
    );
  return (
    access.compiled === true &&
    used.some(({ key, readsDefault }) => key === 'default' && !readsDefault) &&
    !access.names.has('default')
  );
}

function hasDefaultExport(state: PlanState, { request, from }: Edge): boolean {
  const { project, exportNames } = state.program;
  const imported = project.resolver.resolve(request.specifier ?? '', from.path, 'import');
  return imported.kind !== 'file' || exportNames.hasDefault(imported.path);
}

/** Whether a selected ES module is loaded as it is written, and so needs complete specifiers too. */
export function runsInNode(state: PlanState, module: Module): boolean {
  const { eligibility, program } = state;
  const compiler = String(program.project.tsconfigOf(module.path)?.options.module);
  return (
    eligibility.get(module) === 'module' &&
    module.file?.selected === true &&
    (isTypeScript(module.path) ? /^node/i.test(compiler) : !module.path.endsWith('x'))
  );
}
