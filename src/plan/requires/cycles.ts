// Keeps the cycles in which ES modules would see something else than CommonJS did.
// Reads the load effects, the roles of files and the bridges. Decides which files are kept.
import { importsValue } from '../../analyze/facts.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { type Link, loadGraphOf } from '../../program/load-graph.js';
import type { PlanState } from '../state.js';
import { reachSiblings, siblingsOf } from './cycles-siblings.js';

/** Above this size, a cycle is judged as if any member could be the first to load. */
const MAX_SIMULATED = 200;

/** The member that cannot be converted, and why. */
interface Culprit {
  module: Module;
  reason: Reason;
}

class Cycle {
  private readonly state: PlanState;
  private readonly members: ReadonlySet<Module | undefined>;
  private readonly list: readonly Module[];

  constructor(state: PlanState, members: readonly Module[]) {
    this.state = state;
    this.list = members;
    this.members = new Set(members);
  }

  linksOf(module: Module): Link[] {
    return loadGraphOf(this.state.program)
      .linksOf(module)
      .filter(({ target }) => this.members.has(target));
  }

  private edgesOf(module: Module): Edge[] {
    return this.linksOf(module).flatMap(({ edge }) => (edge?.target ? edge : []));
  }

  /** Node refuses a loop that passes through both loaders. */
  findMixedLoaders(): Culprit | undefined {
    for (const module of this.list) {
      const link = this.linksOf(module).find(({ edge }) => !edge || this.state.staysRequire(edge));
      if (!link) continue;
      const { edge, target, at } = link;
      const why = edge
        ? reason('requireStaysInCycle', { specifier: edge.request.specifier })
        : reason('packageLoadsCycle', { target: target.name });
      return { module: edge?.from ?? module, reason: { ...why, at } };
    }
    return undefined;
  }

  findOrderDependence(): Culprit | undefined {
    if (this.list.length > MAX_SIMULATED) return this.judgeAnyOrder();
    return loadGraphOf(this.state.program)
      .entriesOf(this.list)
      .map((entry) => this.simulate(entry))
      .find(Boolean);
  }

  private judgeAnyOrder(): Culprit | undefined {
    for (const module of this.list) {
      const culprit =
        this.findEarlyUse(module, this.members) ??
        this.edgesOf(module)
          .map((edge) => findStaleExports(edge, 0))
          .find(Boolean);
      if (culprit) return culprit;
    }
    return undefined;
  }

  /** Loads the cycle from one member, in the order that both loaders share. */
  private simulate(entry: Module): Culprit | undefined {
    const started = new Set([entry]);
    const path = [{ module: entry, edges: this.edgesOf(entry), next: 0 }];
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const edge = frame.edges[frame.next++];
      const unfinished = path.find(({ module }) => module === edge?.target);
      const culprit = edge
        ? unfinished && findStaleExports(edge, unfinished.edges[unfinished.next - 1]?.request.end ?? 0)
        : this.findEarlyUse(frame.module, new Set(path.map(({ module }) => module)));
      if (culprit) return culprit;
      if (!edge) path.pop();
      else if (edge.target && !started.has(edge.target)) {
        started.add(edge.target);
        path.push({ module: edge.target, edges: this.edgesOf(edge.target), next: 0 });
      }
    }
    return undefined;
  }

  /** A compiled import of an unfinished module gave `undefined`. A real one throws, unless it is of a declared function. */
  private readsCompiledVariable({ from, request, target }: Edge): boolean {
    if (!from.compilesImports || !this.state.converts(from) || this.state.tools.compilesImports(from))
      return false;
    const isFunction = (key: string): boolean =>
      target?.facts?.summariesByName
        .get(key === 'default' ? 'exports' : key)
        ?.some(({ hoisted }) => hoisted) ?? false;
    return (request.import?.names ?? []).some((name) => importsValue(name) && !isFunction(name.key));
  }

  /**
   * An unfinished ES module has run none of its body, where a CommonJS one has run up to its require.
   *   a.js: exports.size = 1; require('./b');      b.js: const { size } = require('./a');
   */
  private findEarlyUse(module: Module, unfinished: ReadonlySet<Module | undefined>): Culprit | undefined {
    const edge = loadGraphOf(this.state.program)
      .activityOf(module)
      .touches.find(
        (one) =>
          unfinished.has(one.target) && (one.request.via === 'require' || this.readsCompiledVariable(one)),
      );
    if (!edge?.target) return undefined;
    const details = { user: module.name, used: edge.target.name };
    return {
      module: edge.from,
      reason: { ...reason('usesUnfinishedModule', details), at: edge.request.start },
    };
  }
}

/**
 * `reached` is how far the target's body has run. If it replaces its exports after that, the requirer is left with the old object.
 *   a.js: require('./b'); module.exports = run;      b.js: const a = require('./a');   // {} for ever
 */
function findStaleExports({ from, request, target }: Edge, reached: number): Culprit | undefined {
  const { reads, writes, whole } = request.usage;
  const isUsed = whole || reads.size + writes.size > 0;
  const isReplacedLater = (target?.facts?.exports.replacedAt ?? 0) > reached;
  if (!target || request.via !== 'require' || !isUsed || !isReplacedLater) return undefined;
  return {
    module: from,
    reason: { ...reason('holdsStaleExports', { target: target.name }), at: request.start },
  };
}

function keepCycle(state: PlanState, members: readonly Module[]): void {
  const cycle = new Cycle(state, members);
  const isAllModules = members.every((module) => state.endsAsModule(module));
  const orderDependence = isAllModules ? cycle.findOrderDependence() : undefined;
  if (orderDependence && reachSiblings(state, members)) return;
  const culprit = orderDependence ?? cycle.findMixedLoaders();
  if (!culprit) return;
  // Every member lies on a loop through the culprit, so none can be converted alone.
  state.keep(culprit.module, culprit.reason);
  for (const module of members) {
    const at = cycle.linksOf(module).find(({ edge }) => edge?.from === module)?.at;
    state.keep(module, {
      ...reason('inCycleWithKeptFile', { kept: culprit.module.name }),
      at,
      causedBy: culprit.module.path,
    });
  }
}

export function keepCycles(state: PlanState): void {
  siblingsOf(state).clear();
  for (const members of loadGraphOf(state.program).cycles())
    if (members.some((module) => state.converts(module))) keepCycle(state, members);
}
