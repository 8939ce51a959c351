// What happens while a module loads: each step of its body, followed into the functions that it calls, across files.
import type { FunctionSummary, Step, UseStep } from '../../analyze/facts.js';
import { getOrCreate, reachable } from '../../base/collections.js';
import { type Edge, isJson, isStaticImport } from '../../graph/edge.js';
import type { Graph } from '../../graph/index.js';
import type { Module } from '../../graph/module.js';
import { coreEffects, type Effect, globalEffects, read, RISK, write } from './effects.js';

export interface Activity {
  effects: Effect[];
  /** The requires that run. */
  requests: Edge[];
  /** The loads whose value is evaluated. */
  touches: Edge[];
}

/** A step of a module's body, or of a wrapper function that runs once as part of it. */
export interface Moment extends Activity {
  step: Step;
}

/** How far a dependency is read to learn what one call into it may change. */
const PEEK_FILES = 40;
const PEEK_CHARACTERS = 1_000_000;
const MAX_FORWARDS = 8;
const SHARED = /^(global|prototype|env|loader|members:[\w/]+$)/;

interface Frame {
  module: Module;
  summary: FunctionSummary;
  /** `this` is a new object, so changing it changes no module. */
  fresh: boolean;
  /** It is reached only under a condition. */
  conditional?: boolean;
}

const stateKeyOf = (edge: Edge): string =>
  edge.resolution.kind === 'file'
    ? (edge.target?.path ?? edge.resolution.path)
    : (edge.request.specifier ?? '');

/** The functions that a call of `path` on the value of `module` may run. */
function findCallees(module: Module, path: readonly string[], depth = 0): Omit<Frame, 'fresh'>[] {
  const { facts } = module;
  const keys = /^(call|apply)$/.test(path.at(-1) ?? '') ? path.slice(0, -1) : path;
  const name = keys.at(-1) ?? 'exports';
  const own = facts?.summariesByName.get(
    name === 'default' && !facts.summariesByName.has(name) ? 'exports' : name,
  );
  if (own || !facts || depth > MAX_FORWARDS) return own?.map((summary) => ({ module, summary })) ?? [];

  const [first = 'exports', ...rest] = keys;
  const onward = [
    ...(facts.forwards.get(first) ?? []).map(({ request, path: at }) => ({
      request,
      path: [...at, ...rest],
    })),
    ...(keys.length > 0 ? (facts.forwards.get('exports') ?? []) : []).map(({ request, path: at }) => ({
      request,
      path: [...at, ...keys],
    })),
    ...facts.requests
      .filter((request) => request.import?.reexport)
      .map((request) => ({ request, path: keys })),
  ];
  return onward.flatMap(({ request, path: next }) => {
    const target = module.edgeOf(request)?.target;
    return target?.file ? findCallees(target, next, depth + 1) : [];
  });
}

/** Whether the member is only a helper that the module hands on, as in `exports.inherits = require('inherits')`. */
const passesToHelper = (module: Module | undefined, [key = 'exports']: readonly string[]): boolean =>
  (module?.file &&
    module.facts?.forwards.get(key)?.every(({ request }) => module.edgeOf(request)?.traits.stateless)) ??
  false;

/** The modules of the project whose classes the body makes instances of. */
const instantiatedBy = (module: Module): Module[] =>
  (module.facts?.body.steps ?? []).flatMap((step) => {
    const target =
      step.kind === 'use' && step.action === 'new' && typeof step.origin !== 'string'
        ? module.edgeOf(step.origin)?.target
        : undefined;
    return target?.file ? target : [];
  });

/** The effects of a step that show without following any call. */
function directEffects(module: Module, step: Step): Effect[] {
  if (step.kind === 'promise') return [write('queue', 'promise')];
  if (step.kind !== 'use') return [];
  if (typeof step.origin === 'string') return globalEffects(step.origin, step);
  const edge = module.edgeOf(step.origin);
  if (!edge) return [];
  if (edge.resolution.kind === 'core') return coreEffects(edge.resolution.name, step);
  if (step.resultOf) return [];

  const { path, action, discarded } = step;
  const subject = stateKeyOf(edge);
  const [key] = path;
  if (action === 'copy' && key === undefined) return [];
  if (action === 'write')
    return path.length > 1 ? [write(`state:${subject}`)] : [write(`members:${subject}`, key)];
  const effects = [read(`members:${subject}`, action === 'call' || action === 'new' ? (key ?? '') : key)];
  const isDependency = !edge.target?.file && !isJson(edge);
  if (action === 'argument' && discarded && !isDependency)
    effects.push(write(`state:${subject}`), write(`members:${subject}`));
  else
    effects.push({
      whenMoved: action === 'copy' || (isDependency && action !== 'call' && action !== 'new'),
      ...read(`state:${subject}`),
    });
  return effects;
}

export class LoadEffects {
  private readonly graph: Graph;
  private readonly timelines = new Map<Module, Moment[]>();
  private readonly totals = new Map<Module, Activity>();
  private readonly peeks = new Map<Module, Effect[]>();
  private readonly instantiated = new Map<Module, Module[]>();
  private written?: Map<string, Effect[]>;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** The steps of loading the module, in order. Wrapper functions that hold an eager require are opened up. */
  timeline(module: Module): Moment[] {
    return getOrCreate(this.timelines, module, () => {
      const moments: Moment[] = [];
      const opened = new Set<FunctionSummary>();
      const invoked = ({ steps }: FunctionSummary): FunctionSummary[] =>
        steps.flatMap((step) => (step.kind === 'invoke' ? step.summary : []));
      const wrapped = new Set(
        module.facts?.summaries.filter(
          (summary) =>
            summary !== module.facts?.body &&
            summary.steps.some((step) => step.kind === 'load' && step.request.timing !== 'lazy'),
        ),
      );
      const holdsRequire = (summary: FunctionSummary): boolean =>
        wrapped.size > 0 && [...reachable([summary], invoked)].some((inner) => wrapped.has(inner));
      const pending = (module.facts?.body.steps ?? []).toReversed();
      for (let step = pending.pop(); step; step = pending.pop()) {
        if (step.kind === 'invoke' && !opened.has(step.summary) && holdsRequire(step.summary)) {
          opened.add(step.summary);
          for (const inner of step.summary.steps.toReversed()) pending.push(inner);
        } else {
          moments.push(this.follow(module, step));
        }
      }
      return moments;
    });
  }

  /** All that loading the module does, apart from what the modules that it loads do. */
  total(module: Module): Activity {
    return getOrCreate(this.totals, module, () => {
      const moments = this.timeline(module);
      const effects = new Map<string, Effect>();
      for (const moment of moments)
        for (const effect of moment.effects)
          effects.set(`${effect.scope}\0${effect.key}\0${effect.write}`, effect);
      return {
        effects: [...effects.values()],
        requests: [
          ...new Set([
            ...module.edges.filter((edge) => !module.facts || isStaticImport(edge)),
            ...moments.flatMap(({ requests }) => requests),
          ]),
        ],
        touches: [...new Set(moments.flatMap(({ touches }) => touches))],
      };
    });
  }

  /** Whether any code of the project, at any time, may change what the effect reads. */
  isEverWritten({ scope, key }: Effect): boolean {
    this.written ??= this.findWrites();
    return (
      this.written
        .get(scope)
        ?.some((effect) => key === undefined || effect.key === undefined || effect.key === key) ?? false
    );
  }

  private findWrites(): Map<string, Effect[]> {
    const written = new Map<string, Effect[]>();
    const note = (effect: Effect): unknown =>
      effect.write && getOrCreate(written, effect.scope, () => []).push(effect);
    for (const module of this.graph.modules) {
      for (const summary of module.facts?.summaries ?? []) {
        for (const step of summary.steps) {
          if (step.kind === 'mutate' && summary !== module.facts?.body && step.target !== 'this')
            note(write(`state:${module.path}`));
          if (step.kind === 'mutate' && summary !== module.facts?.body && step.target === 'exports')
            note(write(`members:${module.path}`));
          if (step.kind !== 'use' || (step.action !== 'write' && !step.discarded)) continue;
          directEffects(module, step).forEach(note);
          const edge = typeof step.origin === 'string' ? undefined : module.edgeOf(step.origin);
          if (!edge || step.action !== 'call' || step.resultOf) continue;
          const callees = edge.target?.file ? findCallees(edge.target, step.path) : [];
          const changesItself = callees.some(({ summary: callee }) =>
            callee.steps.some((one) => one.kind === 'mutate' && one.target !== 'variable'),
          );
          if (changesItself) note(write(`members:${stateKeyOf(edge)}`));
          if (changesItself || (callees.length === 0 && !passesToHelper(edge.target, step.path)))
            note(write(`state:${stateKeyOf(edge)}`));
        }
      }
      for (const { traits } of module.edges) if (traits.changes === 'env') note(write('env'));
    }
    return written;
  }

  private follow(home: Module, first: Step): Moment {
    const moment: Moment = { step: first, effects: [], requests: [], touches: [] };
    const seen = new Set<FunctionSummary>();
    const frames: Frame[] = [];

    const take = ({ module, fresh, conditional: outer }: Omit<Frame, 'summary'>, step: Step): void => {
      const conditional = module !== home && (outer === true || step.conditional);
      const enter = (frame: Frame): unknown =>
        !seen.has(frame.summary) && seen.add(frame.summary) && frames.push({ conditional, ...frame });
      // A dependency prints or stops under a condition only to complain.
      const complaint = !module.file && (step.conditional || step !== first);
      for (const effect of directEffects(module, step)) {
        if (
          !(complaint && /^(output|exit|listeners)$/.test(effect.scope)) &&
          !((complaint || conditional) && effect.scope === 'queue')
        )
          moment.effects.push(effect);
      }
      switch (step.kind) {
        case 'load':
          return this.takeLoad(module.edgeOf(step.request), moment);
        case 'throw':
          if (!complaint && (step.atLoad || module === home))
            moment.effects.push(step.atLoad ? write('exit') : RISK);
          return;
        case 'invoke':
          return void enter({ module, summary: step.summary, fresh });
        case 'invoke-named':
          for (const owner of module === home
            ? [module, ...getOrCreate(this.instantiated, module, () => instantiatedBy(module))]
            : [module]) {
            for (const summary of owner.facts?.summariesByName.get(step.name) ?? [])
              enter({ module: owner, summary, fresh: fresh || owner !== module });
          }
          return;
        case 'mutate':
          if (module !== home && !(fresh && step.target === 'this'))
            moment.effects.push(write(`state:${module.path}`));
          if (module !== home && !fresh && step.target !== 'variable')
            moment.effects.push(write(`members:${module.path}`));
          return;
        case 'use':
          return this.takeUse(module, step, moment, enter);
        default:
      }
    };

    take({ module: home, fresh: false }, first);
    for (const frame of frames) for (const step of frame.summary.steps) take(frame, step);
    return moment;
  }

  private takeLoad(edge: Edge | undefined, { effects, requests, touches }: Activity): void {
    // An import declaration is no step of the body, unless TypeScript compiles it to a require.
    if (!edge || (edge.request.via === 'import' && !(edge.from.compilesImports && isStaticImport(edge))))
      return;
    const { request, resolution } = edge;
    requests.push(edge);
    if (request.require && !request.require.bare && !request.require.declarator?.declaration.topLevel)
      touches.push(edge);
    if (isJson(edge)) effects.push({ whenMoved: true, ...read('fs') });
    if (resolution.kind === 'missing' && !request.inTry) effects.push(RISK);
  }

  private takeUse(
    module: Module,
    step: UseStep & Step,
    activity: Activity,
    enter: (frame: Frame) => void,
  ): void {
    const edge = typeof step.origin === 'string' ? undefined : module.edgeOf(step.origin);
    if (!edge || edge.resolution.kind === 'core') return;
    const { target, request } = edge;
    const { path, action, resultOf, discarded } = step;
    const calls = action === 'call' || action === 'new';
    const runCallbacks = (callees: readonly Pick<Frame, 'summary'>[]): void => {
      if (callees.some(({ summary }) => summary.callsArgument))
        for (const summary of step.callbacks ?? []) enter({ module, summary, fresh: false });
    };
    activity.touches.push(edge);
    if (!target?.file) {
      if (!calls || resultOf || isJson(edge)) return;
      this.takeDependencyCall(edge, step, activity);
      const matters = step.callbacks?.some(({ steps }) =>
        steps.some(
          (inner) =>
            inner.kind === 'load' || (inner.kind === 'use' && (inner.discarded || inner.action === 'write')),
        ),
      );
      if (target && module.file && matters) runCallbacks(findCallees(target, path));
      return;
    }

    const callees = calls
      ? findCallees(target, path)
      : path.flatMap((key) => findCallees(target, [key])).filter(({ summary }) => summary.getter);
    const shared =
      resultOf !== undefined && findCallees(target, resultOf).some(({ summary }) => summary.returnsState);
    for (const callee of callees)
      enter({ fresh: action === 'new' || (resultOf !== undefined && !shared), ...callee });
    runCallbacks(callees);
    const unseen = calls && callees.length === 0 && !passesToHelper(target, path);
    if (
      resultOf
        ? shared && (action === 'write' || (unseen && discarded))
        : unseen && discarded && request.via !== 'type'
    ) {
      activity.effects.push(write(`state:${target.path}`));
    }
  }

  private takeDependencyCall(edge: Edge, { discarded, path }: UseStep, { effects }: Activity): void {
    if (!edge.from.file || edge.traits.stateless) return;
    const change = edge.traits.changes;
    effects.push(RISK, read('env'));
    if (change) effects.push(write(change));
    if (!discarded || change) return;
    effects.push(write(`state:${stateKeyOf(edge)}`));
    const { target } = edge;
    if (!target) return;
    effects.push(...this.peek(target));
    const prints = findCallees(target, path).some(({ summary }) =>
      summary.steps.some(
        (step) => !step.conditional && directEffects(target, step).some(({ scope }) => scope === 'output'),
      ),
    );
    if (prints) effects.push(write('output'));
  }

  /** The shared state that any function of a dependency writes. */
  peek(entry: Module): Effect[] {
    return getOrCreate(this.peeks, entry, () => {
      let files = 0;
      const readable = (module: Module): boolean =>
        module.package === entry.package && module.text.length < PEEK_CHARACTERS && files++ < PEEK_FILES;
      const effects: Effect[] = [];
      reachable([entry], (module) => {
        if (!readable(module)) return [];
        for (const { steps } of module.facts?.summaries ?? []) {
          for (const step of steps)
            if (step.kind === 'use' && step.action === 'write')
              effects.push(
                ...directEffects(module, step).filter(
                  ({ scope, write: writes }) => writes && SHARED.test(scope),
                ),
              );
        }
        if (loaderHookOf(module)) effects.push(write('loader'));
        return module.edges.flatMap(({ target, traits }) =>
          target && !traits.onlyAddsAliases ? target : [],
        );
      });
      return effects;
    });
  }
}

/** Where the module first assigns to `require.extensions`. */
export const loaderHookOf = ({ facts }: Module): { at: number } | undefined =>
  facts?.requireApi.find(({ member, action }) => member === 'extensions' && action === 'write');
