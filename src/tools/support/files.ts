// Finds the files that a tool is pointed at.
import { basename, join, resolve } from 'node:path';
import { reachable } from '../../base/collections.js';
import { picomatch } from '../../base/libraries.js';
import { childOf, relativePath } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import type { Package } from '../../project/packages.js';
import { type Config, readConfig } from './config.js';

/** The scripts that paths mean from a folder, as `require` or a bundler would find them. */
export function scriptsAt(
  { project, roles, graph }: ProgramAnalysis,
  folder: string,
  paths: readonly string[],
): Module[] {
  return paths.flatMap((path) => {
    const whole = resolve(folder, path);
    const found = project.resolver.resolve(whole, join(folder, 'package.json'), 'require');
    return roles.scriptFor(whole) ?? (found.kind === 'file' ? graph.scriptAt(found.path) : undefined) ?? [];
  });
}

/** The scripts below folders, less those of other packages and of builds. */
export const scriptsBelow = (
  { roles }: ProgramAnalysis,
  owner: Package,
  folders: readonly string[],
): Module[] =>
  folders
    .flatMap((folder) => roles.modulesFrom(childOf(resolve(owner.folder, folder), '')))
    .filter((module) => module.package === owner && !module.file?.frozen);

export const scriptsNamed = (program: ProgramAnalysis, owner: Package, name: RegExp): Module[] =>
  scriptsBelow(program, owner, ['.']).filter(({ path }) => name.test(basename(path)));

/** The scripts that globs match from the folder of a package. */
export function scriptsMatching(
  program: ProgramAnalysis,
  owner: Package,
  globs: readonly string[],
): Module[] {
  if (globs.length === 0) return [];
  const matches = picomatch(globs.map((glob) => relativePath(owner.folder, resolve(owner.folder, glob))));
  return scriptsBelow(program, owner, ['.']).filter(({ path }) => matches(relativePath(owner.folder, path)));
}

export const mainOf = (program: ProgramAnalysis, { folder, manifest: { main } }: Package): Module[] =>
  scriptsAt(program, folder, [typeof main === 'string' ? main : 'index.js']);

/** The configs of a package that have one of these names and can be read. */
export const configsIn = (
  { project }: ProgramAnalysis,
  { folder }: Package,
  names: readonly string[],
): Config[] =>
  names
    .map((name) => resolve(folder, name))
    .flatMap((file) => (project.tree.files.has(file) && readConfig(file)) || []);

/** These files, and all of the project that they may load. */
export function withAllTheyLoad({ roles }: ProgramAnalysis, files: Iterable<Module>): Set<Module> {
  const targetsOf = (edge: Edge): Module[] => (edge.target?.file ? [edge.target] : roles.candidatesOf(edge));
  return reachable(files, ({ edges }) =>
    edges.filter(({ request }) => request.via !== 'type').flatMap(targetsOf),
  );
}

/** For `Reader.reads`. */
export function isOneOf(files: Iterable<Module>): (module: Module) => boolean {
  const set = new Set(files);
  return (module) => set.has(module);
}

/** The scripts of a package that load a module of that name. */
export const usersOf = (program: ProgramAnalysis, owner: Package, specifier: RegExp): Module[] =>
  scriptsBelow(program, owner, ['.']).filter(({ edges }) =>
    edges.some(({ request }) => specifier.test(request.specifier ?? '')),
  );

/** The scripts whose paths stand in these. */
export const scriptsNamedBy = ({ roles }: ProgramAnalysis, holders: readonly Module[]): Module[] =>
  [...roles.namings].flatMap(([module, namings]) =>
    namings.some(({ holder }) => holders.includes(holder)) ? module : [],
  );
