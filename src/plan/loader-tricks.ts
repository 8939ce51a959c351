// Code that reaches into the CommonJS loader: require.cache, and libraries such as proxyquire. What it reaches stays CommonJS.
import { reachable } from '../base/collections.js';
import { isRelative } from '../base/paths.js';
import type { Edge } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import { loaderMockMethods, loaderMockReach } from '../tools/packages.js';
import { type Cause, type Decisions, quoted, type Refusal } from './decisions.js';

const required = ({ edges }: Module): Module[] => edges.flatMap(({ target, load }) => (target?.file && load.via !== 'type' ? target : []));

/** A module whose requires a library intercepts, and the test that asks for it. */
export interface Interception {
  test: Module;
  reached: Module;
}

function keepAll(decisions: Decisions, modules: Iterable<Module>, cause: Cause): void {
  for (const module of modules) decisions.keep(module, cause);
}

function keepReloaded(decisions: Decisions, module: Module): void {
  const uses = module.facts?.requireApi.filter(({ member, action }) => member === 'cache' && action !== 'read') ?? [];
  if (uses.length === 0) return;
  const cause: Cause = { code: 'reloaded-module', message: `${module.name} changes require.cache, and an ES module would not load again.` };
  const named = uses.flatMap(({ load }) => (load && module.edgeOf(load)?.target) ?? []);
  keepAll(decisions, named, cause);
  if (uses.every(({ load, action }) => load?.specifier !== undefined && action === 'delete')) return;

  // Any entry may be cleared or replaced, so all that is loaded afterwards must go through the cache.
  const firstAt = Math.min(...uses.map(({ at }) => at));
  const later = (from: Module): Module[] =>
    from.edges.flatMap(({ load, target }) =>
      target?.file && (load.timing === 'lazy' || load.via === 'resolve' || (from === module && load.start > firstAt)) ? target : [],
    );
  const { computed, namings } = decisions.known.roles;
  const helpedUsers = module.edges.some(({ load }) => load.prefix !== undefined) ? module.incoming.map(({ from }) => from) : [];
  const holders = new Set([module, ...helpedUsers]);
  const byPath = decisions.modules.filter(
    (one) => computed.get(one)?.some(({ from }) => from === module) || namings.get(one)?.some(({ holder }) => holders.has(holder)),
  );
  const loaded = [...[...holders].flatMap(later), ...byPath].filter((one) => !holders.has(one));
  const clearsOne = uses.every(({ action }) => action === 'delete') && !/\bin require\.cache|\(require\.cache\)/.test(module.text);
  keepAll(decisions, clearsOne ? loaded : reachable(loaded, required), cause);
}

/** Bridges the requires that depend on a change to the cache. */
export function cacheBridge({ from, load, target }: Edge): Refusal | undefined {
  const uses = from.facts?.requireApi.filter(({ member }) => member === 'cache') ?? [];
  const affected = uses.some((use) =>
    use.action !== 'delete' || !use.load ? use.at < load.start || load.timing === 'lazy' : from.edgeOf(use.load)?.target === target,
  );
  return target && affected
    ? { code: 'require-api', message: 'This require stays: the file uses require.cache, which imports bypass.' }
    : undefined;
}

export function mockLibraryBridge(edge: Edge): Refusal | undefined {
  const { specifier = '' } = edge.load;
  return (
    loaderMockReach(specifier) && {
      code: 'needs-parent',
      message: `${quoted(edge)} stays: ${specifier} works on the module that requires it.`,
    }
  );
}

function findReach(test: Module): { library: string; reach: 'module' | 'everything'; methods?: RegExp } | undefined {
  for (const { load } of test.edges) {
    const library = load.specifier ?? '';
    const reach = loaderMockReach(library);
    if (reach) return { library, reach };
    const general = loaderMockMethods(library);
    if (general && test.facts?.pathStrings.some(({ callee = '' }) => general.methods.test(callee))) return { library, ...general };
  }
  return undefined;
}

function keepIntercepted(decisions: Decisions, test: Module): Interception[] {
  const found = findReach(test);
  if (!found) return [];
  const { library, reach, methods } = found;
  const { resolver } = decisions.known.project;
  const paths = (test.facts?.pathStrings ?? []).filter(
    ({ path, callee }) => isRelative(path) && callee !== undefined && (methods?.test(callee) ?? true),
  );
  const named = [
    ...paths
      .map(({ path }) => resolver.resolve(path, test.path, 'require'))
      .flatMap((at) => (at.kind === 'file' ? (decisions.known.graph.scriptAt(at.path) ?? []) : [])),
    ...test.edges.flatMap(({ load, target }) => (load.via === 'resolve' && target?.file ? target : [])),
  ];
  const deep = reach === 'everything' || /@(runtimeG|g)lobal/.test(test.text);
  const reached = deep ? reachable([...named, ...(methods ? [] : required(test))], required) : new Set(named);
  const cause: Cause = { code: 'loader-mock', message: `${test.name} reaches this file through ${library}, which does not see imports.` };
  keepAll(decisions, reached, cause);
  if (reach === 'everything' && !methods)
    decisions.keep(test, { code: 'loader-mock', message: `The file uses ${library}, which does not see imports.` });
  return [...reached].map((module) => ({ test, reached: module }));
}

export function keepWithinReach(decisions: Decisions): Interception[] {
  for (const module of decisions.modules) keepReloaded(decisions, module);
  return decisions.modules.flatMap((module) => keepIntercepted(decisions, module));
}
