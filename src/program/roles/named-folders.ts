// The roles of the files whose folder a script lists, serves or hands on.
import { basename, dirname, sep } from 'node:path';
import type { PathString, PathUse } from '../../analyze/facts.js';
import { namesFolderLoader, namesOtherFolder } from '../../analyze/paths/loaders.js';
import { picomatch } from '../../base/libraries.js';
import { ancestors, isInside, isRelative, relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import { isFixture, looksLikeConfig } from './conventions.js';
import { placesOf } from './named-files.js';
import type { Roles } from './roles.js';
import { loadsAnything } from './spelled-paths.js';

/** A folder, or a glob, and the scripts that lie in it. */
interface Named {
  holder: Module;
  string: PathString;
  folder: string;
  modules: Module[];
  isGlob: boolean;
  /** Only its beginning is fixed: the path leads to an entry of the folder. */
  isOpen: boolean;
}

function find(roles: Roles, holder: Module, string: PathString, isOpen: boolean): Named | undefined {
  const [, fixed, glob] = /^((?:[^*{]*\/)?)([^/]*[*{].*)$/.exec(string.path) ?? [];
  const matches = glob === undefined ? undefined : picomatch(glob, { dot: true });
  for (const folder of placesOf(roles, holder, { ...string, path: fixed ?? string.path })) {
    const below = roles.modulesFrom(folder + sep).filter((module) => module !== holder);
    const modules = matches ? below.filter(({ path }) => matches(relativePath(folder, path))) : below;
    if (modules.length > 0) return { holder, string, folder, modules, isGlob: glob !== undefined, isOpen };
  }
  return undefined;
}

/** The folder and those below it that hold scripts. */
function foldersOf({ folder, modules }: Named): string[] {
  return modules.flatMap(({ path }) => [...ancestors(dirname(path))].filter((one) => isInside(folder, one)));
}

/** Loaders pass over dotfiles. */
function pinAll(roles: Roles, { modules, holder }: Named): void {
  for (const module of modules)
    if (!basename(module.path).startsWith('.')) roles.pins.set(module, { why: 'listed', file: holder.name });
}

const mayGoDeep = ({ isGlob, isOpen }: Named, { recursive, callee = '' }: PathUse): boolean =>
  recursive === true || isGlob || isOpen || !/dir/.test(callee);

const takesManifest = ({ isGlob, string }: Named, { skipsManifest }: PathUse): boolean =>
  !skipsManifest && (!isGlob || /\*$|json/.test(string.path));

function readListing(roles: Roles, named: Named, use: PathUse): void {
  const { holder, folder, isGlob, isOpen } = named;
  // A look at the whole package, by a script that loads none of it, is an inventory: it takes what it finds.
  const takesAnything = !isGlob || /^[*/]+$/.test(named.string.path);
  const isWholePackage = isInside(folder, holder.package.folder) && takesAnything;
  if (isWholePackage && holder.edges.every(({ request }) => request.prefix === undefined)) return;
  const goesDeep = (isGlob || !isWholePackage) && mayGoDeep(named, use);
  const isEntry = ({ path }: Module): boolean => /^[^/]+(\/index\.\w+)?$/.test(relativePath(folder, path));
  const listed =
    goesDeep || !isInside(folder, holder.path) ? named : { ...named, modules: named.modules.filter(isEntry) };
  pinAll(roles, listed);
  if (loadsAnything(holder)) roles.handOut(holder, named.string.start, listed.modules);
  if (!takesManifest(named, use)) return;
  for (const one of goesDeep ? foldersOf(named) : [folder])
    if (!isOpen || one !== folder) roles.listedFolders.add(one);
}

/** Whether the function, the option or the package is named like one that loads a folder. */
function isLoader({ callee, key, library = '.' }: PathUse): boolean {
  if (namesOtherFolder(key) || namesOtherFolder(callee)) return false;
  return (
    namesFolderLoader(key) ||
    namesFolderLoader(callee) ||
    (!isRelative(library) && namesFolderLoader(library))
  );
}

/** A folder that holds the script itself is nearly always a place to start from, unless a loader is called with `__dirname`. */
function isLoadedWhole({ holder, folder, isGlob, isOpen }: Named, use: PathUse): boolean {
  // The patterns of a config, and what it includes, are for its own tool, whose adapter knows what becomes of them.
  const isSetting = looksLikeConfig(holder) && (isGlob || use.key === 'include');
  if (isOpen || isSetting || !isLoader(use)) return false;
  if (isGlob || !isInside(folder, holder.path)) return true;
  return use.callee !== undefined && dirname(holder.path) === folder && !looksLikeConfig(holder);
}

/** A loader may require each file, and a package.json among them. Other code that gets a folder may still load from it. */
function readHandover(roles: Roles, named: Named, use: PathUse): void {
  const { holder, string, folder, modules, isGlob, isOpen } = named;
  if (isLoadedWhole(named, use)) {
    roles.handOut(holder, string.start, modules);
    pinAll(roles, named);
    // A tool that a config points at a folder looks for scripts there, and passes over a marker.
    const takesAll = !isGlob && !looksLikeConfig(holder);
    if (takesAll) for (const one of foldersOf(named)) roles.listedFolders.add(one);
    return;
  }
  const isOtherFolder =
    !isGlob && !isInside(folder, holder.path) && (string.anchored || isRelative(string.path));
  if (!isOtherFolder || looksLikeConfig(holder) || use.callee === undefined || namesOtherFolder(use.key))
    return;
  // A fixture that nothing loads is more likely read than run.
  roles.handOut(
    holder,
    string.start,
    modules.filter(({ incoming, name }) => incoming.length > 0 || !isFixture(name)),
  );
  if (isOpen && isLoader(use)) pinAll(roles, named);
}

function readUse(roles: Roles, named: Named, use: PathUse): void {
  const { holder, folder, modules, isOpen } = named;
  const opensEntries = isOpen && !isInside(folder, holder.path);
  if (use.action === 'list') readListing(roles, named, use);
  else if (use.action === 'pass') readHandover(roles, named, use);
  else if (use.action === 'serve') for (const module of modules) roles.inPages.set(module, holder.name);
  else if (use.action === 'start' && opensEntries) {
    for (const module of modules) roles.scripts.add(module);
    pinAll(roles, named);
  } else if (use.action === 'read' && opensEntries) {
    // Of the files that are loaded too, only a universal one would run as text.
    const read = modules.filter(
      ({ incoming, facts }) => incoming.length === 0 || facts?.commonJs === 'guarded',
    );
    for (const module of read) roles.readBy.set(module, holder);
    pinAll(roles, { ...named, modules: read });
  }
}

export function readNamedFolder(roles: Roles, holder: Module, string: PathString, isOpen = false): void {
  const uses = string.uses.filter(({ action }) => !/^(compare|inspect|request|write)$/.test(action));
  // To the file system, a bare `./` is wherever the user stands.
  const isWorkingFolder = !string.anchored && /^[./]+$/.test(string.path) && !uses.some(isLoader);
  const named = uses.length > 0 && !isWorkingFolder ? find(roles, holder, string, isOpen) : undefined;
  if (named) for (const use of uses) readUse(roles, named, use);
}
