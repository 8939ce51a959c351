// Finds the files that the verify commands object to. Each takes one step back: from its pure form to its default
// one, or from that to staying CommonJS.
import { join } from 'node:path';
import { type Conversion, convert } from '../convert.js';
import { withRunFindings } from '../describe.js';
import { type Finding, findingIn, type Reason, reason } from '../diagnostics/index.js';
import type { Chosen } from '../edit/choose.js';
import type { ProgramAnalysis } from '../program/index.js';
import type { Attempt, Bench } from './bench.js';
import type { Failure } from './judge.js';

const MAX_HINTS = 3;

/** One way of holding files back. */
interface Retreat {
  /** In the order in which bisection lets them go ahead. */
  suspects: string[];
  /** Plans with these held back as well. */
  plan(held: readonly string[]): Promise<Conversion>;
  /** For the line of progress. */
  notes: { holding(name: string): string; releasing(count: number): string };
  blame(path: string, failure: Failure): void;
  acquit(path: string): void;
}

const convertedBy = ({ plan }: Conversion): string[] =>
  plan.files.filter(({ converts }) => converts).map(({ path }) => path);

/** The files, absolute, that end differently under two conversions. */
function differences(one: Conversion, other: Conversion): string[] {
  const endings = ({ changes }: Conversion): Map<string, string> =>
    new Map(changes.map(({ path, newPath, after }) => [path, `${newPath}\0${after}`]));
  const [a, b] = [endings(one), endings(other)];
  return [...new Set([...a.keys(), ...b.keys()])]
    .filter((path) => a.get(path) !== b.get(path))
    .map((path) => join(one.program.project.root, path));
}

export class Search {
  /** What the commands first said of the conversion. */
  firstFailure: Failure | undefined;
  /** Failures that did not repeat. */
  readonly chanceFailures: Failure[] = [];
  private readonly program: ProgramAnalysis;
  private readonly transforms: Chosen;
  private readonly bench: Bench;
  /** The scripts in the paths. */
  private readonly selected: string[];
  private readonly kept = new Map<string, Reason>();
  private readonly steppedDown = new Map<string, Finding>();
  /** With the files that are kept now, the default forms are known to pass. */
  private defaultPasses = false;

  constructor(program: ProgramAnalysis, transforms: Chosen, bench: Bench) {
    this.program = program;
    this.transforms = transforms;
    this.bench = bench;
    this.selected = program.project.scripts.filter(({ selected }) => selected).map(({ path }) => path);
  }

  private async plan(
    alsoKept: readonly string[] = [],
    alsoDown: readonly string[] = [],
  ): Promise<Conversion> {
    const conversion = await convert(this.program, this.transforms, {
      keep: new Map([...alsoKept.map((path) => [path, reason('keptForTrial')] as const), ...this.kept]),
      stepDown: new Set([...this.steppedDown.keys(), ...alsoDown]),
    });
    return { ...conversion, findings: [...conversion.findings, ...this.steppedDown.values()] };
  }

  /** One failure may be chance, so it counts only if it comes again. */
  private async repeat(conversion: Conversion, failure: Failure, holds: boolean): Promise<Attempt> {
    const again = await this.bench.attempt(conversion, 'once more, to see that the failure repeats', holds);
    if (!again.failure) this.chanceFailures.push(failure);
    return again;
  }

  private async attemptTwice(conversion: Conversion, note: string, holds: boolean): Promise<Attempt> {
    const attempt = await this.bench.attempt(conversion, note, holds);
    return attempt.failure ? this.repeat(conversion, attempt.failure, holds) : attempt;
  }

  private keeping(conversion: Conversion, down: readonly string[] = []): Retreat {
    const { roles, graph } = this.program;
    // A file whose name cannot change is the most disturbing to keep, so it is converted first and suspected last.
    const isPinned = (path: string): number => Number(roles.pins.has(graph.moduleAt(path)));
    const suspects = convertedBy(conversion)
      .filter((path) => !this.kept.has(path))
      .sort((a, b) => isPinned(b) - isPinned(a));
    return {
      suspects,
      plan: (held) => this.plan(held, down),
      notes: {
        holding: (name) => `keeping ${name}`,
        releasing: (count) => `converting ${count} of ${suspects.length} files`,
      },
      blame: (path, { command, error }) => {
        this.kept.set(path, reason('verifyFailed', { command, error }));
        this.defaultPasses = false;
      },
      acquit: (path) => this.kept.delete(path),
    };
  }

  private async steppingDown(conversion: Conversion, plain: Conversion): Promise<Retreat> {
    const open = this.selected.filter((path) => !this.steppedDown.has(path));
    const differing = new Set(differences(conversion, plain));
    const visible = open.filter((path) => differing.has(path));
    // What is decided for one file may show only in others, as the exports map of an entry does.
    const explainAll = differences(await this.plan([], visible), plain).length === 0;
    const suspects = explainAll ? visible : open;
    return {
      suspects,
      plan: (held) => this.plan([], held),
      notes: {
        holding: (name) => `with ${name} in its default form`,
        releasing: (count) => `with ${count} of ${suspects.length} files pure`,
      },
      blame: (path, { command, error }) =>
        this.steppedDown.set(path, findingIn(path, reason('steppedDown', { command, error }))),
      acquit: (path) => this.steppedDown.delete(path),
    };
  }

  /** Under `--pure`, files step down if the default forms pass. If those fail too, that comes first. */
  private async retreatFrom(
    conversion: Conversion,
    failure: Failure,
  ): Promise<[Retreat, Conversion, Failure]> {
    if (!this.program.settings.pure) return [this.keeping(conversion), conversion, failure];
    const all = this.selected;
    const plain = await this.plan([], all);
    const isSame = differences(conversion, plain).length === 0;
    if (isSame) return [this.keeping(plain, all), plain, failure];
    const attempt = this.defaultPasses ? undefined : await this.attemptTwice(plain, 'without --pure', false);
    if (attempt?.failure) return [this.keeping(plain, all), plain, attempt.failure];
    this.defaultPasses = true;
    return [await this.steppingDown(conversion, plain), conversion, failure];
  }

  /** Holds back one of the files that the output names first. Returns the attempt that then passes, with that file blamed. */
  private async followHints(
    retreat: Retreat,
    failing: Conversion,
    failure: Failure,
  ): Promise<Attempt | undefined> {
    const { project, settings } = this.program;
    const hints = retreat.suspects
      .map((path) => ({ path, at: failure.output.indexOf(project.nameOf(path)) }))
      .filter(({ at }) => at >= 0)
      .sort((a, b) => a.at - b.at);
    for (const { path } of hints.slice(0, MAX_HINTS)) {
      retreat.blame(path, failure);
      const conversion = await retreat.plan([]);
      // Keeping a test can keep all that it loads, which would pass without finding the cause.
      const keepsOthers = convertedBy(conversion).length < convertedBy(failing).length - 1;
      // Under --pure this may be a trial of the default forms, which must not stay.
      const note = retreat.notes.holding(project.nameOf(path));
      const attempt = keepsOthers ? undefined : await this.bench.attempt(conversion, note, !settings.pure);
      if (attempt && !attempt.failure) return attempt;
      retreat.acquit(path);
    }
    return undefined;
  }

  /** Lets more and more of the suspects go ahead, and blames the one with which the commands start to fail. */
  private async bisect(retreat: Retreat, failure: Failure): Promise<void> {
    const { suspects, plan, notes } = retreat;
    const known = { count: suspects.length, failure };
    /** The counts with which it failed once, the lowest last. */
    const unconfirmed: (typeof known)[] = [];
    for (let passes = 0; ;) {
      const fails = unconfirmed.at(-1) ?? known;
      if (fails.count - passes > 1) {
        const count = (passes + fails.count) >> 1;
        const attempt = await this.bench.attempt(
          await plan(suspects.slice(count)),
          notes.releasing(count),
          false,
        );
        if (attempt.failure) unconfirmed.push({ count, failure: attempt.failure });
        else passes = count;
        continue;
      }
      const again =
        fails === known
          ? known
          : await this.repeat(await plan(suspects.slice(fails.count)), fails.failure, false);
      if (again.failure) return retreat.blame(suspects[fails.count - 1] ?? '', again.failure);
      unconfirmed.pop();
      passes = fails.count;
    }
  }

  private note(): string {
    const held = this.kept.size + this.steppedDown.size;
    return held > 0 ? `with ${held} held back` : 'after the conversion';
  }

  /** For when the runs are used up: the default forms of all files, if those are known to pass. */
  async settleForDefault(): Promise<Attempt | undefined> {
    if (!this.defaultPasses || !this.bench.judge.grantLastRun()) return undefined;
    const conversion = await this.plan([], this.selected);
    const attempt = await this.bench.attempt(conversion, 'without --pure', true);
    return attempt.failure
      ? undefined
      : { ...attempt, result: withRunFindings(attempt.result, [reason('allSteppedDown')]) };
  }

  /** Returns the attempt that passes, if there is one. Throws `OutOfBudget`. */
  async run(first: Conversion): Promise<Attempt | undefined> {
    for (let conversion = first; ; conversion = await this.plan()) {
      if (this.kept.size > 0 && convertedBy(conversion).length === 0) return undefined;
      const attempt = await this.attemptTwice(conversion, this.note(), true);
      if (!attempt.failure) return attempt;
      this.firstFailure ??= attempt.failure;
      if (this.transforms.builtIn.length === 0) return undefined;
      const [retreat, failing, failure] = await this.retreatFrom(conversion, attempt.failure);
      if (retreat.suspects.length === 0) return undefined;
      const hinted =
        retreat.suspects.length > 1 ? await this.followHints(retreat, failing, failure) : undefined;
      if (hinted?.trial) return hinted;
      if (!hinted) await this.bisect(retreat, failure);
    }
  }
}
