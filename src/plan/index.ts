// Decides on the whole project before any file is edited.
import type { Edit } from '../base/edits.js';
import { keepCycles } from './cycles.js';
import { type Cause, Decisions } from './decisions.js';
import { Dependencies } from './dependencies.js';
import { FilePlanner } from './file-plans.js';
import { JestPlanner } from './jest.js';
import type { Knowledge } from './knowledge.js';
import { type Layout, planLayout } from './layout.js';
import { type Interception, keepWithinReach } from './loader-tricks.js';
import { planManifests } from './manifests.js';
import { followRenames } from './mentions.js';
import type { FilePlan, MentionPlan, Plan } from './plan.js';
import { collectFindings, stateOf } from './remarks.js';
import { decideBridges, keepStubbed, keepUnreachable } from './requires.js';
import { decideStandings, followScripts } from './standing.js';
import { planJest, planLintConfigs, planTypeScript, renamedTests } from './tool-settings.js';

/** Keeping one file can force others, so this goes round until nothing changes. Each round keeps or pins at least one file more. */
function settle(decisions: Decisions, dependencies: Dependencies, jest: JestPlanner): { layout: Layout; mentions: MentionPlan[] } {
  for (;;) {
    const progress = (): number => decisions.reasons.size + decisions.underJest.size;
    const before = progress();
    decideBridges(decisions, dependencies, jest);
    jest.keep();
    keepStubbed(decisions, jest);
    keepCycles(decisions);
    keepUnreachable(decisions);
    if (progress() > before) continue;
    followScripts(decisions);
    const layout = planLayout(decisions);
    if (!layout) continue;

    const { mentions, blocked } = followRenames(decisions, layout.renames);
    for (const test of jest.suites.flatMap((suite) => renamedTests(suite, layout.renames).blocked))
      blocked.set(test, 'jest would not run it in the same way under another extension');
    const news = [...blocked].filter(([module]) => !decisions.pinOf(module));
    if (news.length === 0) return { layout, mentions };
    for (const [module, reason] of news) decisions.pins.set(module, reason);
  }
}

/** proxyquire matches its stubs against specifiers as they are written, so the two must change together. */
function followStubKeys({ test, reached }: Interception, files: readonly FilePlan[]): MentionPlan[] {
  const loads = [...(files.find(({ path }) => path === reached.path)?.loads ?? [])].filter(([, { followsRename }]) => followsRename);
  const edits = loads.flatMap(([load, { specifier = '' }]): Edit[] =>
    (test.facts?.pathStrings ?? [])
      .filter(({ path, callee }) => path === load.specifier && !callee)
      .map(({ start, end }) => ({ start, end: end - 1, text: test.text.charAt(start) + specifier })),
  );
  return edits.length > 0 ? [{ file: test.path, edits, format: 'commonjs' }] : [];
}

/** `active` are the transforms that will run. `forced` are files to keep, by path. */
export function plan(known: Knowledge, active: ReadonlySet<string>, forced: ReadonlyMap<string, Cause>): Plan {
  const decisions = new Decisions(known, active);
  decideStandings(decisions, forced);
  const interceptions = keepWithinReach(decisions);
  const dependencies = new Dependencies(decisions);
  const jest = new JestPlanner(decisions);
  const { layout, mentions } = settle(decisions, dependencies, jest);

  // A rename that no running transform makes must not be followed either.
  const makes = ({ format }: { format?: string }): boolean =>
    active.has('package-type') || (format === 'commonjs' && active.has('keep-commonjs'));
  const renames = new Map([...layout.renames].filter(([, rename]) => makes(rename)));
  const planner = new FilePlanner(decisions, dependencies, jest, renames);
  const files = decisions.modules.flatMap((module) => planner.plan(module) ?? []);
  const owners = [...new Set(decisions.converting().map((module) => module.package))];
  return {
    files,
    states: new Map(decisions.modules.map((module) => [module.path, stateOf(decisions, module)])),
    renames,
    markers: layout.markers.filter(makes),
    mentions: [...interceptions.flatMap((interception) => followStubKeys(interception, files)), ...mentions.filter(makes)],
    packages: planManifests(decisions, { ...layout, renames }, files),
    jest: jest.suites.flatMap((suite) => planJest(decisions, suite, renames)),
    typescript: planTypeScript(decisions),
    lintConfigs: planLintConfigs(decisions, [...layout.typed], files),
    findings: collectFindings(decisions, layout, owners),
  };
}
