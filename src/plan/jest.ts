// Plans for code that jest loads: its mocks, and the limits of its module loader.
import { basename, dirname, join, sep } from 'node:path';
import type { MockCall } from '../analyze/facts.js';
import { obtain, reachable } from '../base/collections.js';
import { isTypeScript, relativePath, relativeSpecifier } from '../base/paths.js';
import { contains } from '../base/range.js';
import { type Edge, isJson } from '../graph/edge.js';
import type { Module } from '../graph/module.js';
import type { Package } from '../project/packages.js';
import { findJestSetup, isTestName, type JestSetup } from '../tools/jest.js';
import { automaticMock } from './automock.js';
import { type Decisions, quoted, type Refusal } from './decisions.js';
import type { Needs } from './needs.js';
import type { MockPlan } from './plan.js';
import type { Shapes } from './shapes.js';

export interface Suite {
  setup: JestSetup;
  tests: Module[];
  loaded: Set<Module>;
  /** Jest runs real ES modules. If not, a transform goes on compiling them to CommonJS. */
  native: boolean;
}

const usesTestGlobals = ({ facts, edges }: Module): boolean =>
  facts !== undefined &&
  (facts.names.globals.has('jest') ||
    edges.some(({ load }) => load.specifier === '@jest/globals') ||
    (facts.names.globals.has('expect') && facts.names.globals.has('describe')));

const needsImportMeta = ({ facts }: Module): boolean =>
  facts !== undefined && (facts.importMeta || facts.locations.length + facts.mainChecks.length + facts.requireApi.length > 0);

export class JestPlanner {
  readonly suites: Suite[] = [];
  private readonly decisions: Decisions;
  /** The calls that mock each module of the project. */
  private readonly mockers = new Map<Module, { call: MockCall; edge: Edge }[]>();
  /** Packages that a file in the top `__mocks__` folder stands in for, whether a test asks or not. */
  private readonly autoMocked = new Set<string>();

  constructor(decisions: Decisions) {
    this.decisions = decisions;
    const { project, roles } = decisions.known;
    const byOwner = new Map<Package, Suite | undefined>();
    const suiteOf = (owner: Package): Suite | undefined =>
      obtain(byOwner, owner, () => {
        const setup = findJestSetup(project, owner);
        return setup && { setup, tests: [], loaded: new Set(), native: setup.hasFlag };
      });
    for (const module of decisions.modules) {
      const suite = project.packages.lineage(module.package).map(suiteOf).find(Boolean);
      const isSetup =
        suite?.setup.config.includes(relativePath(suite.setup.owner.folder, module.path).replace(/\.[jt]s$/, '')) &&
        /setup/i.test(module.name);
      if (!module.file?.frozen && (isTestName(module.name) || usesTestGlobals(module) || module.name.includes('__mocks__/') || isSetup))
        suite?.tests.push(module);
    }
    const loads = (module: Module): Module[] => [
      ...module.edges.flatMap(({ target, load }) => (target?.file && load.via !== 'type' && load.via !== 'resolve' ? target : [])),
      ...module.edges.flatMap((edge) => roles.candidatesOf(edge)),
    ];
    for (const suite of byOwner.values()) if (suite) this.suites.push(Object.assign(suite, { loaded: reachable(suite.tests, loads) }));
  }

  /** Whether jest compiles the file to CommonJS, whatever its format. */
  compiles(module: Module): boolean {
    return this.suites.some(({ native, tests }) => !native && tests.includes(module));
  }

  /** Keeps what jest's mocks rule out. */
  keep(): void {
    for (const suite of this.suites) {
      const native = suite.native || this.needsNative(suite);
      suite.native = native;
      for (const module of suite.loaded) if (native || !this.decisions.endsAsModule(module)) this.decisions.underJest.add(module);
      if (native) for (const test of suite.tests) this.keepFor(test, suite);
    }
  }

  private needsNative({ setup, loaded }: Suite): boolean {
    const { decisions } = this;
    const bridged = new Set([...decisions.bridges.keys()].map(({ from }) => from));
    return [...loaded].some(
      (module) =>
        decisions.converts(module) &&
        (!setup.compiles[isTypeScript(module.path) ? 'typescript' : 'javascript'] ||
          needsImportMeta(module) ||
          bridged.has(module) ||
          module.edges.some(({ load }) => load.via === 'resolve')),
    );
  }

  private manualMock({ path }: Module): Module | undefined {
    return this.decisions.known.graph.scriptAt(join(dirname(path), '__mocks__', basename(path)));
  }

  private keepFor(test: Module, { setup }: Suite): void {
    const { decisions } = this;
    const keep = (module: Module | undefined, message: string, at?: number): void =>
      void decisions.keep(module, { code: 'jest-mock', message, at });
    const topMocks = join(setup.owner.folder, '__mocks__') + sep;
    const standsFor = decisions.known.graph.scriptAt(test.path.replace(`${sep}__mocks__${sep}`, sep));
    if (test.name.includes('__mocks__/')) {
      decisions.pins.set(test, 'jest finds a manual mock by its name');
      if (standsFor) decisions.pins.set(standsFor, 'jest finds its manual mock by its name');
      else if (test.path.startsWith(topMocks)) this.autoMocked.add(relativePath(topMocks, test.path).replace(/(\/index)?\.[jt]sx?$/, ''));
      if (!standsFor || !decisions.endsAsModule(standsFor)) return keep(test, 'It stands in for a CommonJS module, so jest requires it.');
      if (!decisions.endsAsModule(test)) return keep(standsFor, `Its manual mock ${test.name} stays CommonJS.`);
    }
    if (/automock['"]?:\s*true/.test(setup.config)) return keep(test, 'The jest config sets automock, which does not apply to ES modules.');

    for (const call of test.facts?.mocks ?? []) {
      const edge = call.load && test.edgeOf(call.load);
      const { target } = edge ?? {};
      if (edge && target?.file && /^(mock|unstable_mockModule)$/.test(call.method)) {
        const calls = obtain(this.mockers, target, () => []);
        if (!calls.some((other) => other.call === call)) calls.push({ call, edge });
      }
      const obstacle = this.obstacle(test, call, edge);
      if (obstacle) keep(test, obstacle, call.start);
      if (!target?.file) continue;
      if (!decisions.endsAsModule(test)) keep(target, `${test.name} stays CommonJS and mocks this file.`);
      else if (call.method === 'mock' && !call.factory && !this.manualMock(target) && !automaticMock(target)) {
        keep(target, `${test.name} mocks this file automatically, which jest does only for CommonJS.`);
      }
    }
  }

  private obstacle(test: Module, call: MockCall, edge: Edge | undefined): string | undefined {
    if (call.method === 'unstable_mockModule' || call.method === 'unmock') return undefined;
    if (/^(require|create|gen)/.test(call.method)) {
      const inOwnMock = call.method === 'requireActual' && call.within?.statement && call.within.load?.specifier === call.load?.specifier;
      const isCommonJs = edge?.load.specifier !== undefined && !(edge.target?.file && this.decisions.endsAsModule(edge.target));
      return isCommonJs || inOwnMock ? undefined : `jest.${call.method} loads only CommonJS.`;
    }
    if (call.method !== 'mock') return `jest.${call.method} does not apply to imports.`;
    if (!call.statement || edge?.load.specifier === undefined)
      return 'This jest.mock is no plain statement at the top level, so it cannot be made to run before the imports.';
    if (isJson(edge) && !call.factory) return 'The automatic mock of a JSON file does not apply to imports.';
    const early = test.edges.find(
      (other) => this.defers(other) && other.load.timing !== 'lazy' && other.load.start < call.start && !this.canMove(other, call.start),
    );
    return early && `${quoted(early)} is used above this jest.mock, which would no longer be hoisted.`;
  }

  private canMove(edge: Edge, to: number): boolean {
    const { load, from } = edge;
    const movable =
      load.via === 'import' || load.require?.bare !== undefined || load.require?.declarator?.declaration.declarators.length === 1;
    const isUsed = from.facts?.body.steps.some(
      (step) => step.kind === 'use' && step.origin === load && step.action !== 'copy' && step.start < to,
    );
    return movable && !isUsed;
  }

  private mocksIn(test: Module): Edge[] {
    const calls = this.decisions.underJest.has(test) && this.decisions.converts(test) ? (test.facts?.mocks ?? []) : [];
    return calls.flatMap(({ method, load }) => (method === 'mock' && load ? (test.edgeOf(load) ?? []) : []));
  }

  /** Whether the load must wait until the file's mocks are in place. */
  defers(edge: Edge): boolean {
    const { from, load, resolution, target } = edge;
    const mocks = from.facts?.mocks.length ? this.mocksIn(from) : [];
    if (
      mocks.length === 0 ||
      (load.via !== 'require' && load.via !== 'import') ||
      load.import?.reexport ||
      load.specifier === '@jest/globals'
    )
      return false;
    if (target?.file || isJson(edge)) return target !== undefined || mocks.some(isJson);
    const mockedPackages = mocks.filter((mock) => !mock.target?.file);
    return resolution.kind === 'core'
      ? mockedPackages.some((mock) => mock.resolution.kind === 'core' && mock.resolution.name === resolution.name)
      : mockedPackages.length > 0 && target !== undefined;
  }

  refusal(edge: Edge): Refusal | undefined {
    const { from, load, resolution } = edge;
    if (!this.decisions.underJest.has(from) || resolution.kind === 'core') return undefined;
    if (this.autoMocked.has(load.specifier ?? ''))
      return { code: 'mocked-require', message: `${quoted(edge)} stays: jest applies its mock in __mocks__ to require only.` };
    // A factory may use the variables whose names begin with `mock`, so those must be set before it runs.
    const { end = 0 } = from.facts?.statements.find((statement) => contains(statement, load.start)) ?? {};
    const afterMocks =
      load.timing === 'lazy' &&
      this.defers(edge) &&
      (/^(let|var)\s+mock/im.test(from.text) || /^const\s+mock/im.test(from.text.slice(end)));
    return afterMocks
      ? { code: 'lazy-require', message: `${quoted(edge)} stays: an import would load it before the mocks of this test are in place.` }
      : undefined;
  }

  /** The manual mock that replaces the module in some test, and so needs the same exports. */
  standInsOf(module: Module): Module[] {
    const used = this.mockers
      .get(module)
      ?.some(({ call, edge }) => !call.factory || edge.from.text.slice(call.start, call.end).includes('__mocks__/'));
    const mock = used ? this.manualMock(module) : undefined;
    return mock && this.decisions.converts(mock) ? [mock] : [];
  }

  /** An import fails where a mock lacks its name, so such a module is imported as one object. */
  needsObject(module: Module, needs: Needs): boolean {
    return (this.mockers.get(module) ?? []).some(({ call: { method, factory } }) => {
      if (method !== 'mock') return factory?.keys?.includes('default') ?? false;
      return (
        factory !== undefined &&
        (needs.withDefault || !factory.keys || [...needs.reads, ...needs.names].some((key) => !factory.keys?.includes(key)))
      );
    });
  }

  /** The names that are imported from an ES module, and that its mock lacks. */
  private leftOut({ incoming, facts }: Module, { factory }: MockCall): string[] {
    const imported = incoming
      .flatMap(({ load }) => load.import?.names ?? [])
      .filter(({ usedAsValue, key }) => usedAsValue && facts?.esExports.names.has(key));
    return [...new Set(imported.map(({ key }) => key))].filter((key) => factory?.keys && !factory.keys.includes(key));
  }

  mockPlans(test: Module, shapes: Shapes, finalPath: (module: Module) => string): Map<MockCall, MockPlan> | undefined {
    const { decisions } = this;
    if (!this.suites.some(({ native, loaded }) => native && loaded.has(test)) || !decisions.converts(test)) return undefined;
    const plans = new Map<MockCall, MockPlan>();
    for (const call of test.facts?.mocks ?? []) {
      const edge = call.load && test.edgeOf(call.load);
      const target = edge?.target?.file && decisions.endsAsModule(edge.target) ? edge.target : undefined;
      const isObject = target !== undefined && !shapes.namesOf(target) && shapes.planOf(target).shape !== 'none';
      if (call.method === 'requireActual' && target) plans.set(call, { form: 'actual', whole: isObject ? 'default' : 'namespace' });
      if (call.method !== 'mock' || !edge) continue;
      const manual = target && this.manualMock(target);
      if (isJson(edge)) plans.set(call, { form: 'factory', wrap: true, missing: [] });
      else if (!target) plans.set(call, { form: 'commonjs', core: edge.resolution.kind === 'core' });
      else if (call.factory) plans.set(call, { form: 'factory', wrap: isObject, missing: this.leftOut(target, call) });
      else if (manual) plans.set(call, { form: 'manual', specifier: relativeSpecifier(test.path, finalPath(manual)) });
      else {
        const members = automaticMock(target) ?? [];
        const shape = shapes.planOf(target);
        const asDefault = !members.some(([key]) => key === 'default') && (isObject || ('withDefault' in shape && shape.withDefault));
        plans.set(call, { form: 'automatic', members, asDefault, byName: !isObject || !asDefault });
      }
    }
    return plans;
  }
}
