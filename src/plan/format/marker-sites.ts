// Reads the roles and the manifest of a package. Says in which of its folders a marker would change more than the format.
import { dirname, join, resolve } from 'node:path';
import {
  ancestors,
  childOf,
  isDeclarationFile,
  isInside,
  isTypeScript,
  packageNameOf,
} from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { Package } from '../../project/packages.js';
import { outDirOf } from '../../project/tsconfig.js';
import type { PlanState } from '../state.js';

/** The keys of the maps by which bundlers replace a file or a package. They read them from the nearest package.json. */
function replacedKeys({ manifest }: Package): string[] {
  const { browser, 'react-native': native } = manifest as Record<string, unknown>;
  return [browser, native].flatMap((map) =>
    typeof map === 'object' && map !== null ? Object.keys(map) : [],
  );
}

/** The files that need the package's own package.json to be the nearest. */
function needingScope(state: PlanState, owner: Package, modules: readonly Module[]): Module[] {
  const { roles, project } = state.program;
  const { name, imports, exports } = owner.manifest;
  const replaced = replacedKeys(owner);
  const isScoped = (specifier = ''): boolean =>
    (imports !== undefined && specifier.startsWith('#')) ||
    (exports !== undefined && packageNameOf(specifier) === name) ||
    replaced.includes(specifier);
  // The compiler copies no marker to where it writes.
  const isCompiledElsewhere = ({ path }: Module): boolean => {
    const config = isTypeScript(path) && !isDeclarationFile(path) ? project.tsconfigOf(path) : undefined;
    return config !== undefined && outDirOf(config) !== undefined;
  };
  const needsScope = (module: Module): boolean =>
    state.eligibility.has(module) &&
    (isCompiledElsewhere(module) ||
      state.reasons.get(module)?.code === 'compiler-hook' ||
      module.edges.some(({ request }) => isScoped(request.specifier)));
  const mapped = replaced
    .filter((key) => /[./]/.test(key))
    .flatMap((key) => roles.scriptFor(resolve(owner.folder, key)) ?? []);
  return [...modules.filter(needsScope), ...mapped];
}

/** The folders with a config that a marker further down would hide from the files below it. */
function boundConfigFolders(
  { program: { project }, tools }: PlanState,
  owner: Package,
  modules: readonly Module[],
): string[] {
  const folders = new Set([owner.folder, ...modules.flatMap(({ path }) => [...ancestors(dirname(path))])]);
  const bound = tools.known.flatMap(({ boundConfigs }) => boundConfigs ?? []);
  const hasConfig = (folder: string): boolean =>
    bound.some(
      ({ files, field }) =>
        (folder === owner.folder && field in owner.manifest) ||
        files.some((name) => project.tree.files.has(childOf(folder, name))),
    );
  return [...folders].filter((folder) => isInside(owner.folder, folder) && hasConfig(folder));
}

export function markerTest(
  state: PlanState,
  owner: Package,
  modules: readonly Module[],
): (folder: string) => boolean {
  const { roles, project } = state.program;
  const hiding = new Set(
    needingScope(state, owner, modules).flatMap(({ path }) => [...ancestors(dirname(path))]),
  );
  const wouldNotBeCommitted = (folder: string): boolean =>
    project.tree.isIgnored(join(folder, 'package.json')) &&
    !project.tree.isIgnored(folder, '/') &&
    modules.some(({ path, file }) => !file?.frozen && isInside(folder, path));
  const configured = boundConfigFolders(state, owner, modules);
  const hidesConfig = (folder: string): boolean =>
    !configured.includes(folder) &&
    configured.some((above) => isInside(above, folder)) &&
    project.scriptsBelow(folder).some(({ frozen }) => !frozen);
  return (folder) =>
    !hiding.has(folder) &&
    !hidesConfig(folder) &&
    !wouldNotBeCommitted(folder) &&
    !roles.listedFolders.has(folder) &&
    !project.submodules.some((submodule) => isInside(submodule, folder));
}
