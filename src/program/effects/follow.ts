// Follows one step of a module's body into the functions that it calls, across files, and collects what they do.
import type { FunctionSummary, MutationTarget, Step, UseStep } from '../../analyze/facts.js';
import { type Edge, isJson, isStaticImport } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { isInvocation } from './built-ins.js';
import { type Callee, findCallees, passesToHelper } from './callees.js';
import { directEffects, edgeUsedBy, subjectOf } from './direct-effects.js';
import { type Activity, type Effect, read, RISK, write } from './effects.js';

/** What is worked out once for a module, however many steps ask. */
export interface ModuleSummaries {
  /** The shared state that any function of a dependency writes. */
  peek(entry: Module): Effect[];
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

const alwaysPrints = ({ module, summary }: Callee): boolean =>
  summary.steps.some(
    (step) => !step.conditional && directEffects(module, step).some(({ scope }) => scope === 'output'),
  );

class Follower {
  readonly activity: Activity = { effects: [], requests: [], touches: [] };
  private readonly summaries: ModuleSummaries;
  private readonly home: Module;
  private readonly first: Step;
  private readonly entered = new Map<FunctionSummary, Frame>();

  constructor(summaries: ModuleSummaries, home: Module, first: Step) {
    this.summaries = summaries;
    this.home = home;
    this.first = first;
  }

  run(): Activity {
    this.take({ module: this.home, fresh: false, conditional: false }, this.first);
    for (const [{ steps }, frame] of this.entered) for (const step of steps) this.take(frame, step);
    return this.activity;
  }

  private enter(summary: FunctionSummary, frame: Frame): void {
    if (!this.entered.has(summary)) this.entered.set(summary, frame);
  }

  /**
   * Ignore a dependency's conditional output and exits. They are nearly always error paths:
   *   if (!supported) { console.error('…'); process.exit(1); }
   */
  private isErrorPath(module: Module, step: Step): boolean {
    return !module.file && (step.conditional || step !== this.first);
  }

  private take(outer: Frame, step: Step): void {
    const { module } = outer;
    const frame = { ...outer, conditional: module !== this.home && (outer.conditional || step.conditional) };
    this.takeDirectEffects(frame, step);
    switch (step.kind) {
      case 'load':
        return this.takeRequest(module.edgeOf(step.request));
      case 'throw':
        if (!this.isErrorPath(module, step) && (step.atLoad || module === this.home))
          this.activity.effects.push(step.atLoad ? write('exit') : RISK);
        return;
      case 'invoke':
        return this.enter(step.summary, frame);
      case 'invoke-named':
        return this.takeMethodCall(frame, step.name);
      case 'mutate':
        return this.takeMutation(frame, step.target);
      case 'use':
        return this.takeUse(frame, step);
      default:
    }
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
  private takeMutation({ module, fresh }: Frame, target: MutationTarget): void {
    if (module === this.home) return;
    const { effects } = this.activity;
    if (!(fresh && target === 'this')) effects.push(write(`state:${module.path}`));
    if (!fresh && target !== 'variable') effects.push(write(`members:${module.path}`));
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
    const edge = edgeUsedBy(frame.module, step);
    if (!edge || edge.resolution.kind === 'core') return;
    this.activity.touches.push(edge);
    const { target } = edge;
    if (target?.file) return this.takeProjectUse(frame, step, edge, target);
    if (!isInvocation(step) || step.resultOf || isJson(edge) || !edge.from.file) return;
    this.takeDependencyCall(edge, step);
    if (target && step.callbacks?.some(acts)) this.runCallbacks(frame, step, findCallees(target, step.path));
  }

  private runCallbacks(frame: Frame, { callbacks = [] }: UseStep, callees: readonly Callee[]): void {
    if (callees.some(({ summary }) => summary.callsArgument))
      for (const summary of callbacks) this.enter(summary, { ...frame, fresh: false });
  }

  private takeProjectUse(frame: Frame, step: UseStep, { request }: Edge, target: Module): void {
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
      isInvocation(step) && discarded && callees.length === 0 && !passesToHelper(target, path);
    const changesState = resultOf
      ? isShared && (action === 'write' || callsUnseenCode)
      : callsUnseenCode && request.via !== 'type';
    if (changesState) this.activity.effects.push(write(`state:${target.path}`));
  }

  private takeDependencyCall(edge: Edge, { discarded, path }: UseStep): void {
    const { target, traits } = edge;
    const { effects } = this.activity;
    if (traits.stateless) return;
    const change = traits.changes;
    effects.push(RISK, read('env'));
    if (change) effects.push(write(change));
    if (!discarded || change) return;
    effects.push(write(`state:${subjectOf(edge)}`));
    if (!target) return;
    effects.push(...this.summaries.peek(target));
    if (findCallees(target, path).some(alwaysPrints)) effects.push(write('output'));
  }
}

export const follow = (summaries: ModuleSummaries, home: Module, step: Step): Activity =>
  new Follower(summaries, home, step).run();
