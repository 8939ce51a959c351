// Decides which requires become imports, and keeps what the remaining ones force to be kept.
import { isRelative } from '../base/paths.js';
import { type Cause, type Decisions, quoted } from './decisions.js';
import type { Dependencies } from './dependencies.js';
import { type Edge, isJson, type Module } from './graph.js';
import type { JestPlanner } from './jest.js';
import { LazyRequires } from './lazy.js';
import { cacheBridge, mockLibraryBridge } from './loader-tricks.js';
import { bridgeOutOfOrder } from './order.js';

type Refusal = Omit<Cause, 'at'>;

/** Why the require cannot be an import, whenever it runs. */
function refusal(decisions: Decisions, dependencies: Dependencies, edge: Edge): Refusal | undefined {
  const { load, target } = edge;
  if (load.specifier === undefined) return { code: 'computed-require', message: 'This require stays: its path is only known at run time.' };
  if (load.inTry && edge.resolution.kind === 'missing') return undefined;
  if (!target?.file) {
    const access = mockLibraryBridge(edge) ?? cacheBridge(edge) ?? dependencies.access(edge);
    return 'code' in access ? access : undefined;
  }
  if (!decisions.endsAsModule(target) && target.facts?.readsParent !== undefined) {
    return { code: 'needs-parent', message: `${quoted(edge)} stays: that file reads module.parent, which an import does not set.`, through: target };
  }
  if (target.problem?.code === 'parse-error' || target.problem?.code === 'not-text') {
    return { code: 'unresolved-require', message: `${quoted(edge)} stays: that file cannot be read, so its exports are unknown.`, through: target };
  }
  return cacheBridge(edge);
}

/** Whether `require.resolve` can be written with `new URL`. */
export function resolvesByUrl({ from, load, resolution }: Edge): boolean {
  const usesCache = from.facts?.requireApi.some(({ member }) => member === 'cache');
  return resolution.kind === 'file' && isRelative(load.specifier ?? '') && !load.inTry && !usesCache && !from.facts?.bridge;
}

export function decideBridges(decisions: Decisions, dependencies: Dependencies, jest: JestPlanner): void {
  decisions.bridges.clear();
  const open = decisions.modules.flatMap(({ edges }) => edges.filter((edge) => decisions.isOpen(edge)));
  const refuse = (): void => {
    dependencies.forget();
    for (const edge of open) {
      const cause = decisions.bridges.has(edge) ? undefined : (jest.refusal(edge) ?? refusal(decisions, dependencies, edge));
      if (cause) decisions.bridge(edge, cause);
    }
  };
  // A package that one file goes on requiring must be required by all, which may in turn hold back later requires.
  for (let before = -1; before < decisions.bridges.size; ) {
    refuse();
    before = decisions.bridges.size;
    for (const module of new Set(open.map(({ from }) => from))) bridgeOutOfOrder(decisions, module);
    new LazyRequires(decisions).decide(open.filter((edge) => edge.load.timing !== 'eager' && !decisions.bridges.has(edge)));
    if (![...decisions.bridges.keys()].slice(before).some((edge) => edge.target && !edge.target.file && edge.target.package.manifest.exports)) break;
  }
  for (const edge of decisions.converting().flatMap(({ edges }) => edges)) {
    if (edge.load.via === 'resolve' && (!resolvesByUrl(edge) || decisions.known.settings.target === 'browser')) {
      decisions.bridge(edge, { code: 'require-api', message: 'require.resolve stays: it finds a path by the rules of require.' });
    }
  }
}

/** The modules of the project that a require may load. */
function possibleTargets(decisions: Decisions, edge: Edge): Module[] {
  if (edge.load.prefix === undefined) return edge.target?.file && !isJson(edge) ? [edge.target] : [];
  return [...decisions.known.roles.computed].flatMap(([module, edges]) => (edges.includes(edge) ? module : []));
}

/** Node 18 and jest cannot require an ES module, and a browser cannot require at all. Returns whether it kept anything. */
export function keepUnreachable(decisions: Decisions): boolean {
  const { target } = decisions.known.settings;
  let changed = false;
  for (const [{ from }, { at, message }] of target === 'browser' ? decisions.bridges : []) {
    changed = decisions.keep(from, { code: 'not-for-browser', at, message: `A browser has no require. ${message}` }) || changed;
  }
  for (const module of target === 'browser' ? decisions.converting() : []) {
    const [use] = module.facts?.requireApi ?? [];
    if (use) changed = decisions.keep(module, { code: 'not-for-browser', at: use.at, message: 'A browser has no require.' }) || changed;
  }

  const pending = decisions.modules.filter((module) => target === 'node18' || decisions.underJest.has(module));
  for (const module of pending) {
    for (const edge of module.edges.filter((one) => decisions.staysRequire(one))) {
      const message = `${module.name} requires this file, and ${target === 'node18' ? 'Node 18' : 'jest'} cannot require an ES module.`;
      const kept = possibleTargets(decisions, edge).filter((one) => decisions.keep(one, { code: 'required-by-commonjs', message, through: module }));
      changed ||= kept.length > 0;
      for (const one of kept) pending.push(one);
    }
  }
  return changed;
}
