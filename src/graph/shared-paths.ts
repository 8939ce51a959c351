// Gives a require its specifier where its path begins with a constant of another file.
import { dirname, join } from 'node:path';
import { ANY_KEY, type ModuleRequest, type SharedPath, type Step } from '../analyze/facts.js';
import { findExportedPath } from '../analyze/imports/shared-paths.js';
import { getOrCreate } from '../base/collections.js';
import { relativeSpecifier } from '../base/paths.js';
import type { Resolver } from '../project/resolver.js';
import type { Edge, Module } from './module.js';

/** Whether some file may assign to one of the keys, in what it has required. */
function isEverSet(modules: readonly Module[], keys: readonly string[]): boolean {
  const setsKey = (step: Step): boolean =>
    step.kind === 'use' &&
    step.action === 'write' &&
    typeof step.origin !== 'string' &&
    [...keys, ANY_KEY].includes(step.path.at(-1) ?? '');
  return modules.some(({ facts }) => facts?.summaries.some(({ steps }) => steps.some(setsKey)));
}

/** `connect` makes the edge of a request. No module may know its incoming edges yet. */
export function resolveSharedPaths(
  modules: readonly Module[],
  resolver: Resolver,
  connect: (from: Module, request: ModuleRequest) => Edge,
): void {
  const folders = new Map<string, string | undefined>();
  function startOf(from: Module, { specifier, keys }: SharedPath): string | undefined {
    const found = resolver.resolve(specifier, from.path, 'require');
    if (found.kind !== 'file') return undefined;
    return getOrCreate(folders, [found.path, ...keys].join('\0'), () => {
      const home = modules.find(({ path }) => path === found.path);
      const path = home?.facts && findExportedPath(home.text, home.path, keys);
      return path === undefined || isEverSet(modules, keys) ? undefined : join(dirname(found.path), path);
    });
  }

  for (const module of modules) {
    for (const edge of module.edges) {
      const { request } = edge;
      const { sharedPath } = request.require ?? {};
      const start = sharedPath && startOf(module, sharedPath);
      const specifier = start && relativeSpecifier(module.path, start + sharedPath.rest);
      if (!specifier || resolver.resolve(specifier, module.path, 'require').kind !== 'file') continue;
      Object.assign(request, { specifier, prefix: undefined });
      Object.assign(edge, connect(module, request));
    }
  }
}
