// Reads the habits of each file, the settings of its linters and formatters, and the habits of its package.
// Decides how the code that the file gains is laid out. Each of the three counts only where those before it are silent.
import { isBuiltin } from 'node:module';
import { type AvoidedForm, DEFAULT_STYLE, type Style, withoutGaps } from '../../analyze/facts.js';
import { getOrCreate, groupBy } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import type { Package } from '../../project/packages.js';
import type { PlanState } from '../state.js';

type Habits = Partial<Style>;

function habitsOf({ facts, edges }: Module): Habits {
  // `node:test` has no other name, and so shows no choice.
  const cores = edges.flatMap(({ resolution, request }) =>
    resolution.kind === 'core' && isBuiltin(resolution.name) ? (request.specifier ?? []) : [],
  );
  const nodePrefix = cores.length > 0 ? cores.some((specifier) => specifier.startsWith('node:')) : undefined;
  return withoutGaps({ ...facts?.style, nodePrefix });
}

/** For each habit, what most of the files do. */
function commonHabits(files: readonly Habits[]): Habits {
  const byHabit = groupBy(
    files.flatMap((habits) => Object.entries(habits)),
    ([habit]) => habit,
  );
  return Object.fromEntries(
    [...byHabit].map(([habit, votes]) => {
      const [most] = [...groupBy(votes, ([, value]) => value)].sort(([, a], [, b]) => b.length - a.length);
      return [habit, most?.[0]];
    }),
  );
}

/** Whether a linter of the file rejects that form. */
export const avoids = ({ tools }: PlanState, module: Module, form: AvoidedForm): boolean =>
  tools.readersOf(module).some(({ style }) => style?.avoids?.includes(form));

/** Whether the run writes `node:` before each core module of the file. */
export function gainsNodePrefix(state: PlanState, module: Module): boolean {
  // A bundler may map the bare name to a package, and knows no prefix.
  const isWanted =
    state.program.settings.nodePrefix || (state.isPure(module) && !state.tools.bundlerOf(module));
  return isWanted && state.targetOf(module) !== 'browser' && state.converts(module);
}

export class Styles {
  private readonly state: PlanState;
  private readonly ofFiles = new Map<Module, Habits>();
  private readonly ofPackages = new Map<Package, Habits>();
  private readonly ofProject: Habits;

  constructor(state: PlanState) {
    this.state = state;
    const written = state.modules.filter(({ file }) => !file?.frozen);
    const common = (modules: readonly Module[]): Habits =>
      commonHabits(modules.map((module) => this.habitsOf(module)));
    const byPackage = groupBy(written, (module) => module.package);
    for (const [owner, modules] of byPackage) this.ofPackages.set(owner, common(modules));
    this.ofProject = byPackage.size > 1 ? common(written) : {};
  }

  of(module: Module): Style {
    const settings = this.state.tools
      .readersOf(module)
      .flatMap(({ style }): Habits[] => (style ? [withoutGaps(style)] : []));
    const widths = settings.flatMap(({ width }) => width ?? []);
    // A formatter has the last word on layout, also where a linter is set otherwise.
    const byTools = settings.toSorted((a, b) => Number(a.reflows ?? false) - Number(b.reflows ?? false));
    const formatter = settings.find(({ reflows }) => reflows);
    return {
      ...DEFAULT_STYLE,
      ...this.ofProject,
      ...this.ofPackages.get(module.package),
      ...Object.assign({}, ...byTools),
      ...this.habitsOf(module),
      ...(gainsNodePrefix(this.state, module) && { nodePrefix: true }),
      width: formatter?.width ?? (widths.length > 0 ? Math.min(...widths) : undefined),
      avoids: settings.flatMap(({ avoids = [] }) => avoids),
    };
  }

  private habitsOf(module: Module): Habits {
    return getOrCreate(this.ofFiles, module, () => habitsOf(module));
  }
}
