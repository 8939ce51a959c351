// The roles of the files that a script names in a string.
import { dirname, resolve, sep } from 'node:path';
import type { PathAction, PathString, PathUse } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/module.js';
import { looksLikeConfig } from './conventions.js';
import type { Roles } from './roles.js';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const LOADS_MODULE = /quire|^(rewire|mock|importFresh|decache)$/;
/** The options by which a config picks files to check or to leave out. */
const SELECTING_KEY = /^(files|include)$|ignore|exclude/i;
/** The options under which a bare `server.js` is a file to load, and those under which it is one to write. */
const INPUT_KEY = /^(script|entry(Points?)?|input|exec|require|preload|worker)$/i;
const OUTPUT_KEY = /file_?name|^(out|dest|file$|name$)/i;
/** A tool's own name for a folder, as in `<rootDir>/test/stub.js`. */
const PLACEHOLDER = /^<\w+>\//;

export const does = ({ uses }: Pick<PathString, 'uses'>, ...actions: PathAction[]): boolean =>
  uses.some(({ action }) => actions.includes(action));

const startsProcesses = ({ edges }: Module): boolean =>
  edges.some(({ resolution }) => resolution.kind === 'core' && resolution.name === 'child_process');

/** Where a path may lead, likeliest first. Unless it is anchored, it may start from the working folder. */
export function placesOf(roles: Roles, holder: Module, { path, anchored }: PathString): string[] {
  const own = dirname(holder.path);
  const bases = anchored ? [own] : [own, holder.package.folder, roles.graph.project.root];
  return [...new Set(bases)].map((base) => resolve(base, path.replace(PLACEHOLDER, '')));
}

const goesToRequireMock = ({ edges }: Module, { library, key }: PathUse): boolean =>
  key === undefined &&
  edges.some(
    ({ request, traits }) => request.specifier === library && traits.mocksRequire?.reach === 'module',
  );

/** Whether what gets the path completes it as `require` does. */
const takesModule = (holder: Module, string: PathString): boolean =>
  does(string, 'start') ||
  LOADS_MODULE.test(string.callee ?? '') ||
  string.uses.some((use) => use.callee === 'require' || goesToRequireMock(holder, use)) ||
  (looksLikeConfig(holder) && string.uses.some(({ key = '' }) => INPUT_KEY.test(key)));

function targetOf(roles: Roles, holder: Module, string: PathString): Module | undefined {
  const { path, anchored } = string;
  const isFolder = /(^|\/)\.{0,2}$/.test(path);
  const mayLackExtension =
    !isFolder && (anchored || path.includes('/')) && does(string, 'pass', 'start', 'request');
  const endings = [
    '',
    ...(mayLackExtension ? ['.js'] : []),
    ...(takesModule(holder, string) ? [`${sep}index.js`] : []),
  ];
  return placesOf(roles, holder, string)
    .flatMap((place) => endings.map((ending) => roles.graph.scriptAt(place + ending)))
    .find(Boolean);
}

/** A bare `index.js` is as likely a word as a path. It is one where it is opened, or is a setting that names a file. */
function isPath(holder: Module, string: PathString): boolean {
  const { anchored, path, uses, followsUnknown } = string;
  if (anchored || path.includes('/')) return true;
  if (followsUnknown) return does(string, 'start', 'read', 'pass');
  const isSetting = ({ action, key = '' }: PathUse): boolean =>
    action === 'pass' && (INPUT_KEY.test(key) || (looksLikeConfig(holder) && !OUTPUT_KEY.test(key)));
  return (
    string.callee !== undefined ||
    does(string, 'start', 'read') ||
    uses.some(isSetting) ||
    startsProcesses(holder)
  );
}

/** `join(folder, 'index.js')` may mean any folder. And whoever gets `./a` may add the `.js` itself. */
function isSure(holder: Module, string: PathString): boolean {
  if (string.followsUnknown && !string.path.includes('/')) return false;
  return (
    SCRIPT.test(string.path) ||
    takesModule(holder, string) ||
    looksLikeConfig(holder) ||
    !does(string, 'pass')
  );
}

function readUses(
  roles: Roles,
  holder: Module,
  target: Module,
  string: Pick<PathString, 'uses' | 'start'>,
): void {
  if (does(string, 'start') || (does(string, 'pass') && startsProcesses(holder))) roles.scripts.add(target);
  if (target === holder) return;
  if (does(string, 'pass')) roles.handOut(holder, string.start, [target]);
  if (does(string, 'read')) roles.readBy.set(target, holder);
}

/** Returns whether the string names a script. */
export function readNamedFile(roles: Roles, holder: Module, string: PathString): boolean {
  const target = targetOf(roles, holder, string);
  if (!target || !isPath(holder, string)) return target !== undefined;
  getOrCreate(roles.namings, target, () => []).push({ holder, string, isSure: isSure(holder, string) });
  if (looksLikeConfig(holder) && string.uses.every(({ key = '' }) => SELECTING_KEY.test(key))) return true;
  const mayBeAnother = string.followsUnknown === true && !string.path.includes('/');
  if (mayBeAnother) {
    if (does(string, 'pass') && target !== holder) roles.handedOut.add(target);
    return true;
  }
  readUses(roles, holder, target, string);
  if (does(string, 'write') && !string.followsUnknown) roles.writtenBy.set(target, holder);
  return true;
}

/** Whoever gets the result of `require.resolve` may load the file. */
export function readResolved(roles: Roles, { from, request, target }: Edge): void {
  if (request.via !== 'resolve' || !target?.file) return;
  roles.handedOut.add(target);
  readUses(roles, from, target, {
    start: request.start,
    uses: from.facts?.resolvedUses.get(request.start) ?? [],
  });
}
