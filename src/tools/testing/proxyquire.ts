// proxyquire does not see imports. Where esmock is installed, a test moves to it if that means the same.
//   proxyquire('../src/report', { './disk': stub })  →  await esmock('../src/report.js', { '../src/disk.js': stub })
// https://github.com/iambumblehead/esmock/wiki
import type { Host, LibraryCall, LibraryUse, Stub } from '../../analyze/facts.js';
import { sketchExports } from '../../analyze/mocks/export-sketches.js';
import { findLibraryUse } from '../../analyze/mocks/library-calls.js';
import { relativeSpecifier } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { ExportShapes } from '../../plan/exports/export-plan.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { isAmong, versionInUse } from '../../project/versions.js';
import type { StubbingPlan } from '../mock-plan.js';
import type { PlanHooks, PlanView, Setup, Tool } from '../tool.js';

const MODES = /^(noCallThru|noPreserveCache|preserveCache)$/;
const TEST_CALLBACK = /^(it|test|specify|(before|after)(Each|All)?|(suiteS|s)etup)$/;
/** Their callbacks get a context. For any other runner, a parameter is `done`, which an async function must not take. */
const PASS_CONTEXT = /^(ava|tap|node:test)$/;

/** A call of proxyquire: the module that it loads, and the require there that each stub answers. */
interface Load {
  call: LibraryCall;
  target: Module;
  stubbed: Edge[];
}

interface Move {
  use: LibraryUse;
  loads: Load[];
}

function canWait(test: Module, host: Host | undefined): boolean {
  // A helper that waits while it loads could no longer be required.
  if (!host) return test.incoming.length === 0;
  const getsContext = test.edges.some(({ request }) => PASS_CONTEXT.test(request.specifier ?? ''));
  return host.isAsync || (TEST_CALLBACK.test(host.passedTo ?? '') && host.parameters <= Number(getsContext));
}

/** esmock hangs members of its own on the default export, which only a function or an object of exports bears well. */
function hasPlainValue({ facts, text, path }: Module): boolean {
  if (!facts) return false;
  const { named, single } = facts.exports;
  const [[, value] = []] = named ? [] : sketchExports(text, path, facts.exports, []);
  const isClass = single?.value.form === 'class' || /^[A-Z][a-z]/.test(single?.value.constant?.name ?? '');
  return named !== undefined || isClass || value?.kind === 'function' || value?.kind === 'object';
}

/** The require that the stub answers, if esmock can answer its import in the same way. */
function stubbedBy(
  { project }: ProgramAnalysis,
  target: Module,
  stub: Stub,
  isStrict: boolean,
): Edge | undefined {
  const meant = project.resolver.resolve(stub.key, target.path, 'require');
  const edges = target.edges.filter(
    ({ request, resolution }) =>
      request.specifier === stub.key ||
      (meant.kind === 'file' && resolution.kind === 'file' && resolution.path === meant.path),
  );
  // Without the real module behind it, a stub must have each name that is imported.
  const hasNames = ({ request: { require: site } }: Edge): boolean =>
    [site?.member?.key, ...(site?.declarator?.names.map(({ key }) => key) ?? [])].every(
      (key) => key === undefined || stub.members.includes(key),
    );
  const suits = (edge: Edge): boolean =>
    edge.request.timing === 'eager' &&
    (edge.target !== undefined || edge.resolution.kind === 'core') &&
    (!isStrict || hasNames(edge));
  return stub.settled && stub.value !== 'other' && edges.every(suits) ? edges[0] : undefined;
}

function loadOf(program: ProgramAnalysis, test: Module, call: LibraryCall): Load | undefined {
  const found =
    call.specifier === undefined
      ? undefined
      : program.project.resolver.resolve(call.specifier, test.path, 'require');
  const target = found?.kind === 'file' ? program.graph.scriptAt(found.path) : undefined;
  const isPlain = /^(load)?$/.test(call.method) && call.modes.every((mode) => MODES.test(mode));
  if (!target || !isPlain || !canWait(test, call.host) || !hasPlainValue(target)) return undefined;
  const stubbed = call.stubs?.map((stub) =>
    stubbedBy(program, target, stub, call.modes.includes('noCallThru')),
  );
  return stubbed?.every((edge) => edge !== undefined) ? { call, target, stubbed } : undefined;
}

function moveOf(program: ProgramAnalysis, { from: test, request }: Edge): Move | undefined {
  const use = findLibraryUse(test.text, test.path, request);
  const loads = use.calls.map((call) => loadOf(program, test, call));
  const isSimple = !use.escapes && use.statements && use.options.length === 0 && loads.length > 0;
  return isSimple && loads.every((load) => load !== undefined) ? { use, loads } : undefined;
}

interface ProxyquireSetup extends Setup {
  /** By the require of proxyquire. A move is given up as soon as the plan rules it out. */
  moves: Map<Edge, Move>;
}

class MoveToEsmock implements PlanHooks {
  private readonly moves: ProxyquireSetup['moves'];
  private readonly plan: PlanView;
  private readonly isInstalled: boolean;

  constructor({ package: owner, moves }: ProxyquireSetup, plan: PlanView) {
    const { program, active } = plan;
    this.plan = plan;
    this.moves = moves;
    // From 2.5 on, esmock registers its loader by itself.
    this.isInstalled = isAmong(versionInUse(program.project.packages, 'esmock', owner)?.version, '>=2.5');
    const isWholeRun = ['jest', 'require-to-import', 'package-type'].every((name) => active.has(name));
    for (const test of isWholeRun ? plan.modules.filter((module) => module.package === owner) : []) {
      const [edge, other] = test.edges.filter(({ request }) => request.specifier === 'proxyquire');
      const move = edge?.request.via === 'require' && !other ? moveOf(program, edge) : undefined;
      if (edge && move) this.moves.set(edge, move);
    }
  }

  private isPossible(test: Module, { loads }: Move): boolean {
    const { plan } = this;
    const canLoad = ({ call, target, stubbed }: Load): boolean =>
      plan.converts(target) &&
      !stubbed.some((edge) => plan.staysRequire(edge)) &&
      (call.host !== undefined || !plan.limitOn(test, 'top-level-await'));
    // A runner with a module loader of its own, or a Node before 20, does not run esmock's.
    const hasOtherLoader =
      plan.limitOn(test, 'import-meta-fields') !== undefined || plan.program.settings.target === 'node18';
    return plan.converts(test) && !hasOtherLoader && loads.every(canLoad);
  }

  constrain(): boolean {
    const lost = [...this.moves]
      .map(([edge, move]) => ({ edge, move, isPossible: this.isPossible(edge.from, move) }))
      .filter(({ isPossible }) => !isPossible || !this.isInstalled);
    for (const { edge, move, isPossible } of lost) {
      const why = reason('reachedByMockLibrary', { file: edge.from.name, library: 'proxyquire' });
      const upgrade = isPossible ? { package: 'esmock', version: 'latest' } : undefined;
      for (const { target } of move.loads) this.plan.keep(target, { ...why, tool: 'proxyquire', upgrade });
      this.moves.delete(edge);
    }
    return lost.length > 0;
  }

  takesOver(edge: Edge): boolean {
    return this.moves.has(edge);
  }

  stubbingPlan(
    test: Module,
    _: ExportShapes,
    finalPath: (module: Module) => string,
  ): StubbingPlan | undefined {
    const move =
      this.moves.size > 0 ? test.edges.map((edge) => this.moves.get(edge)).find(Boolean) : undefined;
    const pathTo = (module: Module): string =>
      relativeSpecifier(test.path, finalPath(module)).replace(/\.([cm]?)ts$/, '.$1js');
    const planLoad = ({ call, target, stubbed }: Load): StubbingPlan['loads'][number] => ({
      call,
      specifier: pathTo(target),
      keys: stubbed.map((edge) => (edge.target?.file ? pathTo(edge.target) : (edge.request.specifier ?? ''))),
      strict: call.modes.includes('noCallThru'),
    });
    return (
      move && { library: 'esmock', statements: move.use.statements ?? [], loads: move.loads.map(planLoad) }
    );
  }
}

export const proxyquire: Tool<ProxyquireSetup> = {
  name: 'proxyquire',
  docs: 'https://github.com/thlorenz/proxyquire#readme',
  traits: [{ specifier: /^proxyquire$/, mocksRequire: { reach: 'module' } }],
  detect: (setup, _, inUse) => (inUse ? { ...setup, moves: new Map() } : undefined),
  readers: ({ moves }) => [
    {
      how: 'import',
      exports: 'by-name',
      reads: (module) =>
        [...moves.values()].some(({ loads }) => loads.some(({ target }) => target === module)),
    },
  ],
  hooks: (setup, plan) => new MoveToEsmock(setup, plan),
  configure({ package: owner }, _, { files }) {
    const moved = files.filter(({ stubbing, path }) => stubbing && path.startsWith(owner.folder));
    return {
      findings: moved.map(({ path, stubbing }) => ({
        ...reason('movedToEsmock'),
        file: path,
        at: stubbing?.statements[0]?.start ?? 0,
      })),
    };
  },
};
