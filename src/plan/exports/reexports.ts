// Reads the requires of each converted module. Decides which of them can become `export … from`.
import { components } from '../../base/components.js';
import type { Edge, Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

export class Reexports {
  /** The converted modules, each before its users. */
  readonly order: readonly Module[];
  private readonly state: PlanState;
  private readonly inCycles: ReadonlySet<Module>;
  /** Each module's place in that order. Members of a cycle share one. */
  private readonly ranks = new Map<Module | undefined, number>();

  constructor(state: PlanState) {
    this.state = state;
    const next = (module: Module): Module[] =>
      [
        ...module.edges.flatMap(({ target, request }) =>
          target && request.timing === 'eager' ? target : [],
        ),
        ...state.tools.standInsOf(module),
      ].filter((one) => state.converts(one));
    const groups = components(state.converting(), next);
    groups.forEach((members, rank) => members.forEach((module) => this.ranks.set(module, rank)));
    this.order = groups.flat();
    this.inCycles = new Set(groups.filter((members) => members.length > 1).flat());
  }

  isInCycle(module: Module): boolean {
    return this.inCycles.has(module);
  }

  allows(edge: Edge): boolean {
    const { state } = this;
    const { from, target } = edge;
    const closesCycle = this.ranks.get(target) === this.ranks.get(from);
    return (
      state.converts(target) &&
      !state.staysRequire(edge) &&
      state.lifts.get(edge)?.kind !== 'await' &&
      !closesCycle &&
      !this.isOvertaken(edge) &&
      !state.tools.defers(edge)
    );
  }

  /** The edge of `module.exports = require('./other')`, if that is all that the module does with its exports. */
  forwardOf(module: Module): Edge | undefined {
    const { single, references = [] } = module.facts?.exports ?? {};
    const request = single?.holder ? undefined : single?.value.request;
    if (!request || request.require?.member || !references.every(({ assigned }) => assigned))
      return undefined;
    const edge = module.edgeOf(request);
    return edge && mentionsExports(edge.target) && this.allows(edge) ? edge : undefined;
  }

  /** The edges of `module.exports = { ...require('./a'), ...require('./b') }`. */
  spreadsOf(module: Module): Edge[] {
    return (module.facts?.exports.named?.entries ?? []).flatMap(({ keys, value }) =>
      keys.length === 0 && value.request ? (module.edgeOf(value.request) ?? []) : [],
    );
  }

  /**
   * A re-export stays where it stands, so no require that moves to the top may come after it:
   *
   *     exports.a = require('./a');  const b = require('./b');   // b would load first
   */
  private isOvertaken({ from, request }: Edge): boolean {
    const exported = from.facts?.exports.named?.entries.map(({ value }) => value.request) ?? [];
    return from.edges.some(
      (other) =>
        other.request.start > request.start &&
        other.request.timing === 'eager' &&
        other.target &&
        this.state.isOpen(other) &&
        !exported.includes(other.request),
    );
  }
}

const mentionsExports = (module: Module | undefined): boolean =>
  Boolean(module?.facts?.exports.references.length);
