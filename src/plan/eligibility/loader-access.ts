// Code that reaches into the CommonJS loader: require.cache, and libraries such as proxyquire. What it reaches stays CommonJS.
import type { ModuleRequest } from '../../analyze/facts.js';
import { findLibraryUse, listsRequireCache } from '../../analyze/mocks/library-calls.js';
import { reachable } from '../../base/collections.js';
import type { Edit } from '../../base/edits.js';
import { isRelative } from '../../base/paths.js';
import { type Reason, reason } from '../../diagnostics/index.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { FilePlan, MentionPlan } from '../plan.js';
import type { PlanState } from '../state.js';

const required = ({ edges }: Module): Module[] =>
  edges.flatMap(({ target, request }) => (target?.file && request.via !== 'type' ? target : []));

/** A module whose requires a library intercepts, and the test that asks for it. */
export interface Interception {
  test: Module;
  reached: Module;
}

function keepAll(state: PlanState, modules: Iterable<Module>, why: Reason): void {
  for (const module of modules) state.keep(module, why);
}

function keepReloaded(state: PlanState, module: Module): void {
  const uses =
    module.facts?.requireApi.filter(({ member, action }) => member === 'cache' && action !== 'read') ?? [];
  if (uses.length === 0) return;
  const why = reason('cacheChanged', { file: module.name });
  const named = uses.flatMap(({ request }) => (request && module.edgeOf(request)?.target) ?? []);
  keepAll(state, named, why);
  if (uses.every(({ request, action }) => request?.specifier !== undefined && action === 'delete')) return;

  // Any entry may be cleared or replaced, so all that is loaded afterwards must go through the cache.
  const firstAt = Math.min(...uses.map(({ at }) => at));
  const later = (from: Module): Module[] =>
    from.edges.flatMap(({ request, target }) =>
      target?.file &&
      (request.timing === 'lazy' || request.via === 'resolve' || (from === module && request.start > firstAt))
        ? target
        : [],
    );
  const { computed, namings } = state.program.roles;
  const helpedUsers = module.edges.some(({ request }) => request.prefix !== undefined)
    ? module.incoming.map(({ from }) => from)
    : [];
  const holders = new Set([module, ...helpedUsers]);
  const byPath = state.modules.filter(
    (one) =>
      computed.get(one)?.some(({ from }) => from === module) ||
      namings.get(one)?.some(({ holder }) => holders.has(holder)),
  );
  const loaded = [...[...holders].flatMap(later), ...byPath].filter((one) => !holders.has(one));
  const clearsOne =
    uses.every(({ action }) => action === 'delete') && !listsRequireCache(module.text, module.path);
  keepAll(state, clearsOne ? loaded : reachable(loaded, required), why);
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

export function mockLibraryBridge(edge: Edge): Reason | undefined {
  const { specifier = '' } = edge.request;
  return edge.traits.mocksRequire && !edge.traits.mocksRequire.methods
    ? reason('mockLibraryNeedsParent', { specifier })
    : undefined;
}

function findReach(
  test: Module,
): { library: string; request: ModuleRequest; reach: 'module' | 'everything'; methods?: RegExp } | undefined {
  for (const { request, traits } of test.edges) {
    const { mocksRequire: mocking } = traits;
    const isUsed =
      !mocking?.methods || test.facts?.pathStrings.some(({ callee = '' }) => mocking.methods?.test(callee));
    if (mocking && isUsed) return { library: request.specifier ?? '', request, ...mocking };
  }
  return undefined;
}

function keepIntercepted(state: PlanState, test: Module): Interception[] {
  const found = findReach(test);
  if (!found) return [];
  const { library, request, reach, methods } = found;
  const { resolver } = state.program.project;
  const paths = (test.facts?.pathStrings ?? []).filter(
    ({ path, callee }) => isRelative(path) && callee !== undefined && (methods?.test(callee) ?? true),
  );
  const named = [
    ...paths
      .map(({ path }) => resolver.resolve(path, test.path, 'require'))
      .flatMap((at) => (at.kind === 'file' ? (state.program.graph.scriptAt(at.path) ?? []) : [])),
    ...test.edges.flatMap(({ request, target }) => (request.via === 'resolve' && target?.file ? target : [])),
  ];
  const deep =
    reach === 'everything' ||
    findLibraryUse(test.text, test.path, request).options.some((option) =>
      /^@(runtimeG|g)lobal$/.test(option),
    );
  const reached = deep ? reachable([...named, ...(methods ? [] : required(test))], required) : new Set(named);
  const why = reason('reachedByMockLibrary', { file: test.name, library });
  keepAll(state, reached, why);
  if (reach === 'everything' && !methods) state.keep(test, reason('usesMockLibrary', { library }));
  return [...reached].map((module) => ({ test, reached: module }));
}

export function keepWithinReach(state: PlanState): Interception[] {
  for (const module of state.modules) keepReloaded(state, module);
  return state.modules.flatMap((module) => keepIntercepted(state, module));
}

/** A library matches its stubs against specifiers as they are written, so the two must change together. */
export function followStubKeys({ test, reached }: Interception, files: readonly FilePlan[]): MentionPlan[] {
  const requests = [...(files.find(({ path }) => path === reached.path)?.requests ?? [])].filter(
    ([, { followsRename }]) => followsRename,
  );
  const edits = requests.flatMap(([request, { specifier = '' }]): Edit[] =>
    (test.facts?.pathStrings ?? [])
      .filter(({ path, callee }) => path === request.specifier && !callee)
      .map(({ start, end }) => ({ start, end: end - 1, text: test.text.charAt(start) + specifier })),
  );
  return edits.length > 0 ? [{ file: test.path, edits, format: 'commonjs' }] : [];
}
