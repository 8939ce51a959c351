// What a file does with paths, other than to load them by a fixed specifier.
import { isRelative } from '../../base/paths.js';
import type { Context } from '../context.js';
import type { ModuleRequest } from '../imports/facts.js';
import type { TracedRequest } from '../imports/requests.js';
import { calleeName, type Node, propertyKey, stringValue } from '../syntax/ast.js';
import { hasBundleRuntime } from './bundles.js';
import { HOLE, isPathCall, sketchOf } from './evaluate.js';
import type { ComputedSpecifier, PathFacts } from './facts.js';
import { findLibraryCalls, stringsIn } from './libraries.js';
import { namesFolderLoader } from './loaders.js';
import { findPathStrings } from './path-strings.js';
import { nodeAround, stringsAt } from './search.js';
import { type Invocation, PathFollower } from './uses.js';

/** A command, or a path behind a tool's own variable. */
const UNUSUAL_START = /['"](?:node |<\w+>\/)/g;

function describeComputed(argument: Node): ComputedSpecifier {
  const sketch = sketchOf(argument);
  const holeAt = sketch.lastIndexOf(HOLE);
  const suffix = sketch.slice(holeAt + 1);
  const hasFixedTail = holeAt < 0 || (holeAt === 0 && suffix.startsWith('/'));
  return {
    suffix,
    segments: sketch
      .slice(0, Math.max(holeAt, 0))
      .split('/')
      .filter((segment) => /^[\w-]+$/.test(segment)),
    tail: hasFixedTail ? suffix.replace(/^\//, '') : undefined,
  };
}

/** The nodes of a call into another module that may be paths, though they do not look like one. */
function pathsIn(call: Invocation, library: string): Node[] {
  if (isPathCall(call)) return [call];
  const strings = call.arguments.flatMap((argument) => stringsIn(argument));
  if (strings.length === 0) return strings;
  const callee = calleeName(call) ?? '';
  const takesFolders =
    /^(read|open)dir|^(static|exec|execSync|fork)$/.test(callee) ||
    namesFolderLoader(callee) ||
    (!isRelative(library) && namesFolderLoader(library));
  const keyOf = ({ parent }: Node): string | undefined =>
    propertyKey(parent.type === 'ArrayExpression' ? parent.parent : parent);
  return strings.filter(
    (node) => takesFolders || (stringValue(node) ?? '').includes('/') || namesFolderLoader(keyOf(node)),
  );
}

/** `traced` are the file's requires and imports. `requests` are those and its mocks. */
export function analyzePaths(
  context: Context,
  traced: readonly TracedRequest[],
  requests: readonly ModuleRequest[],
): PathFacts {
  const startsOf = (some: readonly ModuleRequest[]): Set<number> =>
    new Set(some.map(({ argument }) => argument.start));
  const computed = requests.filter(({ prefix }) => prefix !== undefined);
  const linked = startsOf(requests.filter(({ prefix }) => prefix === undefined || isRelative(prefix)));
  const libraries = findLibraryCalls(traced);
  const follower = new PathFollower(libraries, linked);
  const starts = [
    ...[...libraries].flatMap(([call, library]) => pathsIn(call, library)),
    ...stringsAt(context, UNUSUAL_START),
  ];
  const resolves = traced.filter(({ request }) => request.via === 'resolve');
  return {
    ...findPathStrings(context, follower, starts, startsOf(requests)),
    computedSpecifiers: new Map(
      computed.map(({ start, argument }) => [start, describeComputed(nodeAround(context, argument))]),
    ),
    resolvedUses: new Map(resolves.map(({ request, node }) => [request.start, follower.usesOf(node)])),
    hasBundleRuntime: hasBundleRuntime(context),
  };
}
