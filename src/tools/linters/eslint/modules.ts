// Reads the converted files and their settings. Decides where in the configs the settings for modules go.
import { basename, extname } from 'node:path';
import { Written, YEAR_OF } from '../written.js';
import { type Demand, DEMANDS_OF_MODULES, type Group } from './demands.js';
import type { OwnConfig } from './layers.js';
import type { Linted } from './linter.js';
import { addSection, patternsFor, sectionFor, setInSection, switchPresets } from './sections.js';
import type { Converted, LintView } from './view.js';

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

function configsOfModulesAlone(view: LintView): OwnConfig[] {
  const configsOf = (files: readonly Linted[]): Set<OwnConfig> =>
    new Set(files.flatMap((one) => view.configOf(one) ?? []));
  const ofKept = configsOf(view.kept.filter(({ module }) => !basename(module.path).startsWith('.')));
  return [...configsOf(view.converted)].filter((config) => !ofKept.has(config));
}

function adjustFor(view: LintView, group: readonly Converted[], reports: boolean): void {
  const [first] = group;
  const config = view.configOf(first);
  if (!first || !config) return;
  const isEditable = !isSetElsewhere(config, first, group);
  const left = DEMANDS_OF_MODULES.flatMap((demandsOf) =>
    demandsOf(describe(view, first, group)).filter(
      (demand) => !(isEditable && setInPlace(view, first, demand)),
    ),
  );
  if (left.length === 0) return;
  const patterns = patternsOfModules(view, config, first, group);
  const isDone = isEditable && addSection(view.pending, config, patterns, left);
  if (!isDone && reports) view.report(config, isMostlyKept(view, first) ? patterns : [], left);
}

function describe(view: LintView, first: Converted, group: readonly Converted[]): Group {
  const path = view.pathOf(first);
  return {
    files: group.map(({ written }) => written),
    path,
    before: first.before,
    now: view.now.settingsOf(path),
    parser: first.parser,
    manifest: view.pending.snapshot().manifestOf(first.module.package),
  };
}

/** The settings of a config stay those of most of its files, and the others get a section. */
function isMostlyKept(view: LintView, { module }: Linted): boolean {
  const isTyped = view.pending.snapshot().manifestOf(module.package).type === 'module';
  return !isTyped && view.kept.length > view.linted.length / 2;
}

function setInPlace(view: LintView, first: Converted, demand: Demand): boolean {
  const path = view.pathOf(first);
  const modules = view.converted.map((one) => view.pathOf(one));
  const section = sectionFor(demand[0], view.now.settingsOf(path), view.now.linting, path, modules);
  return section !== undefined && !isMostlyKept(view, first) && setInSection(view.pending, section, demand);
}

function patternsOfModules(
  view: LintView,
  config: OwnConfig,
  first: Linted,
  group: readonly Linted[],
): string[] {
  const pathsOf = (files: readonly Linted[]): string[] => files.map((one) => view.pathOf(one));
  if (isMostlyKept(view, first)) return patternsFor(config, pathsOf(group), pathsOf(view.kept));
  return [
    ...new Set(pathsOf(group).map((path) => `**/${extname(path) ? `*${extname(path)}` : basename(path)}`)),
  ];
}

/** Has the linter go on finding the files that become `.mjs`. */
function findRenamed(view: LintView): void {
  const isLost = (one: Linted): boolean =>
    view.isFound(one, one.module.path) && !view.isFound(one, view.pathOf(one));
  for (const config of new Set(view.converted.filter(isLost).flatMap((one) => view.configOf(one) ?? [])))
    view.addSection(config, ['*.mjs'], [['sourceType', 'module']]);
}

export function adjustForModules(view: LintView): void {
  for (const config of configsOfModulesAlone(view)) switchPresets(view.pending, config);
  findRenamed(view);
  // An `ecmaVersion` that is set for one group may lower that of an earlier one, which the second round mends.
  for (const isLast of [false, true])
    for (const group of view.groupsOf(view.converted)) adjustFor(view, group, isLast);
}
