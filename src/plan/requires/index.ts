// Reads the graph, the effects of loading and the readers. Decides which requires stay, through `createRequire`.
import { isRelative } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { cacheBridge, mockLibraryBridge } from '../eligibility/loader-access.js';
import { bridgeCompiledImports } from '../packages/compiled-bridges.js';
import type { PackageInterop } from '../packages/interop.js';
import type { PlanState } from '../state.js';
import { bridgeOutOfOrder } from './hoisting.js';
import { mustStayRequire } from './hooks.js';
import { LazyRequires } from './lazy.js';

function reasonForProjectFile(state: PlanState, edge: Edge, target: Module): Reason | undefined {
  const { from, request, resolution } = edge;
  const { specifier = '' } = request;
  if (!state.endsAsModule(target) && target.facts?.readsParent !== undefined)
    return { ...reason('fileReadsParent', { specifier }), causedBy: target.path };
  if (target.unreadable?.code === 'parse-error' || target.unreadable?.code === 'not-text')
    return { ...reason('targetUnreadable', { specifier }), causedBy: target.path };

  const imported = isRelative(specifier)
    ? resolution
    : state.program.project.resolver.resolve(specifier, from.path, 'import');
  const isSameFile =
    imported.kind === 'file' && resolution.kind === 'file' && imported.path === resolution.path;
  return isSameFile ? cacheBridge(edge) : reason('importFindsAnotherFile', { specifier });
}

/** `require('./a.css');` means the same to a bundler as `import './a.css';`. Its value may not. */
function isBundledAsset(state: PlanState, { from, request, resolution, target }: Edge): boolean {
  const isAsset = resolution.kind === 'file' && !target && !/\.(json|node)$/.test(resolution.path);
  return isAsset && request.require?.bare !== undefined && state.tools.bundlerOf(from) !== undefined;
}

/** Why the require cannot be an import, whenever it runs. */
function reasonToBridge(state: PlanState, interop: PackageInterop, edge: Edge): Reason | undefined {
  const { request, target } = edge;
  const refused = state.tools.refusesImport(edge) ?? mustStayRequire(state, edge);
  if (refused) return refused;
  if (request.specifier === undefined) return reason('pathIsComputed');
  if (request.inTry && edge.resolution.kind === 'missing') return undefined;
  if (isBundledAsset(state, edge)) return undefined;
  if (target?.file) return reasonForProjectFile(state, edge, target);
  const access = mockLibraryBridge(edge) ?? cacheBridge(edge) ?? interop.access(edge);
  return 'code' in access ? access : undefined;
}

/** Whether `require.resolve` can be written with `new URL`. */
function resolvesByUrl({ from, request, resolution }: Edge): boolean {
  const usesCache = from.facts?.requireApi.some(({ member }) => member === 'cache');
  return (
    resolution.kind === 'file' &&
    isRelative(request.specifier ?? '') &&
    !request.inTry &&
    !usesCache &&
    !from.facts?.bridge
  );
}

export function decideBridges(state: PlanState, interop: PackageInterop): void {
  state.bridges.clear();
  state.awaited.clear();
  state.lifts.clear();
  state.setUps.clear();
  const compiled = state
    .converting()
    .filter((module) => module.compilesImports && !state.tools.compilesImports(module));
  const open = state.modules.flatMap(({ edges }) => edges.filter((edge) => state.isOpen(edge)));
  const refuse = (): void => {
    interop.dualPackageHazard.forget();
    for (const edge of open) {
      const why = state.bridges.has(edge) ? undefined : reasonToBridge(state, interop, edge);
      if (why) state.bridge(edge, why);
    }
    bridgeCompiledImports(state, interop);
  };
  /** Runs the step, and says whether it has bridged a package that may have two builds. */
  const bridgesDualPackage = (step: () => void): boolean => {
    const before = state.bridges.size;
    step();
    return [...state.bridges.keys()]
      .slice(before)
      .some(({ target }) => target && !target.file && target.package.manifest.exports);
  };
  const keepOrder = (): void => {
    for (const module of new Set([...open.map(({ from }) => from), ...compiled]))
      bridgeOutOfOrder(state, module);
    new LazyRequires(state).decide(
      open.filter((edge) => edge.request.timing !== 'eager' && !state.bridges.has(edge)),
    );
  };
  // A package that one file goes on requiring must be required by all, which may in turn hold back later requires.
  do {
    while (bridgesDualPackage(refuse));
  } while (bridgesDualPackage(keepOrder));
  for (const edge of state.converting().flatMap(({ edges }) => edges)) {
    if (edge.request.via === 'resolve' && (!resolvesByUrl(edge) || state.targetOf(edge.from) === 'browser')) {
      state.bridge(edge, reason('resolveStays'));
    }
  }
}
