// What a call into a package may read and write. The call is not followed: all code of the files behind it is summed up.
import type { Step, UseStep } from '../../analyze/facts.js';
import { getOrCreate, reachable } from '../../base/collections.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { TraitsOf } from '../../graph/traits.js';
import { type Callee, edgeUsedBy, findCallees } from './callees.js';
import { directEffects, subjectOf } from './direct-effects.js';
import { type Activity, type Effect, installs, read, RISK, write } from './effects.js';
import { hookOfPackage, loaderHookOf, startsHook } from './hooks.js';

/** How far a package is read. */
const MAX_FILES = 40;
const MAX_CHARACTERS = 1_000_000;
const SHARED = /^(global|prototype|env|loader|members:[\w/]+$)/;
/** Methods whose name says that they change the process, though their result is kept: `const clock = timers.install();`. */
const INSTALLS = /^(install|useFake|patch[A-Z]|polyfill|shim)/;
/** Methods that may fill the environment, though their result is kept: `const loaded = secrets.load();`. */
const LOADS = /^(load|config|init|setup|inject)/;
const WRITES_FILES =
  /^(mkdir|ensure(Dir|File)|emptyDir|(write|output|append)(File|Json)|(copy|cp|move|remove|rm|rename|unlink)(File)?Sync$)/i;

const alwaysPrints = ({ module, summary }: Callee): boolean =>
  summary.steps.some(
    (step) => !step.conditional && directEffects(module, step).some(({ scope }) => scope === 'output'),
  );

const stepsOf = ({ facts }: Module): Step[] => (facts?.summaries ?? []).flatMap(({ steps }) => steps);

/** The first files of the package that these lead to. */
function filesBehind(starts: readonly Module[]): Module[] {
  const files: Module[] = [];
  reachable(starts, (module) => {
    if (
      module.package !== starts[0]?.package ||
      files.length >= MAX_FILES ||
      module.text.length >= MAX_CHARACTERS
    )
      return [];
    files.push(module);
    return module.edges.flatMap(({ target, traits }) => (target && !traits.onlyAddsAliases ? target : []));
  });
  return files;
}

function sharedWritesOf(module: Module): Effect[] {
  const effects = stepsOf(module)
    .flatMap((step) => (step.kind === 'use' && step.action === 'write' ? directEffects(module, step) : []))
    .filter((effect) => effect.write && SHARED.test(effect.scope))
    // That some function of a package can compile what is required does not show that this call makes it.
    .map((effect) => (effect.hook?.kind === 'compiler' ? write('loader') : effect));
  return loaderHookOf(module) ? [...effects, write('loader')] : effects;
}

const writesFiles = (module: Module): boolean =>
  stepsOf(module).some(
    (step) =>
      step.kind === 'use' &&
      WRITES_FILES.test(step.path.at(-1) ?? '') &&
      edgeUsedBy(module, step)?.resolution.kind === 'core',
  );

export class PackageCalls {
  private readonly traitsOf: TraitsOf;
  private readonly writes = new Map<Module, Effect[]>();
  private readonly reads = new Map<Module, Effect[]>();
  private readonly fileWriters = new Map<Module, boolean>();

  constructor(traitsOf: TraitsOf) {
    this.traitsOf = traitsOf;
  }

  /** Adds what the call does to `activity`. */
  add(activity: Activity, edge: Edge, step: UseStep): void {
    const { target, traits } = edge;
    const { effects, keptCalls } = activity;
    if (traits.stateless) return;
    effects.push(RISK, read('env'));
    if (target)
      effects.push({
        ...read('package', `${target.path}\0${step.path.join('.')}`),
        whenMoved: true,
        call: { target, path: step.path },
      });

    const hook = startsHook(step) ? hookOfPackage(edge, this.traitsOf) : undefined;
    const scope = `state:${subjectOf(edge)}`;
    const method = step.path.at(-1) ?? '';
    if (hook) effects.push(installs(hook));
    else if (traits.changes) effects.push(write(traits.changes));
    else if (step.discarded || INSTALLS.test(method))
      effects.push(write(scope), ...this.effectsOfCommand(target, step));
    else {
      keptCalls.push({ scope, target, step });
      if (target && LOADS.test(method))
        effects.push(...this.writesOf(target).filter((effect) => effect.scope === 'env'));
    }
  }

  /** The shared state that any function of the package writes. */
  writesOf(entry: Module): Effect[] {
    return getOrCreate(this.writes, entry, () => filesBehind([entry]).flatMap(sharedWritesOf));
  }

  /** What the call may read of the process, the globals and the disk. This reads the package, so it waits until something has changed those. */
  readsOf({ target, path }: NonNullable<Effect['call']>): Effect[] {
    const readsIn = (module: Module): Effect[] =>
      stepsOf(module)
        .flatMap((step) => directEffects(module, step))
        .filter((effect) => !effect.write && !/^(state|risk)/.test(effect.scope));
    return this.filesOfCall(target, path).flatMap((module) =>
      getOrCreate(this.reads, module, () => readsIn(module)),
    );
  }

  private filesOfCall(target: Module, path: readonly string[]): Module[] {
    const callees =
      target.text.length < MAX_CHARACTERS ? findCallees(target, path, { intoPackage: true }) : [];
    return filesBehind(callees.length > 0 ? callees.map(({ module }) => module) : [target]);
  }

  /** What a call may do that is made for its effect. */
  private effectsOfCommand(target: Module | undefined, { path }: UseStep): Effect[] {
    const effects = WRITES_FILES.test(path.at(-1) ?? '') ? [write('fs')] : [];
    if (!target) return effects;
    effects.push(...this.writesOf(target));
    if (findCallees(target, path).some(alwaysPrints)) effects.push(write('output'));
    // Only a package that is called for nothing else, as `mkdirp.sync(folder);` is, counts for all that it can write.
    const isWholeJob = path.length === 0 || /^sync$/.test(path.join());
    if (isWholeJob && getOrCreate(this.fileWriters, target, () => filesBehind([target]).some(writesFiles)))
      effects.push(write('fs'));
    return effects;
  }
}
