// Finds, from the files that a computed require may load, what its path needs for anything but `require` to find them:
//
//     require(`./${stage}`)   →   import(`./${stage}.js`), where the folder holds only .js files
import { dirname, resolve, sep } from 'node:path';
import type { ComputedPath } from '../../../analyze/imports/surroundings/facts.js';
import { isRelative, pathToUrl } from '../../../base/paths.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { PlanState } from '../../state.js';
import { hasExports, surroundingsOf } from './context.js';
import type { CompletedPath } from './lift.js';

/** The files that a computed require may find, all of one kind. */
export interface Matches {
  kind: 'script' | 'json';
  files: string[];
  path: CompletedPath;
  isListed: boolean;
}

/** What `require` must add to a path of this ending to find the file. `rest` is the file's path after the known prefix. */
function addedFor(rest: string, { ending, suffix }: ComputedPath): string | undefined {
  if (ending === 'script' || ending === 'json') return rest.endsWith(suffix) ? '' : undefined;
  const steps = rest.split('/').length - suffix.split('/').length;
  if (ending === 'name' && steps > 0) return '?';
  if (steps === 1 && rest.endsWith(`${suffix}/index.js`)) return '/index.js';
  if (steps > 0) return /\/(index\.json|package\.json)$/.test(rest) ? '?' : undefined;
  if (ending === 'entry') return /\.(c?js|json|node)$/.test(rest) ? '' : undefined;
  return ['.js', '.json', '.node'].find((extension) => rest.endsWith(suffix + extension));
}

const kindOf = (file: string): string =>
  /\.c?js$/.test(file) ? 'script' : file.slice(file.lastIndexOf('.') + 1);

/** Nothing unless the path begins in a known folder, and all files that it may mean there need the same. */
export function findMatches(
  state: PlanState,
  { from, request }: Edge,
  path: ComputedPath,
): Matches | undefined {
  const { prefix = '' } = request;
  if (!isRelative(prefix) || path.ending === 'unknown') return undefined;
  const start = resolve(dirname(from.path), prefix) + (/(^|\/)\.{0,2}$/.test(prefix) ? sep : '');
  // A value of which nothing is known could lead anywhere, unless the path has named a folder that is there for it.
  if (path.ending === 'name' && (path.mayRestart || from.path.startsWith(start))) return undefined;
  const found = [...state.program.project.tree.files].flatMap((file) => {
    const rest =
      file.startsWith(start) && file !== from.path ? file.slice(start.length).replaceAll(sep, '/') : '';
    const added = rest ? addedFor(rest, path) : undefined;
    return added === undefined ? [] : { file, added, kind: kindOf(file), isPlain: pathToUrl(rest) === rest };
  });
  const [{ added, kind } = { added: '?', kind: '' }] = found;
  const areAlike = found.every(
    (one) => one.added === added && one.kind === kind && (one.isPlain || path.isAbsolute),
  );
  if (!areAlike || added === '?' || (kind !== 'script' && kind !== 'json')) return undefined;
  const { isAbsolute, tail, isListed } = path;
  const mayBeThere = path.ending === 'name';
  return {
    kind,
    files: found.map(({ file }) => file),
    path: { isAbsolute, tail, ending: added, mayBeThere },
    isListed,
  };
}

export const computedPathOf = ({ from, request }: Edge): ComputedPath | undefined =>
  surroundingsOf(from).computedPath(request.argument);

/** Whether the default export of each is what `require` gave. */
export function haveDefaults(state: PlanState, { request }: Edge, { files }: Matches): boolean {
  const hasDefault = (module: Module | undefined): boolean => {
    if (!module?.facts || (module.facts.readsParent !== undefined && !state.endsAsModule(module)))
      return false;
    if (request.require?.bare) return true;
    if (module.facts.esSyntax)
      return (
        module.facts.esExports.aliasesDefault ||
        (state.converts(module) && hasExports(module) && module.facts.esExports.names.size === 0)
      );
    return hasExports(module) || !state.endsAsModule(module);
  };
  return files.every((file) => hasDefault(state.program.graph.scriptAt(file)));
}

/** For `--pure`: the path as far as it can be completed with no evidence, unless that would surely miss. */
export function guessPath(state: PlanState, edge: Edge, path: ComputedPath): CompletedPath | undefined {
  const { isAbsolute, tail, ending, suffix } = path;
  if (isRelative(edge.request.prefix ?? '') && ending !== 'script') {
    const matches = findMatches(state, edge, ending === 'name' ? { ...path, ending: 'stem' } : path);
    return matches?.kind === 'script' ? { ...matches.path, mayBeThere: ending === 'name' } : undefined;
  }
  if (ending === 'json' || ending === 'unknown') return undefined;
  if (ending === 'script' || suffix === '') return { isAbsolute, tail, ending: '' };
  // require(root + '/retry') means a retry.js, if the project has one and no folder of that name.
  const has = (end: string): boolean =>
    state.modules.some((module) => module.path.replaceAll(sep, '/').endsWith(suffix + end));
  const [only, other] = ['.js', '/index.js'].filter(has);
  return only !== undefined && !other && suffix.includes('/')
    ? { isAbsolute, tail, ending: only }
    : undefined;
}
