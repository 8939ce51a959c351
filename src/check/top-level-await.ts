// Node refuses to require an ES module that has a top-level await anywhere in its imports.
import { type Finding, findingIn, reason } from '../diagnostics/index.js';
import type { Module } from '../graph/module.js';
import { parseScopes } from '../program/packages/trees.js';
import type { PlannedGraph } from './planned-graph.js';

/** Whether the run gives the file a top-level await: its own, or that of the import build of a package. */
function comesToWait(graph: PlannedGraph, module: Module): boolean {
  const { planned } = graph;
  const { path, edges } = module;
  const text = planned.textOf(path);
  const awaits = (source: string): boolean =>
    source.includes('await') && parseScopes(path, source)?.top.owner.awaitAt !== undefined;
  if (awaits(text) && !awaits(module.text)) return true;
  return edges.some((edge) => {
    const isPackage = edge.target !== undefined && !edge.target.file && graph.becomesImport(edge);
    const build = isPackage ? planned.find(edge.request.specifier ?? '', path) : undefined;
    return build !== undefined && planned.program.packages.importGraphs.isAsync(build);
  });
}

/** A file that would wait below a require is kept. */
export function checkTopLevelAwait(graph: PlannedGraph): Finding[] {
  const { graph: before, roles } = graph.planned.program;
  const requirers = new Map<Module, Module>();
  for (const edge of before.modules.flatMap(({ edges }) => edges.filter((one) => graph.isRequire(one))))
    for (const target of edge.target?.file ? [edge.target] : roles.candidatesOf(edge))
      if (graph.isModule(target) && (edge.target || !roles.scripts.has(target)))
        requirers.set(target, edge.from);
  for (const [module, requirer] of requirers)
    for (const target of graph.importsOf(module)) if (!requirers.has(target)) requirers.set(target, requirer);

  return [...requirers].flatMap(([module, requirer]) =>
    graph.converts(module) && comesToWait(graph, module)
      ? findingIn(module.path, {
          ...reason('waitsBelowRequire', { requirer: requirer.name }),
          causedBy: requirer.path,
        })
      : [],
  );
}
