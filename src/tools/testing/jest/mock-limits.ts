// The calls of jest that cannot be written for ES modules. https://jestjs.io/docs/ecmascript-modules#module-mocking-in-esm
import type { MockCall } from '../../../analyze/facts.js';
import { contains } from '../../../base/range.js';
import { type Reason, reason } from '../../../diagnostics/index.js';
import { isJson } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import { isAmong } from '../../../project/versions.js';
import { withAllTheyLoad } from '../../support/files.js';
import type { PlanView } from '../../tool.js';
import { FULL_SUPPORT, NEWER_JEST } from './readers.js';
import { jestCalls, type Suite } from './suite.js';

export const edgeOf = (test: Module, { request }: MockCall): Edge | undefined =>
  request && test.edgeOf(request);

/** Jest's transformer lifts these above the requires of their block. */
export const isHoisted = ({ method }: MockCall): boolean => method === 'mock' || method === 'unmock';

const returnsModule = ({ method }: MockCall): boolean => /^(require|create|gen)/.test(method);

/** These change what the loads after them get. */
const changesLaterLoads = ({ method }: MockCall): boolean => method === 'resetModules' || method === 'doMock';

/** Whether what the require gives depends on when it runs, so that it can become `await import()` and never an import. */
export function dependsOnMoment({ from, request, resolution }: Edge): boolean {
  const isLater = (call: MockCall): boolean => request.timing !== 'eager' || call.start < request.start;
  const meets = (call: MockCall): boolean =>
    resolution.kind !== 'core' || call.request?.specifier === request.specifier;
  return (
    request.via === 'require' &&
    jestCalls(from).some((call) => changesLaterLoads(call) && isLater(call) && meets(call))
  );
}

const loadsInTime = (test: Module, plan: PlanView): boolean =>
  !test.edges.some(
    (edge) => dependsOnMoment(edge) && (edge.request.timing === 'eager' || plan.staysRequire(edge)),
  );

/** Whether the load must wait until the file's mocks are in place, since it may meet one of them. */
export function waitsForMocks({ from, request, resolution, target }: Edge): boolean {
  const isLoad = (request.via === 'require' || request.via === 'import') && !request.import?.reexport;
  const mocks = isLoad
    ? jestCalls(from)
        .filter(isHoisted)
        .flatMap((call) => edgeOf(from, call) ?? [])
    : [];
  // What a factory requires must be there before any import calls that factory.
  const isInFactory =
    mocks.length > 0 && jestCalls(from).some(({ factory }) => factory && contains(factory, request.start));
  if (mocks.length === 0 || isInFactory || request.specifier === '@jest/globals') return false;
  if (target?.file) return true;
  if (resolution.kind === 'core')
    return mocks.some((mock) => mock.resolution.kind === 'core' && mock.resolution.name === resolution.name);
  if (target) return mocks.some((mock) => !mock.target?.file);
  return mocks.some(
    (mock) =>
      mock.request.specifier === request.specifier || (isJson(mock) && request.specifier?.endsWith('.json')),
  );
}

/** Whether a load can go down to just below `to`: it is a declaration of its own, which nothing uses before. */
function canMoveDown(edge: Edge, to: number, plan: PlanView): boolean {
  const { request, from, target } = edge;
  const { bare, declarator } = request.require ?? {};
  // `const { a } = require('./kept')` becomes two statements, of which the second would stay behind.
  const staysWhole =
    declarator?.names.every(({ key }) => key === undefined) || (target?.file && plan.converts(target));
  const isOwnStatement =
    request.via === 'import' ||
    bare !== undefined ||
    (declarator?.declaration.declarators.length === 1 && staysWhole);
  const isUsed = from.facts?.body.steps.some(
    (step) => step.kind === 'use' && step.origin === request && step.action !== 'copy' && step.start < to,
  );
  return isOwnStatement === true && !isUsed && !plan.bridges.has(edge);
}

/** The load above a mock that cannot go below it, so that the mock must go up, as jest moved it. */
export const loadAbove = (test: Module, call: MockCall, plan: PlanView): Edge | undefined =>
  test.edges.find(
    (edge) =>
      edge.request.timing !== 'lazy' &&
      edge.request.start < call.start &&
      waitsForMocks(edge) &&
      !canMoveDown(edge, call.start, plan),
  );

/** A mock moves as text, so no other transform may have work in it. Jest moved the constants that are not named `mock…` with it. */
function canMoveUp({ facts }: Module, call: MockCall): boolean {
  const edited = [
    ...(facts?.requests.filter((request) => request !== call.request) ?? []),
    ...(facts?.locations ?? []),
  ];
  const takesConstants = call.factory?.variables.some(({ name }) => !/^mock/i.test(name));
  return !takesConstants && !edited.some(({ start }) => contains(call, start));
}

/** What a factory loads is now loaded ahead of it, and so must not depend on a mock that is not yet in place. */
function loadsTooEarly(test: Module, call: MockCall, plan: PlanView): Edge | undefined {
  const isLoadedAhead = (edge: Edge): boolean =>
    call.factory !== undefined &&
    contains(call.factory, edge.request.start) &&
    (edge.request.via === 'mock' ? plan.converts(edge.target) : !plan.staysRequire(edge));
  return test.edges.filter(isLoadedAhead).find((edge) => {
    // The real module is imported just above its own mock, and anything else above all mocks.
    const isActual = edge.request.via === 'mock';
    const pending = jestCalls(test).filter(
      (other) => isHoisted(other) && (!isActual || other.start > call.start),
    );
    const below = edge.target?.file
      ? [...withAllTheyLoad(plan.program, [edge.target])].flatMap(({ edges }) => edges)
      : [];
    return pending.some((other) => [edge, ...below].some((load) => findsSame(load, edgeOf(test, other))));
  });
}

const findsSame = (a: Edge, b: Edge | undefined): boolean =>
  a.target ? a.target === b?.target : a.request.specifier === b?.request.specifier;

function limitOfHoisted(suite: Suite, test: Module, call: MockCall, plan: PlanView): Reason | undefined {
  const edge = edgeOf(test, call);
  if (!isAmong(suite.release, FULL_SUPPORT))
    return { ...reason('jestTooOldToMock', { version: suite.release }), upgrade: NEWER_JEST };
  if (!call.statement || edge?.request.specifier === undefined) return reason('mockNotAtTop');
  if (isJson(edge) && !call.factory && call.method === 'mock') return reason('automaticMockOfJson');
  const limit = test.edges.some(waitsForMocks) ? plan.limitOn(test, 'top-level-await') : undefined;
  if (limit && limit.how !== 'parse')
    return { ...reason('mockNeedsTopLevelAwait', { tool: limit.tool }), tool: limit.tool };
  const early = loadsTooEarly(test, call, plan);
  if (early) return reason('factoryLoadsMocked', { specifier: early.request.specifier });
  return limitOfOrder(test, call, plan);
}

function limitOfOrder(test: Module, call: MockCall, plan: PlanView): Reason | undefined {
  const above = loadAbove(test, call, plan);
  const allMoveUp = (): boolean =>
    jestCalls(test)
      .filter(isHoisted)
      .every((one) => canMoveUp(test, one));
  return above && !allMoveUp() ? reason('usedAboveMock', { specifier: above.request.specifier }) : undefined;
}

/** `resetModules` also forgets ES modules, and `doMock` has a counterpart for those of the project. */
function canChangeImports(suite: Suite, test: Module, call: MockCall, plan: PlanView): boolean {
  const edge = edgeOf(test, call);
  const mocksPlainly =
    edge?.target !== undefined && !importsOtherFile(plan, edge) && isAmong(suite.release, FULL_SUPPORT);
  return (call.method === 'resetModules' || mocksPlainly) && loadsInTime(test, plan);
}

/** Jest applies a mock for `require` to an import too, but only where that finds the same CommonJS file. */
export function importsOtherFile(
  { program }: PlanView,
  { request, resolution, from, target }: Edge,
): boolean {
  if (resolution.kind !== 'file' || target?.file) return resolution.kind === 'core';
  const imported = program.project.resolver.resolve(request.specifier ?? '', from.path, 'import');
  return imported.kind === 'file' && imported.path !== resolution.path;
}

function loadsCommonJs(test: Module, call: MockCall, plan: PlanView): boolean {
  const { target } = edgeOf(test, call) ?? {};
  return call.request?.specifier !== undefined && !(target?.file && plan.endsAsModule(target));
}

/** `jest.mock('./a', () => ({ ...jest.requireActual('./a') }))` */
const isActualOfOwnMock = ({ method, within, request }: MockCall): boolean =>
  method === 'requireActual' &&
  within?.statement !== undefined &&
  within.request?.specifier === request?.specifier;

/** Why a test with this call cannot be a real ES module. */
export function nativeLimit(suite: Suite, test: Module, call: MockCall, plan: PlanView): Reason | undefined {
  const { method } = call;
  if (method.startsWith('unstable_')) return undefined;
  if (isHoisted(call)) return limitOfHoisted(suite, test, call, plan);
  const isCommonJs = loadsCommonJs(test, call, plan);
  if (returnsModule(call))
    return isCommonJs || isActualOfOwnMock(call) ? undefined : reason('jestLoadsCommonJs', { method });
  // A test in ES syntax says these for a package already.
  const isConverted = /^(doMock|dontMock)$/.test(method) && isCommonJs && test.facts?.esSyntax === true;
  const works = isConverted || (changesLaterLoads(call) && canChangeImports(suite, test, call, plan));
  return works ? undefined : reason('jestMethodMissesImports', { method });
}

/** The same for a test that a transformer compiles back to CommonJS, where `jest.mock` goes on working. */
export function compiledLimit(test: Module, call: MockCall, plan: PlanView): Reason | undefined {
  const { method } = call;
  const { target } = edgeOf(test, call) ?? {};
  if (returnsModule(call)) {
    const changesShape = plan.converts(target) && Boolean(target?.facts?.exports.references.length);
    return changesShape ? reason('jestLoadsCommonJs', { method }) : undefined;
  }
  if (changesLaterLoads(call) && loadsInTime(test, plan)) return undefined;
  // An import runs once, before such a call.
  const dependsOnOrder =
    !(isHoisted(call) && call.statement) && test.edges.some(({ request }) => request.via === 'require');
  if (!dependsOnOrder) return undefined;
  return isHoisted(call) ? reason('mockNotAtTop') : reason('jestMethodMissesImports', { method });
}
