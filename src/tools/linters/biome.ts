import type { Style } from '../../analyze/facts.js';
import { isInside } from '../../base/paths.js';
import { findingIn, reason } from '../../diagnostics/index.js';
import type { Project } from '../../project/index.js';
import { isAmong } from '../../project/versions.js';
import { allCommands, positionals } from '../support/commands.js';
import type { Setup, Tool } from '../tool.js';
import { editorStyles } from './editorconfig.js';
import { styleReaders } from './formatter.js';
import { excludeMatcher, ignoreMatcher, type Matcher } from './patterns.js';
import { PendingEdits } from './pending-edits.js';
import { followInList } from './renames.js';
import { Snapshot, type Table, tableOf, textsOf } from './snapshot.js';

const CONFIG_NAMES = ['biome.json', 'biome.jsonc'];

const at = (table: unknown, ...keys: string[]): unknown =>
  keys.reduce((value, key) => tableOf(value)[key], table);

/** The config, below those that it extends. */
function configsOf(project: Project, { package: { folder } }: Setup): Table[] {
  const snapshot = new Snapshot(project);
  const found = snapshot.findIn(folder, CONFIG_NAMES);
  const bases = textsOf(at(found?.data, 'extends')).map(
    (name) => snapshot.follow(name, found?.file ?? '')?.data,
  );
  return [...bases, found?.data].map(tableOf);
}

const settingIn = (configs: readonly Table[], ...keys: string[]): unknown =>
  configs.map((config) => at(config, ...keys)).findLast((value) => value !== undefined);

function takenFiles(configs: readonly Table[], { package: { folder } }: Setup): Matcher {
  const isIgnored = ignoreMatcher(folder, textsOf(settingIn(configs, 'files', 'ignore')));
  const includes = textsOf(
    settingIn(configs, 'files', 'includes') ?? settingIn(configs, 'files', 'include') ?? '**',
  );
  const isIncluded = excludeMatcher(
    folder,
    includes.flatMap((pattern) => (/[/!]/.test(pattern) ? pattern : `**/${pattern}`)),
  );
  return (file) => isInside(folder, file) && isIncluded(file) && !isIgnored(file);
}

function layoutOf(configs: readonly Table[], editor: Partial<Style>): Partial<Style> {
  const option = (name: string): unknown =>
    settingIn(configs, 'javascript', 'formatter', name) ?? settingIn(configs, 'formatter', name);
  if (option('enabled') === false) return {};
  const tabWidth = Number(option('indentWidth') ?? editor.tabWidth ?? 2);
  const commas = option('trailingCommas') ?? option('trailingComma') ?? 'all';
  const byEditor = editor.indent?.startsWith(' ') ? 'space' : 'tab';
  return {
    reflows: true,
    width: Number(option('lineWidth') ?? editor.width ?? 80),
    indent: (option('indentStyle') ?? byEditor) === 'tab' ? '\t' : ' '.repeat(tabWidth),
    tabWidth,
    quote: option('quoteStyle') === 'single' ? "'" : '"',
    semicolon: option('semicolons') === 'asNeeded' ? '' : ';',
    trailingComma: commas !== 'none',
    trailingCommaInCalls: commas === 'all',
    bracketSpacing: option('bracketSpacing') !== false,
    spaceBeforeParameters: false,
  };
}

const subcommandsOf = (project: Project, { package: owner }: Setup): (string | undefined)[] =>
  allCommands(project, owner, 'biome').map((command) => positionals(command)[0]?.value);

function sortsImports(project: Project, setup: Setup): boolean {
  const configs = configsOf(project, setup);
  const switches = [
    ['organizeImports', 'enabled'],
    ['assist', 'enabled'],
    ['assist', 'actions', 'source', 'organizeImports'],
  ];
  const isOff = switches
    .map((keys) => settingIn(configs, ...keys))
    .some((value) => value === false || value === 'off');
  return !isOff && subcommandsOf(project, setup).some((name) => name === 'check' || name === 'ci');
}

/** Biome parses all that we write, and goes by a package's `"type"`, so its config needs no change. */
export const biome: Tool = {
  name: 'biome',
  package: '@biomejs/biome',
  docs: 'https://biomejs.dev/reference/configuration/',

  readers(setup, { modules, program: { project } }) {
    const configs = configsOf(project, setup);
    const isTaken = takenFiles(configs, setup);
    const usesEditor = settingIn(configs, 'formatter', 'useEditorconfig') === true;
    const editorStyleOf = editorStyles(new Snapshot(project));
    const rule = (...keys: string[]): unknown => settingIn(configs, 'linter', ...keys);
    const isRecommended = rule('enabled') !== false && rule('rules', 'recommended') !== false;
    const prefixRule = rule('rules', 'style', 'useNodejsImportProtocol') ?? (isRecommended ? 'on' : 'off');
    const nodePrefix = prefixRule === 'off' ? undefined : true;
    return styleReaders(modules, ({ path }) =>
      isTaken(path) ? { ...layoutOf(configs, usesEditor ? editorStyleOf(path) : {}), nodePrefix } : undefined,
    );
  },

  review(setup, plan, { renames }, textOf) {
    const { project, settings } = plan.program;
    const { folder } = setup.package;
    const pending = new PendingEdits(project, textOf, renames);
    const file = new Snapshot(project).findIn(folder, CONFIG_NAMES)?.file;
    for (const part of ['files', 'linter', 'formatter'])
      for (const key of ['ignore', 'include', 'includes'])
        if (file) followInList(pending, file, [part, key], (patterns) => ignoreMatcher(folder, patterns));
    const first = plan.converting().find(({ path, edges }) => isInside(folder, path) && edges.length > 1);
    if (first && !settings.format && sortsImports(project, setup))
      pending.findings.push(findingIn(first.path, reason('linterSortsImports', { rule: 'organizeImports' })));
    return pending;
  },

  fixer(setup, { project }) {
    const subcommands = subcommandsOf(project, setup);
    const only =
      subcommands.length > 0 && subcommands.every((name) => name === subcommands[0])
        ? subcommands[0]
        : undefined;
    const subcommand = only === 'lint' || only === 'format' ? only : 'check';
    const write = subcommand === 'format' || !isAmong(setup.version, '<1.8') ? '--write' : '--apply';
    const isTaken = takenFiles(configsOf(project, setup), setup);
    return {
      package: '@biomejs/biome',
      bin: 'biome',
      kind: 'formatter',
      args: [subcommand, write, '--no-errors-on-unmatched'],
      accepts: (file) => /\.([cm]?[jt]sx?|jsonc?)$/.test(file) && isTaken(file),
    };
  },
};
