// Runs the verify commands, and holds each later run against the one on the untouched project.
import { errorIn, type Outcome, runProcess } from '../format/process.js';
import type { Settings } from '../options.js';
import type { Verification } from '../result.js';
import type { VerifyCommand } from './commands.js';
import { countsByRunner, total } from './counts.js';

const MAX_RUNS = 60;
/** A command that takes this many times as long as at first, and at least this long, hangs. */
const PATIENCE = { factor: 10, ms: 30_000 };

export interface Failure {
  command: string;
  error: string;
  output: string;
}

export interface Verdict {
  failure?: Failure;
  passing?: number;
}

interface Baseline {
  command: VerifyCommand;
  patienceMs: number;
  /** By runner. */
  passing: (number | undefined)[];
}

/** Each runner is held to its own count, so that a test more in one hides no test less in another. */
function lostTests(before: Baseline['passing'], after: Baseline['passing']): string | undefined {
  const runner = before.findIndex((count = 0, index) => (after[index] ?? 0) < count);
  return runner < 0 ? undefined : `${after[runner] ?? 0} tests pass, where ${before[runner]} did before`;
}

const nameOf = (commands: readonly VerifyCommand[]): string => commands.map(({ name }) => name).join(' && ');

export class Judge {
  /** One run is all the commands, up to the first that fails. */
  runs = 0;
  private maxRuns = MAX_RUNS;
  private readonly settings: Settings;
  private readonly deadline: number;
  /** Of the commands that pass on the untouched project. */
  private readonly baselines: Baseline[] = [];

  constructor(settings: Settings) {
    this.settings = settings;
    this.deadline = Date.now() + settings.verifyTimeout * 1000;
  }

  hasBudget(): boolean {
    return this.runs < this.maxRuns && Date.now() < this.deadline;
  }

  /** Allows one run more than the limit, if there is time for it. */
  grantLastRun(): boolean {
    this.maxRuns = MAX_RUNS + 1;
    return this.hasBudget();
  }

  private announce(note: string): void {
    this.settings.onProgress?.({ phase: 'verify', done: this.runs, total: MAX_RUNS, note });
    this.runs++;
  }

  private execute(command: VerifyCommand, patienceMs: number): Promise<Outcome> {
    return runProcess(command, Math.min(patienceMs, this.deadline - Date.now()), this.settings.signal);
  }

  /** Runs each command on the untouched project, and leaves out those that fail. The outcome is `passed` if any is left. */
  async baseline(commands: readonly VerifyCommand[]): Promise<Verification> {
    this.announce('before any change');
    const leftOut: NonNullable<Verification['leftOut']> = [];
    const establish = async (command: VerifyCommand): Promise<void> => {
      const started = Date.now();
      const outcome = await this.execute(command, Infinity);
      const patienceMs = Math.max(PATIENCE.ms, PATIENCE.factor * (Date.now() - started));
      if (outcome.ok) this.baselines.push({ command, patienceMs, passing: countsByRunner(outcome.output) });
      else leftOut.push({ command: command.name, error: errorIn(outcome) });
      if (!outcome.ok && command.alone) await establish(command.alone);
    };
    for (const command of commands) await establish(command);
    const tried = leftOut.length + this.baselines.length;
    const named = tried > 1 && leftOut.length > 0 ? { leftOut } : {};
    if (this.baselines.length === 0)
      return {
        command: nameOf(commands),
        outcome: 'failed-before',
        runs: 1,
        error: leftOut[0]?.error,
        ...named,
      };
    return {
      command: nameOf(this.baselines.map(({ command }) => command)),
      outcome: 'passed',
      runs: 1,
      passingBefore: total(this.baselines.flatMap(({ passing }) => passing)),
      ...named,
    };
  }

  async run(note: string): Promise<Verdict> {
    this.announce(note);
    const counts: (number | undefined)[] = [];
    for (const { command, patienceMs, passing: before } of this.baselines) {
      const outcome = await this.execute(command, patienceMs);
      const passing = countsByRunner(outcome.output);
      const error = outcome.ok ? lostTests(before, passing) : errorIn(outcome);
      if (error !== undefined) return { failure: { command: command.name, error, output: outcome.output } };
      counts.push(...passing);
    }
    return { passing: total(counts) };
  }

  /** Once the sources are back as they were, their build should be too. */
  async rebuild(): Promise<void> {
    const builds = this.baselines.filter(({ command }) => command.builds);
    for (const { command, patienceMs } of builds) await runProcess(command, patienceMs, this.settings.signal);
  }
}
