// Linters and formatters.
import { message, warning } from '../entry.js';

export const codes = {
  'linter-syntax': warning(
    'A linter or formatter cannot parse the result',
    'Upgrade it, or have it skip the file until you can. The code itself is sound.',
  ),
  'import-sorting': warning(
    'A lint rule will want the imports sorted',
    'Convert with --format, or run its fix, and then the tests: the order of imports is the order of loading.',
  ),
};

export interface LintSettings {
  /** Each is the path of a setting, and its value as JSON. */
  settings: [name: string, value: string][];
  /** The files that they are for, if not all. */
  patterns?: string[];
}

export interface UnparsableSyntax {
  parser: string;
  syntax: keyof typeof SYNTAX;
  /** How many more files have it. */
  others: number;
  upgrade?: { package: string; version: string };
}

const SYNTAX = {
  modules: '`import` and `export`',
  'dynamic-import': '`import()`',
  'import-meta': '`import.meta`',
  'top-level-await': 'a top-level `await`',
  'string-export-names': "an export named 'module.exports'",
  'import-attributes': 'an import of JSON',
};

const listSettings = ({ settings, patterns = [] }: LintSettings): string =>
  settings.map(([name, value]) => `${name} to ${value}`).join(', ') +
  (patterns.length > 0 ? ` for ${patterns.join(', ')}` : '');

export const messages = {
  linterCannotParse: message(
    'linter-syntax',
    ({ parser, syntax, others, upgrade }: UnparsableSyntax) =>
      `${parser} cannot parse ${SYNTAX[syntax]}, which this file ${others > 0 ? `and ${others} more need` : 'needs'}.${upgrade ? ` Upgrade to ${upgrade.package}@${upgrade.version}.` : ''}`,
  ),
  linterSortsImports: message(
    'import-sorting',
    ({ rule }: { rule: string }) =>
      `${rule} passed over requires, and applies to the imports that replace them.`,
  ),
  lintConfigIsComputed: message('manual-config', (details: LintSettings) => `Set ${listSettings(details)}.`),
  lintSettingsChanged: message('tool-config', (details: LintSettings) => `Set ${listSettings(details)}.`),
  lintPresetSwitched: message(
    'tool-config',
    () => 'Replaced the preset recommended-script by recommended-module.',
  ),
  lintPatternAdded: message(
    'tool-config',
    ({ pattern }: { pattern: string }) => `Added the pattern ${pattern}, for files that are renamed.`,
  ),
  lintCommandWidened: message(
    'tool-config',
    ({ command }: { command: string }) => `Gave ${command} the renamed files too.`,
  ),
  lintRulesSilenced: message(
    'tool-config',
    ({ rules }: { rules: string[] }) =>
      `Turned off ${rules.join(', ')} for single lines, which passed as CommonJS.`,
  ),
  lintCommentsUpdated: message(
    'tool-config',
    () => 'Updated the eslint-disable comments that were about requires.',
  ),
};
