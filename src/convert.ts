// From a project on disk to a checked set of changes: project → analyze → plan → transforms → check.
import { TRANSFORMS } from '../transforms/index.js';
import { DEFAULT_STYLE } from './analyze/facts.js';
import { MigrationError } from './base/errors.js';
import { isTypeScript } from './base/paths.js';
import { pause } from './base/pause.js';
import { checkConversion, checkSyntax, checkUserEdit } from './check/index.js';
import { RecordReader } from './check/records.js';
import { type Finding, findingIn, messageFor, type Reason, reason } from './diagnostics/index.js';
import type { Chosen } from './edit/choose.js';
import { type Edited, listChanges, type Output, runTransforms } from './edit/outputs.js';
import { Graph } from './graph/index.js';
import { traitsFrom } from './graph/traits.js';
import type { Progress, Settings } from './options.js';
import { plan as makePlan } from './plan/index.js';
import type { Plan } from './plan/plan.js';
import { ProgramAnalysis } from './program/index.js';
import type { Project } from './project/index.js';
import type { SourceText } from './project/source-file.js';
import type { FileChange, Steps } from './result.js';
import { TOOLS } from './tools/index.js';

/** Each round keeps the files that the check refused; keeping them seldom shows more faults. */
const MAX_ROUNDS = 8;
const namesOf = (transforms: Chosen['builtIn']): Set<string> => new Set(transforms.map(({ name }) => name));

/** Files to hold back, by path, beyond those that the planner finds. */
export interface HeldBack {
  /** These stay CommonJS. */
  keep?: ReadonlyMap<string, Reason>;
  /** These get their default form under `--pure`. */
  stepDown?: ReadonlySet<string>;
}

export interface Conversion {
  program: ProgramAnalysis;
  plan: Plan;
  changes: FileChange[];
  findings: Finding[];
  /** The reasons for what earlier runs left. Absent if no built-in transform runs. */
  remaining?: Finding[];
  /** Present if only some of the built-in transforms run. */
  steps?: Steps;
}

function announce({ onProgress, signal }: Settings, progress: Progress): Promise<void> {
  onProgress?.(progress);
  return pause(signal);
}

export async function analyzeProject(
  project: Project,
  settings: Settings,
  sources?: ReadonlyMap<string, SourceText>,
): Promise<ProgramAnalysis> {
  const graph = new Graph(project, traitsFrom(TOOLS.flatMap(({ traits }) => traits ?? [])), sources);
  try {
    await graph.build(settings.workers, (done, total) => announce(settings, { phase: 'read', done, total }));
    return new ProgramAnalysis(graph, settings);
  } catch (error) {
    graph.workers.dismiss();
    throw error;
  }
}

async function editAndCheck(
  program: ProgramAnalysis,
  plan: Plan,
  builtIn: Chosen['builtIn'],
): Promise<Edited> {
  const { settings, project, graph } = program;
  const total = graph.modules.length;
  const runsAll = builtIn.length === TRANSFORMS.length;
  const isWhole = runsAll && project.lone === undefined;
  const reader = new RecordReader(graph.workers.line);

  await announce(settings, { phase: 'transform', done: 0, total });
  const { outputs, faults } = await runTransforms(plan, builtIn, ({ path, converts }, text) =>
    isWhole && converts ? reader.readAhead(path, text) : undefined,
  );
  await announce(settings, { phase: 'check', done: 0, total });
  if (faults.length > 0) return { outputs, faults };
  if (isWhole) return { outputs, faults: checkConversion(program, plan, outputs, reader) };
  return {
    outputs,
    faults: plan.files.flatMap(({ path, converts }) => checkSyntax(path, outputs, runsAll && converts)),
  };
}

/** A file that we get wrong is kept, and the plan made again without it. */
async function planUntilSound(
  program: ProgramAnalysis,
  { builtIn }: Chosen,
  { keep, stepDown }: HeldBack,
): Promise<{ plan: Plan; outputs: Map<string, Output> }> {
  const { settings, project, graph } = program;
  const forced = new Map(keep);
  for (let round = 1; ; round++) {
    await announce(settings, { phase: 'plan', done: 0, total: graph.modules.length });
    const plan = makePlan(program, { tools: TOOLS, active: namesOf(builtIn), forced, stepDown });
    const { outputs, faults } = await editAndCheck(program, plan, builtIn);
    const [first] = faults;
    if (!first) return { plan, outputs };

    const fresh = faults.filter(({ file }) => !forced.has(file));
    if (fresh.length === 0 || round === MAX_ROUNDS)
      throw new MigrationError(
        'check-failed',
        `${project.nameOf(first.file)}: ${messageFor(first)} Nothing was written.`,
      );
    for (const fault of fresh) forced.set(fault.file, fault);
  }
}

async function runUserTransforms(
  program: ProgramAnalysis,
  { own }: Chosen,
  plan: Plan,
  outputs: Map<string, Output>,
): Promise<void> {
  const files = plan.files.filter(
    ({ path }) =>
      program.graph.moduleAt(path).file?.selected && !own.some((transform) => transform.path === path),
  );
  for (const transform of own) {
    for (const [done, { path, source, facts }] of files.entries()) {
      await announce(program.settings, { phase: 'transform', done, total: files.length });
      const name = program.project.nameOf(path);
      const before = outputs.get(path)?.after ?? source;
      const after = await transform.run({
        path,
        name,
        source: before,
        style: { ...DEFAULT_STYLE, ...facts.style },
      });
      const error = after === before ? undefined : checkUserEdit(program, plan, path, before, after);
      if (error)
        throw new MigrationError(
          'check-failed',
          `${program.project.nameOf(transform.path)} broke ${name}: ${error}. Nothing was written.`,
        );
      if (after === source) outputs.delete(path);
      else outputs.set(path, { before: source, after });
    }
  }
}

/** The files that each built-in transform which did not run would still change. */
async function pendingFiles(whole: Plan, ran: Chosen['builtIn']): Promise<Map<string, string[]>> {
  const pending = new Map<string, string[]>();
  for (const transform of TRANSFORMS.filter((one) => !ran.includes(one))) {
    const setsAside = transform.name === 'keep-commonjs';
    if (setsAside && namesOf(ran).has('package-type')) continue;
    const renamed = setsAside
      ? [...whole.renames].flatMap(([path, { format }]) => (format === 'commonjs' ? path : []))
      : [];
    const { outputs } = await runTransforms(whole, [transform]);
    const files = new Set([...renamed, ...outputs.keys()]);
    if (files.size > 0) pending.set(transform.name, [...files]);
  }
  return pending;
}

/** Where the project stands after some of the transforms. */
async function stepsAfter(
  program: ProgramAnalysis,
  ran: Chosen['builtIn'],
  changes: readonly FileChange[],
  { keep = new Map(), stepDown }: HeldBack,
): Promise<{ steps: Steps; findings: Finding[] }> {
  const whole = makePlan(program, { tools: TOOLS, active: namesOf(TRANSFORMS), forced: keep, stepDown });
  const pending = await pendingFiles(whole, ran);
  // Setting the kept files aside breaks nothing. Any other step leaves a file between the two formats.
  const beginsNow = changes.length > 0 && ran.some(({ name }) => name !== 'keep-commonjs');
  const beganEarlier = whole.files.some(
    ({ path, converts, facts }) => converts && facts.esSyntax && !isTypeScript(path),
  );
  const names = [...pending.keys()];
  return {
    steps: { runs: names.length === 0 || !(beginsNow || beganEarlier), pending: names, next: names[0] },
    findings: [...pending].map(([transform, [file = '', ...more]]) =>
      findingIn(file, reason('pendingStep', { transform, others: more.length })),
    ),
  };
}

export async function convert(
  program: ProgramAnalysis,
  chosen: Chosen,
  held: HeldBack = {},
): Promise<Conversion> {
  const { plan, outputs } = await planUntilSound(program, chosen, held).finally(() =>
    program.graph.workers.dismiss(),
  );
  await runUserTransforms(program, chosen, plan, outputs);
  const changes = listChanges(program.graph, plan.renames, outputs);
  if (chosen.builtIn.length === 0) {
    // A run of the user's own transforms converts nothing, so only what stopped it from reading a file is of interest.
    const findings = program.graph.modules.flatMap(({ unreadable, file }) =>
      unreadable && file?.selected ? unreadable : [],
    );
    return { program, plan, changes, findings };
  }
  const conversion = { program, plan, changes, findings: plan.findings, remaining: plan.remaining() };
  if (chosen.builtIn.length === TRANSFORMS.length || program.project.lone !== undefined) return conversion;
  const { steps, findings } = await stepsAfter(program, chosen.builtIn, changes, held);
  return { ...conversion, steps, findings: [...plan.findings, ...findings] };
}
