// Keeps the cycles in which ES modules would see something else than CommonJS did.
// Reads the load effects, the roles of files and the bridges. Decides which files are kept.
import { components } from '../../base/components.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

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

  edgesOf(module: Module): Edge[] {
    return this.state.program.loadEffects
      .total(module)
      .requests.filter(({ target }) => this.members.has(target));
  }

  /** Node refuses a loop that passes through both loaders. */
  findMixedLoaders(): Culprit | undefined {
    const edge = this.list
      .flatMap((module) => this.edgesOf(module))
      .find((one) => this.state.staysRequire(one));
    if (!edge) return undefined;
    const { specifier, start } = edge.request;
    return { module: edge.from, reason: { ...reason('requireStaysInCycle', { specifier }), at: start } };
  }

  findOrderDependence(): Culprit | undefined {
    if (this.list.length > MAX_SIMULATED) return this.judgeAnyOrder();
    const entries = this.list.filter((module) => this.mayLoadFirst(module));
    return (entries.length > 0 ? entries : this.list).map((entry) => this.simulate(entry)).find(Boolean);
  }

  private mayLoadFirst(module: Module): boolean {
    const { roles } = this.state.program;
    return (
      roles.public.has(module) ||
      roles.scripts.has(module) ||
      roles.computed.has(module) ||
      roles.handedOut.has(module) ||
      module.facts?.exports.references.length === 0 ||
      module.incoming.some(({ from, request }) => !this.members.has(from) || request.timing !== 'eager')
    );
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

  /**
   * An unfinished ES module has run none of its body, where a CommonJS one has run up to its require.
   *   a.js: exports.size = 1; require('./b');      b.js: const { size } = require('./a');
   */
  private findEarlyUse(module: Module, unfinished: ReadonlySet<Module | undefined>): Culprit | undefined {
    const edge = this.state.program.loadEffects
      .total(module)
      .touches.find(({ target, request }) => request.via === 'require' && unfinished.has(target));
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
  const culprit = (isAllModules ? cycle.findOrderDependence() : undefined) ?? cycle.findMixedLoaders();
  if (!culprit) return;
  // Every member lies on a loop through the culprit, so none can be converted alone.
  state.keep(culprit.module, culprit.reason);
  for (const module of members) {
    const at = cycle.edgesOf(module).find(({ from }) => from === module)?.request.start;
    state.keep(module, {
      ...reason('inCycleWithKeptFile', { kept: culprit.module.name }),
      at,
      causedBy: culprit.module.path,
    });
  }
}

export function keepCycles(state: PlanState): void {
  const { loadEffects } = state.program;
  const targets = (module: Module): Module[] =>
    loadEffects.total(module).requests.flatMap(({ target }) => (target?.file ? target : []));
  for (const members of components(state.modules, targets)) {
    const isCycle = members.length > 1 || members.some((module) => targets(module).includes(module));
    if (isCycle && members.some((module) => state.converts(module))) keepCycle(state, members);
  }
}
