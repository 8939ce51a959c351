// The hooks into `require` that a module installs, and from where on they hold.
import { type Edge, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { type Hook, loaderHookOf, OWN_COMPILER } from './hooks.js';
import type { LoadEffects } from './load-effects.js';

export interface InstalledHook {
  hook: Hook;
  /** The offset in the module. It is `Infinity` where that happens after loading. */
  at: number;
}

/** The hook that a package installs as it loads. */
function hookOfRequest(loadEffects: LoadEffects, edge: Edge): Hook | undefined {
  const { from, request, target, traits } = edge;
  if (traits.changes === 'loader') return traits.hook;
  const isBare =
    request.require?.bare !== undefined || (request.import?.names.length === 0 && !request.import.namespace);
  if (!isBare || !from.file || target?.file || traits.onlyAddsAliases) return undefined;
  return (
    loadEffects.hookOfPackage(edge) ??
    (target && loadEffects.total(target).effects.find(({ hook }) => hook)?.hook)
  );
}

export function findInstalledHooks(loadEffects: LoadEffects, module: Module): InstalledHook[] {
  const found: InstalledHook[] = [];
  const add = (hook: Hook | undefined, at: number): unknown => hook && found.push({ hook, at });
  for (const { step, effects, requests } of loadEffects.timeline(module)) {
    for (const { hook } of effects) add(hook, step.end);
    for (const edge of requests) add(hookOfRequest(loadEffects, edge), step.end);
  }
  if (!module.file) return found;

  for (const edge of module.edges.filter(isStaticImport))
    add(hookOfRequest(loadEffects, edge), edge.request.end);
  const extensions = loaderHookOf(module);
  if (extensions && loadEffects.mentions(module, '.js')) add(OWN_COMPILER, extensions.at);
  const reachesLoader = (edge: Edge): boolean =>
    edge.resolution.kind === 'core'
      ? edge.resolution.name === 'module'
      : loadEffects.hookOfPackage(edge) !== undefined;
  if (module.edges.some(reachesLoader))
    for (const { hook } of loadEffects.writesAtAnyTime(module)) add(hook, Infinity);
  return found;
}
