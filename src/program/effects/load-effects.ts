// What happens while a module loads: each step of its body, followed into the functions that it calls, across files.
import type { Facts, FunctionSummary, Step } from '../../analyze/facts.js';
import { findMemberNames } from '../../analyze/flow/member-names.js';
import { getOrCreate, reachable } from '../../base/collections.js';
import { isStaticImport } from '../../graph/edge.js';
import type { Graph } from '../../graph/index.js';
import type { Module } from '../../graph/module.js';
import { instantiatedBy } from './callees.js';
import type { Activity, Effect } from './effects.js';
import { follow, type ModuleSummaries } from './follow.js';
import { findDependencyWrites, findWrites } from './writes.js';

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
  private readonly graph: Graph;
  private readonly timelines = new Map<Module, Moment[]>();
  private readonly totals = new Map<Module, Activity>();
  private readonly peeks = new Map<Module, Effect[]>();
  private readonly instantiated = new Map<Module, Module[]>();
  private readonly memberNames = new Map<Module, Set<string> | undefined>();
  private written?: Map<string, Effect[]>;

  constructor(graph: Graph) {
    this.graph = graph;
  }

  /** The steps of loading the module, in order. */
  timeline(module: Module): Moment[] {
    return getOrCreate(this.timelines, module, () =>
      (module.facts ? stepsAtLoad(module.facts) : []).map((step) => ({
        step,
        ...follow(this, module, step),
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
      };
    });
  }

  /** Whether any code of the project, at any time, may change what the effect reads. */
  isEverWritten({ scope, key }: Effect): boolean {
    this.written ??= findWrites(this.graph.modules);
    const writes = this.written.get(scope) ?? [];
    return writes.some((effect) => key === undefined || effect.key === undefined || effect.key === key);
  }

  /** Whether the module may use a member of this name. */
  mentions(module: Module, name: string): boolean {
    if (!module.text.includes(name)) return false;
    return (
      getOrCreate(this.memberNames, module, () => findMemberNames(module.text, module.path))?.has(name) ??
      true
    );
  }

  peek(entry: Module): Effect[] {
    return getOrCreate(this.peeks, entry, () => findDependencyWrites(entry));
  }

  instantiatedBy(module: Module): Module[] {
    return getOrCreate(this.instantiated, module, () => instantiatedBy(module));
  }
}
