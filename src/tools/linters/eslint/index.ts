import { basename, dirname, join, resolve } from 'node:path';
import { isInside, isTypeScript } from '../../../base/paths.js';
import type { Module } from '../../../graph/module.js';
import type { ProgramAnalysis } from '../../../program/index.js';
import type { Project } from '../../../project/index.js';
import { declaredRange, type Package } from '../../../project/packages.js';
import { isAmong, versionInUse } from '../../../project/versions.js';
import type { Reader } from '../../reader.js';
import { allCommands, type Command, flagValues, variableOf } from '../../support/commands.js';
import type { Setup, Tool } from '../../tool.js';
import { argumentsMatcher, flagsOf } from '../arguments.js';
import { followInExtensions, followsPatternsIn } from '../renames.js';
import { type Found, Snapshot, type Table, tableOf, textsOf } from '../snapshot.js';
import { settingsUnder } from './effective.js';
import { ESLINTRC_NAMES, eslintrcLinting } from './eslintrc.js';
import { FLAT_NAMES, flatLinting } from './flat.js';
import type { Linting } from './layers.js';
import { type Linter, readersOf, yieldToBridges } from './linter.js';
import { parserOf } from './parsers.js';
import { reviewFor } from './review.js';

/** The flags that choose the config, which `--format` must pass on. */
const CONFIG_FLAGS =
  '-c --config --rulesdir --resolve-plugins-relative-to --ignore-path --ignore-pattern --parser --plugin --rule --env --global';
const VALUED_FLAGS = `${CONFIG_FLAGS} --ext -f --format -o --output-file --max-warnings --cache-location --parser-options`;

interface EslintSetup extends Setup {
  commands: Command[];
  /** Absent where a package around this one uses ESLint, and so speaks for both. */
  linter?: Linter;
}

const configIn = (snapshot: Snapshot, { folder }: Package, names: readonly string[]): Found | undefined =>
  snapshot.findIn(folder, names);

function namedPaths(commands: readonly Command[], ...flags: string[]): string[] {
  return commands.flatMap((command) =>
    flagValues(command, ...flags).map(({ value }) => resolve(command.folder, value)),
  );
}

/** ESLint 8 takes a flat config where it finds one, 9 only if it is not told otherwise, and 10 knows no other. */
function isFlat(
  snapshot: Snapshot,
  { package: top, version, commands }: EslintSetup,
  named: Found | undefined,
): boolean {
  const isOff = commands.some((command) => variableOf(command, 'ESLINT_USE_FLAT_CONFIG')?.value === 'false');
  if (isOff || isAmong(version, '<8.21')) return false;
  if (named) return Array.isArray(named.data) || basename(named.file).startsWith('eslint.config.');
  return (
    configIn(snapshot, top, FLAT_NAMES) !== undefined ||
    (isAmong(version, '>=9') && !configIn(snapshot, top, ESLINTRC_NAMES))
  );
}

function read(snapshot: Snapshot, setup: EslintSetup): Linting {
  const { package: top, commands } = setup;
  // A config that only some of the commands name is for a part of the project, or for a second opinion.
  const configs = new Set(commands.map((command) => namedPaths([command], '-c', '--config')[0]));
  const [path] = configs.size === 1 ? configs : [];
  const named = path === undefined ? undefined : snapshot.open(path);
  if (isFlat(snapshot, setup, named)) return flatLinting(snapshot, top.folder, named);
  const [ignoreFile = join(top.folder, '.eslintignore')] = namedPaths(commands, '--ignore-path');
  const lines = [
    ...(snapshot.textOf(ignoreFile)?.split(/\r?\n/) ??
      textsOf(tableOf(snapshot.manifestOf(top)).eslintIgnore)),
    ...commands.flatMap((command) => flagValues(command, '--ignore-pattern').map(({ value }) => value)),
  ];
  return eslintrcLinting(snapshot, lines, top.folder, named);
}

const usesEslint = (project: Project, owner: Package): boolean =>
  declaredRange(owner, 'eslint') !== undefined ||
  allCommands(project, owner, 'eslint').length > 0 ||
  configIn(new Snapshot(project), owner, [...ESLINTRC_NAMES, ...FLAT_NAMES]) !== undefined;

function linterOf(project: Project, setup: EslintSetup): Linter {
  const engineOf: Linter['engineOf'] = (user) => {
    const version = versionInUse(project.packages, 'eslint', user)?.version;
    // With no version to go by, it is the last that takes a config of that kind.
    const assumed = configIn(new Snapshot(project), setup.package, FLAT_NAMES) ? '10.0.0' : '8.57.0';
    return { name: `ESLint ${version ?? parseInt(assumed)}`, package: 'eslint', version: version ?? assumed };
  };
  const hasExtensions = setup.commands.some((command) => flagValues(command, '--ext').length > 0);
  return {
    top: setup.package,
    engineOf,
    read: (snapshot) => read(snapshot, setup),
    findsByOverride: !hasExtensions && !isAmong(setup.version, '<7'),
  };
}

/** With an eslintrc, ESLint requires the configs that it is told of, and the project's own rules. */
function loadedFiles({ project, graph }: ProgramAnalysis, setup: EslintSetup): Reader[] {
  const snapshot = new Snapshot(project);
  const linting = read(snapshot, setup);
  const folders = new Set(graph.modules.map(({ path }) => dirname(path)));
  const configs = new Set(
    [...folders].flatMap((folder) => linting.layersIn(folder).flatMap(({ file }) => file ?? [])),
  );
  const named = namedPaths(setup.commands, '-c', '--config');
  const ruleFolders = namedPaths(setup.commands, '--rulesdir');
  const isFlatConfig = linting.configOf(setup.package.folder)?.dialect === 'flat';
  if (isFlatConfig) return [{ how: 'import', reads: ({ path }) => named.includes(path) }];
  const isConfig = ({ path }: Module): boolean =>
    (configs.has(path) || named.includes(path)) && !basename(path).startsWith('.eslintrc.js');
  return [
    { how: 'require', lacks: ['modules'], reads: isConfig },
    {
      how: 'require',
      lacks: ['modules'],
      fixedName: true,
      reads: ({ path }) => ruleFolders.includes(dirname(path)),
    },
  ];
}

/** Gives the options that a rule has for a file. */
export function optionsOfRule(project: Project, owner: Package, rule: string): (file: string) => Table {
  const version = versionInUse(project.packages, 'eslint', owner)?.version;
  const commands = allCommands(project, owner, 'eslint');
  const settingsOf = settingsUnder(read(new Snapshot(project), { package: owner, version, commands }));
  return (file) => tableOf(settingsOf(file).rule(rule)?.options[0]);
}

export const eslint: Tool<EslintSetup> = {
  name: 'eslint',
  docs: 'https://eslint.org/docs/latest/use/configure/language-options',
  configs: [
    // From 6 on, the command's compile cache cannot require a module. From 6.8 on, it finds the `.cjs` name.
    { name: /^\.eslintrc\.js$/, how: 'require', takesModules: '<6', findsRenamed: '>=6.8' },
    { name: /^eslint\.config\.m?js$/, how: 'import', exports: 'default-only', findsRenamed: '>=8.57' },
  ],

  detect(basic, { project }, inUse) {
    const { package: owner } = basic;
    if (!inUse && !usesEslint(project, owner)) return undefined;
    const setup: EslintSetup = { ...basic, commands: allCommands(project, owner, 'eslint') };
    const isInner = project.packages
      .lineage(owner)
      .some((around) => around !== owner && usesEslint(project, around));
    return isInner ? setup : { ...setup, linter: linterOf(project, setup) };
  },

  readers: (setup, plan) => [
    ...(setup.linter ? readersOf(setup.linter, plan) : []),
    ...loadedFiles(plan.program, setup),
  ],

  hooks: ({ linter }, plan) => ({
    ...followsPatternsIn(/^(\.eslintrc|eslint\.config)\./)(),
    constrain: () => linter !== undefined && yieldToBridges(linter, 'eslint', plan),
  }),

  review({ linter, commands }, plan, outcome, textOf) {
    if (!linter) return {};
    const pending = reviewFor(linter, plan, outcome, textOf);
    const { ignores } = linter.read(new Snapshot(plan.program.project));
    followInExtensions(pending, commands, (file) => !ignores(file));
    return pending;
  },

  fixer(setup, { project }) {
    const { commands, package: owner } = setup;
    const linting = read(new Snapshot(project), setup);
    if (!linting.configOf(owner.folder) && commands.length === 0) return undefined;
    const settingsOf = settingsUnder(linting);
    const engine = linterOf(project, setup).engineOf(owner);
    const isGiven = argumentsMatcher(commands, VALUED_FLAGS);
    const canParse = (file: string): boolean =>
      !isTypeScript(file) || parserOf(settingsOf(file), engine, project.packages, owner).readsTypes;
    return {
      package: 'eslint',
      bin: 'eslint',
      kind: 'linter',
      args: [...flagsOf(commands[0], CONFIG_FLAGS, '--no-eslintrc'), '--fix'],
      accepts: (file) =>
        /\.[cm]?[jt]sx?$|[/\\][^./\\]+$/.test(file) &&
        isInside(owner.folder, file) &&
        isGiven(file) &&
        !linting.ignores(file) &&
        canParse(file),
    };
  },
};
