// Reads the converted files and a linter's config. Decides the edits that let the linter pass, and go on catching what it caught.
import { basename, dirname, extname } from 'node:path';
import { groupBy } from '../../../base/collections.js';
import { applyEdits } from '../../../base/edits.js';
import { reason } from '../../../diagnostics/index.js';
import type { TextOf } from '../../../plan/plan.js';
import type { Outcome, PlanView } from '../../tool.js';
import { PendingEdits } from '../pending-edits.js';
import { warnOfSyntax, Written, writtenFor, YEAR_OF } from '../written.js';
import { type Demand, DEMANDS_OF_MODULES, demandsOfKept, type Group } from './demands.js';
import { updateDirectives } from './directives.js';
import { type Effective, settingsUnder } from './effective.js';
import type { Linting, OwnConfig } from './layers.js';
import { type Linted, lintedFiles, type Linter } from './linter.js';
import { Imports, objectionsTo } from './objections.js';
import {
  addSection,
  describeDemands,
  keepInSections,
  patternsFor,
  sectionFor,
  setInSection,
  switchPresets,
} from './sections.js';

type Converted = Linted & { written: Written };

/** Rules that sort imports and never looked at requires. Sorting changes the order in which modules load. */
const SORTING_RULES = ['sort-imports', 'simple-import-sort/imports', 'perfectionist/sort-imports'];

/**
 * A config that leaves the parser at ES5 cannot be all that files with `const` are linted by. A script may then be a part
 * of something that we do not see, and is left to its owner.
 */
function isSetElsewhere({ file }: OwnConfig, { before, parser }: Linted, group: readonly Linted[]): boolean {
  const isES5 =
    before.year < YEAR_OF.modules && parser.newestYear !== undefined && !before.isUncertain('ecmaVersion');
  const hadBlockScope = ({ module }: Linted): boolean =>
    [...(new Written(module, module.text).scopes.top.bindings?.values() ?? [])].some(
      ({ kind }) => kind === 'const' || kind === 'let',
    );
  return isES5 && /\.c?js$/.test(file) && group.some(hadBlockScope);
}

class Review {
  readonly pending: PendingEdits;
  private readonly linted: Linted[];
  private readonly converted: Converted[];
  private readonly kept: Linted[];
  private current?: { edits: number; linting: Linting; settingsOf: (file: string) => Effective };

  constructor(
    private readonly linter: Linter,
    private readonly plan: PlanView,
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

  run(): void {
    const files = this.converted.map(({ written }) => written);
    if (files.length === 0 && this.pending.renames.size === 0) return;
    if (!this.linter.isFixed) {
      keepInSections(this.pending, this.now.linting);
      for (const config of this.configsOfModulesAlone()) switchPresets(this.pending, config);
      // An `ecmaVersion` that is set for one group may lower that of an earlier one, which the second round mends.
      for (const isLast of [false, true]) this.adjustForModules(isLast);
      this.restoreForKept();
    }
    this.updateComments(new Imports(files, (path) => this.pending.finalPath(path)));
    const parsers = new Map(this.converted.map(({ module, parser }) => [module, parser]));
    warnOfSyntax(this.pending, files, (module) => parsers.get(module) ?? { parser: '', lacks: [] });
    this.warnOfSorting();
  }

  /** The linter's view of the project, with all edits so far. */
  private get now(): { linting: Linting; settingsOf: (file: string) => Effective } {
    const edits = this.pending.edits.length;
    if (this.current?.edits !== edits) {
      const linting = this.linter.read(this.pending.snapshot());
      this.current = { edits, linting, settingsOf: settingsUnder(linting) };
    }
    return this.current;
  }

  private pathOf({ module }: Linted): string {
    return this.pending.finalPath(module.path);
  }

  private configsOfModulesAlone(): OwnConfig[] {
    const configsOf = (files: readonly Linted[]): Set<OwnConfig> =>
      new Set(files.flatMap(({ module }) => this.now.linting.configOf(dirname(module.path)) ?? []));
    const ofKept = configsOf(this.kept.filter(({ module }) => !basename(module.path).startsWith('.')));
    return [...configsOf(this.converted)].filter((config) => !ofKept.has(config));
  }

  private adjustForModules(isLast: boolean): void {
    for (const members of groupBy(this.converted, ({ parser }) => parser).values())
      for (const group of groupBy(members, (one) => this.now.settingsOf(this.pathOf(one))).values())
        this.adjustFor(group, isLast);
  }

  private adjustFor(group: readonly Converted[], reports: boolean): void {
    const [first] = group;
    const config = first && this.now.linting.configOf(dirname(first.module.path));
    if (!config) return;
    const isEditable = !isSetElsewhere(config, first, group);
    const left = DEMANDS_OF_MODULES.flatMap((demandsOf) =>
      demandsOf(this.describe(first, group)).filter(
        (demand) => !(isEditable && this.setInPlace(first, demand)),
      ),
    );
    if (left.length === 0) return;
    const patterns = this.patternsOfModules(config, first, group);
    const isDone = isEditable && addSection(this.pending, config, patterns, left);
    if (!isDone && reports) this.report(config, this.isMostlyKept(first) ? patterns : [], left);
  }

  private describe(first: Converted, group: readonly Converted[]): Group {
    const path = this.pathOf(first);
    return {
      files: group.map(({ written }) => written),
      path,
      before: first.before,
      now: this.now.settingsOf(path),
      parser: first.parser,
      manifest: this.pending.snapshot().manifestOf(first.module.package),
    };
  }

  /** The settings of a config stay those of most of its files, and the others get a section. */
  private isMostlyKept({ module }: Linted): boolean {
    const isTyped = this.pending.snapshot().manifestOf(module.package).type === 'module';
    return !isTyped && this.kept.length > this.linted.length / 2;
  }

  private setInPlace(first: Converted, demand: Demand): boolean {
    const path = this.pathOf(first);
    const modules = this.converted.map((one) => this.pathOf(one));
    const section = sectionFor(demand[0], this.now.settingsOf(path), this.now.linting, path, modules);
    return section !== undefined && !this.isMostlyKept(first) && setInSection(this.pending, section, demand);
  }

  private patternsOfModules(config: OwnConfig, first: Linted, group: readonly Linted[]): string[] {
    const pathsOf = (files: readonly Linted[]): string[] => files.map((one) => this.pathOf(one));
    if (this.isMostlyKept(first)) return patternsFor(config, pathsOf(group), pathsOf(this.kept));
    return [
      ...new Set(pathsOf(group).map((path) => `**/${extname(path) ? `*${extname(path)}` : basename(path)}`)),
    ];
  }

  private report(config: OwnConfig, patterns: readonly string[], demands: readonly Demand[]): void {
    const settings = describeDemands(demands, config);
    this.pending.report(config.file, reason('lintConfigIsComputed', { settings, patterns: [...patterns] }));
  }

  /** Given a folder, an eslintrc lints `.js` files and those that an override names. */
  private isFound(linted: Linted, path: string): boolean {
    const { dialect, layers } = path === linted.module.path ? linted.before : this.now.settingsOf(path);
    return (
      !this.linter.findsByOverride ||
      dialect === 'flat' ||
      !/\.[cm]js$/.test(path) ||
      layers.some(({ applies }) => applies)
    );
  }

  private demandsOfKept(linted: Linted): Demand[] {
    const { module, before } = linted;
    const path = this.pathOf(linted);
    const demands = demandsOfKept(module, path, before, this.now.settingsOf(path));
    if (this.isFound(linted, path)) return demands;
    const wasFound = this.isFound(linted, module.path) && !basename(path).startsWith('.');
    if (!wasFound) return [];
    // The override that lets the linter find the file again needs a setting to hold.
    return demands.length > 0 ? demands : [['sourceType', before.sourceTypeOf(module.path)]];
  }

  private restoreForKept(): void {
    const needy = this.kept.flatMap((linted) => {
      const config = this.now.linting.configOf(dirname(linted.module.path));
      const demands = config ? this.demandsOfKept(linted) : [];
      return config && demands.length > 0 ? { config, demands, path: this.pathOf(linted) } : [];
    });
    const typeOf = (demands: Demand[]): unknown => demands.find(([key]) => key === 'sourceType')?.[1];
    for (const group of groupBy(
      needy,
      ({ config, demands }) => `${config.file} ${typeOf(demands)}`,
    ).values()) {
      const paths = new Set(group.map(({ path }) => path));
      // A renamed file that needs nothing loses nothing by the section either.
      const isIndifferent = ({ module }: Linted, path: string): boolean =>
        path !== module.path && extname(path) === '.cjs';
      const others = this.linted.filter(
        (one) => !paths.has(this.pathOf(one)) && !isIndifferent(one, this.pathOf(one)),
      );
      const { config } = group[0] as (typeof group)[number];
      const patterns = patternsFor(
        config,
        [...paths],
        others.map((one) => this.pathOf(one)),
      );
      const demands = [...new Map(group.flatMap((one) => one.demands))];
      if (!addSection(this.pending, config, patterns, demands)) this.report(config, patterns, demands);
    }
  }

  private updateComments(imports: Imports): void {
    const { settingsOf } = this.now;
    for (const linted of this.converted) {
      const { written, module } = linted;
      const objections = this.plan.converts(module)
        ? objectionsTo(written, settingsOf(this.pathOf(linted)), imports)
        : [];
      const { edits, silenced } = updateDirectives(written, objections);
      if (edits.length === 0) continue;
      const change =
        silenced.length > 0
          ? reason('lintRulesSilenced', { rules: silenced })
          : reason('lintCommentsUpdated');
      this.pending.edit(module.path, change, (text) =>
        text === written.text ? applyEdits(text, edits) : undefined,
      );
    }
  }

  private warnOfSorting(): void {
    for (const rule of this.plan.program.settings.format ? [] : SORTING_RULES) {
      const first = this.converted.find(
        ({ before, written }) => before.rule(rule) && written.imports.length > 1,
      );
      if (first) this.pending.report(first.module.path, reason('linterSortsImports', { rule }));
    }
  }
}

export function reviewFor(linter: Linter, plan: PlanView, outcome: Outcome, textOf: TextOf): PendingEdits {
  const review = new Review(linter, plan, outcome, textOf);
  review.run();
  return review.pending;
}
