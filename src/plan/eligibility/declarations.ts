// Reads the eligibility of scripts. Gives a declaration file, and the tests of its types, the format of the script that it describes.
import { resolve } from 'node:path';
import { isDeclarationFile } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** The script that a declaration file describes. */
export const describedBy = ({ program }: PlanState, { path }: Module): Module | undefined =>
  isDeclarationFile(path) ? program.graph.scriptAt(path.replace(/\.d\.([cm]?)ts$/, '.$1js')) : undefined;

/** Whether package.json names the file as the `types` of a main that lies elsewhere, and that is kept. */
export function describesKeptMain(state: PlanState, module: Module): boolean {
  if (!isDeclarationFile(module.path) || describedBy(state, module)) return false;
  const { folder, manifest } = module.package;
  const { types, typings, main = 'index.js' } = manifest as Record<string, unknown>;
  if (resolve(folder, String(types ?? typings)) !== module.path) return false;
  const script = state.program.roles.scriptFor(resolve(folder, String(main)));
  return script !== undefined && state.eligibility.get(script) === 'kept';
}

/** An ES module would have to name a kept entry, and would miss types that do not lie beside it. Its tool finds the test by its extension. */
function keepTypeTest(state: PlanState, module: Module): boolean {
  const { roles, graph } = state.program;
  const isKeptWithoutTypes = (entry: Module): boolean =>
    roles.public.has(entry) &&
    state.eligibility.get(entry) === 'kept' &&
    !graph.scriptAt(entry.path.replace(/\.(c?)js$/, '.d.$1ts'));
  const target = module.edges.flatMap((edge) => edge.target ?? []).find(isKeptWithoutTypes);
  const tool = target && state.tools.readersOf(module).find(({ testsTypes }) => testsTypes)?.tool;
  if (!target || tool === undefined) return false;
  state.pin(module, { why: 'tool', tool });
  return state.keep(module, {
    ...reason('testsTypesOfCommonJs', { file: target.name }),
    causedBy: target.path,
  });
}

/** Returns whether it had to keep a file. */
export function followScripts(state: PlanState): boolean {
  for (const module of state.converting()) {
    const script = describedBy(state, module);
    if (script ? !state.endsAsModule(script) : describesKeptMain(state, module)) state.skip(module);
  }
  return state.converting().filter((module) => keepTypeTest(state, module)).length > 0;
}
