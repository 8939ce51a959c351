// What becomes of each call that mocks a module, in a test that jest runs as a real ES module.
import { basename, dirname, join } from 'node:path';
import type { MockCall } from '../../../analyze/facts.js';
import { relativeSpecifier } from '../../../base/paths.js';
import { isJson } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { ExportShapes } from '../../../plan/exports/export-plan.js';
import type { MockPlan } from '../../mock-plan.js';
import type { PlanView } from '../../tool.js';
import { automaticMock } from './automock.js';
import { edgeOf, importsOtherFile, isHoisted, loadAbove } from './mock-limits.js';
import { jestCalls } from './suite.js';

export const manualMockOf = ({ program }: PlanView, { path }: Module): Module | undefined =>
  program.graph.scriptAt(join(dirname(path), '__mocks__', basename(path)));

/** The names that are imported from an ES module, and that its mock lacks. */
function leftOut({ incoming, facts }: Module, { factory }: MockCall): string[] {
  const imported = incoming
    .flatMap(({ request }) => request.import?.names ?? [])
    .filter(({ usedAsValue, key }) => usedAsValue && facts?.esExports.names.has(key));
  return [...new Set(imported.map(({ key }) => key))].filter(
    (key) => factory?.keys && !factory.spreadsActual && !factory.keys.includes(key),
  );
}

export class MockPlanner {
  private readonly plan: PlanView;
  private readonly shapes: ExportShapes;
  private readonly finalPath: (module: Module) => string;

  constructor(plan: PlanView, shapes: ExportShapes, finalPath: (module: Module) => string) {
    this.plan = plan;
    this.shapes = shapes;
    this.finalPath = finalPath;
  }

  plansOf(test: Module): Map<MockCall, MockPlan> {
    const calls = jestCalls(test);
    const movesUp = calls.some((call) => isHoisted(call) && loadAbove(test, call, this.plan));
    return new Map(
      calls.flatMap((call): [MockCall, MockPlan][] => {
        const edge = edgeOf(test, call);
        const plan = edge && this.planOf(call, edge);
        return plan ? [[call, { ...plan, movesUp }]] : [];
      }),
    );
  }

  /** The module has one default export, which is what `module.exports` was. */
  private isOneValue(target: Module): boolean {
    return !this.shapes.namesOf(target) && this.shapes.planOf(target).shape !== 'none';
  }

  private planOf(call: MockCall, edge: Edge): MockPlan | undefined {
    const target = edge.target?.file && this.plan.endsAsModule(edge.target) ? edge.target : undefined;
    if (call.method === 'requireActual' && target)
      return { form: 'actual', whole: this.isOneValue(target) ? 'default' : 'namespace' };
    if (call.method === 'unmock') return { form: 'unmock' };
    if (call.method !== 'mock' && (call.method !== 'doMock' || !target)) return undefined;
    if (isJson(edge)) return this.json(edge);
    if (!target) return { form: 'commonjs', importedAs: this.importedAs(edge) };
    if (call.factory)
      return { form: 'factory', wrap: this.isOneValue(target), missing: leftOut(target, call) };
    const manual = manualMockOf(this.plan, target);
    return manual
      ? { form: 'manual', specifier: relativeSpecifier(edge.from.path, this.finalPath(manual)) }
      : this.automatic(target);
  }

  /** The name under which imports need a mock of their own. To jest 29, `node:fs` is another module than `fs`. */
  private importedAs(edge: Edge): string | undefined {
    const { plan } = this;
    const { resolution, request, from } = edge;
    const getsPrefix = plan.program.settings.nodePrefix || plan.isPure(from);
    if (resolution.kind === 'core' && getsPrefix) return `node:${resolution.name}`;
    return importsOtherFile(plan, edge) ? request.specifier : undefined;
  }

  /** Where some file goes on requiring the JSON, it needs both kinds of mock. */
  private json({ resolution, request }: Edge): MockPlan {
    const { plan } = this;
    const isIt = (other: Edge): boolean =>
      other.resolution.kind === 'file' &&
      resolution.kind === 'file' &&
      other.resolution.path === resolution.path;
    const isRequired = plan.modules.some(({ edges }) =>
      edges.some((other) => isIt(other) && plan.staysRequire(other)),
    );
    const importedAs = request.specifier?.replace(/(\.json)?$/, '.json');
    return isRequired ? { form: 'commonjs', importedAs } : { form: 'factory', wrap: true, missing: [] };
  }

  private automatic(target: Module): MockPlan {
    const members = automaticMock(target) ?? [];
    const shape = this.shapes.planOf(target);
    const isOneValue = this.isOneValue(target);
    const hasDefault = isOneValue || ('withDefault' in shape && shape.withDefault);
    const asDefault = hasDefault && !members.some(([key]) => key === 'default');
    return { form: 'automatic', members, asDefault, byName: !isOneValue || !asDefault };
  }
}
