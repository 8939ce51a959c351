// Reads: the imports that were compiled to requires, and how a require of the same thing could be imported.
// Decides: which of them stay a require, as `import x = require('x')`.
import { isDeclarationFile, isRelative } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import { isJson, isStaticImport } from '../../graph/edge.js';
import type { Edge } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import type { PackageInterop } from './interop.js';

function reasonToBridge(state: PlanState, interop: PackageInterop, edge: Edge): Reason | undefined {
  const { from, request, resolution, target } = edge;
  if (isJson(edge)) {
    const limit = state.tools.limitOn(from, 'import-attributes');
    const { tool, upgrade } = limit ?? {};
    if (!limit && state.targetOf(from) !== 'node18') return undefined;
    return {
      ...reason('jsonImportUnreadable', { specifier: request.specifier, reader: tool }),
      tool,
      upgrade,
    };
  }
  const access =
    resolution.kind === 'missing' || target?.file || (resolution.kind === 'file' && !target)
      ? undefined
      : interop.access(edge);
  return access && 'code' in access ? access : undefined;
}

/** `./generated/api` may come to be a file or a folder, and an import of either must say which. */
function hasUnknownPath({ program }: PlanState, { request: { specifier = '' }, resolution }: Edge): boolean {
  const isComplete = /\.([cm]?[jt]sx?|json|node|s?css|svg|png|html)$/.test(specifier);
  return (
    resolution.kind === 'missing' &&
    isRelative(specifier) &&
    !isComplete &&
    program.project.lone === undefined
  );
}

export function bridgeCompiledImports(state: PlanState, interop: PackageInterop): void {
  for (const module of state.converting()) {
    if (!module.compilesImports || isDeclarationFile(module.path) || state.tools.bundlerOf(module)) continue;
    for (const edge of module.edges.filter((one) => isStaticImport(one) && !state.bridges.has(one))) {
      const { specifier, start } = edge.request;
      if (hasUnknownPath(state, edge))
        state.keep(module, { ...reason('importNotFound', { specifier }), at: start });
      const why = reasonToBridge(state, interop, edge);
      if (!why) continue;
      // `export … from` has no form that requires.
      const cannotBridge = edge.request.import?.reexport || state.tools.limitOn(module, 'import-equals');
      if (cannotBridge)
        state.keep(module, { ...reason('compiledImportStays'), because: why, at: edge.request.start });
      else state.bridge(edge, why);
    }
  }
}
