// Decides on the whole project before any file is edited. Each step says at its top what it reads and what it decides.
import type { Finding, Reason } from '../diagnostics/index.js';
import type { Module } from '../graph/module.js';
import type { ProgramAnalysis } from '../program/index.js';
import type { Tool } from '../tools/tool.js';
import { followScripts } from './eligibility/declarations.js';
import { keepEntryPoints } from './eligibility/entry-points.js';
import { decideEligibility } from './eligibility/index.js';
import { followStubKeys, type Interception, keepWithinReach } from './eligibility/loader-access.js';
import { warnOfDroppedAliases } from './exports/declarations.js';
import { keepForLoaders } from './exports/loaders.js';
import { keepForBundledRequires, keepForStringNames, warnOfCheckers } from './exports/reader-limits.js';
import { Shapes } from './exports/shapes.js';
import { type Layout, planLayout } from './format/module-format.js';
import { followRenames } from './format/path-references.js';
import { planFiles } from './output/file-plans.js';
import { collectFindings, stateOf } from './output/findings.js';
import { planManifests } from './output/package-json.js';
import { oldBridges, reasonsToStay, setAsideFiles } from './output/remaining.js';
import { ToolConfiguration } from './output/tool-changes.js';
import { keepCallers } from './packages/callers.js';
import { PackageInterop } from './packages/interop.js';
import type { MentionPlan, Plan } from './plan.js';
import { planPublishing } from './publishing/index.js';
import { keepCycles } from './requires/cycles.js';
import { keepCompiledByHook } from './requires/hooks.js';
import { decideBridges } from './requires/index.js';
import { keepStubbed, keepUnreachable } from './requires/kept-targets.js';
import { liftRequires } from './requires/lifts/index.js';
import { nameSetUps } from './requires/lifts/set-up.js';
import { keepForReaders } from './requires/reader-limits.js';
import { PlanState } from './state.js';

export interface PlanOptions {
  tools: readonly Tool[];
  /** The names of the transforms that will run. */
  active: ReadonlySet<string>;
  /** Files to keep, by path. */
  forced: ReadonlyMap<string, Reason>;
  /** Files that get their default form even under `--pure`, by path. */
  stepDown?: ReadonlySet<string>;
}

interface Formats {
  layout: Layout;
  mentions: MentionPlan[];
}

/** Decides the form of each require, and keeps what that forces. Returns whether the decisions stand. */
function decideRequires(state: PlanState, interop: PackageInterop): boolean {
  const keptBefore = state.reasons.size;
  decideBridges(state, interop);
  liftRequires(state, interop);
  // The forms were chosen for other readers than the files now have, so nothing is kept because of them.
  if (state.tools.constrain()) return false;
  keepStubbed(state);
  keepForReaders(state);
  keepCompiledByHook(state);
  keepCycles(state);
  keepUnreachable(state);
  keepForLoaders(state);
  return state.reasons.size === keptBefore;
}

/** Decides types, markers and renames. Returns nothing if it had to keep a file or pin a name. */
function decideFormats(state: PlanState): Formats | undefined {
  const layout = followScripts(state) ? undefined : planLayout(state);
  if (!layout) return undefined;
  const { mentions, blocked } = followRenames(state, layout.renames);
  const pins = new Map([...blocked, ...state.tools.missesRenamed(layout.renames)]);
  const newPins = [...pins].filter(([module]) => !state.pinOf(module));
  for (const [module, pin] of newPins) state.pin(module, pin);
  return newPins.length === 0 ? { layout, mentions } : undefined;
}

/** Decides the exports of each file. Returns nothing if it had to keep one whose readers could not take those. */
function decideExports(state: PlanState): Shapes | undefined {
  const shapes = new Shapes(state);
  return keepForStringNames(state, shapes) || keepForBundledRequires(state, shapes) ? undefined : shapes;
}

/** Keeping one file can force others. This ends, since each round keeps or pins at least one file more. */
function runToFixedPoint(state: PlanState, interop: PackageInterop): Formats & { shapes: Shapes } {
  for (;;) {
    const formats = decideRequires(state, interop) ? decideFormats(state) : undefined;
    const shapes = formats && decideExports(state);
    if (formats && shapes) return { ...formats, shapes };
  }
}

/** Decides which files may be converted at all. */
function begin(
  program: ProgramAnalysis,
  options: PlanOptions,
  alsoSetAside: boolean,
): { state: PlanState; interceptions: Interception[] } {
  const state = new PlanState(program, options.tools, options.active, options.stepDown);
  decideEligibility(state, options.forced, alsoSetAside);
  keepEntryPoints(state);
  keepCallers(state);
  return { state, interceptions: keepWithinReach(state) };
}

/** Plans once more with the `.cjs` files, as far as it takes to learn why each would stay. */
function explainSetAside(
  program: ProgramAnalysis,
  options: PlanOptions,
  files: readonly Module[],
): Finding[] {
  if (files.length === 0) return [];
  const { state } = begin(program, options, true);
  if (files.some((module) => state.converts(module))) runToFixedPoint(state, new PackageInterop(state));
  return reasonsToStay(files, state);
}

export function plan(program: ProgramAnalysis, options: PlanOptions): Plan {
  const { active } = options;

  // 1. Which files may be converted at all.
  const { state, interceptions } = begin(program, options, false);

  // 2, 3 and 4. The form of each require, the format and name of each file, and its exports.
  const interop = new PackageInterop(state);
  const { layout, mentions, shapes } = runToFixedPoint(state, interop);

  // 5. The plan as the transforms read it. A rename that no running transform makes is not followed either.
  const isMade = ({ format }: { format?: string }): boolean =>
    active.has('package-type') ||
    ((format === 'commonjs' || format === 'none') && active.has('keep-commonjs'));
  const renames = new Map([...layout.renames].filter(([, rename]) => isMade(rename)));
  nameSetUps(state, renames);
  const files = planFiles({ state, interop, shapes, renames });
  const packages = planManifests(state, { ...layout, renames }, files);
  const outcome = { files, renames, typed: layout.typed };
  const configured = new ToolConfiguration(state, outcome);
  const published = planPublishing(state, shapes, outcome);
  const findings = [
    ...collectFindings(state, layout),
    ...warnOfCheckers(state, files),
    ...warnOfDroppedAliases(state, shapes),
    ...configured.findings,
    ...published.findings,
  ];
  return {
    files,
    states: new Map(state.modules.map((module) => [module.path, stateOf(state, module)])),
    renames,
    markers: layout.markers.filter(isMade),
    mentions: [...interceptions.flatMap((one) => followStubKeys(one, files)), ...mentions.filter(isMade)],
    packages,
    configEdits: [...configured.edits, ...published.edits],
    tools: configured.summaries,
    findings,
    remaining: () => [...oldBridges(state), ...explainSetAside(program, options, setAsideFiles(state))],
    review(textOf) {
      const late = configured.review(textOf);
      findings.push(...late.findings);
      return late.edits;
    },
  };
}
