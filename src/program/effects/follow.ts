// Follows one step of a module's body into the functions that it calls, across files, and collects what they do.
import type { FunctionSummary, MutationTarget, Step, UseStep } from '../../analyze/facts.js';
import { type Edge, isJson, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { isInvocation } from './built-ins.js';
import { type Callee, edgeUsedBy, findCallees, forwardedPackages, passesToHelper } from './callees.js';
import { directEffects, subjectOf } from './direct-effects.js';
import { type Activity, read, RISK, write } from './effects.js';
import { emittedEvent } from './listeners.js';
import type { PackageCalls } from './package-calls.js';

/** What is worked out once for a module, however many steps ask. */
export interface ModuleSummaries {
  readonly packageCalls: PackageCalls;
  listenersOf(event: string): readonly Callee[];
  /** The modules of the project whose classes the body makes instances of. */
  instantiatedBy(module: Module): Module[];
}

/** The circumstances in which a function runs. */
interface Frame {
  module: Module;
  /** `this` is a new object, so changing it changes no module. */
  fresh: boolean;
  /** It is reached only under a condition in another file. */
  conditional: boolean;
}

/** Whether the function does more than compute a value. */
const acts = ({ steps }: FunctionSummary): boolean =>
  steps.some(
    (step) => step.kind === 'load' || (step.kind === 'use' && (step.discarded || step.action === 'write')),
  );

const setsEnvironment = ({ steps }: FunctionSummary): boolean =>
  steps.some(
    (step) =>
      step.kind === 'use' && step.origin === 'process' && step.path[0] === 'env' && step.action === 'write',
  );

export class Follower {
  readonly activity: Activity = { effects: [], requests: [], touches: [], keptCalls: [] };
  private readonly summaries: ModuleSummaries;
  private readonly home: Module;
  private readonly firstSteps: readonly Step[];
  private readonly entered = new Map<FunctionSummary, Frame>();
  /** Callbacks that a package may run at once, though it is not seen to. */
  private readonly handedToPackages: [FunctionSummary, Frame][] = [];
  private pending: [FunctionSummary, Frame][] = [];

  constructor(summaries: ModuleSummaries, home: Module, firstSteps: readonly Step[]) {
    this.summaries = summaries;
    this.home = home;
    this.firstSteps = firstSteps;
  }

  run(): Activity {
    for (const step of this.firstSteps)
      this.take({ module: this.home, fresh: false, conditional: false }, step);
    this.takeMethodsByName([]);
    return this.activity;
  }

  /** Goes on into the callbacks that a package may run at once, and the methods that the body calls on anything. */
  widen(): Activity {
    for (const [summary, frame] of this.handedToPackages) this.enter(summary, frame);
    this.takeMethodsByName(this.home.facts?.body.methods ?? []);
    return this.activity;
  }

  /**
   * Enters every function that has the name of a method which is called, in every file of the project that is used.
   *   function build(shape) { return shape.draw(); }   build(new Circle());   →   any `draw` of the file of Circle
   */
  private takeMethodsByName(known: readonly string[]): void {
    do {
      this.takePending();
      const names = new Set([...known, ...[...this.entered.keys()].flatMap(({ methods = [] }) => methods)]);
      for (const module of names.size > 0 && this.home.file ? this.modulesInUse() : [])
        for (const summary of [...names].flatMap((name) => module.facts?.summariesByName.get(name) ?? []))
          this.enter(summary, { module, fresh: true, conditional: true });
    } while (this.pending.length > 0);
  }

  private modulesInUse(): Set<Module> {
    const used = new Set([this.home, ...[...this.entered.values()].map(({ module }) => module)]);
    return new Set([...used, ...[...used].flatMap((module) => this.summaries.instantiatedBy(module))]);
  }

  private takePending(): void {
    for (const [{ steps }, frame] of this.pending) for (const step of steps) this.take(frame, step);
    this.pending = [];
  }

  private enter(summary: FunctionSummary, frame: Frame): void {
    if (this.entered.has(summary)) return;
    this.entered.set(summary, frame);
    this.pending.push([summary, frame]);
  }

  /**
   * Ignore a dependency's conditional output and exits. They are nearly always error paths:
   *   if (!supported) { console.error('…'); process.exit(1); }
   */
  private isErrorPath(module: Module, step: Step): boolean {
    return !module.file && (step.conditional || !this.firstSteps.includes(step));
  }

  private take(outer: Frame, step: Step): void {
    const { module } = outer;
    const frame = { ...outer, conditional: module !== this.home && (outer.conditional || step.conditional) };
    this.takeDirectEffects(frame, step);
    switch (step.kind) {
      case 'load':
        return this.takeRequest(module.edgeOf(step.request));
      case 'throw':
        return this.takeThrow(module, step);
      case 'invoke':
        return this.enter(step.summary, frame);
      case 'invoke-named':
        return this.takeMethodCall(frame, step.name);
      case 'mutate':
        return this.takeMutation(frame, step.target, step.key);
      case 'use':
        return this.takeUse(frame, step);
      default:
    }
  }

  private takeThrow(module: Module, step: Step & { kind: 'throw' }): void {
    const { effects } = this.activity;
    if (step.atLoad) effects.push(this.isErrorPath(module, step) ? RISK : write('exit'));
    else if (module === this.home && module.file) effects.push(RISK);
  }

  private takeDirectEffects({ module, conditional }: Frame, step: Step): void {
    const isErrorPath = this.isErrorPath(module, step);
    for (const effect of directEffects(module, step)) {
      const isIgnored =
        effect.scope === 'queue'
          ? isErrorPath || conditional
          : isErrorPath && /^(output|exit|listeners)$/.test(effect.scope);
      if (!isIgnored) this.activity.effects.push(effect);
    }
  }

  /** `thing.start()` may run any `start` of this file, or of a class that the file makes an instance of. */
  private takeMethodCall({ module, fresh, conditional }: Frame, name: string): void {
    const owners = module === this.home ? [module, ...this.summaries.instantiatedBy(module)] : [module];
    for (const owner of owners)
      for (const summary of owner.facts?.summariesByName.get(name) ?? [])
        this.enter(summary, { module: owner, fresh: fresh || owner !== module, conditional });
  }

  /** What a module does to itself while it loads, nobody else can have seen. */
  private takeMutation({ module, fresh }: Frame, target: MutationTarget, key: string | undefined): void {
    if (module === this.home) return;
    const { effects } = this.activity;
    if (!(fresh && target === 'this')) effects.push(write(`state:${module.path}`));
    if (!fresh && target !== 'variable') effects.push(write(`members:${module.path}`, key));
  }

  private takeRequest(edge: Edge | undefined): void {
    // An import declaration is no step of the body, unless it is compiled to a require.
    if (!edge || (edge.request.via === 'import' && !(edge.from.compilesImports && isStaticImport(edge))))
      return;
    const { effects, requests, touches } = this.activity;
    const { require: site, inTry } = edge.request;
    requests.push(edge);
    if (site && !site.bare && !site.declarator?.declaration.topLevel) touches.push(edge);
    if (isJson(edge)) effects.push({ whenMoved: true, ...read('fs') });
    if (edge.resolution.kind === 'missing' && !inTry) effects.push(RISK);
  }

  private takeUse(frame: Frame, step: UseStep): void {
    const event = frame.module.file && emittedEvent(step);
    for (const { module, summary } of event === undefined ? [] : this.summaries.listenersOf(event))
      this.enter(summary, { module, fresh: false, conditional: true });
    const edge = edgeUsedBy(frame.module, step);
    if (!edge || edge.resolution.kind === 'core') return;
    this.activity.touches.push(edge);
    if (edge.target?.file) this.takeProjectUse(frame, step, edge.target);
    else if (isInvocation(step) && !isJson(edge) && edge.from.file) this.takePackageCall(frame, step, edge);
  }

  private takePackageCall(frame: Frame, step: UseStep, edge: Edge): void {
    const { callbacks = [], discarded, resultOf, path } = step;
    // `program.option('--debug', () => (process.env.DEBUG = '1')).parse();` is set-up, whenever the package may call it.
    for (const summary of callbacks.filter(setsEnvironment)) if (path.length > 0) this.enter(summary, frame);
    if (resultOf) return;
    this.summaries.packageCalls.add(this.activity, edge, step);
    if (edge.target && callbacks.some(acts)) this.runCallbacks(frame, step, findCallees(edge.target, path));
    if (discarded) for (const summary of callbacks) this.handedToPackages.push([summary, frame]);
  }

  private runCallbacks(frame: Frame, { callbacks = [] }: UseStep, callees: readonly Callee[]): void {
    if (callees.some(({ summary }) => summary.callsArgument))
      for (const summary of callbacks) this.enter(summary, { ...frame, fresh: false });
  }

  private takeProjectUse(frame: Frame, step: UseStep, target: Module): void {
    const { path, action, resultOf, discarded } = step;
    const callees = isInvocation(step)
      ? findCallees(target, path)
      : path.flatMap((key) => findCallees(target, [key])).filter(({ summary }) => summary.getter);
    // `registry().add(item);` changes the module if `registry` returns one of its variables.
    const isShared =
      resultOf !== undefined && findCallees(target, resultOf).some(({ summary }) => summary.returnsState);
    const fresh = action === 'new' || (resultOf !== undefined && !isShared);
    for (const { module, summary } of callees)
      this.enter(summary, { module, fresh, conditional: frame.conditional });
    this.runCallbacks(frame, step, callees);

    const callsUnseenCode =
      isInvocation(step) && callees.every(({ summary }) => summary.wrapped) && !passesToHelper(target, path);
    if (callsUnseenCode && !resultOf) this.takeUnseenCall(step, target);
    if (isShared && (action === 'write' || (callsUnseenCode && discarded)))
      this.activity.effects.push(write(`state:${target.path}`));
  }

  /** A call of what a file of the project exports and does not define: an object that a package made, or the package itself. */
  private takeUnseenCall(step: UseStep, target: Module): void {
    const { effects, keptCalls } = this.activity;
    const scope = `state:${target.path}`;
    if (step.discarded) effects.push(write(scope));
    else keptCalls.push({ scope, target, step });
    for (const { edge, path } of forwardedPackages(target, step.path)) {
      effects.push(read(`state:${subjectOf(edge)}`));
      this.summaries.packageCalls.add(this.activity, edge, { ...step, path });
    }
  }
}
