// Tells the files that only a bundler reads from those that Node runs too.
import { reachable } from '../base/collections.js';
import type { Module } from '../graph/module.js';
import type { ProgramAnalysis } from '../program/index.js';
import type { Toolbox } from '../tools/toolbox.js';

export function findOnlyBundled({ graph, roles }: ProgramAnalysis, tools: Toolbox): Set<Module> {
  const bundled = new Set(graph.modules.filter((module) => tools.bundlerOf(module)));
  if (bundled.size === 0) return bundled;
  // A test of such sources is written like them, and its runner compiles both.
  const isWrittenForBundler = ({ facts, format, compilesImports }: Module): boolean =>
    format === 'commonjs' &&
    !compilesImports &&
    facts?.esSyntax === true &&
    facts.exports.references.length === 0;
  if ([...bundled].some(isWrittenForBundler))
    for (const module of graph.modules)
      if (isWrittenForBundler(module) && tools.compilesImports(module)) bundled.add(module);
  const startsOutsideBundle = (module: Module): boolean =>
    !bundled.has(module) ||
    roles.public.has(module) ||
    tools.loadersOf(module).some(({ tool }) => tool !== tools.bundlerOf(module)?.tool);
  const loadedBy = (module: Module): Module[] =>
    module.edges.flatMap((edge) =>
      edge.request.via === 'type'
        ? []
        : [edge.target?.file ? edge.target : [], roles.candidatesOf(edge)].flat(),
    );
  const runInNode = reachable(graph.modules.filter(startsOutsideBundle), loadedBy);
  return new Set([...bundled].filter((module) => !runInNode.has(module)));
}
