// The files of a linter while its config is edited: which are modules now, and what settings each has so far.
import { dirname } from 'node:path';
import { groupBy } from '../../../base/collections.js';
import { reason } from '../../../diagnostics/index.js';
import type { TextOf } from '../../../plan/plan.js';
import type { Outcome, PlanView } from '../../tool.js';
import { PendingEdits } from '../pending-edits.js';
import { type Written, writtenFor } from '../written.js';
import type { Demand } from './demands.js';
import { type Effective, settingsUnder } from './effective.js';
import type { Linting, OwnConfig } from './layers.js';
import { type Linted, lintedFiles, type Linter } from './linter.js';
import { addSection, describeDemands } from './sections.js';

export type Converted = Linted & { written: Written };

export class LintView {
  readonly pending: PendingEdits;
  readonly linted: Linted[];
  readonly converted: Converted[];
  readonly kept: Linted[];
  private current?: { edits: number; linting: Linting; settingsOf: (file: string) => Effective };

  constructor(
    readonly linter: Linter,
    readonly plan: PlanView,
    outcome: Outcome,
    textOf: TextOf,
  ) {
    this.pending = new PendingEdits(plan.program.project, textOf, outcome.renames);
    this.linted = lintedFiles(linter, plan);
    // A file with neither syntax keeps its `'use strict'`, since it may be a script for a browser. The rule `strict` minds that.
    const scripts = new Set(
      outcome.files.flatMap(({ path, inert, facts }) => (inert && facts.strict.directive ? path : [])),
    );
    const isModule = ({ module, before }: Linted): boolean =>
      module.facts?.esSyntax === true ||
      (plan.endsAsModule(module) && !(scripts.has(module.path) && before.rule('strict')));
    this.kept = this.linted.filter((linted) => !isModule(linted));
    this.converted = this.linted.filter(isModule).flatMap((linted) => {
      const { module } = linted;
      const isChanged =
        plan.converts(module) || (textOf(module.path) !== module.text && plan.endsAsModule(module));
      return isChanged ? { ...linted, written: writtenFor(module, textOf) } : [];
    });
  }

  /** The linter's view of the project, with all edits so far. */
  get now(): { linting: Linting; settingsOf: (file: string) => Effective } {
    const edits = this.pending.edits.length;
    if (this.current?.edits !== edits) {
      const linting = this.linter.read(this.pending.snapshot());
      this.current = { edits, linting, settingsOf: settingsUnder(linting) };
    }
    return this.current;
  }

  pathOf({ module }: Linted): string {
    return this.pending.finalPath(module.path);
  }

  /** Files of one package that have the same settings, before and now. */
  groupsOf<File extends Linted>(files: readonly File[]): File[][] {
    const byParser = groupBy(files, ({ parser }) => parser);
    return [...byParser.values()].flatMap((members) => [
      ...groupBy(members, (one) => this.now.settingsOf(this.pathOf(one))).values(),
    ]);
  }

  report(config: OwnConfig, patterns: readonly string[], demands: readonly Demand[]): void {
    const settings = describeDemands(demands, config);
    this.pending.report(config.file, reason('lintConfigIsComputed', { settings, patterns: [...patterns] }));
  }

  /** Given a folder, an eslintrc lints `.js` files and those that an override names. */
  isFound(linted: Linted, path: string): boolean {
    const { dialect, layers } = path === linted.module.path ? linted.before : this.now.settingsOf(path);
    return (
      !this.linter.findsByOverride ||
      dialect === 'flat' ||
      !/\.[cm]js$/.test(path) ||
      layers.some(({ applies }) => applies)
    );
  }

  configOf(linted: Linted | undefined): OwnConfig | undefined {
    return linted && this.now.linting.configOf(dirname(linted.module.path));
  }

  /** Adds a section, or tells the owner what it should hold. */
  addSection(config: OwnConfig, patterns: readonly string[], demands: readonly Demand[]): void {
    if (!addSection(this.pending, config, patterns, demands)) this.report(config, patterns, demands);
  }
}
