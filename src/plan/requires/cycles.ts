// Keeps the cycles in which ES modules would see something else than CommonJS did.
import { components } from '../../base/components.js';
import type { Reason } from '../../diagnostics/index.js';
import { type Edge, quoted } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** Above this size, a cycle is judged as if any member could be the first to load. */
const MAX_SIMULATED = 200;

interface Culprit {
  module: Module;
  cause: Reason;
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
  mixing(): Culprit | undefined {
    const edge = this.list
      .flatMap((module) => this.edgesOf(module))
      .find((one) => this.state.staysRequire(one));
    if (!edge) return undefined;
    const { from } = edge;
    const at = from.edges.includes(edge) ? edge.request.start : 0;
    const message = `${quoted(edge)} must stay a require, and it runs while the cycle that it belongs to is loading.`;
    return { module: from, cause: { code: 'cycle-with-commonjs', at, message } };
  }

  ordering(): Culprit | undefined {
    const { roles } = this.state.program;
    const isEntry = (module: Module): boolean =>
      roles.public.has(module) ||
      roles.scripts.has(module) ||
      roles.computed.has(module) ||
      roles.handedOut.has(module) ||
      module.facts?.exports.references.length === 0 ||
      module.incoming.some(({ from, request }) => !this.members.has(from) || request.timing !== 'eager');
    if (this.list.length > MAX_SIMULATED) {
      for (const module of this.list) {
        const fault =
          this.touchFault(module, this.members) ??
          this.edgesOf(module)
            .map((edge) => this.staleFault(edge, 0))
            .find(Boolean);
        if (fault) return fault;
      }
      return undefined;
    }
    const entries = this.list.filter(isEntry);
    return (entries.length > 0 ? entries : this.list).map((entry) => this.simulate(entry)).find(Boolean);
  }

  /** Loads the cycle from one member, in the order that both loaders share. */
  private simulate(entry: Module): Culprit | undefined {
    const started = new Set([entry]);
    const path = [{ module: entry, edges: this.edgesOf(entry), next: 0 }];
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const edge = frame.edges[frame.next++];
      const unfinished = path.find(({ module }) => module === edge?.target);
      const fault = !edge
        ? this.touchFault(frame.module, new Set(path.map(({ module }) => module)))
        : unfinished && this.staleFault(edge, unfinished.edges[unfinished.next - 1]?.request.end ?? 0);
      if (fault) return fault;
      if (!edge) path.pop();
      else if (edge.target && !started.has(edge.target)) {
        started.add(edge.target);
        path.push({ module: edge.target, edges: this.edgesOf(edge.target), next: 0 });
      }
    }
    return undefined;
  }

  private touchFault(module: Module, unfinished: ReadonlySet<Module | undefined>): Culprit | undefined {
    const edge = this.state.program.loadEffects
      .total(module)
      .touches.find(({ target, request }) => request.via === 'require' && unfinished.has(target));
    if (!edge) return undefined;
    const message = `While ${module.name} loads, it uses ${edge.target?.name}, which may not have finished loading.`;
    return { module: edge.from, cause: { code: 'load-order-cycle', at: edge.request.start, message } };
  }

  /** `reached` is how far the target's body has run. If it replaces its exports after that, the requirer is left with the old object. */
  private staleFault({ from, request, target }: Edge, reached: number): Culprit | undefined {
    const { reads, writes, whole } = request.usage;
    if (
      request.via !== 'require' ||
      (target?.facts?.exports.replacedAt ?? 0) <= reached ||
      (!whole && reads.size + writes.size === 0)
    )
      return undefined;
    const message = `This may require ${target?.name} before that file sets module.exports, and so hold an empty object where an import would not.`;
    return { module: from, cause: { code: 'load-order-cycle', at: request.start, message } };
  }
}

export function keepCycles(state: PlanState): void {
  const { loadEffects } = state.program;
  const targets = (module: Module): Module[] =>
    loadEffects.total(module).requests.flatMap(({ target }) => (target?.file ? target : []));
  for (const members of components(state.modules, targets)) {
    const [first] = members;
    if (
      !first ||
      (members.length === 1 && !targets(first).includes(first)) ||
      !members.some((module) => state.converts(module))
    )
      continue;
    const cycle = new Cycle(state, members);
    const ordering = members.every((module) => state.endsAsModule(module)) ? cycle.ordering() : undefined;
    const fault = ordering ?? cycle.mixing();
    if (!fault) continue;
    // Every member lies on a loop through the one at fault, so none can be converted alone.
    state.keep(fault.module, fault.cause);
    for (const module of members) {
      const at = cycle.edgesOf(module).find(({ from }) => from === module)?.request.start;
      const message = `The file is in a cycle with ${fault.module.name}, which stays CommonJS.`;
      state.keep(module, { code: 'cycle-with-commonjs', at, message, causedBy: fault.module.path });
    }
  }
}
