// `--format`: has the project's own linters and formatters mend the files that a run has written.
import { dirname, join, resolve } from 'node:path';
import { groupBy } from '../base/collections.js';
import { isInside, relativePath } from '../base/paths.js';
import type { Conversion } from '../convert.js';
import type { Fixer, ToolSummary } from '../plan/plan.js';
import type { Project } from '../project/index.js';
import { isScript } from '../project/source-file.js';
import type { FixerRun } from '../result.js';
import type { Trial } from '../write/index.js';
import { errorIn, type Invocation, type Outcome, runProcess } from './process.js';

const TIMEOUT_MS = 600_000;
/** Below the limit of a command line on Windows. */
const MAX_ARGUMENT_CHARACTERS = 24_000;

type FixingTool = ToolSummary & { fix: Fixer };

interface Job {
  tool: FixingTool;
  /** Absolute, under their new names. */
  files: string[];
}

const takes = ({ kind, accepts }: Fixer, file: string): boolean =>
  accepts ? accepts(file) : kind === 'formatter' || isScript(file);

/** Each file goes to each tool once, in the nearest package that uses that. Lint fixes come first. */
function jobsFor(tools: readonly ToolSummary[], files: readonly string[]): Job[] {
  const fixing = tools
    .filter((tool): tool is FixingTool => tool.fix !== undefined)
    .sort((a, b) => b.manifest.length - a.manifest.length);
  return [...groupBy(fixing, ({ name }) => name).values()]
    .flatMap((users) => [
      ...groupBy(files, (file) => users.find(({ manifest }) => isInside(dirname(manifest), file))),
    ])
    .flatMap(([tool, own]) => (tool ? { tool, files: own.filter((file) => takes(tool.fix, file)) } : []))
    .filter((job) => job.files.length > 0)
    .sort((a, b) => Number(a.tool.fix.kind === 'formatter') - Number(b.tool.fix.kind === 'formatter'));
}

/** Only what the project has installed is run. Nothing is fetched, and nothing is taken from the system's path. */
function invocationOf(
  { packages }: Project,
  { fix, manifest }: FixingTool,
): Required<Omit<Invocation, 'env'>> | undefined {
  const cwd = dirname(manifest);
  const installed = packages.installed(fix.package, cwd);
  const { bin } = installed?.manifest ?? {};
  const script = typeof bin === 'string' ? bin : bin?.[fix.bin];
  if (!installed || typeof script !== 'string') return undefined;
  const path = resolve(installed.folder, script);
  return isScript(path)
    ? { command: process.execPath, args: [path, ...fix.args], cwd }
    : { command: path, args: fix.args, cwd };
}

function* batchesOf(words: readonly string[]): Generator<string[]> {
  let [batch, length]: [string[], number] = [[], 0];
  for (const word of words) {
    batch.push(word);
    length += word.length + 1;
    if (length < MAX_ARGUMENT_CHARACTERS) continue;
    yield batch;
    [batch, length] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

async function runJob(
  { program: { project, settings } }: Conversion,
  { tool, files }: Job,
): Promise<FixerRun> {
  const run = { tool: tool.name, command: [tool.fix.bin, ...tool.fix.args].join(' '), files: files.length };
  const invocation = invocationOf(project, tool);
  if (!invocation) return { ...run, outcome: 'missing' };
  settings.onProgress?.({ phase: 'format', done: 0, total: files.length, note: run.command });
  // A name must not be taken for a flag.
  const names = files.map((file) => relativePath(invocation.cwd, file).replace(/^[-!]/, './$&'));
  let failure: Outcome | undefined;
  for (const batch of batchesOf(names)) {
    const outcome = await runProcess(
      { ...invocation, args: [...invocation.args, ...batch] },
      TIMEOUT_MS,
      settings.signal,
    );
    if (!outcome.ok) failure ??= outcome;
  }
  if (!failure) return { ...run, outcome: 'passed' };
  // That is how a linter says that it found what it cannot fix.
  const isUnfixed = tool.fix.kind === 'linter' && failure.exitCode === 1;
  return { ...run, outcome: isUnfixed ? 'unfixed' : 'failed', error: errorIn(failure) };
}

/** What the fixers change becomes part of the trial. One that fails or is missing is only reported. */
export async function formatTrial(trial: Trial, conversion: Conversion): Promise<FixerRun[]> {
  const { root } = conversion.program.project;
  const files = trial.changes.flatMap(({ kind, path, newPath = path }) =>
    kind === 'delete' ? [] : join(root, newPath),
  );
  const jobs = jobsFor(conversion.plan.tools, files);
  const runs: FixerRun[] = [];
  const runAll = async (): Promise<void> => {
    for (const job of jobs) runs.push(await runJob(conversion, job));
  };
  // These edits are the ones that were asked for, so they need no copies.
  if (jobs.length > 0) await trial.expose(runAll, () => undefined);
  return runs;
}
