// Decides on the whole project before any file is edited.
import type { Edit } from '../base/edits.js';
import { keepCycles } from './requires/cycles.js';
import type { Reason } from '../diagnostics/index.js';
import { PlanState } from './state.js';
import { PackageInterop } from './packages/interop.js';
import { FilePlanner } from './output/file-plans.js';
import { JestPlanner } from '../tools/jest/mocks.js';
import type { ProgramAnalysis } from '../program/index.js';
import { type Layout, planLayout } from './format/module-format.js';
import { type Interception, keepWithinReach } from './eligibility/loader-access.js';
import { planManifests } from './output/package-json.js';
import { followRenames } from './format/path-references.js';
import type { FilePlan, MentionPlan, Plan } from './plan.js';
import { collectFindings, stateOf } from './output/findings.js';
import { decideBridges, keepStubbed, keepUnreachable } from './requires/index.js';
import { decideEligibility, followScripts } from './eligibility/index.js';
import { planJest, planLintConfigs, planTypeScript, renamedTests } from './tool-settings.js';

/** Keeping one file can force others, so this goes round until nothing changes. Each round keeps or pins at least one file more. */
function runToFixedPoint(
  state: PlanState,
  interop: PackageInterop,
  jest: JestPlanner,
): { layout: Layout; mentions: MentionPlan[] } {
  for (;;) {
    const progress = (): number => state.reasons.size + state.underJest.size;
    const before = progress();
    decideBridges(state, interop, jest);
    jest.keep();
    keepStubbed(state, jest);
    keepCycles(state);
    keepUnreachable(state);
    if (progress() > before) continue;
    followScripts(state);
    const layout = planLayout(state);
    if (!layout) continue;

    const { mentions, blocked } = followRenames(state, layout.renames);
    for (const test of jest.suites.flatMap((suite) => renamedTests(suite, layout.renames).blocked))
      blocked.set(test, 'jest would not run it in the same way under another extension');
    const news = [...blocked].filter(([module]) => !state.pinOf(module));
    if (news.length === 0) return { layout, mentions };
    for (const [module, reason] of news) state.pins.set(module, reason);
  }
}

/** proxyquire matches its stubs against specifiers as they are written, so the two must change together. */
function followStubKeys({ test, reached }: Interception, files: readonly FilePlan[]): MentionPlan[] {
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

/** `active` are the transforms that will run. `forced` are files to keep, by path. */
export function plan(
  program: ProgramAnalysis,
  active: ReadonlySet<string>,
  forced: ReadonlyMap<string, Reason>,
): Plan {
  const state = new PlanState(program, active);
  decideEligibility(state, forced);
  const interceptions = keepWithinReach(state);
  const interop = new PackageInterop(state);
  const jest = new JestPlanner(state);
  const { layout, mentions } = runToFixedPoint(state, interop, jest);

  // A rename that no running transform makes must not be followed either.
  const makes = ({ format }: { format?: string }): boolean =>
    active.has('package-type') || (format === 'commonjs' && active.has('keep-commonjs'));
  const renames = new Map([...layout.renames].filter(([, rename]) => makes(rename)));
  const planner = new FilePlanner(state, interop, jest, renames);
  const files = state.modules.flatMap((module) => planner.plan(module) ?? []);
  const owners = [...new Set(state.converting().map((module) => module.package))];
  return {
    files,
    states: new Map(state.modules.map((module) => [module.path, stateOf(state, module)])),
    renames,
    markers: layout.markers.filter(makes),
    mentions: [
      ...interceptions.flatMap((interception) => followStubKeys(interception, files)),
      ...mentions.filter(makes),
    ],
    packages: planManifests(state, { ...layout, renames }, files),
    jest: jest.suites.flatMap((suite) => planJest(state, suite, renames)),
    typescript: planTypeScript(state),
    lintConfigs: planLintConfigs(state, [...layout.typed], files),
    findings: collectFindings(state, layout, owners),
  };
}
