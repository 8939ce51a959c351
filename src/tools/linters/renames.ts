// Keeps a renamed file among those that a linter or formatter takes, or skips. The planner itself has full paths, ignore files and
// the globs in scripts follow it.
import { basename, extname } from 'node:path';
import type { Edit } from '../../base/edits.js';
import { reason } from '../../diagnostics/index.js';
import { type Command, editCommands, flagValues, replaceWord } from '../support/commands.js';
import { appendValue } from '../support/config-edit.js';
import { type ConfigPath, parseConfig, stringsOf, valueAt } from '../support/config.js';
import type { PlanHooks } from '../tool.js';
import { type Matcher, patternFor } from './patterns.js';
import type { PendingEdits } from './pending-edits.js';

type MatcherOf = (patterns: readonly string[]) => Matcher;

/** The patterns to add, so that each renamed file that matched still does. */
function missingPatterns(
  { renames }: PendingEdits,
  patterns: readonly string[],
  matcherOf: MatcherOf,
): string[] {
  const added = new Set<string>();
  const matches = matcherOf(patterns);
  for (const [path, { to }] of renames) {
    const lost = matches(path) && !matches(to) ? patterns.find((one) => matcherOf([one])(path)) : undefined;
    if (lost !== undefined && matcherOf([patternFor(lost, to)])(to)) added.add(patternFor(lost, to));
  }
  return [...added];
}

/** `files: ['test/*.js']` becomes `files: ['test/*.js', 'test/*.cjs']`. */
export function followInList(
  pending: PendingEdits,
  file: string,
  path: ConfigPath,
  matcherOf: MatcherOf,
): void {
  if (pending.renames.size === 0) return;
  const patterns = stringsOf(valueAt(parseConfig(pending.textOf(file) ?? '', file)?.root, ...path));
  for (const pattern of missingPatterns(pending, patterns, matcherOf))
    pending.edit(file, reason('lintPatternAdded', { pattern }), (text) =>
      appendValue(text, file, path, pattern),
    );
}

/** Tells the planner that the patterns in the tool's configs hold no file to its name. */
export const followsPatternsIn = (names: RegExp) => (): PlanHooks => ({
  followsPattern: (file) => names.test(basename(file)),
});

/** `--ext .js` becomes `--ext .js,.cjs`. */
function widenExtensions(command: Command, renamed: readonly [string, string][]): Edit[] {
  const lists = flagValues(command, '--ext');
  const listed = lists.flatMap(({ value }) => value.split(',')).map((each) => each.replace(/^\.?/, '.'));
  const missing = new Set(
    renamed.flatMap(([path, to]) =>
      listed.includes(extname(path)) && !listed.includes(extname(to)) ? extname(to) : [],
    ),
  );
  const [list] = missing.size > 0 ? lists : [];
  return list ? [replaceWord(list, [list.value, ...missing].join(','))] : [];
}

/** `takes` tells which files the tool did not skip. */
export function followInExtensions(
  pending: PendingEdits,
  commands: readonly Command[],
  takes: Matcher,
): void {
  const renamed = [...pending.renames]
    .filter(([path]) => takes(path) && !basename(path).startsWith('.'))
    .map(([path, { to }]): [string, string] => [path, to]);
  for (const { name, script } of renamed.length > 0 ? commands : []) {
    pending.edit(script.file, reason('lintCommandWidened', { command: name }), (text) =>
      editCommands(script.file, text, script.folder, (command) =>
        command.name === name ? widenExtensions(command, renamed) : [],
      ),
    );
  }
}
