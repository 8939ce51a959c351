// Loads each cycle of the planned project as Node would, from each member that can be the first, and finds where that throws.
import { reachable } from '../base/collections.js';
import { type Finding, findingIn, type Reason, reason } from '../diagnostics/index.js';
import type { Module } from '../graph/module.js';
import { cyclesOf, type Link, type LoadGraph, loadGraphOf } from '../program/load-graph.js';
import type { PlannedGraph } from './planned-graph.js';

/** Each entry costs a walk of its whole cycle. */
const MAX_ENTRIES = 200;

/** One start of a program, within one cycle. */
class Simulation {
  private readonly graph: PlannedGraph;
  private readonly loadGraph: LoadGraph;
  private readonly members: ReadonlySet<Module>;
  private readonly started = new Set<Module>();
  private readonly unfinished = new Set<Module>();

  constructor(graph: PlannedGraph, members: ReadonlySet<Module>) {
    this.graph = graph;
    this.loadGraph = loadGraphOf(graph.planned.program);
    this.members = members;
  }

  /** Returns the first failure. There is no recursion, since a cycle may be of any length. */
  run(entry: Module): Reason | undefined {
    const stack = [this.evaluate(entry)];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { done, value } = top.next();
      if (done && value) return value;
      if (done) stack.pop();
      else if (this.members.has(value) && !this.started.has(value)) stack.push(this.evaluate(value));
    }
    return undefined;
  }

  /** Yields each module that is loaded on the way. */
  private *evaluate(module: Module): Generator<Module, Reason | undefined> {
    this.started.add(module);
    this.unfinished.add(module);
    yield* this.graph.importsOf(module);
    const unset = this.findUnsetBinding(module);
    if (unset) return unset;
    for (const { target } of linksInBody(this.graph, module)) {
      const blocker = this.findUnfinishedBelow(target);
      if (blocker)
        return reason('loadsUnfinishedModule', {
          loader: module.name,
          target: target.name,
          unfinished: blocker.name,
        });
      yield target;
    }
    this.unfinished.delete(module);
    return undefined;
  }

  /** `class B extends A {}` throws if the file of `A` has not run yet. */
  private findUnsetBinding(module: Module): Reason | undefined {
    const { target } =
      this.loadGraph
        .activityOf(module)
        .touches.find(
          (edge) => edge.target && this.unfinished.has(edge.target) && this.graph.becomesImport(edge),
        ) ?? {};
    return target && reason('usesUnfinishedModule', { user: module.name, used: target.name });
  }

  /** To require an ES module throws if it, or anything that it imports, is still loading. To await it there never ends. */
  private findUnfinishedBelow(target: Module): Module | undefined {
    if (!this.graph.isModule(target)) return undefined;
    const imports = (module: Module): Module[] =>
      this.graph.importsOf(module).filter((one) => this.members.has(one));
    return [...reachable([target], imports)].find((module) => this.unfinished.has(module));
  }
}

/** What the body requires or awaits. */
function linksInBody(graph: PlannedGraph, module: Module): Link[] {
  return loadGraphOf(graph.planned.program)
    .linksOf(module)
    .filter(
      ({ edge }) =>
        !edge || graph.isRequire(edge) || (graph.isAwaited(edge) && edge.request.timing !== 'lazy'),
    );
}

/** A cycle that would not load is kept whole. */
export function checkCycles(graph: PlannedGraph): Finding[] {
  const loadGraph = loadGraphOf(graph.planned.program);
  const mayCycle = loadGraph.possibleMembers();
  const targets = (module: Module): Module[] =>
    [...graph.importsOf(module), ...linksInBody(graph, module).map(({ target }) => target)].filter((one) =>
      mayCycle.has(one),
    );
  return cyclesOf(mayCycle, targets).flatMap((members) => {
    const converted = members.filter((module) => graph.converts(module));
    if (converted.length === 0) return [];
    const inside = new Set(members);
    for (const entry of loadGraph.entriesOf(members).slice(0, MAX_ENTRIES)) {
      const failure = new Simulation(graph, inside).run(entry);
      if (failure) return converted.map(({ path }) => findingIn(path, failure));
    }
    return [];
  });
}
