// Reads the bridges, the code around them and the readers of each file. Decides which bridges give way to a set-up
// module, to `await import()`, to reading JSON as text or to `import.meta.resolve`, and under `--pure` to an early import.
import type { DiagnosticCode, Finding } from '../../../diagnostics/index.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { PackageInterop } from '../../packages/interop.js';
import type { PlanState } from '../../state.js';
import { bridgeOutOfOrder } from '../hoisting.js';
import { mustStayRequire } from '../hooks.js';
import { awaitBelowMocks, awaitLift } from './awaits.js';
import { edgesAtLoad, lacksAttributes, loadedBy, targetsOf } from './context.js';
import { closesRiskyCycle, earlyImport } from './early-imports.js';
import { isTestBody } from './function-waits.js';
import { JsonFiles } from './json.js';
import type { Lift, SetUp } from './lift.js';
import { resolveLift } from './resolve.js';
import { findSetUp } from './set-up.js';
import { topLevelWaitIsUnnoticed, topLevelWaitWorks } from './top-level-waits.js';

/** The bridges that are about when a module loads, and not about whether an import can load it. */
const ABOUT_TIMING = new Set<DiagnosticCode>([
  'require-order',
  'lazy-require',
  'optional-require',
  'computed-require',
]);

/** One way to be rid of a file's bridges. */
interface Attempt {
  lifts: Map<Edge, Lift>;
  setUp?: SetUp;
  /** It may change behaviour, and says so. */
  isPure: boolean;
}

type Rung = (edge: Edge) => Lift | undefined;

/** One file, which tries its ways in turn, best first, until one goes together with the forms of all other files. */
class Climb {
  private readonly state: PlanState;
  private readonly interop: PackageInterop;
  private readonly json: JsonFiles;
  private readonly module: Module;
  /** The calls that need `createRequire`. One that an earlier run has left may have no finding. */
  private readonly bridges: ReadonlyMap<Edge, Finding | undefined>;
  private readonly untried: Iterator<Attempt | undefined, void>;
  private current?: Attempt;

  constructor(
    state: PlanState,
    interop: PackageInterop,
    json: JsonFiles,
    module: Module,
    edges: readonly Edge[],
  ) {
    this.state = state;
    this.interop = interop;
    this.json = json;
    this.module = module;
    this.bridges = new Map(edges.map((edge) => [edge, state.bridges.get(edge)]));
    this.untried = this.attempts();
  }

  /** Puts the next way into the state, or with none left the bridges. */
  advance(): void {
    this.apply(undefined);
    for (let next = this.untried.next(); !next.done; next = this.untried.next()) {
      this.apply(next.value);
      if (next.value && this.hoistsBelowSetUp() && !this.closesCycle()) return;
      this.apply(undefined);
    }
  }

  holds(): boolean {
    const { state, module, current } = this;
    if (!current) return true;
    const lifts = [...current.lifts];
    const atTop = lifts.flatMap(([edge, lift]) => (lift.kind === 'await' && !lift.site.within ? edge : []));
    const waitsWell =
      atTop.length === 0 ||
      (topLevelWaitWorks(state, module) && (current.isPure || topLevelWaitIsUnnoticed(state, module, atTop)));
    return waitsWell && !this.closesCycle() && lifts.every(([edge, lift]) => this.importWorks(edge, lift));
  }

  private *attempts(): Generator<Attempt | undefined, void> {
    const { state } = this;
    const unnoticed: Rung = (edge) => awaitBelowMocks(state, edge) ?? awaitLift(state, edge, false);
    const noticed: Rung = (edge) => awaitLift(state, edge, true);
    const inFunction: Rung = (edge) =>
      [noticed(edge)].find((lift) => lift?.kind === 'await' && lift.site.within);
    const early: Rung = (edge) => earlyImport(state, edge);
    const ways = state.isPure(this.module)
      ? [[unnoticed], [noticed, early], [inFunction, early]]
      : [[unnoticed]];
    const ordered = [...this.bridges].flatMap(([edge, finding]) =>
      finding?.code === 'require-order' && this.isLiftable(edge) ? edge : [],
    );
    const setUp = ordered.length > 0 ? findSetUp(state, this.module, ordered) : undefined;
    const belowSetUp: Rung = (edge) =>
      ordered.includes(edge) && !lacksAttributes(state, edge) ? { kind: 'import' } : undefined;
    const readJson: Rung = (edge) => this.json.readInPlace(edge);
    for (const [index, rungs] of ways.entries()) {
      if (setUp) yield this.attempt([belowSetUp, readJson, ...rungs], index > 0, setUp);
      yield this.attempt([readJson, ...rungs], index > 0);
    }
  }

  private isLiftable(edge: Edge): boolean {
    const code = this.bridges.get(edge)?.code;
    return code !== undefined && ABOUT_TIMING.has(code) && !mustStayRequire(this.state, edge);
  }

  private liftOf(edge: Edge, rungs: readonly Rung[]): Lift | undefined {
    if (edge.request.via === 'resolve') return resolveLift(this.state, edge);
    for (const rung of this.isLiftable(edge) ? rungs : []) {
      const lift = rung(edge);
      if (lift) return lift;
    }
    return undefined;
  }

  /**
   * A file that needs `createRequire` anyway gains nothing, and would read worse with both. But where a require cannot
   * find an ES module, each one that goes frees the files below it.
   */
  private attempt(rungs: readonly Rung[], isPure: boolean, setUp?: SetUp): Attempt | undefined {
    const { state, module } = this;
    const freesTargets = state.limitOn(module, 'require-of-modules') !== undefined && !setUp;
    const mayStay = (edge: Edge): boolean => freesTargets && targetsOf(state, edge).length === 0;
    if (!freesTargets && module.facts?.requireApi.some(({ member }) => member !== 'mainModule'))
      return undefined;
    const lifts = new Map<Edge, Lift>();
    for (const edge of this.bridges.keys()) {
      const lift = this.liftOf(edge, rungs);
      if (lift) lifts.set(edge, lift);
      else if (!mayStay(edge)) return undefined;
    }
    return { lifts, setUp, isPure };
  }

  private apply(attempt: Attempt | undefined): void {
    const { state, module } = this;
    for (const [edge, finding] of this.bridges) {
      const lift = attempt?.lifts.get(edge);
      state.lifts.delete(edge);
      if (lift) state.lifts.set(edge, lift);
      if (lift) state.bridges.delete(edge);
      else if (finding) state.bridges.set(edge, finding);
    }
    state.setUps.delete(module);
    if (attempt?.setUp) state.setUps.set(module, attempt.setUp);
    this.current = attempt;
  }

  /** With the set-up out of the way, the requires must still be able to jump over the rest. */
  private hoistsBelowSetUp(): boolean {
    const { state, module, current } = this;
    if (!current?.setUp) return true;
    const inPlace = [...this.bridges].filter(([edge]) => current.lifts.get(edge)?.kind !== 'import');
    for (const [edge, finding] of inPlace) if (finding) state.bridges.set(edge, finding);
    bridgeOutOfOrder(state, module);
    const refused = module.edges.filter((edge) => state.bridges.delete(edge));
    return refused.length === inPlace.length;
  }

  private closesCycle(): boolean {
    return [...(this.current?.lifts ?? [])].some(
      ([edge, { kind }]) =>
        kind === 'import' && edge.request.timing !== 'eager' && closesRiskyCycle(this.state, edge),
    );
  }

  private importWorks(edge: Edge, lift: Lift): boolean {
    const { state, interop } = this;
    if (lift.kind === 'resolve' || lift.kind === 'read-json') return true;
    if (edge.target && !edge.target.file) {
      // Whether the import would load a second copy of the package depends on who else still requires it.
      interop.dualPackageHazard.forget();
      return !('code' in interop.access(edge));
    }
    if (lift.kind === 'import') return true;
    return !lift.site.within || isTestBody(state, lift.site.within) || !mayRace(state, edge);
  }
}

/** Node refuses to require a module that an `import()` is still loading. */
function mayRace(state: PlanState, edge: Edge): boolean {
  const loaded = loadedBy(
    state,
    edgesAtLoad(state, edge.from).filter(({ request }) => request.timing === 'eager'),
  );
  const isRequiredLate = (module: Module): boolean =>
    module.incoming.some((other) => other.request.timing === 'lazy' && state.staysRequire(other));
  return [...loadedBy(state, [edge])].some(
    (module) => !loaded.has(module) && state.endsAsModule(module) && isRequiredLate(module),
  );
}

/** The requires and resolves that need `createRequire`, in a file where this run may change them. */
function bridgedEdges(state: PlanState, module: Module): Edge[] {
  if (!module.facts?.bridge) return module.edges.filter((edge) => state.bridges.has(edge));
  const isReopened =
    module.file?.selected === true &&
    state.active.has('require-to-import') &&
    state.active.has('package-type');
  const needsBridge = (edge: Edge): boolean => edge.request.via === 'resolve' || state.staysRequire(edge);
  return isReopened && state.endsAsModule(module) ? module.edges.filter(needsBridge) : [];
}

export function liftRequires(state: PlanState, interop: PackageInterop): void {
  const json = new JsonFiles(state);
  json.avoidAttributes();
  const climbs = state.modules
    .map((module) => [module, bridgedEdges(state, module)] as const)
    .filter(([module, edges]) => edges.length > 0 && !state.tools.bundlerOf(module))
    // A new import may rule out others, which would close a cycle with it. So those go first that need the fewest.
    .sort(([, a], [, b]) => a.length - b.length)
    .map(([module, edges]) => new Climb(state, interop, json, module, edges));
  for (const climb of climbs) climb.advance();

  // Each file began by trusting the others. One that steps back may require a file that had begun to wait.
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const climb of climbs) {
      for (; !climb.holds(); isSettled = false) climb.advance();
    }
  }
}
