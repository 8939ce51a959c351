// Paths that are only data until a computed request takes them up: in a call to a global `load('lib/a')`, in JSON, or on a command line.
import { dirname, resolve } from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { isRelative } from '../../base/paths.js';
import { lastEndingBy, rangeAt } from '../../base/range.js';
import { isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { parseJson, readText } from '../../project/disk.js';
import { leaves } from './entry-points.js';
import type { Mention } from './mentions.js';
import type { Roles } from './roles.js';

const QUOTED_SUBPATH = /(?<=['"`])\/?\w[\w.-]*(\/[\w.-]+)+(?=['"`])/g;

/** It has a request of which the graph cannot tell where it leads, as `require(file)`. */
export const loadsAnything = ({ edges }: Module): boolean =>
  edges.some(({ request: { prefix } }) => prefix !== undefined && !isRelative(prefix));

function subpathsIn({ text, facts }: Module): string[] {
  const { comments = [], pathStrings = [] } = facts ?? {};
  const isInComment = (at: number): boolean =>
    (rangeAt(comments, lastEndingBy(comments, at) + 1)?.start ?? Infinity) <= at;
  const quoted = [...text.matchAll(QUOTED_SUBPATH)].filter(({ index }) => !isInComment(index));
  return [...quoted.map(([path]) => path), ...pathStrings.map(({ path }) => path)];
}

interface DataPath {
  file: string;
  holder: Module;
  path: string;
}

/** The strings with a slash in the JSON files that the project loads, other than its manifests. */
function pathsInJson({ graph }: Roles): DataPath[] {
  const holders = new Map<string, Module>();
  for (const edge of graph.modules.flatMap(({ edges }) => edges.filter(isJson)))
    if (edge.resolution.kind === 'file') holders.set(edge.resolution.path, edge.from);
  return [...holders]
    .filter(([file]) => graph.project.tree.files.has(file) && !file.endsWith('package.json'))
    .flatMap(([file, holder]) =>
      leaves(parseJson(readText(file)))
        .filter((path) => /^[\w.-]+(\/[\w.-]+)+$/.test(path))
        .map((path) => ({ file, holder, path })),
    );
}

const spelled = new WeakMap<Roles, Set<string>>();

/** Every `lib/a` that some string of the project spells, with or without `./` before it. */
export function spelledSubpaths(roles: Roles): ReadonlySet<string> {
  return getOrCreate(spelled, roles, () => {
    const paths = [...roles.graph.modules.flatMap(subpathsIn), ...pathsInJson(roles).map(({ path }) => path)];
    return new Set(paths.map((path) => path.replace(/^\.?\//, '')));
  });
}

/** `tasks/a.js` of `node run.js tasks/a.js`. */
function isArgumentOf(first: Mention | undefined, { place, start }: Mention): boolean {
  if (first?.place !== place || place.kind !== 'commands') return false;
  const between = place.text.slice(first.end - place.offset, start - place.offset);
  return (
    !/[&|;\n]/.test(between) && /\bnode\s+(-\S+\s+)*$/.test(place.text.slice(0, first.start - place.offset))
  );
}

/** Where the project has a request that may lead anywhere, a file that its data or its arguments name may be what that loads. */
export function findPathsInData(roles: Roles, mentions: readonly Mention[]): void {
  const { graph } = roles;
  if (!graph.modules.some(loadsAnything)) return;
  for (const { file, holder, path } of pathsInJson(roles)) {
    const bases = [dirname(file), dirname(holder.path), holder.package.folder];
    const [target] = bases.flatMap((base) => roles.scriptFor(resolve(base, path)) ?? []);
    if (!target) continue;
    roles.handedOut.add(target);
    const isFollowed = mentions.some((one) => one.target === target && one.place.file === file);
    if (!isFollowed) roles.pins.set(target, { why: 'may-name', file: graph.project.nameOf(file) });
  }
  let program: Mention | undefined;
  for (const mention of mentions) {
    if (isArgumentOf(program, mention)) roles.handedOut.add(mention.target);
    else program = mention;
  }
}
