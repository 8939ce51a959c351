// What jest's module loader and its mocks demand of a plan.
import { sep } from 'node:path';
import type { MockCall } from '../../../analyze/facts.js';
import { getOrCreate } from '../../../base/collections.js';
import { isRelative } from '../../../base/paths.js';
import { contains } from '../../../base/range.js';
import type { Pin } from '../../../diagnostics/catalogue/format.js';
import { type Reason, reason } from '../../../diagnostics/index.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { ExportShapes, ExportUsage } from '../../../plan/exports/export-plan.js';
import type { Renames } from '../../../plan/plan.js';
import type { MockPlan } from '../../mock-plan.js';
import { scalarOf } from '../../support/config.js';
import type { PlanHooks, PlanView } from '../../tool.js';
import { differsWhenCompiled } from '../babel.js';
import { matchesRegex } from '../patterns.js';
import { automaticMock } from './automock.js';
import { compiledLimit, dependsOnMoment, edgeOf, nativeLimit, waitsForMocks } from './mock-limits.js';
import { manualMockOf, MockPlanner } from './mock-plans.js';
import { canRunNatively, isCompilable } from './readers.js';
import { followsPattern, missedRenames } from './renames.js';
import { isManualMock, jestCalls, type Suite } from './suite.js';

const needsImportMeta = ({ facts, edges }: Module): boolean =>
  facts !== undefined &&
  (facts.importMeta ||
    facts.locations.length + facts.mainChecks.length + facts.requireApi.length > 0 ||
    edges.some(({ request }) => request.via === 'resolve'));

/** `typeof jest !== 'undefined'` in code that also runs without jest, where no import of it would work. */
const testsForJest = ({ facts }: Module): boolean =>
  facts?.names.globals.has('jest') === true &&
  [facts.body, ...facts.summaries].some(({ steps }) =>
    steps.some(
      (step) =>
        step.kind === 'use' && step.origin === 'jest' && step.action === 'probe' && step.path.length === 0,
    ),
  );

/** `fs/promises` of `__mocks__/fs/promises.js`. */
const mockedName = ({ name }: Module): string =>
  name.replace(/.*__mocks__\//, '').replace(/(\/index)?\.[jt]sx?$/, '');

export class JestHooks implements PlanHooks {
  private readonly suite: Suite;
  private readonly plan: PlanView;
  private readonly canBeNative: boolean;
  /** The calls that mock each module of the project. */
  private readonly mockers = new Map<Module, { call: MockCall; test: Module }[]>();
  /** The packages that some test mocks. */
  private readonly mockedPackages = new Set<string | undefined>();
  /** The packages that a file in any `__mocks__` folder stands in for, whether a test asks or not. */
  private readonly manuallyMocked = new Set<string | undefined>();

  constructor(suite: Suite, plan: PlanView) {
    this.suite = suite;
    this.plan = plan;
    this.canBeNative = canRunNatively(suite);
    for (const test of suite.loaded) {
      if (isManualMock(test) && !this.mockedBy(test)) this.manuallyMocked.add(mockedName(test));
      for (const call of jestCalls(test).filter(({ method }) =>
        /^(mock|doMock|unstable_mockModule)$/.test(method),
      )) {
        const { target } = edgeOf(test, call) ?? {};
        if (target?.file) getOrCreate(this.mockers, target, () => []).push({ call, test });
        else if (target) this.mockedPackages.add(call.request?.specifier);
      }
    }
    // This is known before any file is judged, so that none is kept for what only a compiled file lacks.
    const mayConvert = ({ file, format }: Module): boolean =>
      file?.selected === true && !file.frozen && format === 'commonjs';
    const isNeeded = [...suite.loaded].some((module) => mayConvert(module) && this.cannotBeCompiled(module));
    suite.native ||= this.canBeNative && isNeeded;
  }

  /** The module that a file in `__mocks__` stands in for, if it is the project's. */
  private mockedBy({ path }: Module): Module | undefined {
    return this.plan.program.graph.scriptAt(path.replace(`${sep}__mocks__${sep}`, sep));
  }

  private cannotBeCompiled(module: Module): boolean {
    const getsOwnExtension = this.plan.program.settings.outExtension !== undefined;
    // Jest requires a package's manual mock, so that one stays CommonJS.
    const staysCommonJs = /\.c[jt]s$/.test(module.path) || (isManualMock(module) && !this.mockedBy(module));
    return (
      !staysCommonJs && (getsOwnExtension || !isCompilable(this.suite, module) || needsImportMeta(module))
    );
  }

  private keep(module: Module | undefined, why: Reason, at?: number): void {
    this.plan.keep(module, { tool: 'jest', ...why, at });
  }

  constrain(): boolean {
    const { suite, plan } = this;
    const before = suite.uncompiled.size;
    // A bridge needs `import.meta`.
    const isBridged = ({ from }: Edge): boolean => suite.loaded.has(from) && plan.converts(from);
    suite.native ||= this.canBeNative && [...plan.bridges.keys()].some(isBridged);
    for (const module of suite.loaded)
      if (suite.native || !plan.endsAsModule(module)) suite.uncompiled.add(module);
    for (const module of suite.loaded) {
      if (isManualMock(module)) this.pairWithMocked(module);
      if (suite.native && testsForJest(module)) this.keep(module, reason('testsForJest'));
      for (const call of jestCalls(module)) this.keepForCall(module, call);
    }
    this.keepForSettings();
    return suite.uncompiled.size > before;
  }

  /** A manual mock has the name and the format of the module that it replaces. */
  private pairWithMocked(mock: Module): void {
    const { plan } = this;
    const mocked = this.mockedBy(mock);
    plan.pin(mock, { why: 'is-manual-mock', tool: 'jest' });
    if (mocked) plan.pin(mocked, { why: 'has-manual-mock', tool: 'jest' });
    if (!mocked || !plan.endsAsModule(mocked)) this.keep(mock, reason('standsInForCommonJs'));
    else if (!plan.endsAsModule(mock))
      this.keep(mocked, { ...reason('manualMockKept', { file: mock.name }), causedBy: mock.path });
  }

  private keepForCall(test: Module, call: MockCall): void {
    const { suite, plan } = this;
    const limit = suite.native ? nativeLimit(suite, test, call, plan) : compiledLimit(test, call, plan);
    if (limit) this.keep(test, limit, call.start);
    const edge = edgeOf(test, call);
    const { target } = edge ?? {};
    if (edge && !target && suite.native) this.keepUnresolved(call, edge);
    if (target?.file && (suite.native || limit)) this.keepMocked(test, call, target, limit);
  }

  private keepMocked(test: Module, call: MockCall, target: Module, limit: Reason | undefined): void {
    const { plan } = this;
    const file = test.name;
    if (!plan.endsAsModule(test))
      return this.keep(target, {
        ...reason('mockedByKeptTest', { file }),
        causedBy: test.path,
        upgrade: limit?.upgrade,
      });
    if (
      /^(mock|doMock)$/.test(call.method) &&
      !call.factory &&
      !manualMockOf(plan, target) &&
      !automaticMock(target)
    )
      this.keep(target, reason('mockedAutomatically', { file }));
    // Only a mock for `require` can be taken back.
    if (call.method === 'unmock' && this.mockers.has(target))
      this.keep(target, reason('unmockedByTest', { file }));
  }

  /** A name that only jest's `moduleNameMapper` or `modulePaths` resolve gets a mock for `require`. */
  private keepUnresolved({ method }: MockCall, edge: Edge): void {
    const found = [
      ...this.plan.program.roles.candidatesOf(edge),
      ...this.suite.runs.map(({ mapped }) => mapped.get(edge)),
    ];
    const why = reason('mockedUnderAlias', { file: edge.from.name, specifier: edge.request.specifier });
    if (!method.startsWith('unstable_')) for (const module of found) this.keep(module, why);
  }

  private keepForSettings(): void {
    const { suite, plan } = this;
    for (const { config, tests, mapped } of suite.runs) {
      if (suite.native && scalarOf(config.setting('automock')?.value) === true)
        for (const test of tests) this.keep(test, reason('automockSetting'));
      for (const [edge, standIn] of mapped) {
        if (suite.uncompiled.has(edge.from) && plan.staysRequire(edge))
          this.keep(standIn, {
            ...reason('standInIsRequired', { file: edge.from.name }),
            causedBy: edge.from.path,
          });
      }
    }
  }

  refusesImport(edge: Edge): Reason | undefined {
    const { suite } = this;
    const { specifier } = edge.request;
    if (!suite.loaded.has(edge.from)) return undefined;
    if (dependsOnMoment(edge) && !this.manuallyMocked.has(specifier))
      return { ...reason('requireWaitsForMocks', { specifier }), tool: 'jest' };
    if (edge.resolution.kind === 'core') return undefined;
    const why = this.escapesMapper(edge)
      ? reason('mappedAsWritten', { specifier })
      : suite.native
        ? this.nativeRefusal(edge)
        : undefined;
    if (why) return { ...why, tool: 'jest' };
    const differs = !suite.native && differsWhenCompiled(edge, this.plan);
    return differs ? { ...reason('compiledImportDiffers', { specifier }), tool: 'jest' } : undefined;
  }

  /** `'/config$'` matches `./config`, and would not match `./config.js`. */
  private escapesMapper(edge: Edge): boolean {
    const { specifier = '' } = edge.request;
    const isCompleted = isRelative(specifier) && edge.target !== undefined && !/\.[cm]?js$/.test(specifier);
    return (
      isCompleted &&
      this.suite.runs.some(
        ({ config, mapped }) =>
          mapped.has(edge) && !matchesRegex(config.mapped(specifier)?.pattern ?? '', `${specifier}.js`),
      )
    );
  }

  private nativeRefusal(edge: Edge): Reason | undefined {
    const { from, request } = edge;
    const { specifier } = request;
    if (this.manuallyMocked.has(specifier)) return reason('packageHasManualMock', { specifier });
    const statement = from.facts?.statements.find((one) => contains(one, request.start));
    const isInOwnStatement =
      request.timing === 'eager' && (request.require?.declarator?.declaration.topLevel ?? true);
    if (isInOwnStatement || !statement || !this.defers(edge)) return undefined;
    // The import would run above its statement, and the variables that a factory uses must be set by then.
    const isSetLater = jestCalls(from).some(({ factory }) =>
      factory?.variables.some(({ constant, start }) => !constant || start > statement.end),
    );
    return isSetLater ? reason('requireWaitsForMocks', { specifier }) : undefined;
  }

  defers(edge: Edge): boolean {
    const { from } = edge;
    return (
      Boolean(from.facts?.mocks.length) &&
      this.mocksImports(from) &&
      this.plan.converts(from) &&
      waitsForMocks(edge) &&
      !dependsOnMoment(edge)
    );
  }

  compilesImports(module: Module): boolean {
    return !this.suite.native && this.suite.runs.some(({ tests }) => tests.includes(module));
  }

  mocksImports(module: Module): boolean {
    return this.suite.native && this.suite.loaded.has(module);
  }

  isReplaced(edge: Edge): boolean {
    const { suite } = this;
    const isMocked = this.mockedPackages.has(edge.request.specifier) && suite.loaded.has(edge.from);
    return suite.native && (isMocked || suite.runs.some(({ mapped }) => mapped.has(edge)));
  }

  standInsOf(module: Module): Module[] {
    const isUsed = this.mockers
      .get(module)
      ?.some(
        ({ call, test }) =>
          !call.factory ||
          test.edges.some(
            ({ request, target }) => contains(call, request.start) && target && isManualMock(target),
          ),
      );
    const mapped = this.suite.runs.flatMap((run) =>
      run.mapped.size > 0 ? module.incoming.map((edge) => run.mapped.get(edge)) : [],
    );
    return [isUsed ? manualMockOf(this.plan, module) : undefined, ...mapped].flatMap((one) =>
      one && this.plan.converts(one) ? one : [],
    );
  }

  /** An import fails where a mock lacks its name, so such a module is imported as one object. */
  needsObject(module: Module, usage: ExportUsage): boolean {
    const lacksNames = ({ method, factory }: MockCall): boolean => {
      if (method === 'unstable_mockModule') return factory?.keys?.includes('default') ?? false;
      const keys = factory?.keys;
      const used = factory?.spreadsActual ? [] : [...usage.reads, ...usage.names];
      const isComplete = keys && !usage.withDefault && used.every((key) => keys.includes(key));
      return factory !== undefined && !isComplete;
    };
    return this.suite.native && (this.mockers.get(module) ?? []).some(({ call }) => lacksNames(call));
  }

  mockPlans(
    test: Module,
    shapes: ExportShapes,
    finalPath: (module: Module) => string,
  ): Map<MockCall, MockPlan> | undefined {
    const isOurs = this.mocksImports(test) && this.plan.converts(test);
    return isOurs ? new MockPlanner(this.plan, shapes, finalPath).plansOf(test) : undefined;
  }

  missesRenamed(renames: Renames): [Module, Pin][] {
    return missedRenames(this.suite, this.plan, renames).map((module) => [
      module,
      { why: 'runner-differs', tool: 'jest' },
    ]);
  }

  followsPattern(file: string, pattern: string): boolean {
    return this.suite.runs.some(({ config }) => followsPattern(config, file, pattern));
  }
}
