// Keeps the cycles in which ES modules would see something else than CommonJS did.
import { components } from '../base/components.js';
import type { Edge } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import { type Cause, type Decisions, quoted } from './decisions.js';

/** Above this size, a cycle is judged as if any member could be the first to load. */
const MAX_SIMULATED = 200;

interface Fault {
  module: Module;
  cause: Cause;
}

class Cycle {
  private readonly decisions: Decisions;
  private readonly members: ReadonlySet<Module | undefined>;
  private readonly list: readonly Module[];

  constructor(decisions: Decisions, members: readonly Module[]) {
    this.decisions = decisions;
    this.list = members;
    this.members = new Set(members);
  }

  edgesOf(module: Module): Edge[] {
    return this.decisions.known.activities.total(module).loads.filter(({ target }) => this.members.has(target));
  }

  /** Node refuses a loop that passes through both loaders. */
  mixing(): Fault | undefined {
    const edge = this.list.flatMap((module) => this.edgesOf(module)).find((one) => this.decisions.staysRequire(one));
    if (!edge) return undefined;
    const { from } = edge;
    const at = from.edges.includes(edge) ? edge.load.start : 0;
    const message = `${quoted(edge)} must stay a require, and it runs while the cycle that it belongs to is loading.`;
    return { module: from, cause: { code: 'cycle-with-commonjs', at, message } };
  }

  ordering(): Fault | undefined {
    const { roles } = this.decisions.known;
    const isEntry = (module: Module): boolean =>
      roles.public.has(module) ||
      roles.scripts.has(module) ||
      roles.computed.has(module) ||
      roles.handedOut.has(module) ||
      module.facts?.exports.references.length === 0 ||
      module.incoming.some(({ from, load }) => !this.members.has(from) || load.timing !== 'eager');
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
  private simulate(entry: Module): Fault | undefined {
    const started = new Set([entry]);
    const path = [{ module: entry, edges: this.edgesOf(entry), next: 0 }];
    for (let frame = path.at(-1); frame; frame = path.at(-1)) {
      const edge = frame.edges[frame.next++];
      const unfinished = path.find(({ module }) => module === edge?.target);
      const fault = !edge
        ? this.touchFault(frame.module, new Set(path.map(({ module }) => module)))
        : unfinished && this.staleFault(edge, unfinished.edges[unfinished.next - 1]?.load.end ?? 0);
      if (fault) return fault;
      if (!edge) path.pop();
      else if (edge.target && !started.has(edge.target)) {
        started.add(edge.target);
        path.push({ module: edge.target, edges: this.edgesOf(edge.target), next: 0 });
      }
    }
    return undefined;
  }

  private touchFault(module: Module, unfinished: ReadonlySet<Module | undefined>): Fault | undefined {
    const edge = this.decisions.known.activities
      .total(module)
      .touches.find(({ target, load }) => load.via === 'require' && unfinished.has(target));
    if (!edge) return undefined;
    const message = `While ${module.name} loads, it uses ${edge.target?.name}, which may not have finished loading.`;
    return { module: edge.from, cause: { code: 'load-order-cycle', at: edge.load.start, message } };
  }

  /** `reached` is how far the target's body has run. If it replaces its exports after that, the requirer is left with the old object. */
  private staleFault({ from, load, target }: Edge, reached: number): Fault | undefined {
    const { reads, writes, whole } = load.usage;
    if (load.via !== 'require' || (target?.facts?.exports.replacedAt ?? 0) <= reached || (!whole && reads.size + writes.size === 0))
      return undefined;
    const message = `This may require ${target?.name} before that file sets module.exports, and so hold an empty object where an import would not.`;
    return { module: from, cause: { code: 'load-order-cycle', at: load.start, message } };
  }
}

export function keepCycles(decisions: Decisions): void {
  const { activities } = decisions.known;
  const targets = (module: Module): Module[] => activities.total(module).loads.flatMap(({ target }) => (target?.file ? target : []));
  for (const members of components(decisions.modules, targets)) {
    const [first] = members;
    if (!first || (members.length === 1 && !targets(first).includes(first)) || !members.some((module) => decisions.converts(module)))
      continue;
    const cycle = new Cycle(decisions, members);
    const ordering = members.every((module) => decisions.endsAsModule(module)) ? cycle.ordering() : undefined;
    const fault = ordering ?? cycle.mixing();
    if (!fault) continue;
    // Every member lies on a loop through the one at fault, so none can be converted alone.
    decisions.keep(fault.module, fault.cause);
    for (const module of members) {
      const at = cycle.edgesOf(module).find(({ from }) => from === module)?.load.start;
      const message = `The file is in a cycle with ${fault.module.name}, which stays CommonJS.`;
      decisions.keep(module, { code: 'cycle-with-commonjs', at, message, through: fault.module });
    }
  }
}
