import { dirname, join, resolve } from 'node:path';
import type { Style } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { isInside } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { Project } from '../../project/index.js';
import { declaredRange } from '../../project/packages.js';
import { majorOf } from '../../project/versions.js';
import { allCommands, type Command, flagValues, hasFlag } from '../support/commands.js';
import type { Setup, Tool } from '../tool.js';
import { argumentsMatcher, flagsOf } from './arguments.js';
import { configFile, requiringReaders } from './cosmiconfig.js';
import { editorStyles } from './editorconfig.js';
import { overrideMatcher } from './eslint/eslintrc.js';
import { optionsOfRule } from './eslint/index.js';
import { styleReaders } from './formatter.js';
import { ignoreMatcher, type Matcher } from './patterns.js';
import { PendingEdits } from './pending-edits.js';
import { followInList, followsPatternsIn } from './renames.js';
import { type Found, listOf, Snapshot, type Table, tableOf, textsOf } from './snapshot.js';
import { lacksIn, type ParserLimit, warnOfSyntax, writtenFor } from './written.js';

const SCRIPTS = ['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'];
const CONFIG_NAMES = [
  'package.json#prettier',
  '.prettierrc',
  ...['json', 'yaml', 'yml', 'json5', ...SCRIPTS].map((extension) => `.prettierrc.${extension}`),
  ...SCRIPTS.map((extension) => `prettier.config.${extension}`),
];

const LOADING = { name: /^(\.prettierrc|prettier\.config)\.js$/, findsRenamed: '2.1', imports: '3' };

const VALUED_FLAGS =
  '--config --ignore-path --plugin --print-width --tab-width --trailing-comma --arrow-parens --end-of-line --quote-props --config-precedence';
const SWITCHES = '--single-quote --no-semi --use-tabs --no-bracket-spacing --no-config --no-editorconfig';
const ALL_VALUED_FLAGS = `${VALUED_FLAGS} --loglevel --log-level --cache-location --parser`;

export const prettierLimit = (version: string | undefined): ParserLimit => ({
  parser: `Prettier ${version}`,
  lacks: lacksIn(version, {
    'top-level-await': '1.19',
    'string-export-names': '2.2',
    'import-attributes': '3',
  }),
  upgrade: { package: 'prettier', version: '3' },
});

function optionsOfCommand(command: Command | undefined): Table {
  if (!command) return {};
  const valueOf = (flag: string): string | undefined => flagValues(command, flag).at(-1)?.value;
  const ifGiven = (flag: string, value: boolean): boolean | undefined =>
    hasFlag(command, flag) ? value : undefined;
  const options = {
    printWidth: valueOf('--print-width'),
    tabWidth: valueOf('--tab-width'),
    trailingComma: valueOf('--trailing-comma'),
    singleQuote: ifGiven('--single-quote', true),
    useTabs: ifGiven('--use-tabs', true),
    semi: ifGiven('--no-semi', false),
    bracketSpacing: ifGiven('--no-bracket-spacing', false),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Gives the options that the nearest config, or else `named`, has for a file. */
export function prettierOptions(snapshot: Snapshot, named?: Found): (file: string) => Table {
  const known = new Map<string, { matches: Matcher; options: Table }[]>();
  const sectionsIn = (folder: string): { matches: Matcher; options: Table }[] =>
    getOrCreate(known, folder, () => {
      const found = named ?? snapshot.findIn(folder, CONFIG_NAMES);
      const parent = snapshot.parentOf(folder);
      if (!found) return parent === undefined ? [] : sectionsIn(parent);
      // A string names a shared config.
      const options = tableOf(
        typeof found.data === 'string' ? snapshot.follow(found.data, found.file)?.data : found.data,
      );
      const overrides = listOf(options.overrides)
        .map(tableOf)
        .map((override) => {
          const includes = overrideMatcher(dirname(found.file), textsOf(override.files));
          const excludes = overrideMatcher(dirname(found.file), textsOf(override.excludeFiles));
          return {
            matches: (file: string) => includes(file) && !excludes(file),
            options: tableOf(override.options),
          };
        });
      return [{ matches: () => true, options }, ...overrides];
    });
  return (file) =>
    Object.assign(
      {},
      ...sectionsIn(dirname(file)).flatMap(({ matches, options }) => (matches(file) ? options : [])),
    );
}

/** `editor` is what `.editorconfig` says, which counts where the options are silent. */
export function prettierStyle(
  options: Table,
  editor: Partial<Style>,
  version: string | undefined,
): Partial<Style> {
  const commas = options.trailingComma ?? ['none', 'none', 'es5'][majorOf(version) ?? 3] ?? 'all';
  const hasTabs = options.useTabs ?? editor.indent === '\t';
  const tabWidth = Number(options.tabWidth ?? ((!hasTabs && editor.indent?.length) || editor.tabWidth) ?? 2);
  return {
    reflows: true,
    width: Number(options.printWidth ?? editor.width ?? 80),
    indent: hasTabs ? '\t' : ' '.repeat(tabWidth),
    tabWidth,
    quote: options.singleQuote ? "'" : '"',
    semicolon: options.semi === false ? '' : ';',
    trailingComma: commas !== 'none',
    trailingCommaInCalls: commas === 'all',
    bracketSpacing: options.bracketSpacing !== false,
    spaceBeforeParameters: false,
  };
}

interface PrettierSetup extends Setup {
  commands: Command[];
}

function ignoreFilesOf({ package: { folder }, commands }: PrettierSetup): string[] {
  const named = commands.flatMap((command) =>
    flagValues(command, '--ignore-path').map(({ value }) => resolve(command.folder, value)),
  );
  return named.length > 0 ? [...new Set(named)] : [join(folder, '.prettierignore')];
}

function formattedFiles(project: Project, setup: PrettierSetup): Matcher {
  const snapshot = new Snapshot(project);
  const ignores = ignoreFilesOf(setup).map((file) =>
    ignoreMatcher(dirname(file), snapshot.textOf(file)?.split(/\r?\n/) ?? []),
  );
  return (file) => isInside(setup.package.folder, file) && !ignores.some((matches) => matches(file));
}

/** The options that eslint-plugin-prettier is given in ESLint's config. They overrule Prettier's own. */
const optionsInEslint = (project: Project, { package: owner }: Setup): ((file: string) => Table) =>
  declaredRange(owner, 'eslint-plugin-prettier') === undefined
    ? () => ({})
    : optionsOfRule(project, owner, 'prettier/prettier');

export const prettier: Tool<PrettierSetup> = {
  name: 'prettier',
  docs: 'https://prettier.io/docs/configuration',
  configs: [configFile(LOADING)],

  detect(setup, { project }, inUse) {
    const hasConfig =
      setup.version !== undefined && new Snapshot(project).findIn(setup.package.folder, CONFIG_NAMES);
    if (!inUse && !hasConfig) return undefined;
    const commands = allCommands(project, setup.package, 'prettier');
    // xo runs Prettier with defaults of its own, which the plain command would undo.
    const isOnlyRunByXo = commands.length === 0 && declaredRange(setup.package, 'xo') !== undefined;
    return isOnlyRunByXo ? undefined : { ...setup, commands };
  },

  readers(setup, { modules, program: { project } }) {
    const {
      version,
      commands: [command],
    } = setup;
    const snapshot = new Snapshot(project);
    const [named] = command
      ? flagValues(command, '--config').map(({ value }) => snapshot.open(resolve(command.folder, value)))
      : [];
    const [optionsOf, editorStyleOf] = [prettierOptions(snapshot, named), editorStyles(snapshot)];
    const given = optionsOfCommand(command);
    const byEslint = optionsInEslint(project, setup);
    const isFormatted = formattedFiles(project, setup);
    const styleOf = ({ path }: Module): Partial<Style> | undefined =>
      isFormatted(path)
        ? prettierStyle({ ...optionsOf(path), ...byEslint(path), ...given }, editorStyleOf(path), version)
        : undefined;
    const { lacks, upgrade } = prettierLimit(version);
    return [...styleReaders(modules, styleOf, { lacks, upgrade }), ...requiringReaders(LOADING, setup)];
  },

  hooks: followsPatternsIn(/^(\.prettierrc|prettier\.config)\./),

  review(setup, plan, { renames }, textOf) {
    const { project } = plan.program;
    const pending = new PendingEdits(project, textOf, renames);
    const isFormatted = formattedFiles(project, setup);
    const config = new Snapshot(project).findIn(setup.package.folder, CONFIG_NAMES);
    for (const index of config ? listOf(tableOf(config.data).overrides).keys() : []) {
      followInList(
        pending,
        config?.file ?? '',
        [...(config?.path ?? []), 'overrides', index, 'files'],
        (patterns) => overrideMatcher(setup.package.folder, patterns),
      );
    }
    const limit = prettierLimit(setup.version);
    const checked = limit.lacks.length > 0 ? plan.converting().filter(({ path }) => isFormatted(path)) : [];
    warnOfSyntax(
      pending,
      checked.map((module) => writtenFor(module, textOf)),
      () => limit,
    );
    return pending;
  },

  fixer(setup, { project }) {
    const { commands } = setup;
    const isFormatted = formattedFiles(project, setup);
    const isGiven = argumentsMatcher(commands, ALL_VALUED_FLAGS);
    // The command knows nothing of those options, and would undo what ESLint's fix does with them.
    const byEslint = optionsInEslint(project, setup);
    const isLeftToEslint = (file: string): boolean =>
      commands.length === 0 && Object.keys(byEslint(file)).length > 0;
    return {
      package: 'prettier',
      bin: 'prettier',
      kind: 'formatter',
      args: [...flagsOf(commands[0], VALUED_FLAGS, SWITCHES), '--write'],
      accepts: (file) =>
        /\.([cm]?[jt]sx?|json|ya?ml|md)$/.test(file) &&
        isFormatted(file) &&
        isGiven(file) &&
        !isLeftToEslint(file),
    };
  },
};
