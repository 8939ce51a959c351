// A hook into `require` holds for every file that is loaded after it, and sees no import:
//   require('./tracing');
//   require('./routes');   // its require('express') must pass the tracer too
// Reads the load effects and what the tools preload. Decides which requires must stay, and which files a compiler hook keeps.
import { join } from 'node:path';
import { getOrCreate, reachable } from '../../base/collections.js';
import { babel } from '../../base/libraries.js';
import { isRelative, isTypeScript } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Hook } from '../../program/effects/hooks.js';
import { findInstalledHooks } from '../../program/effects/installed-hooks.js';
import type { PlanState } from '../state.js';

/** The core modules that tracers patch. */
const TRACED_CORE = /^(https?|http2|net|dns)$/;

/** Where a hook comes from, as a finding names it. */
interface Origin {
  hook: Hook;
  /** The file that installs it, or the module that is preloaded. */
  installer: string;
}

/** The offset from which each module's requests come after a hook. */
type Starts = Map<Module, { offset: number; origin: Origin }>;

const isLoaded = ({ request: { via } }: Edge): boolean => /^(require|import|dynamic-import)$/.test(via);

/** The module, and the files with a start of their own that it has loaded by the offset. */
function loadedBefore(module: Module, offset: number, starts: Starts): Set<Module> {
  const loadedBy = (one: Module): Module[] =>
    one.edges.flatMap((edge) => {
      const isEarly = isLoaded(edge) && (one !== module || edge.request.start < offset);
      return isEarly && edge.target && starts.has(edge.target) ? edge.target : [];
    });
  return reachable([module], loadedBy);
}

/** Whether the file has surely loaded the edge's target by the offset, so that the edge runs none of it. */
const repeatsEarlierLoad = ({ from, target }: Edge, offset: number): boolean =>
  target !== undefined &&
  from.edges.some(
    (other) =>
      other.target === target &&
      isLoaded(other) &&
      other.request.timing === 'eager' &&
      other.request.start < offset,
  );

class Hooks {
  /** The requests that run under a tracer, and under a compiler. */
  readonly traced = new Map<Edge, Origin>();
  readonly compiled = new Map<Hook, Map<Edge, Origin>>();
  /** The entries that a preloaded compiler reads too. */
  readonly compiledEntries = new Map<Hook, Map<Module, Origin>>();
  private readonly state: PlanState;

  constructor(state: PlanState) {
    this.state = state;
    const starts = new Map<Hook, Starts>();
    for (const module of state.modules) {
      for (const { hook, at } of findInstalledHooks(state.program.loadEffects, module))
        this.spreadUpwards(
          getOrCreate(starts, hook, () => new Map()),
          module,
          at,
          { hook, installer: module.name },
        );
    }
    this.addPreloads(starts);
    for (const [hook, own] of starts)
      this.spreadDownwards(
        own,
        hook.kind === 'tracer' ? this.traced : getOrCreate(this.compiled, hook, () => new Map()),
      );
  }

  /** Whoever loads the file that installs a hook has the hook from there on. */
  private spreadUpwards(starts: Starts, installer: Module, at: number, origin: Origin): void {
    const pending: [Module, number][] = [[installer, at]];
    for (const [module, offset] of pending) {
      const known = starts.get(module);
      if (known && known.offset <= offset) continue;
      starts.set(module, { offset, origin });
      if (known) continue;
      for (const { from, request } of module.incoming.filter(isLoaded)) pending.push([from, request.end]);
    }
  }

  private addPreloads(starts: Map<Hook, Starts>): void {
    const { graph, project, loadEffects } = this.state.program;
    for (const { specifier, folder, entries } of this.state.tools.preloads) {
      const found = project.resolver.resolve(specifier, join(folder, 'package.json'), 'require');
      const target = found.kind === 'file' ? graph.moduleAt(found.path) : undefined;
      const known = graph.traitsOf(specifier).hook;
      const installed = target?.file
        ? [...starts].flatMap(([hook, own]) => (own.has(target) ? hook : []))
        : (target ? findInstalledHooks(loadEffects, target) : []).map(({ hook }) => hook);
      for (const hook of known ? [known] : installed) {
        const origin = { hook, installer: target?.file ? target.name : specifier };
        for (const entry of entries.filter((one) => one !== target)) {
          getOrCreate(starts, hook, () => new Map()).set(entry, { offset: 0, origin });
          getOrCreate(this.compiledEntries, hook, () => new Map()).set(entry, origin);
        }
      }
    }
  }

  private spreadDownwards(starts: Starts, hooked: Map<Edge, Origin>): void {
    const { roles } = this.state.program;
    const targetsOf = (edge: Edge): Module[] =>
      edge.target?.file ? [edge.target] : roles.candidatesOf(edge);
    const offsets: Starts = new Map(starts);
    // A file with a start of its own runs wholly under the hook if another file installs that first.
    const installedThrough = new Map(
      [...starts].map(([module, { offset }]) => [module, loadedBefore(module, offset, starts)]),
    );
    const pending = [...starts.keys()];
    for (const module of pending) {
      const { offset, origin } = offsets.get(module) ?? {};
      if (offset === undefined || !origin) continue;
      const earlier = installedThrough.get(module) ?? new Set<Module>();
      for (const edge of module.edges.filter(isLoaded)) {
        // A file that was loaded before the hook still makes its lazy requires after it.
        const isAfter = edge.request.start >= offset || edge.request.timing === 'lazy';
        if (isAfter && !hooked.has(edge)) hooked.set(edge, origin);
        const next = isAfter && !repeatsEarlierLoad(edge, offset) ? 0 : Infinity;
        for (const target of targetsOf(edge)) {
          const ranBeforeHook = earlier.has(target) || target.name === origin.installer;
          if (ranBeforeHook || (offsets.get(target)?.offset ?? NaN) <= next) continue;
          installedThrough.set(target, new Set([...earlier, ...(installedThrough.get(target) ?? [])]));
          offsets.set(target, { offset: next, origin });
          pending.push(target);
        }
      }
    }
  }
}

const hooksByState = new WeakMap<PlanState, Hooks>();

const hooksOf = (state: PlanState): Hooks => getOrCreate(hooksByState, state, () => new Hooks(state));

/** Whether a tracer may want to patch what the edge finds. */
export function mayBeTraced(edge: Edge): boolean {
  const { request, resolution, target, traits } = edge;
  if (resolution.kind === 'core') return TRACED_CORE.test(resolution.name);
  const isPackage =
    request.specifier !== undefined && !isRelative(request.specifier) && !target?.file && !isJson(edge);
  return isPackage && !traits.stateless && !traits.changes && !traits.onlyAddsAliases && !traits.hook;
}

/** Why no kind of import would do, however late it came. */
export function mustStayRequire(state: PlanState, edge: Edge): Reason | undefined {
  const { specifier } = edge.request;
  if (state.program.loadEffects.runsAsText(edge)) return reason('requireRunsAsText', { specifier });
  const { traced, compiled } = hooksOf(state);
  const tracer = traced.get(edge);
  if (tracer && mayBeTraced(edge) && !state.program.loadEffects.hookOfPackage(edge))
    return reason('requirePassesTracer', { specifier, installer: tracer.installer });
  const path =
    edge.resolution.kind === 'file' && !(edge.target && !edge.target.file) ? edge.resolution.path : '';
  for (const [hook, edges] of compiled) {
    const origin = edges.get(edge);
    const needsHook =
      hook.kind === 'compiler' &&
      hook.extensions.test(path) &&
      !(edge.target && state.endsAsModule(edge.target));
    if (origin && needsHook)
      return reason('requirePassesCompiler', { specifier, installer: origin.installer });
  }
  return undefined;
}

/** Whether the file has syntax that Node cannot read, such as Flow or JSX. */
function needsCompiler({ text }: Module): boolean {
  try {
    babel().parse(text, { sourceType: 'unambiguous', allowReturnOutsideFunction: true });
    return false;
  } catch {
    return true;
  }
}

const syntaxVerdicts = new WeakMap<Module, boolean>();

function keepCompiled(
  state: PlanState,
  hook: Hook & { kind: 'compiler' },
  edges: ReadonlyMap<Edge, Origin>,
): void {
  const files = new Map(hooksOf(state).compiledEntries.get(hook));
  for (const [edge, origin] of edges)
    for (const target of edge.target ? [edge.target] : state.program.roles.candidatesOf(edge))
      files.set(target, origin);
  const isRewritten = ({ file, path }: Module): boolean =>
    file !== undefined && hook.extensions.test(path) && !isTypeScript(path);
  const rewritten = [...files.keys()].filter(isRewritten);
  const hasOwnSyntax = (module: Module): boolean =>
    getOrCreate(syntaxVerdicts, module, () => needsCompiler(module));
  // One file that needs the hook needs all above it to be required, and the hook would compile an ES module below it a second time.
  const isNeeded = rewritten.some((module) => hook.changesMeaning?.(module.package) || hasOwnSyntax(module));
  const required = [...edges.keys()].flatMap((edge) =>
    edge.target && state.staysRequire(edge) ? edge.target : [],
  );
  const below = (module: Module): Module[] =>
    module.edges.flatMap(({ target }) => (target && files.has(target) ? target : []));
  for (const module of isNeeded ? rewritten : [...reachable(required, below)].filter(isRewritten)) {
    const installer = files.get(module)?.installer ?? '';
    if (state.keep(module, reason('compiledByHook', { installer }), { compiled: true }))
      state.pin(module, { why: 'tool', tool: installer });
  }
}

/** Keeps the JavaScript that only runs as a hook compiles it. */
export function keepCompiledByHook(state: PlanState): void {
  for (const [hook, edges] of hooksOf(state).compiled)
    if (hook.kind === 'compiler') keepCompiled(state, hook, edges);
}
