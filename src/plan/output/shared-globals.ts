// Reads the globals of all files. Decides which undeclared names must stay on the global object.
import { groupBy } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** Names that libraries look for on the global object. */
const LOOKED_FOR =
  /^(window|document|navigator|self|location|fetch|WebSocket|XMLHttpRequest|localStorage|jQuery|\$|_|regeneratorRuntime|[A-Z].*)$/;

export class SharedGlobals {
  private readonly state: PlanState;
  /** By name, the files that use it as an undeclared variable. */
  private users?: Map<string, { module: Module }[]>;
  private keys?: Set<string>;

  constructor(state: PlanState) {
    this.state = state;
  }

  /** A name that the file never reads is of use only to others. */
  of(module: Module): Set<string> {
    const undeclared = [...(module.facts?.strict.undeclared ?? [])];
    return new Set(
      undeclared.flatMap(([name, { read }]) => (!read || this.isShared(name, module) ? name : [])),
    );
  }

  private isShared(name: string, home: Module): boolean {
    const { modules } = this.state;
    this.users ??= groupBy(
      modules.flatMap((module) =>
        [...(module.facts?.names.globals ?? [])].map((global) => ({ module, global })),
      ),
      ({ global }) => global,
    );
    this.keys ??= new Set(modules.flatMap(({ facts }) => [...(facts?.strict.globalKeys ?? [])]));
    const isUsedElsewhere = this.users.get(name)?.some(({ module }) => module !== home) === true;
    return name in globalThis || LOOKED_FOR.test(name) || isUsedElsewhere || this.keys.has(name);
  }
}
