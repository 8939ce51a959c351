// What happens while a module loads: each step of its body, followed into the functions that it calls, across files.
import type { Facts, FunctionSummary, Step } from '../../analyze/facts.js';
import { findMemberNames } from '../../analyze/flow/member-names.js';
import { getOrCreate, reachable } from '../../base/collections.js';
import { contains } from '../../base/range.js';
import { isStaticImport } from '../../graph/edge.js';
import type { Graph } from '../../graph/index.js';
import type { Edge, Module } from '../../graph/module.js';
import { type Callee, instantiatedBy } from './callees.js';
import type { Activity, Effect } from './effects.js';
import { Follower, type ModuleSummaries } from './follow.js';
import { findFunctionsAsText } from './function-text.js';
import { type Hook, hookOfPackage } from './hooks.js';
import { findListeners } from './listeners.js';
import { PackageCalls } from './package-calls.js';
import { findWrites } from './writes.js';

/** A step of a module's body, or of a wrapper function that runs once as part of it. */
export interface Moment extends Activity {
  step: Step;
}

const invokedBy = ({ steps }: FunctionSummary): FunctionSummary[] =>
  steps.flatMap((step) => (step.kind === 'invoke' ? step.summary : []));

/**
 * The steps of the body, with those of each wrapper that holds a require in the place of its call.
 *   a(); (function () { b(); require('c'); })();   →   a(), b(), require('c')
 */
function stepsAtLoad({ body, summaries }: Facts): Step[] {
  const wrappers = new Set(
    summaries.filter(
      (summary) =>
        summary !== body &&
        summary.steps.some((step) => step.kind === 'load' && step.request.timing !== 'lazy'),
    ),
  );
  if (wrappers.size === 0) return body.steps;
  const holdsRequire = (summary: FunctionSummary): boolean =>
    [...reachable([summary], invokedBy)].some((inner) => wrappers.has(inner));
  const steps: Step[] = [];
  const opened = new Set<FunctionSummary>();
  const pending = body.steps.toReversed();
  for (let step = pending.pop(); step; step = pending.pop()) {
    if (step.kind === 'invoke' && !opened.has(step.summary) && holdsRequire(step.summary)) {
      opened.add(step.summary);
      for (const inner of step.summary.steps.toReversed()) pending.push(inner);
    } else {
      steps.push(step);
    }
  }
  return steps;
}

export class LoadEffects implements ModuleSummaries {
  readonly packageCalls: PackageCalls;
  private readonly graph: Graph;
  private readonly timelines = new Map<Module, Moment[]>();
  private readonly totals = new Map<Module, Activity>();
  private readonly instantiated = new Map<Module, Module[]>();
  private readonly memberNames = new Map<Module, Set<string> | undefined>();
  private readonly widened = new Map<Module, Activity>();
  private readonly anyTime = new Map<Module, Effect[]>();
  private asText?: ReadonlySet<FunctionSummary>;
  private listeners?: Map<string, Callee[]>;
  private written?: Map<string, Effect[]>;

  constructor(graph: Graph) {
    this.graph = graph;
    this.packageCalls = new PackageCalls(graph.traitsOf);
  }

  /** The steps of loading the module, in order. */
  timeline(module: Module): Moment[] {
    return getOrCreate(this.timelines, module, () =>
      (module.facts ? stepsAtLoad(module.facts) : []).map((step) => ({
        step,
        ...new Follower(this, module, [step]).run(),
      })),
    );
  }

  /** All that loading the module does, apart from what the modules that it loads do. */
  total(module: Module): Activity {
    return getOrCreate(this.totals, module, () => {
      const moments = this.timeline(module);
      const effects = new Map<string, Effect>();
      for (const moment of moments)
        for (const effect of moment.effects)
          effects.set(`${effect.scope}\0${effect.key}\0${effect.write}`, effect);
      const imports = module.edges.filter((edge) => !module.facts || isStaticImport(edge));
      return {
        effects: [...effects.values()],
        requests: [...new Set([...imports, ...moments.flatMap(({ requests }) => requests)])],
        touches: [...new Set(moments.flatMap(({ touches }) => touches))],
        keptCalls: moments.flatMap(({ keptCalls }) => keptCalls),
      };
    });
  }

  /** As `total`, with the requests and touches of every function that loading could come to by the name of a method. */
  widest(module: Module): Activity {
    return getOrCreate(this.widened, module, () => {
      const total = this.total(module);
      const follower = new Follower(this, module, module.facts?.body.steps ?? []);
      follower.run();
      const { requests, touches } = follower.widen();
      return {
        ...total,
        requests: [...new Set([...total.requests, ...requests])],
        touches: [...new Set([...total.touches, ...touches])],
      };
    });
  }

  /** What any function of the module may write, also through the packages that it calls. */
  writesAtAnyTime(module: Module): Effect[] {
    return getOrCreate(this.anyTime, module, () => {
      const steps = (module.facts?.summaries ?? []).flatMap((summary) => summary.steps);
      return new Follower(this, module, steps).run().effects.filter((effect) => effect.write);
    });
  }

  /** Whether the request stands in a function whose text is run somewhere else. */
  runsAsText({ from, request }: Edge): boolean {
    if (request.timing !== 'lazy') return false;
    const asText = (this.asText ??= findFunctionsAsText(this.graph.modules));
    return (
      asText.size > 0 &&
      (from.facts?.summaries ?? []).some((summary) => asText.has(summary) && contains(summary, request.start))
    );
  }

  /** Whether any code of the project, at any time, may change what the effect reads. */
  isEverWritten({ scope, key }: Effect): boolean {
    this.written ??= findWrites(this.graph.modules);
    const writes = this.written.get(scope) ?? [];
    return writes.some((effect) => key === undefined || effect.key === undefined || effect.key === key);
  }

  /** Whether the module may use a member of this name. */
  mentions(module: Module, name: string): boolean {
    return module.text.includes(name) && (this.namesIn(module)?.has(name) ?? true);
  }

  /** The identifiers and strings of the module, other than its specifiers. It parses the file again. */
  namesIn(module: Module): ReadonlySet<string> | undefined {
    return getOrCreate(this.memberNames, module, () => findMemberNames(module.text, module.path));
  }

  hookOfPackage(edge: Edge): Hook | undefined {
    return hookOfPackage(edge, this.graph.traitsOf);
  }

  /** The shared state that any function of a dependency writes. */
  peek(entry: Module): Effect[] {
    return this.packageCalls.writesOf(entry);
  }

  listenersOf(event: string): readonly Callee[] {
    return (this.listeners ??= findListeners(this.graph.modules)).get(event) ?? [];
  }

  instantiatedBy(module: Module): Module[] {
    return getOrCreate(this.instantiated, module, () => instantiatedBy(module));
  }
}
