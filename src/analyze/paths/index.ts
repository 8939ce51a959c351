// What a file does with paths, other than to load them by a fixed specifier.
import type { Context } from '../context.js';
import type { ModuleRequest } from '../imports/facts.js';
import type { TracedRequest } from '../imports/requests.js';
import { calleeName, callTaking, type Node } from '../syntax/ast.js';
import { hasBundleRuntime } from './bundles.js';
import type { PathFacts } from './facts.js';
import { findPathStrings } from './path-strings.js';
import { hasNodeAt, nodeAround, textsIn } from './search.js';

const LISTING = /\b(readdir|glob(?!al))/g;
const EXTENSION_TEST = /js(?=['"/$)])/g;

function isResolvedForReading(context: Context, request: ModuleRequest): boolean {
  const reader = request.via === 'resolve' ? callTaking(nodeAround(context, request)) : undefined;
  return reader !== undefined && /^readFile(Sync)?$/.test(calleeName(reader) ?? '');
}

const segmentsOf = (argument: Node): string[] =>
  textsIn(argument)
    .flatMap((text) => text.split('/'))
    .filter((segment) => /^[\w-]+$/.test(segment));

export function analyzePaths(
  context: Context,
  traced: readonly TracedRequest[],
  requests: readonly ModuleRequest[],
): PathFacts {
  const specifiers = new Set(
    requests.filter(({ specifier }) => specifier !== undefined).map(({ argument }) => argument.start),
  );
  const pathStrings = findPathStrings(context, specifiers);
  const hasPaths = pathStrings.length > 0;
  const isName = (node: Node): boolean => node.type === 'Identifier' || specifiers.has(node.start);
  const isText = (node: Node): boolean =>
    /^(StringLiteral|RegExpLiteral|TemplateElement)$/.test(node.type) && !specifiers.has(node.start);
  return {
    pathStrings,
    hasBundleRuntime: hasBundleRuntime(context),
    listsFolders: hasPaths && hasNodeAt(context, LISTING, isName),
    filtersByExtension: hasPaths && hasNodeAt(context, EXTENSION_TEST, isText),
    computedSegments: new Map(
      traced
        .map(({ request }) => request)
        .filter(({ prefix }) => prefix !== undefined)
        .map(({ start, argument }) => [start, segmentsOf(nodeAround(context, argument))]),
    ),
    resolvedForReading: requests
      .filter((request) => isResolvedForReading(context, request))
      .map(({ start }) => start),
  };
}
