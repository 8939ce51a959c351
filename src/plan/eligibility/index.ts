// Reads each file's own facts, the options and its readers. Decides whether it is ours to convert, and keeps what cannot be a module.
import { formatLetterOf, isDeclarationFile, isTypeScript } from '../../base/paths.js';
import { type DiagnosticCode, type Reason, reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import { matcher } from '../../project/selection.js';
import { setAsideOthersFiles } from '../format/ownership.js';
import type { Eligibility, PlanState } from '../state.js';
import { beingRequiredReason, keepUnlessReadersTakeModules, setAsideForReaders } from './readers.js';
import { setAsideSamples } from './samples.js';
import { bundleReason, pageOf, textReason } from './text-readers.js';

/** A file with ES syntax runs as strict code already, so the other reasons to keep it do not apply. */
const NOT_IN_MODULES: ReadonlySet<DiagnosticCode> = new Set([
  'module-object',
  'late-exports',
  'top-level-return',
  'sloppy-syntax',
]);

function isModuleAlready({ facts, format, incoming }: Module): boolean {
  if (format !== 'module' || !facts) return false;
  // Under "type": "module", a universal wrapper takes its other branch, unless the project is halfway through a migration.
  const isHalfway =
    !facts.esSyntax &&
    incoming.some(({ request }) => request.via === 'require' || request.import?.names.length);
  return facts.commonJs === 'none' || (facts.commonJs === 'guarded' && !isHalfway);
}

/** A `.cjs` file has been set aside on purpose. `--pure` takes it up, unless it is the package's entry for `require`. */
function isSetAside(state: PlanState, module: Module): boolean {
  const isTakenUp = module.file?.named || (state.isPure(module) && !state.program.roles.public.has(module));
  return formatLetterOf(module.path) === 'c' && !isTakenUp;
}

function initialEligibility(state: PlanState, module: Module, alsoSetAside: boolean): Eligibility {
  const { file, unreadable } = module;
  if (!file || file.frozen) return 'skipped';
  if (isModuleAlready(module)) return 'module';
  const isSource = unreadable?.code !== 'parse-error' && unreadable?.code !== 'not-text';

  return file.selected && isSource && (alsoSetAside || !isSetAside(state, module)) ? 'convert' : 'skipped';
}

/** Sloppy code may assign to a frozen export without noticing. */
function frozenWriteReason({ facts, edges }: Module): Reason | undefined {
  const writesToFrozen = (edge: Edge): boolean =>
    edge.request.usage.writes.size > 0 &&
    edge.target?.file !== undefined &&
    edge.target.facts?.exports.frozen === true;
  const edge = facts?.strict.sloppy ? edges.find(writesToFrozen) : undefined;
  return (
    edge?.target && {
      ...reason('assignsToFrozenExports', { file: edge.target.name }),
      at: edge.request.start,
    }
  );
}

function browserReason(state: PlanState, module: Module): Reason | undefined {
  if (state.targetOf(module) !== 'browser' || !module.facts) return undefined;
  const [use] = [...module.facts.locations, ...module.facts.mainChecks];
  return use && { ...reason('asksWhatOnlyNodeKnows'), at: use.start };
}

function reasonToKeep(state: PlanState, module: Module): Reason | undefined {
  return (
    module.unreadable ??
    module.facts?.keepReasons[0] ??
    bundleReason(module) ??
    beingRequiredReason(state, module) ??
    textReason(state, module) ??
    frozenWriteReason(module) ??
    browserReason(state, module)
  );
}

/** Leaves a file alone that a web page loads, or that has ES syntax and so cannot be kept. Returns whether it did. */
function setAside(state: PlanState, module: Module): boolean {
  const { facts, path } = module;
  const blocker =
    facts?.esSyntax && !isTypeScript(path) && facts.keepReasons.find(({ code }) => NOT_IN_MODULES.has(code));
  const page = pageOf(state, module);
  if (blocker) state.skip(module, { ...blocker, code: 'mixed-syntax' });
  else if (page) {
    state.skip(module, reason('classicScript', { page }));
    state.pin(module, { why: 'page', file: page });
  }
  return !state.converts(module);
}

/** `order` is why the user, or an earlier attempt, wants the file kept. */
function decideOne(state: PlanState, module: Module, order: Reason | undefined): void {
  if (setAside(state, module) || setAsideForReaders(state, module)) return;
  if (order) {
    if (!state.keep(module, order)) state.skip(module, { ...reason('cannotKeepEsSyntax'), because: order });
    return;
  }
  const own = isDeclarationFile(module.path) ? undefined : reasonToKeep(state, module);
  if (own) state.keep(module, own);
  else keepUnlessReadersTakeModules(state, module);
}

/** `forced` are the files that an earlier attempt found at fault. With `alsoSetAside`, every `.cjs` file in the paths is tried. */
export function decideEligibility(
  state: PlanState,
  forced: ReadonlyMap<string, Reason>,
  alsoSetAside: boolean,
): void {
  const { settings } = state.program;
  const isRequested = matcher(settings.keep, settings.cwd);
  const orderFor = ({ path, facts }: Module): Reason | undefined => {
    if (facts?.keepComment !== undefined) return { ...reason('keptByComment'), at: facts.keepComment };
    return isRequested(path) ? reason('keptByFlag') : forced.get(path);
  };
  for (const module of state.modules) state.admit(module, initialEligibility(state, module, alsoSetAside));
  setAsideOthersFiles(state);
  setAsideSamples(state);
  for (const module of state.modules) {
    const { file, unreadable } = module;
    if (state.converts(module)) decideOne(state, module, orderFor(module));
    else if (unreadable && file?.selected && !file.frozen) state.note(module, unreadable);
  }
}
