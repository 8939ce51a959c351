// Reads the readers of each file. Keeps, or leaves alone, a file that one of them could not take as an ES module at all.
import { isDeclarationFile } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Module } from '../../graph/module.js';
import type { ToolReader } from '../../tools/reader.js';
import type { PlanState } from '../state.js';

/** A reason that is owed to a reader's limits, so that the report can list it under that tool. */
export const owedTo = ({ tool, upgrade }: ToolReader, why: Reason): Reason => ({ ...why, tool, upgrade });

/** `webpack 4` or `esbuild 0.18`. The version is named only where another one would do better. */
export const labelOf = ({ tool, label, version, upgrade }: ToolReader): string =>
  label ?? (upgrade && version !== undefined ? `${tool} ${/^(0\.)?\d+/.exec(version)?.[0]}` : tool);

/**
 * Source that has `import` and `export` already, for a bundler alone, is finished. Under `"type": "module"` the bundler
 * would demand extensions of it, give it other defaults of CommonJS packages, and ignore its requires.
 */
function isBundlerSource(state: PlanState, module: Module): boolean {
  const { facts, format, path } = module;
  const isHalfway = Boolean(facts?.exports.references.length);
  return (
    format === 'commonjs' &&
    facts?.esSyntax === true &&
    !isHalfway &&
    !module.compilesImports &&
    !isDeclarationFile(path) &&
    state.isOnlyBundled(module)
  );
}

/** Returns whether the file is left as it is. */
export function setAsideForReaders(state: PlanState, module: Module): boolean {
  const server = state.tools.readersOf(module).find(({ how }) => how === 'classic-script');
  if (server) {
    state.skip(module, owedTo(server, reason('classicScript', { page: server.tool })));
    state.pin(module, { why: 'page', file: server.tool });
  } else if (isBundlerSource(state, module)) state.skip(module);
  return !state.converts(module);
}

export function keepUnlessReadersTakeModules(state: PlanState, module: Module): void {
  const reader = isDeclarationFile(module.path) ? undefined : state.limitOn(module, 'modules');
  if (!reader || reader.how === 'parse') return;
  const tool = labelOf(reader);
  const why = reader.ofConfigs
    ? reason('configIsCommonJs', { tool })
    : (reader.because ?? reason('readerLacksModules', { tool }));
  // If such a tool reads `import` and `export` today, a compiler turns them into CommonJS first.
  state.keep(module, owedTo(reader, why), { compiled: module.format === 'commonjs' });
}

/** Where `require` cannot load an ES module, what consumers or tools may require must stay as it is. */
export function beingRequiredReason(state: PlanState, module: Module): Reason | undefined {
  const runtime = state.limitOn(module, 'being-required');
  if (!runtime) return undefined;
  const { roles } = state.program;
  const node = labelOf(runtime);
  if (roles.public.has(module) && !roles.scripts.has(module) && !state.isPure(module))
    return owedTo(runtime, reason('publicOnOldNode', { node }));
  const loaders = state.tools.loadersOf(module);
  const requirer = loaders.find(({ how }) => how === 'require');
  const isHandedOut =
    loaders.length === 0 && roles.handedOut.has(module) && Boolean(module.facts?.exports.references.length);
  return requirer || isHandedOut
    ? owedTo(runtime, reason('toolRequiresOnOldNode', { tool: requirer?.tool, node }))
    : undefined;
}
