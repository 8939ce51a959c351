// Reads the uses of require.cache and of the libraries that mock or reload through `require`.
// Keeps the files that those reach, since neither sees an import.
import type { FunctionSummary, LibraryUse } from '../../analyze/facts.js';
import { sketchExports } from '../../analyze/mocks/export-sketches.js';
import { findLibraryUse, findMethodCalls, listsRequireCache } from '../../analyze/mocks/library-calls.js';
import { reachable } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { isRelative, spelledPath } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { RequireMocking } from '../../graph/traits.js';
import type { FilePlan, MentionPlan } from '../plan.js';
import type { PlanState } from '../state.js';

/** A module whose requires a library intercepts, and the test that asks for it. */
export interface Interception {
  test: Module;
  reached: Module;
}

const required = ({ edges }: Module): Module[] =>
  edges.flatMap(({ target, request }) => (target?.file && request.via !== 'type' ? target : []));

/** Whether a second copy of the module would start with other state than the first has come to have. */
function keepsState({ facts, incoming, text, path }: Module): boolean {
  if (!facts) return true;
  const changesVariable = ({ steps }: FunctionSummary): boolean =>
    steps.some((step) => step.kind === 'mutate' && step.target !== 'this');
  // `module.exports = new Store()`
  const { single, named } = facts.exports;
  const isExpression = single?.value.form === 'other' && !named && !single.value.constant;
  const isInstance =
    isExpression && sketchExports(text, path, facts.exports, []).some(([, { kind }]) => kind === 'unknown');
  return (
    isInstance ||
    facts.summaries.some((summary) => summary !== facts.body && changesVariable(summary)) ||
    incoming.some(({ request }) => request.usage.writes.size > 0)
  );
}

const looksAround = ({ program }: PlanState, module: Module): boolean =>
  program.loadEffects.total(module).effects.some(({ scope }) => /^(env|cwd|fs|process)$/.test(scope));

/** Of all that `roots` load, the modules that `matters` picks and those on the way to them. */
function onTheWayTo(roots: readonly Module[], matters: (module: Module) => boolean): Set<Module> {
  const below = reachable(roots, required);
  const users = ({ incoming }: Module): Module[] =>
    incoming.map(({ from }) => from).filter((from) => below.has(from));
  return reachable([...below].filter(matters), users);
}

/** The modules that the file, or a file that it loads for, may load after it has changed the cache at `changedAt`. */
function loadedAfterChange(state: PlanState, module: Module, changedAt: number): Module[] {
  const isLater = ({ from, request }: Edge): boolean =>
    request.timing === 'lazy' || request.via === 'resolve' || (from === module && request.start > changedAt);
  const { computed, namings } = state.program.roles;
  const loadsForOthers = module.edges.some(({ request }) => request.prefix !== undefined);
  const holders = new Set([module, ...(loadsForOthers ? module.incoming.map(({ from }) => from) : [])]);
  const byPath = state.modules.filter(
    (one) =>
      computed.get(one)?.some(({ from }) => from === module) ||
      namings.get(one)?.some(({ holder }) => holders.has(holder)),
  );
  const later = [...holders].flatMap(({ edges }) =>
    edges.filter(isLater).flatMap(({ target }) => (target?.file ? target : [])),
  );
  return [...later, ...byPath].filter((one) => !holders.has(one));
}

function keepReloaded(state: PlanState, module: Module): void {
  const uses =
    module.facts?.requireApi.filter(({ member, action }) => member === 'cache' && action !== 'read') ?? [];
  if (uses.length === 0) return;
  const keep = (one: Module | undefined): boolean =>
    state.keep(one, reason('cacheChanged', { file: module.name }));
  for (const { request } of uses) keep(request && module.edgeOf(request)?.target);
  const onlyDeletes = uses.every(({ action }) => action === 'delete');
  if (onlyDeletes && uses.every(({ request }) => request?.specifier !== undefined)) return;

  // Any entry may be cleared or replaced, so all that is loaded afterwards must go through the cache.
  const loaded = loadedAfterChange(state, module, Math.min(...uses.map(({ at }) => at)));
  const clearsOne = onlyDeletes && !listsRequireCache(module.text, module.path);
  for (const one of clearsOne ? loaded : reachable(loaded, required)) keep(one);
}

/** Bridges the requires that depend on a change to the cache. */
export function cacheBridge({ from, request, target }: Edge): Reason | undefined {
  const uses = from.facts?.requireApi.filter(({ member }) => member === 'cache') ?? [];
  const affected = uses.some((use) =>
    use.action !== 'delete' || !use.request
      ? use.at < request.start || request.timing === 'lazy'
      : from.edgeOf(use.request)?.target === target,
  );
  return target && affected ? reason('requireBesideCache') : undefined;
}

export function mockLibraryBridge({
  request: { specifier },
  traits: { mocksRequire },
}: Edge): Reason | undefined {
  return mocksRequire && !mocksRequire.methods ? reason('mockLibraryNeedsParent', { specifier }) : undefined;
}

/** One file's use of one library. */
class Mocking {
  private readonly state: PlanState;
  private readonly test: Module;
  private readonly traits: RequireMocking;
  private readonly use: LibraryUse;

  constructor(state: PlanState, { from: test, request }: Edge, traits: RequireMocking) {
    const { methods } = traits;
    const mayUse = methods && test.facts?.pathStrings.some(({ callee = '' }) => methods.test(callee));
    this.state = state;
    this.test = test;
    this.traits = traits;
    if (!methods) this.use = findLibraryUse(test.text, test.path, request);
    else
      this.use = mayUse
        ? findMethodCalls(test.text, test.path, methods)
        : { calls: [], escapes: false, options: [] };
  }

  private moduleAt(specifier: string | undefined): Module[] {
    const { project, graph } = this.state.program;
    const found =
      specifier === undefined ? undefined : project.resolver.resolve(specifier, this.test.path, 'require');
    const module = found?.kind === 'file' ? graph.scriptAt(found.path) : undefined;
    return module ? [module] : [];
  }

  /** Whether every call is seen, with the module that it names. A call that only takes options names none. */
  private get isKnown(): boolean {
    const { calls, escapes } = this.use;
    return (
      !escapes &&
      calls.every(({ specifier, method }) => specifier !== undefined || /^(en|dis)able$/.test(method))
    );
  }

  /** The modules that the library is asked to load. */
  private loaded(): Module[] {
    const { test, traits, use } = this;
    const named = use.calls
      .filter(({ method }) => !traits.replaces?.test(method))
      .flatMap(({ specifier }) => this.moduleAt(specifier));
    if (this.isKnown) return named;
    // Any path that the file, or a user of its, hands to a function may end up there. `name.startsWith('.')` hands over none.
    const handed = [test, ...test.incoming.map(({ from }) => from)].flatMap((holder) =>
      (holder.facts?.pathStrings ?? [])
        .filter(
          ({ path, callee }) =>
            isRelative(path) &&
            callee !== undefined &&
            (holder.facts?.names.topLevel.has(callee) || (holder === test && /\w/.test(path))),
        )
        .flatMap(({ path }) => this.state.program.roles.scriptFor(spelledPath(holder.path, path)) ?? []),
    );
    const resolved = test.edges.flatMap(({ request, target }) =>
      request.via === 'resolve' && target?.file ? target : [],
    );
    return [...named, ...handed, ...resolved];
  }

  /** Whether the module requires something that a stub replaces. */
  private meetsStub(): (module: Module) => boolean {
    const { traits, use } = this;
    if (!this.isKnown || use.calls.some(({ stubs, method }) => !stubs && !traits.replaces?.test(method)))
      return () => true;
    const keys = use.calls.flatMap(({ method, specifier = '', stubs = [] }) =>
      traits.replaces?.test(method) ? specifier : stubs.map(({ key }) => key),
    );
    const names = new Set(keys.map((key) => key.replace(/^node:/, '')));
    const files = new Set<Module | undefined>(keys.flatMap((key) => this.moduleAt(key)));
    return ({ edges }) =>
      edges.some(
        ({ request, target }) =>
          files.has(target) || names.has(request.specifier?.replace(/^node:/, '') ?? ''),
      );
  }

  reached(): Set<Module> {
    const { state, test, traits, use } = this;
    const loaded = this.loaded();
    const isDeep =
      traits.reach === 'everything' || use.options.some((option) => /^@(runtimeG|g)lobal$/.test(option));
    if (!isDeep || (traits.methods && use.calls.length === 0)) return new Set(loaded);
    // What the test itself requires afterwards meets the stubs too, unless the library has its own way to load.
    const loadsItself = traits.reach === 'module' || (traits.methods && !traits.replaces);
    const meetsStub = this.meetsStub();
    // A load with stubs is made for the stubs, and for any variable that the test sets. One without is made for a fresh copy.
    const reloads =
      !this.isKnown ||
      use.calls.some(({ stubs, method }) => !stubs?.length && !traits.replaces?.test(method));
    const setsScene = reloads || test.facts?.names.globals.has('process') === true;
    const matters = (module: Module): boolean =>
      meetsStub(module) || (reloads && keepsState(module)) || (setsScene && looksAround(state, module));
    return new Set([...loaded, ...onTheWayTo([...loaded, ...(loadsItself ? [] : required(test))], matters)]);
  }
}

function keepIntercepted(state: PlanState, edge: Edge, traits: RequireMocking): Interception[] {
  const { from: test, request } = edge;
  const library = request.specifier ?? '';
  const reached = [...new Mocking(state, edge, traits).reached()];
  const why = { ...reason('reachedByMockLibrary', { file: test.name, library }), tool: library };
  // A tool that moves the test to another library keeps these itself, if it must give that up.
  if (!state.tools.takesOver(edge)) for (const module of reached) state.keep(module, why);
  const stubsLaterRequires =
    traits.reach === 'everything' && (!traits.methods || (traits.replaces && reached.length > 0));
  if (stubsLaterRequires) state.keep(test, { ...reason('usesMockLibrary', { library }), tool: library });
  return reached.map((module) => ({ test, reached: module }));
}

export function keepWithinReach(state: PlanState): Interception[] {
  for (const module of state.modules) keepReloaded(state, module);
  return state.modules.flatMap(({ edges }) =>
    edges.flatMap((edge) =>
      edge.traits.mocksRequire ? keepIntercepted(state, edge, edge.traits.mocksRequire) : [],
    ),
  );
}

/** A library matches its stubs against specifiers as they are written, so the two must change together. */
export function followStubKeys({ test, reached }: Interception, files: readonly FilePlan[]): MentionPlan[] {
  const planOf = (module: Module): FilePlan | undefined => files.find(({ path }) => path === module.path);
  const requests = planOf(test)?.stubbing
    ? []
    : [...(planOf(reached)?.requests ?? [])].filter(([, { followsRename }]) => followsRename);
  const edits = requests.flatMap(([request, { specifier = '' }]): Edit[] =>
    (test.facts?.pathStrings ?? [])
      .filter(({ path, callee }) => path === request.specifier && !callee)
      .map(({ start, end }) => ({ start, end: end - 1, text: test.text.charAt(start) + specifier })),
  );
  return edits.length > 0 ? [{ file: test.path, edits, format: 'commonjs' }] : [];
}
