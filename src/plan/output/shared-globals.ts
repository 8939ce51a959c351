// Reads the globals of all files. Decides which undeclared names must stay on the global object.
import { groupBy } from '../../base/collections.js';
import { namePattern } from '../../base/identifiers.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';

/** Names that libraries look for on the global object. */
const LOOKED_FOR =
  /^(window|document|navigator|self|location|fetch|WebSocket|XMLHttpRequest|localStorage|jQuery|\$|_|regeneratorRuntime|[A-Z].*)$/;

export class SharedGlobals {
  private readonly state: PlanState;
  private mentioners?: Map<string, { module: Module }[]>;

  constructor(state: PlanState) {
    this.state = state;
  }

  of(module: Module): Set<string> {
    const undeclared = [...(module.facts?.strict.undeclared ?? [])];
    return new Set(
      undeclared.flatMap(([name, { read }]) => (!read || this.isShared(name, module) ? name : [])),
    );
  }

  private isShared(name: string, home: Module): boolean {
    this.mentioners ??= groupBy(
      this.state.modules.flatMap((module) =>
        [...(module.facts?.names.globals ?? [])].map((global) => ({ module, global })),
      ),
      ({ global }) => global,
    );
    const viaObject = new RegExp(
      `\\b(global|globalThis|window|self|root)(\\.|\\[['"])${namePattern(name)}\\b`,
    );
    const others = this.mentioners.get(name)?.filter(({ module }) => module !== home) ?? [];
    return (
      name in globalThis ||
      LOOKED_FOR.test(name) ||
      others.length > 0 ||
      this.state.modules.some(({ text }) => text.includes(name) && viaObject.test(text))
    );
  }
}
