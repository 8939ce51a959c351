// Decides whether one require can become `await import()` where it stands. What depends on the forms of other files is asked later.
import type { WaitSite } from '../../../analyze/imports/surroundings/facts.js';
import { isRelative, isTypeScript } from '../../../base/paths.js';
import type { Range } from '../../../base/range.js';
import { type Reason, reason } from '../../../diagnostics/index.js';
import { isJson } from '../../../graph/edge.js';
import type { Edge, Module } from '../../../graph/module.js';
import type { PlanState } from '../../state.js';
import { computedPathOf, findMatches, guessPath, haveDefaults } from './computed-paths.js';
import { endsAsImport, lacksAttributes, loadedBy, surroundingsOf, targetsOf } from './context.js';
import { canWait, waitsUnnoticed } from './function-waits.js';
import type { AwaitLift, Lift } from './lift.js';
import { fitsItsLine } from './line-width.js';
import { isPendingInLoop } from './pending-work.js';

/** How to name the module and take its value, and what differs if that rests on a guess. */
type Target = Pick<AwaitLift, 'path' | 'eitherFormat'> & { differs?: Reason };

/** The scripts that the edge may load, of the project or not. */
const modulesOf = (state: PlanState, edge: Edge): Module[] =>
  edge.target ? [edge.target] : targetsOf(state, edge);

/** A promise takes a module that exports `then` for another promise, and calls that. */
function isThenable({ program }: PlanState, module: Module): boolean {
  if (!module.text.includes('then')) return false;
  const entries = module.file ? module.facts?.exports.named?.entries : undefined;
  return (
    program.exportNames.namesOf(module.path).has('then') ||
    entries?.some(({ keys }) => keys.includes('then')) === true
  );
}

/** A file that an earlier run has converted says `this ?? globalThis` in its place. */
const mayUseGlobalThis = (module: Module): boolean =>
  module.file && module.facts?.esSyntax
    ? surroundingsOf(module).hasFunctionUsingThis()
    : module.facts?.strict.exportedThis.has('') === true;

function computedTarget(state: PlanState, edge: Edge): Target | undefined {
  const path = computedPathOf(edge);
  if (!path) return undefined;
  const matches = findMatches(state, edge, path);
  if (matches?.kind === 'script' && haveDefaults(state, edge, matches)) return { path: matches.path };
  const guessed = state.isPure(edge.from) ? guessPath(state, edge, path) : undefined;
  return (
    guessed && {
      path: guessed,
      eitherFormat: true,
      differs: reason('pathMustBeExact', { ending: guessed.ending }),
    }
  );
}

function targetOf(state: PlanState, edge: Edge): Target | undefined {
  const { request, resolution } = edge;
  const { specifier } = request;
  if (modulesOf(state, edge).some((module) => isThenable(state, module))) return undefined;
  if (specifier === undefined) return computedTarget(state, edge);
  if (isJson(edge)) return lacksAttributes(state, edge) ? undefined : {};
  if (resolution.kind !== 'missing') return {};
  const isPackage = !isRelative(specifier) && /^(@[^/]+\/)?[^/]+$/.test(specifier);
  return isPackage ? { eitherFormat: true, differs: reason('formatUnknown', { specifier }) } : undefined;
}

/** A runner moves a mock above all requires, where an import would run ahead of it. */
const lastMockBelow = ({ from, request }: Edge): Range | undefined =>
  from.facts?.mocks.findLast(({ statement }) => statement && statement.start > request.start)?.statement;

/** A declaration above a mock is awaited below it anyway. It need only be sure to pass nothing else on its way there. */
export function awaitBelowMocks(state: PlanState, edge: Edge): Lift | undefined {
  const { from, request } = edge;
  const mock = lastMockBelow(edge);
  const statement = request.require?.bare ?? request.require?.declarator?.declaration;
  if (!mock || !statement || request.timing !== 'eager' || !state.tools.defers(edge)) return undefined;
  const isMockOrRequire = (one: Range): boolean =>
    from.facts?.mocks.some((call) => call.statement?.start === one.start) === true ||
    from.edges.some(
      ({ request: { require: site } }) => (site?.bare ?? site?.declarator?.declaration)?.start === one.start,
    );
  const between =
    from.facts?.statements.filter(({ start }) => statement.start <= start && start <= mock.start) ?? [];
  return between.every(isMockOrRequire) && !state.limitOn(from, 'top-level-await')
    ? { kind: 'import' }
    : undefined;
}

/** `(await import('a')).default()` has the namespace as `this`, where sloppy code may count on the global object. */
const needsNoReceiver = (state: PlanState, edge: Edge, { use }: WaitSite): boolean =>
  use === 'called' && modulesOf(state, edge).some(mayUseGlobalThis);

/**
 * If an ES module imports CommonJS that throws, Node rejects the `import()` and then reports the error as unhandled too.
 * A catch that only tests for a wrong name among the files of a folder would throw that error again anyway.
 */
function escapesCatch(state: PlanState, edge: Edge, { codeTests }: WaitSite): boolean {
  const { from, request, target } = edge;
  if (!request.inTry || (request.specifier === undefined && codeTests.length > 0)) return false;
  const { project, exportNames } = state.program;
  if (target && !target.file) {
    const imported = project.resolver.resolve(request.specifier ?? '', from.path, 'import');
    return (
      imported.kind === 'file' &&
      exportNames.isModule(imported.path) &&
      exportNames.of(imported.path).imports.length > 0
    );
  }
  const importsCommonJs = (one: Edge): boolean =>
    one.target !== undefined &&
    endsAsImport(state, one) &&
    !(one.target.file && state.endsAsModule(one.target));
  return [...loadedBy(state, [edge])].some(({ edges }) => edges.some(importsCommonJs));
}

function siteOf(state: PlanState, edge: Edge): WaitSite | undefined {
  const { from, request } = edge;
  // To a compiler a require is of any type, where an import would be checked.
  if (isTypeScript(from.path) || request.require?.interop || state.limitOn(from, 'dynamic-import'))
    return undefined;
  const site = surroundingsOf(from).waitSite(request);
  if (!site || (site.repeatsIn && state.limitOn(from, 'await-in-loop'))) return undefined;
  if (
    (!site.within && lastMockBelow(edge)) ||
    needsNoReceiver(state, edge, site) ||
    escapesCatch(state, edge, site)
  )
    return undefined;
  return !site.within || canWait(state, site.within) ? site : undefined;
}

/** Modules that are awaited all at once run in no fixed order. */
const orderShows = (state: PlanState, edge: Edge): boolean =>
  [...loadedBy(state, [edge])].some((module) =>
    state.program.loadEffects.total(module).effects.some(({ write }) => write),
  );

function differenceAt(state: PlanState, edge: Edge, site: WaitSite): Reason | undefined {
  const { from } = edge;
  const { specifier } = edge.request;
  if (site.inspectsError) return reason('errorDiffers', { specifier });
  const isNoticed =
    site.followsUnknownCall ||
    (site.map !== undefined && orderShows(state, edge)) ||
    (site.repeatsIn !== undefined && isPendingInLoop(state, from, site.repeatsIn)) ||
    (site.within !== undefined && !waitsUnnoticed(state, from, site.within));
  return isNoticed ? reason('nowWaits', { specifier }) : undefined;
}

/** With `accepts`, a difference that could be noticed is a finding. Without, it rules the form out. */
export function awaitLift(state: PlanState, edge: Edge, accepts: boolean): Lift | undefined {
  const site = siteOf(state, edge);
  const target = site && targetOf(state, edge);
  if (!site || !target) return undefined;
  const { differs, ...form } = target;
  const isUnchecked = accepts && !site.within;
  const difference =
    differs ??
    differenceAt(state, edge, site) ??
    (isUnchecked ? reason('nowWaits', { specifier: edge.request.specifier }) : undefined);
  const lift: AwaitLift = { kind: 'await', site, ...form };
  if (!accepts && (difference || !fitsItsLine(state, edge, lift))) return undefined;
  const finding = difference && state.finding(edge.from, { ...difference, at: edge.request.start });
  return { ...lift, finding };
}
