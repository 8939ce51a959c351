// Writes settings into a config: where they stand, or in a new section for some of the files. Mends the sections that are there.
import { dirname, extname } from 'node:path';
import { applyEdits } from '../../../base/edits.js';
import { indentAt } from '../../../base/lines.js';
import { ancestors, isInside, relativePath } from '../../../base/paths.js';
import { rangeOf } from '../../../base/range.js';
import { reason } from '../../../diagnostics/index.js';
import { appendValue, Code, replaceValue, setValue } from '../../support/config-edit.js';
import { habitsOf, printLines } from '../../support/config-print.js';
import { allValues, stringOf } from '../../support/config-value.js';
import { parseConfig, valueAt } from '../../support/config.js';
import { excludeMatcher, globMatcher, ignoreMatcher } from '../patterns.js';
import type { PendingEdits } from '../pending-edits.js';
import { followInList } from '../renames.js';
import { type Table, tableOf } from '../snapshot.js';
import type { Demand } from './demands.js';
import type { Effective } from './effective.js';
import { overrideMatcher } from './eslintrc.js';
import { type Key, type Linting, type OwnConfig, pathOf, type Section } from './layers.js';

export const describeDemands = (demands: readonly Demand[], { dialect }: OwnConfig): [string, string][] =>
  demands.map(([key, value]) => [pathOf(key, dialect).join('.'), JSON.stringify(value)]);

/**
 * The section in which a setting has the last word on `file`. Nothing if a flat config needs a new one for that:
 * the setting comes from a shared config, and no later section is for all of `modules`.
 */
export function sectionFor(
  key: Key,
  effective: Effective,
  linting: Linting,
  file: string,
  modules: readonly string[],
): Section | undefined {
  const { layers, dialect } = effective;
  // `n/no-missing-import` goes beside `n/no-missing-require`, whose setting it takes.
  const twin = key.replace(/^(rules\.(n|node)\/no-\w+)-import$/, '$1-require') as Key;
  const source =
    effective.isUncertain(key) && dialect === 'eslintrc'
      ? layers.findLast(({ isOpaque }) => isOpaque)
      : layers.findLast(({ settings }) => settings.has(key) || settings.has(twin));
  if (source?.section) return source.section;
  if (dialect === 'eslintrc') return linting.homeOf(dirname(file));
  const later = layers.slice(source ? layers.indexOf(source) + 1 : 0);
  return later.findLast(({ section, applies }) => section && (!applies || modules.every(applies)))?.section;
}

export function setInSection(pending: PendingEdits, { config, path }: Section, demand: Demand): boolean {
  const [key, value] = demand;
  return pending.edit(
    config.file,
    reason('lintSettingsChanged', { settings: describeDemands([demand], config) }),
    (text) => setValue(text, config.file, [...path, ...pathOf(key, config.dialect)], value),
  );
}

/**
 * Makes a list of a flat config that is one section, or one shared config:
 *
 *     export default shared();
 *     export default [...shared()];
 */
function asList(text: string, { file, path }: OwnConfig): string | undefined {
  const config = parseConfig(text, file);
  const value = valueAt(config?.root, ...path);
  if (!config || value?.kind === 'list') return text;
  // Others, such as a config that is a promise, cannot be spread.
  const isList =
    value?.kind === 'unknown' && /^(neostandard$|\.|eslint-config-)/.test(value.from?.specifier ?? '');
  if (!value || !(isList || value.kind === 'object')) return undefined;
  const habits = habitsOf(config);
  const item =
    (isList ? '...' : '') + text.slice(value.start, value.end).replace(/\n(?=.)/g, `\n${habits.unit}`);
  return replaceValue(
    config,
    value,
    new Code(`[${printLines([item], indentAt(text, value.start), habits)}]`),
  );
}

/** Adds a last section, for the files that `patterns` match. */
export function addSection(
  pending: PendingEdits,
  config: OwnConfig,
  patterns: readonly string[],
  demands: readonly Demand[],
): boolean {
  const section: Table = { files: patterns };
  for (const [key, value] of demands) {
    const [name = '', ...groups] = pathOf(key, config.dialect).reverse();
    groups.reduceRight((table, group) => tableOf((table[group] ??= {})), section)[name] = value;
  }
  const { file, path, dialect } = config;
  const change = reason('lintSettingsChanged', {
    settings: describeDemands(demands, config),
    patterns: [...patterns],
  });
  return pending.edit(file, change, (text) => {
    if (dialect === 'eslintrc') return appendValue(text, file, [...path, 'overrides'], section);
    const list = text && asList(text, config);
    return list && appendValue(list, file, path, section);
  });
}

/** Few patterns that match all of `files` and none of `others`: by extension, else by folder, else by name. */
export function patternsFor(
  { folder, dialect }: OwnConfig,
  files: readonly string[],
  others: readonly string[],
): string[] {
  const mixed = new Set(others.flatMap((other) => [...ancestors(dirname(other))]));
  const mixedExtensions = new Set(
    others.filter((other) => isInside(folder, other)).map((other) => extname(other)),
  );
  const patternOf = (file: string): string => {
    const extension = extname(file);
    if (/^\.[cm]/.test(extension) && !mixedExtensions.has(extension))
      return `${dialect === 'flat' ? '**/' : ''}*${extension}`;
    const whole = [...ancestors(dirname(file))].findLast(
      (at) => at !== folder && isInside(folder, at) && !mixed.has(at),
    );
    const path = relativePath(folder, whole ?? file).replace(/[*?()[\]{}]/g, '\\$&');
    // To an eslintrc, a bare name means that name in every folder.
    const prefix = dialect === 'eslintrc' && !whole && !path.includes('/') ? './' : '';
    return whole ? `${path}/**/*${extension}` : prefix + path;
  };
  return [...new Set(files.map(patternOf))].sort();
}

const PATTERN_LISTS = {
  flat: { files: globMatcher, ignores: excludeMatcher },
  // `ignores` is xo's.
  eslintrc: {
    files: overrideMatcher,
    excludedFiles: overrideMatcher,
    ignorePatterns: ignoreMatcher,
    ignores: excludeMatcher,
  },
};

/** Keeps each renamed file in the sections that it was in. */
export function keepInSections(pending: PendingEdits, linting: Linting): void {
  const layers = [...pending.renames.keys()].flatMap((file) => linting.layersIn(dirname(file)));
  for (const { config, path } of new Set(layers.flatMap(({ section }) => section ?? []))) {
    for (const [key, matcher] of Object.entries(PATTERN_LISTS[config.dialect]))
      followInList(pending, config.file, [...path, key], (patterns) => matcher(config.folder, patterns));
  }
}

/** `n.configs['flat/recommended-script']` becomes `n.configs['flat/recommended-module']`. */
export function switchPresets(pending: PendingEdits, { file, path }: OwnConfig): void {
  pending.edit(file, reason('lintPresetSwitched'), (text) => {
    const values = allValues(valueAt(parseConfig(text, file)?.root, ...path));
    const edits = values.flatMap((value) => {
      const name = value.kind === 'unknown' ? value.from?.members.at(-1) : stringOf(value);
      const written = text.slice(value.start, value.end);
      return name?.endsWith('recommended-script')
        ? { ...rangeOf(value), text: written.replace('-script', '-module') }
        : [];
    });
    return applyEdits(text, edits);
  });
}
