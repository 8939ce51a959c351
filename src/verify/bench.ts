// Puts one conversion at a time on disk for the verify commands to judge, and takes it back.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Conversion } from '../convert.js';
import { describe } from '../describe.js';
import { formatTrial } from '../format/index.js';
import type { Settings } from '../options.js';
import type { FileChange, MigrationResult, Verification } from '../result.js';
import { Copies } from '../write/copies.js';
import { Trial } from '../write/index.js';
import type { Store } from '../write/store.js';
import type { VerifyCommand } from './commands.js';
import { Judge, type Verdict } from './judge.js';
import { Originals } from './originals.js';

export interface Attempt extends Verdict {
  result: MigrationResult;
  /** Present while the changes are on disk. */
  trial?: Trial;
}

export class OutOfBudget extends Error {}

export class Bench {
  readonly judge: Judge;
  readonly copies: Copies;
  private readonly store: Store;
  private readonly settings: Settings;
  private readonly originals: Originals;
  /** The paths that any attempt has written. */
  private readonly touched = new Set<string>();
  private held: Trial | undefined;
  private committed = false;

  constructor(store: Store, settings: Settings) {
    this.judge = new Judge(settings);
    this.copies = new Copies(store.root, join(tmpdir(), 'cjs2esm-edited-'));
    this.store = store;
    this.settings = settings;
    this.originals = new Originals(store.root);
  }

  private readonly rescue = (path: string): void => this.copies.save(path, `run-${this.judge.runs}`);

  async baseline(commands: readonly VerifyCommand[]): Promise<Verification> {
    const verification = await this.store.sheltered(() => this.judge.baseline(commands));
    if (verification.outcome === 'passed') this.originals.keepAltered(this.rescue);
    return verification;
  }

  /** Writes a conversion and runs the commands. It stays on disk only if `holds` and it passes. */
  async attempt(conversion: Conversion, note: string, holds: boolean): Promise<Attempt> {
    // This reads the files as they were, so it must come before the write.
    const result = describe(conversion);
    // The untouched project has passed already.
    if (conversion.changes.length === 0) return { result };
    if (!this.judge.hasBudget()) throw new OutOfBudget();
    const trial = await Trial.start(this.store, conversion.changes, { signal: this.settings.signal });
    for (const { path } of conversion.changes) this.touched.add(path);
    try {
      const formatting = this.settings.format ? await formatTrial(trial, conversion) : undefined;
      const verdict = await trial.expose(() => this.judge.run(note), this.rescue);
      if (holds && !verdict.failure) this.held = trial;
      return { ...verdict, result: { ...result, formatting }, trial: this.held };
    } finally {
      if (!this.held) trial.rollBack();
    }
  }

  /** Makes the trial final, unless the run is dry. Returns its changes. */
  accept(trial: Trial): FileChange[] {
    trial.amend(this.originals.rebase(trial.changes));
    if (!this.settings.dry) {
      this.held = undefined;
      trial.commit();
      this.committed = true;
    }
    return [...trial.changes];
  }

  /** Unless a trial was made final, leaves the project as it was found. */
  async close(): Promise<void> {
    if (this.committed || this.touched.size === 0) return;
    this.held?.rollBack();
    this.originals.putBack(this.touched);
    if (!this.settings.signal?.aborted) await this.store.sheltered(() => this.judge.rebuild());
  }
}
