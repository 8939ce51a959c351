// Plans for code that jest loads: its mocks, and the limits of its module loader.
import { basename, dirname, join, sep } from 'node:path';
import type { MockCall } from '../../../analyze/facts.js';
import { getOrCreate } from '../../../base/collections.js';
import { isTypeScript, relativePath, relativeSpecifier } from '../../../base/paths.js';
import { contains } from '../../../base/range.js';
import type { Pin } from '../../../diagnostics/catalogue/format.js';
import { type Reason, reason } from '../../../diagnostics/index.js';
import { type Edge, isJson } from '../../../graph/edge.js';
import type { Module } from '../../../graph/module.js';
import type { ExportShapes, ExportUsage } from '../../../plan/exports/export-plan.js';
import type { Renames } from '../../../plan/plan.js';
import type { MockPlan } from '../../mock-plan.js';
import type { PlanHooks, PlanView } from '../../tool.js';
import { automaticMock } from './automock.js';
import { renamedTests } from './configure.js';
import type { Suite } from './suite.js';

const needsImportMeta = ({ facts }: Module): boolean =>
  facts !== undefined &&
  (facts.importMeta || facts.locations.length + facts.mainChecks.length + facts.requireApi.length > 0);

export class JestHooks implements PlanHooks {
  private readonly suite: Suite;
  private readonly state: PlanView;
  /** The calls that mock each module of the project. */
  private readonly mockers = new Map<Module, { call: MockCall; edge: Edge }[]>();
  /** Packages that a file in the top `__mocks__` folder stands in for, whether a test asks or not. */
  private readonly autoMocked = new Set<string>();

  constructor(suite: Suite, state: PlanView) {
    this.suite = suite;
    this.state = state;
  }

  compilesImports(module: Module): boolean {
    return !this.suite.native && this.suite.tests.includes(module);
  }

  mocksImports(module: Module): boolean {
    return this.suite.uncompiled.has(module);
  }

  missesRenamed(renames: Renames): [Module, Pin][] {
    return renamedTests(this.suite, renames).blocked.map((test) => [
      test,
      { why: 'runner-differs', tool: 'jest' },
    ]);
  }

  /** Keeps what jest's mocks rule out. */
  constrain(): boolean {
    const { suite, state } = this;
    const before = suite.uncompiled.size;
    suite.native ||= this.needsNative(suite);
    for (const module of suite.loaded)
      if (suite.native || !state.endsAsModule(module)) suite.uncompiled.add(module);
    if (suite.native) for (const test of suite.tests) this.keepFor(test, suite);
    return suite.uncompiled.size > before;
  }

  private needsNative({ setup, loaded }: Suite): boolean {
    const { state } = this;
    const bridged = new Set([...state.bridges.keys()].map(({ from }) => from));
    return [...loaded].some(
      (module) =>
        state.converts(module) &&
        (!setup.compiles[isTypeScript(module.path) ? 'typescript' : 'javascript'] ||
          needsImportMeta(module) ||
          bridged.has(module) ||
          module.edges.some(({ request }) => request.via === 'resolve')),
    );
  }

  private manualMock({ path }: Module): Module | undefined {
    return this.state.program.graph.scriptAt(join(dirname(path), '__mocks__', basename(path)));
  }

  private keepFor(test: Module, { setup }: Suite): void {
    const { state } = this;
    const keep = (module: Module | undefined, why: Reason, at?: number): void =>
      void state.keep(module, { ...why, at });
    const topMocks = join(setup.owner.folder, '__mocks__') + sep;
    const standsFor = state.program.graph.scriptAt(test.path.replace(`${sep}__mocks__${sep}`, sep));
    if (test.name.includes('__mocks__/')) {
      state.pin(test, { why: 'is-manual-mock', tool: 'jest' });
      if (standsFor) state.pin(standsFor, { why: 'has-manual-mock', tool: 'jest' });
      else if (test.path.startsWith(topMocks))
        this.autoMocked.add(relativePath(topMocks, test.path).replace(/(\/index)?\.[jt]sx?$/, ''));
      if (!standsFor || !state.endsAsModule(standsFor)) return keep(test, reason('standsInForCommonJs'));
      if (!state.endsAsModule(test)) return keep(standsFor, reason('manualMockKept', { file: test.name }));
    }
    if (/automock['"]?:\s*true/.test(setup.config)) return keep(test, reason('automockSetting'));

    for (const call of test.facts?.mocks ?? []) {
      const edge = call.request && test.edgeOf(call.request);
      const { target } = edge ?? {};
      if (edge && target?.file && /^(mock|unstable_mockModule)$/.test(call.method)) {
        const calls = getOrCreate(this.mockers, target, () => []);
        if (!calls.some((other) => other.call === call)) calls.push({ call, edge });
      }
      const obstacle = this.obstacle(test, call, edge);
      if (obstacle) keep(test, obstacle, call.start);
      if (!target?.file) continue;
      if (!state.endsAsModule(test)) keep(target, reason('mockedByKeptTest', { file: test.name }));
      else if (
        call.method === 'mock' &&
        !call.factory &&
        !this.manualMock(target) &&
        !automaticMock(target)
      ) {
        keep(target, reason('mockedAutomatically', { file: test.name }));
      }
    }
  }

  private obstacle(test: Module, call: MockCall, edge: Edge | undefined): Reason | undefined {
    if (call.method === 'unstable_mockModule' || call.method === 'unmock') return undefined;
    if (/^(require|create|gen)/.test(call.method)) {
      const inOwnMock =
        call.method === 'requireActual' &&
        call.within?.statement &&
        call.within.request?.specifier === call.request?.specifier;
      const isCommonJs =
        edge?.request.specifier !== undefined && !(edge.target?.file && this.state.endsAsModule(edge.target));
      return isCommonJs || inOwnMock ? undefined : reason('jestLoadsCommonJs', { method: call.method });
    }
    if (call.method !== 'mock') return reason('jestMethodMissesImports', { method: call.method });
    if (!call.statement || edge?.request.specifier === undefined) return reason('mockNotAtTop');
    if (isJson(edge) && !call.factory) return reason('automaticMockOfJson');
    const early = test.edges.find(
      (other) =>
        this.defers(other) &&
        other.request.timing !== 'lazy' &&
        other.request.start < call.start &&
        !this.canMove(other, call.start),
    );
    return early && reason('usedAboveMock', { specifier: early.request.specifier });
  }

  private canMove(edge: Edge, to: number): boolean {
    const { request, from } = edge;
    const movable =
      request.via === 'import' ||
      request.require?.bare !== undefined ||
      request.require?.declarator?.declaration.declarators.length === 1;
    const isUsed = from.facts?.body.steps.some(
      (step) => step.kind === 'use' && step.origin === request && step.action !== 'copy' && step.start < to,
    );
    return movable && !isUsed;
  }

  private mocksIn(test: Module): Edge[] {
    const calls =
      this.suite.uncompiled.has(test) && this.state.converts(test) ? (test.facts?.mocks ?? []) : [];
    return calls.flatMap(({ method, request }) =>
      method === 'mock' && request ? (test.edgeOf(request) ?? []) : [],
    );
  }

  /** Whether the load must wait until the file's mocks are in place. */
  defers(edge: Edge): boolean {
    const { from, request, resolution, target } = edge;
    const mocks = from.facts?.mocks.length ? this.mocksIn(from) : [];
    if (
      mocks.length === 0 ||
      (request.via !== 'require' && request.via !== 'import') ||
      request.import?.reexport ||
      request.specifier === '@jest/globals'
    )
      return false;
    if (target?.file || isJson(edge)) return target !== undefined || mocks.some(isJson);
    const mockedPackages = mocks.filter((mock) => !mock.target?.file);
    return resolution.kind === 'core'
      ? mockedPackages.some(
          (mock) => mock.resolution.kind === 'core' && mock.resolution.name === resolution.name,
        )
      : mockedPackages.length > 0 && target !== undefined;
  }

  refusesImport(edge: Edge): Reason | undefined {
    const { from, request, resolution } = edge;
    if (!this.suite.uncompiled.has(from) || resolution.kind === 'core') return undefined;
    if (this.autoMocked.has(request.specifier ?? ''))
      return reason('packageHasManualMock', { specifier: request.specifier });
    // The variables that a factory uses must be set before it runs.
    const { end = 0 } = from.facts?.statements.find((statement) => contains(statement, request.start)) ?? {};
    const afterMocks =
      request.timing === 'lazy' &&
      this.defers(edge) &&
      from.facts?.mocks.some(({ factory }) =>
        factory?.variables.some(({ constant, start }) => !constant || start > end),
      );
    return afterMocks ? reason('requireWaitsForMocks', { specifier: request.specifier }) : undefined;
  }

  /** The manual mock that replaces the module in some test, and so needs the same exports. */
  standInsOf(module: Module): Module[] {
    const used = this.mockers
      .get(module)
      ?.some(
        ({ call, edge }) =>
          !call.factory || edge.from.text.slice(call.start, call.end).includes('__mocks__/'),
      );
    const mock = used ? this.manualMock(module) : undefined;
    return mock && this.state.converts(mock) ? [mock] : [];
  }

  /** An import fails where a mock lacks its name, so such a module is imported as one object. */
  needsObject(module: Module, needs: ExportUsage): boolean {
    return (this.mockers.get(module) ?? []).some(({ call: { method, factory } }) => {
      if (method !== 'mock') return factory?.keys?.includes('default') ?? false;
      return (
        factory !== undefined &&
        (needs.withDefault ||
          !factory.keys ||
          [...needs.reads, ...needs.names].some((key) => !factory.keys?.includes(key)))
      );
    });
  }

  /** The names that are imported from an ES module, and that its mock lacks. */
  private leftOut({ incoming, facts }: Module, { factory }: MockCall): string[] {
    const imported = incoming
      .flatMap(({ request }) => request.import?.names ?? [])
      .filter(({ usedAsValue, key }) => usedAsValue && facts?.esExports.names.has(key));
    return [...new Set(imported.map(({ key }) => key))].filter(
      (key) => factory?.keys && !factory.keys.includes(key),
    );
  }

  mockPlans(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): Map<MockCall, MockPlan> | undefined {
    const { state } = this;
    if (!this.suite.native || !this.suite.loaded.has(test) || !state.converts(test)) return undefined;
    const plans = new Map<MockCall, MockPlan>();
    for (const call of test.facts?.mocks ?? []) {
      const edge = call.request && test.edgeOf(call.request);
      const target = edge?.target?.file && state.endsAsModule(edge.target) ? edge.target : undefined;
      const isObject =
        target !== undefined && !shapes.namesOf(target) && shapes.planOf(target).shape !== 'none';
      if (call.method === 'requireActual' && target)
        plans.set(call, { form: 'actual', whole: isObject ? 'default' : 'namespace' });
      if (call.method !== 'mock' || !edge) continue;
      const manual = target && this.manualMock(target);
      if (isJson(edge)) plans.set(call, { form: 'factory', wrap: true, missing: [] });
      else if (!target) plans.set(call, { form: 'commonjs', core: edge.resolution.kind === 'core' });
      else if (call.factory)
        plans.set(call, { form: 'factory', wrap: isObject, missing: this.leftOut(target, call) });
      else if (manual)
        plans.set(call, { form: 'manual', specifier: relativeSpecifier(test.path, finalPath(manual)) });
      else {
        const members = automaticMock(target) ?? [];
        const shape = shapes.planOf(target);
        const asDefault =
          !members.some(([key]) => key === 'default') &&
          (isObject || ('withDefault' in shape && shape.withDefault));
        plans.set(call, { form: 'automatic', members, asDefault, byName: !isObject || !asDefault });
      }
    }
    return plans;
  }
}
