// The settings that a file which stays CommonJS must not lose.
import { basename, extname } from 'node:path';
import { groupBy } from '../../../base/collections.js';
import { isRelative } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import { type Demand, yearToKeep } from './demands.js';
import type { Effective, Rule } from './effective.js';
import type { Key } from './layers.js';
import type { Linted } from './linter.js';
import { patternsFor } from './sections.js';
import type { LintView } from './view.js';

const COMMONJS_GLOBALS = ['require', 'module', 'exports', '__dirname', '__filename'];

/** What gives a file that stays CommonJS the settings that it had. `path` is its final one. */
function demandsOfKept(module: Module, path: string, before: Effective, now: Effective): Demand[] {
  const demands: Demand[] = [];
  const restore = (key: Key, old = before.get(key)): void => {
    if (JSON.stringify(old) !== JSON.stringify(now.get(key))) demands.push([key, old]);
  };
  const oldType = before.sourceTypeOf(module.path);
  if (oldType !== 'module' && now.sourceTypeOf(path) !== oldType) demands.push(['sourceType', oldType]);
  if (before.get('parserOptions.sourceType') !== undefined) restore('parserOptions.sourceType');
  if (now.get('ecmaVersion') !== undefined && now.year < yearToKeep(before))
    demands.push(['ecmaVersion', yearToKeep(before)]);
  for (const name of COMMONJS_GLOBALS.filter((one) => module.facts?.names.globals.has(one)))
    if (now.get(`globals.${name}`) === 'off')
      restore(`globals.${name}`, before.get(`globals.${name}`) ?? 'readonly');
  const requiresFiles = module.edges.some(({ request }) => isRelative(request.specifier ?? ''));
  for (const rule of [before.rule('strict'), requiresFiles ? before.rule('import/extensions') : undefined])
    if (rule) restore(`rules.${rule.name}`, fullSetting(rule, before.get(`rules.${rule.name}`)));
  return demands;
}

/** A severity alone would keep the options that the rule has now. */
const fullSetting = ({ name, severity, options }: Rule, setting: unknown): unknown =>
  options.length === 0 && name.endsWith('/extensions') ? [severity, 'never'] : setting;

function demandsFor(view: LintView, linted: Linted): Demand[] {
  const { module, before } = linted;
  const path = view.pathOf(linted);
  const demands = demandsOfKept(module, path, before, view.now.settingsOf(path));
  if (view.isFound(linted, path)) return demands;
  const wasFound = view.isFound(linted, module.path) && !basename(path).startsWith('.');
  if (!wasFound) return [];
  // The override that lets the linter find the file again needs a setting to hold.
  return demands.length > 0 ? demands : [['sourceType', before.sourceTypeOf(module.path)]];
}

export function restoreForKept(view: LintView): void {
  const needy = view.kept.flatMap((linted) => {
    const config = view.configOf(linted);
    const demands = config ? demandsFor(view, linted) : [];
    return config && demands.length > 0 ? { config, demands, path: view.pathOf(linted) } : [];
  });
  const typeOf = (demands: Demand[]): unknown => demands.find(([key]) => key === 'sourceType')?.[1];
  for (const group of groupBy(needy, ({ config, demands }) => `${config.file} ${typeOf(demands)}`).values()) {
    const paths = new Set(group.map(({ path }) => path));
    // A renamed file that needs nothing loses nothing by the section either.
    const isIndifferent = ({ module }: Linted, path: string): boolean =>
      path !== module.path && extname(path) === '.cjs';
    const others = view.linted.filter(
      (one) => !paths.has(view.pathOf(one)) && !isIndifferent(one, view.pathOf(one)),
    );
    const { config } = group[0] as (typeof group)[number];
    const patterns = patternsFor(
      config,
      [...paths],
      others.map((one) => view.pathOf(one)),
    );
    const demands = [...new Map(group.flatMap((one) => one.demands))];
    view.addSection(config, patterns, demands);
  }
}
