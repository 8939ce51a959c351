// Lets the project's own command have the last word: finds the files that it objects to, and keeps those.
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { analyzeProject, type Conversion, convert } from '../convert.js';
import { describe } from '../describe.js';
import { type Reason, reason } from '../diagnostics/index.js';
import type { Chosen } from '../edit/choose.js';
import type { Settings } from '../options.js';
import type { ProgramAnalysis } from '../program/index.js';
import { Project } from '../project/index.js';
import { select } from '../project/selection.js';
import type { MigrationResult, Verification } from '../result.js';
import { Copies } from '../write/copies.js';
import { Trial } from '../write/index.js';
import { withLock } from '../write/lock.js';
import type { Store } from '../write/store.js';
import { firstError, runCommand, type Verdict } from './command.js';
import { Originals } from './originals.js';

const MAX_RUNS = 60;
const MAX_HINTS = 3;
/** A run that takes this many times as long as the first, and at least this long, hangs. */
const PATIENCE = { factor: 10, ms: 30_000 };

interface Attempt {
  result: MigrationResult;
  verdict: Verdict;
  /** Why it does not pass. */
  error?: string;
  /** Present while the changes are on disk. */
  trial?: Trial;
}

class OutOfBudget extends Error {}

const convertedBy = ({ plan }: Conversion): string[] =>
  plan.files.filter(({ converts }) => converts).map(({ path }) => path);

class Search {
  readonly verification: Verification;
  readonly originals: Originals;
  readonly copies: Copies;
  /** The paths that any attempt has written. */
  readonly written = new Set<string>();
  private readonly store: Store;
  private readonly transforms: Chosen;
  private readonly settings: Settings;
  private readonly deadline: number;
  private readonly atFault = new Map<string, Reason>();
  private patience = Infinity;

  constructor(command: string, store: Store, transforms: Chosen, settings: Settings) {
    this.verification = { command, outcome: 'failed', runs: 0 };
    this.originals = new Originals(store.root);
    this.copies = new Copies(store.root, join(tmpdir(), 'cjs2esm-edited-'));
    this.store = store;
    this.transforms = transforms;
    this.settings = settings;
    this.deadline = Date.now() + settings.verifyTimeout * 1000;
  }

  private async run(note: string): Promise<Verdict> {
    const { settings, verification } = this;
    settings.onProgress?.({ phase: 'verify', done: verification.runs, total: MAX_RUNS, note });
    verification.runs++;
    const timeout = Math.min(this.patience, this.deadline - Date.now());
    const verdict = await runCommand(verification.command, settings.cwd, timeout, settings.signal);
    settings.signal?.throwIfAborted();
    return verdict;
  }

  private readonly rescue = (path: string): void => this.copies.save(path, `run-${this.verification.runs}`);

  private errorOf({ ok, timedOut, output, passing = 0 }: Verdict): string | undefined {
    const { passingBefore = 0 } = this.verification;
    if (!ok) return timedOut ? 'it did not end in time' : firstError(output);
    return passing < passingBefore ? `${passing} tests pass, where ${passingBefore} did before` : undefined;
  }

  /** Returns whether the command passes on the untouched project. */
  async baseline(): Promise<boolean> {
    const started = Date.now();
    const verdict = await this.store.sheltered(() => this.run('before any change'));
    this.originals.keepAltered(this.rescue);
    this.patience = Math.max(PATIENCE.ms, PATIENCE.factor * (Date.now() - started));
    Object.assign(
      this.verification,
      verdict.ok
        ? { passingBefore: verdict.passing }
        : { outcome: 'failed-before', error: this.errorOf(verdict) },
    );
    return verdict.ok;
  }

  private plan(program: ProgramAnalysis, alsoKept: readonly string[] = []): Promise<Conversion> {
    return convert(program, this.transforms, {
      keep: new Map([...alsoKept.map((path) => [path, reason('keptForTrial')] as const), ...this.atFault]),
    });
  }

  /** Writes a conversion and runs the command. It stays on disk only if `holds` and it passes. */
  private async attempt(conversion: Conversion, note: string, holds = false): Promise<Attempt> {
    if (this.verification.runs >= MAX_RUNS || Date.now() >= this.deadline) throw new OutOfBudget();
    const result = describe(conversion);
    const trial = await Trial.start(this.store, result.changes, { signal: this.settings.signal });
    for (const { path } of result.changes) this.written.add(path);
    let stays = false;
    try {
      const verdict = await trial.expose(() => this.run(note), this.rescue);
      const error = this.errorOf(verdict);
      stays = holds && error === undefined;
      return { result, verdict, error, trial: stays ? trial : undefined };
    } finally {
      if (!stays) trial.rollBack();
    }
  }

  private blame(path: string, error: string): void {
    this.atFault.set(path, reason('verifyFailed', { command: this.verification.command, error }));
  }

  /** Tries to keep one of the files that the output names first. Returns the attempt that passes, if one does. */
  private async followHints(
    program: ProgramAnalysis,
    suspects: readonly string[],
    { verdict, error = '' }: Attempt,
  ): Promise<Attempt | undefined> {
    const places = suspects
      .map((path) => ({ path, at: verdict.output.indexOf(program.project.nameOf(path)) }))
      .filter(({ at }) => at >= 0);
    for (const { path } of places.sort((a, b) => a.at - b.at).slice(0, MAX_HINTS)) {
      this.blame(path, error);
      const conversion = await this.plan(program);
      // Keeping a test can keep all that it loads, which would pass without finding the cause.
      const attempt =
        convertedBy(conversion).length === suspects.length - 1
          ? await this.attempt(conversion, `keeping ${program.project.nameOf(path)}`, true)
          : undefined;
      if (attempt?.trial) return attempt;
      this.atFault.delete(path);
    }
    return undefined;
  }

  /** Converts more and more of the suspects, and blames the one with which the command starts to fail. */
  private async bisect(
    program: ProgramAnalysis,
    suspects: readonly string[],
    failure: string,
  ): Promise<void> {
    let [passes, fails, error] = [0, suspects.length, failure];
    while (fails - passes > 1) {
      const middle = (passes + fails) >> 1;
      const attempt = await this.attempt(
        await this.plan(program, suspects.slice(middle)),
        `converting ${middle} of ${suspects.length} files`,
      );
      if (attempt.error === undefined) passes = middle;
      else [fails, error] = [middle, attempt.error];
    }
    this.blame(suspects[fails - 1] ?? '', error);
  }

  /** Returns the attempt that passes and is on disk, if there is one. */
  async search(program: ProgramAnalysis, first: Conversion): Promise<Attempt | undefined> {
    // A file whose name cannot change is the most disturbing to keep, so it is converted first and suspected last.
    const isPinned = (path: string): number => Number(program.roles.pins.has(program.graph.moduleAt(path)));
    try {
      for (
        let conversion = first;
        convertedBy(conversion).length > 0 || conversion === first;
        conversion = await this.plan(program)
      ) {
        const attempt = await this.attempt(
          conversion,
          this.atFault.size > 0 ? `with ${this.atFault.size} kept` : 'after the conversion',
          true,
        );
        if (attempt.error === undefined) return attempt;
        this.verification.error ??= attempt.error;
        const suspects = convertedBy(conversion)
          .filter((path) => !this.atFault.has(path))
          .sort((a, b) => isPinned(b) - isPinned(a));
        if (suspects.length === 0 || this.transforms.builtIn.length === 0) return undefined;
        const hinted = suspects.length > 1 ? await this.followHints(program, suspects, attempt) : undefined;
        if (hinted) return hinted;
        await this.bisect(program, suspects, attempt.error);
      }
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
      this.verification.error = `${this.verification.error ?? 'no conversion was tried'} (the search ran out of runs or time)`;
    }
    return undefined;
  }
}

function pinNamedFiles({ graph, roles, settings }: ProgramAnalysis, command: string): void {
  for (const word of command.match(/[^\s"'`=;&|(),]+/g) ?? []) {
    const module =
      graph.scriptAt(resolve(settings.cwd, word)) ?? graph.scriptAt(resolve(settings.cwd, `${word}.js`));
    if (module) roles.pins.set(module, { why: 'verify-command' });
  }
}

export function migrateAndVerify(
  command: string,
  store: Store,
  transforms: Chosen,
  settings: Settings,
): Promise<MigrationResult> {
  // A wrong path should show before a long test run, not after it.
  select(settings.paths, settings.cwd);
  return withLock(store, async () => {
    const search = new Search(command, store, transforms, settings);
    const { verification } = search;
    if (!(await search.baseline())) {
      const summary = { native: 0, bridged: 0, kept: 0, module: 0, skipped: 0, changed: 0 };
      return {
        root: store.root,
        written: false,
        summary,
        files: [],
        changes: [],
        diagnostics: [],
        verification,
      };
    }

    const program = await analyzeProject(new Project(store.root, settings), settings);
    pinNamedFiles(program, command);
    const first = await convert(program, transforms);
    const passed = { ...verification, outcome: 'passed', error: undefined } as const;
    if (first.changes.length === 0)
      return { ...describe(first), verification: { ...passed, passingAfter: verification.passingBefore } };

    let written = false;
    try {
      const found = await search.search(program, first);
      const copies = search.copies.folder;
      if (!found?.trial) return { ...describe(first), verification: { ...verification, copies } };
      found.trial.amend(search.originals.rebase(found.trial.changes));
      if (settings.dry) found.trial.rollBack();
      else found.trial.commit();
      written = !settings.dry;
      return {
        ...found.result,
        changes: [...found.trial.changes],
        written,
        verification: { ...passed, runs: verification.runs, passingAfter: found.verdict.passing, copies },
      };
    } finally {
      if (!written) search.originals.putBack(search.written);
    }
  });
}
