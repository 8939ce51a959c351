// The tools of a project, as the planner asks them: who reads a file, and what do they all accept?
import type { MockCall } from '../analyze/facts.js';
import { getOrCreate } from '../base/collections.js';
import type { Pin } from '../diagnostics/catalogue/format.js';
import type { Reason } from '../diagnostics/index.js';
import type { Edge, Module } from '../graph/module.js';
import type { ExportShapes, ExportUsage } from '../plan/exports/export-plan.js';
import type { Renames } from '../plan/plan.js';
import type { Package } from '../project/packages.js';
import { detectTools, findConfigReaders, type ToolInUse } from './detect.js';
import type { MockPlan, StubbingPlan } from './mock-plan.js';
import type { Feature, ToolOutput, ToolReader } from './reader.js';
import type { PlanHooks, PlanView, Preload, Runtime, Tool } from './tool.js';

export class Toolbox {
  /** Every tool that has an adapter. */
  readonly known: readonly Tool[];
  readonly inUse: readonly ToolInUse[];
  readonly preloads: readonly Preload[];
  private readonly plan: PlanView;
  private readonly runtimes = new Map<Package, Runtime>();
  private readonly configReaders: ReadonlyMap<Module, readonly ToolReader[]>;
  private readonly readers: readonly ToolReader[];
  private readonly hooks: readonly PlanHooks[];

  constructor(registry: readonly Tool[], plan: PlanView) {
    const known = registry.flatMap((tool) => tool.discover?.(plan.program, registry) ?? tool);
    this.known = known;
    this.configReaders = findConfigReaders(plan.program, known);
    this.inUse = detectTools(plan.program, known, this.configReaders);
    this.plan = plan;
    this.preloads = this.inUse.flatMap(({ tool, setup }) => tool.preloads?.(setup, plan.program) ?? []);
    this.hooks = this.inUse.flatMap(({ tool, setup }) => tool.hooks?.(setup, plan) ?? []);
    this.readers = this.inUse.flatMap(({ tool, setup }) =>
      (tool.readers?.(setup, plan) ?? []).map((reader) => ({
        tool: tool.name,
        version: setup.version,
        ...reader,
      })),
    );
  }

  get outputs(): ToolOutput[] {
    return this.inUse.flatMap(({ tool, setup }) => tool.outputs?.(setup, this.plan) ?? []);
  }

  readersOf(module: Module): ToolReader[] {
    return [
      ...(this.configReaders.get(module) ?? []),
      ...this.readers.filter((reader) => reader.reads(module)),
    ];
  }

  /** The tools that load the file themselves, and use its exports. */
  loadersOf(module: Module): ToolReader[] {
    return this.readersOf(module).filter(({ how }) => how === 'require' || how === 'import');
  }

  bundlerOf(module: Module): ToolReader | undefined {
    return this.readers.find((reader) => reader.how === 'bundle' && reader.reads(module));
  }

  /** A reader of the file that cannot take the feature. One that runs the file comes before one that only parses it. */
  limitOn(module: Module, feature: Feature): ToolReader | undefined {
    const lacks = (reader: ToolReader): boolean =>
      reader.lacks?.includes(feature) === true && reader.reads(module);
    const limits = [...(this.configReaders.get(module)?.filter(lacks) ?? []), ...this.readers.filter(lacks)];
    return limits.find(({ how }) => how !== 'parse') ?? limits[0];
  }

  runtimeOf(owner: Package): Runtime {
    return getOrCreate(this.runtimes, owner, () => {
      const said = this.inUse.map(({ tool, setup }) =>
        setup.package === owner ? tool.runtime?.(setup) : undefined,
      );
      return Object.assign({}, ...said) as Runtime;
    });
  }

  /** Whether some tool would run or load a new file at this path. */
  picksUp(path: string): boolean {
    return this.readers.some((reader) => reader.picksUp?.(path));
  }

  /** Whether the file, or field of package.json, holds the patterns by which a tool finds its files. */
  holdsPatterns(name: string): boolean {
    return this.known.some(({ patternsIn }) => patternsIn?.test(name));
  }

  // Each of the rest asks all tools what `PlanHooks` describes under its name.

  constrain(): boolean {
    return this.hooks.map((hooks) => hooks.constrain?.()).some(Boolean);
  }

  refusesImport(edge: Edge): Reason | undefined {
    return this.first((hooks) => hooks.refusesImport?.(edge));
  }

  missesRenamed(renames: Renames): [Module, Pin][] {
    return this.hooks.flatMap((hooks) => [...(hooks.missesRenamed?.(renames) ?? [])]);
  }

  compilesImports(module: Module): boolean {
    return this.hooks.some((hooks) => hooks.compilesImports?.(module));
  }

  defers(edge: Edge): boolean {
    return this.hooks.some((hooks) => hooks.defers?.(edge));
  }

  mocksImports(module: Module): boolean {
    return this.hooks.some((hooks) => hooks.mocksImports?.(module));
  }

  standInsOf(module: Module): Module[] {
    return [...new Set(this.hooks.flatMap((hooks) => hooks.standInsOf?.(module) ?? []))];
  }

  needsObject(module: Module, usage: ExportUsage): boolean {
    return this.hooks.some((hooks) => hooks.needsObject?.(module, usage));
  }

  isReplaced(edge: Edge): boolean {
    return this.hooks.some((hooks) => hooks.isReplaced?.(edge));
  }

  followsPattern(file: string, pattern: string): boolean {
    return this.hooks.some((hooks) => hooks.followsPattern?.(file, pattern));
  }

  takesOver(edge: Edge): boolean {
    return edge.traits.mocksRequire !== undefined && this.hooks.some((hooks) => hooks.takesOver?.(edge));
  }

  stubbingPlan(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): StubbingPlan | undefined {
    return this.first((hooks) => hooks.stubbingPlan?.(test, shapes, finalPath));
  }

  mockPlans(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): Map<MockCall, MockPlan> | undefined {
    return this.first((hooks) => hooks.mockPlans?.(test, shapes, finalPath));
  }

  private first<Answer>(ask: (hooks: PlanHooks) => Answer | undefined): Answer | undefined {
    for (const hooks of this.hooks) {
      const answer = ask(hooks);
      if (answer !== undefined) return answer;
    }
    return undefined;
  }
}
