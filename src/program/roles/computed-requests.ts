// The modules that a request may find though its specifier names none.
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { ComputedSpecifier } from '../../analyze/facts.js';
import { compiledName, isInside, isRelative, packageNameOf, relativePath } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { declaredRange } from '../../project/packages.js';
import type { Roles } from './roles.js';
import { spelledSubpaths } from './spelled-paths.js';

const SOURCE_FOLDERS = ['.', 'src', 'lib', 'app'];

/** The ways in which a specifier may spell a file: `a/index.js`, `a/index` and `a`. */
function spellingsOf(path: string): string[] {
  const file = compiledName(path).replaceAll(sep, '/');
  const stem = file.replace(/\.jsx?$/, '');
  return [path, file, stem, stem.replace(/\/index$/, ''), stem.replace(/\/index$/, '/')];
}

const listsRecursively = ({ facts }: Module): boolean =>
  [...(facts?.pathStrings ?? []), ...(facts?.pathWords ?? [])].some(({ path, uses }) =>
    uses.some(({ action, recursive }) => action === 'list' && (recursive === true || path.includes('*'))),
  );

/**
 * The files below a fixed beginning. `./${name}` has the whole tree of its own file below it, so there it takes the
 * entries of that folder, and a deeper file only where something spells out the way to it.
 */
function belowPrefix(roles: Roles, from: Module, prefix: string, suffix: string): Module[] {
  const isFolder = /(^|\/)\.{0,2}$/.test(prefix);
  const start = resolve(dirname(from.path), prefix) + (isFolder ? sep : '');
  const isOwnTree = isFolder && isInside(start, from.path) && !listsRecursively(from);

  const mayBeComputed = (part: string): boolean =>
    !isOwnTree || !part.includes('/') || spelledSubpaths(roles).has(part);
  return roles
    .modulesFrom(start)
    .filter(({ path }) =>
      spellingsOf(path.slice(start.length)).some(
        (rest) => rest.endsWith(suffix) && mayBeComputed(rest.slice(0, rest.length - suffix.length)),
      ),
    );
}

/** Of `join(root, 'plugins', name)`, the names of the folders are all there is to go by. */
function fromUnknownFolder(roles: Roles, from: Module, { tail, segments }: ComputedSpecifier): Module[] {
  const { folder } = from.package;
  if (tail !== undefined) {
    const bases = [folder, roles.graph.project.root, ...SOURCE_FOLDERS.map((name) => join(folder, name))];
    return bases.flatMap((base) => roles.scriptFor(join(base, tail)) ?? []).slice(0, 1);
  }
  const isInNamedFolder = ({ path }: Module): boolean =>
    [basename(folder), ...relativePath(folder, dirname(path)).split('/')].some((name) =>
      segments.includes(name),
    );
  return segments.length > 0 ? roles.modulesFrom(folder + sep).filter(isInNamedFolder) : [];
}

function readComputed(roles: Roles, edge: Edge, prefix: string): void {
  const { from, request } = edge;
  const specifier = from.facts?.computedSpecifiers.get(request.start) ?? { suffix: '', segments: [] };
  const found = isRelative(prefix)
    ? belowPrefix(roles, from, prefix, specifier.suffix.replace(/[?#].*/, ''))
    : fromUnknownFolder(roles, from, specifier);
  for (const module of found)
    if (module !== from) roles.addCandidate(edge, module, { why: 'computed', file: from.name });
}

function readMissing(roles: Roles, edge: Edge, specifier: string): void {
  const { from } = edge;
  if (isRelative(specifier) || declaredRange(from.package, packageNameOf(specifier)) !== undefined) return;
  const path = specifier.replace(/^[@~#]\/?/, '');
  const target = SOURCE_FOLDERS.map((folder) =>
    roles.scriptFor(join(from.package.folder, folder, path)),
  ).find((module) => module && module !== from);
  if (!target) return;
  roles.rootedRequests.set(edge, target);
  roles.addCandidate(edge, target, { why: 'rooted', file: from.name, specifier });
}

export function findCandidates(roles: Roles, edge: Edge): void {
  const { prefix, specifier } = edge.request;
  if (prefix !== undefined) readComputed(roles, edge, prefix);
  else if (edge.resolution.kind === 'missing' && specifier !== undefined) readMissing(roles, edge, specifier);
}
