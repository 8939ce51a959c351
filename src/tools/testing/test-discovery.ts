// A runner that looks for its own tests would skip one in silence, if it did not know its new extension.
// Each runner's adapter says how it searches. This makes readers, pins and config edits of that.
import { dirname, join } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { Pin } from '../../diagnostics/catalogue/format.js';
import type { Module } from '../../graph/module.js';
import type { Renames } from '../../plan/plan.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { looksLikeTest } from '../../program/roles/conventions.js';
import type { Project } from '../../project/index.js';
import { isAmong, type Versions } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import { allCommands, hasFlag, positionals } from '../support/commands.js';
import {
  type ConfigPath,
  type ConfigValue,
  isKnown,
  readConfig,
  stringsOf,
  valueAt,
} from '../support/config.js';
import type { PlanView, Preload, Setup, Tool } from '../tool.js';
import { type ConfigChange, configEdit, distinct, isPossible } from './config-changes.js';
import { globFor, matchesGlob, matchesGlobs } from './patterns.js';

/** A runner's config, or its key in package.json. */
export interface RunnerConfig {
  file: string;
  path: ConfigPath;
  value: ConfigValue | undefined;
}

/** The first of those files that the folder has, else the key of its package.json. */
export function findRunnerConfig(
  { tree }: Project,
  folder: string,
  names: readonly string[],
  key: string,
): RunnerConfig {
  const file = names.map((name) => join(folder, name)).find((one) => tree.files.has(one));
  if (file) return { file, path: [], value: readConfig(file)?.root };
  const manifest = join(folder, 'package.json');
  return { file: manifest, path: [key], value: valueAt(readConfig(manifest)?.root, key) };
}

/** A setting that lists globs. */
export class GlobList {
  readonly globs: string[];
  readonly file: string;
  private readonly path: ConfigPath;
  private readonly folder: string;
  private readonly isKnown: boolean;

  /** The globs count from `folder`. */
  constructor({ file, path, value }: RunnerConfig, keys: ConfigPath, folder = dirname(file)) {
    const list = valueAt(value, ...keys);
    this.file = file;
    this.path = [...path, ...keys];
    this.folder = folder;
    this.globs = stringsOf(list);
    this.isKnown = isKnown(list);
  }

  matches(path: string): boolean {
    return this.globs.length > 0 && matchesGlobs(this.globs, (glob) => this.matchesOne(glob, path));
  }

  private matchesOne(glob: string, path: string): boolean {
    return matchesGlob(glob, relativePath(this.folder, path));
  }

  /** The changes after which it says of `to` what it said of `from`. A plain path follows a rename by itself. */
  follow(from: string, to: string): ConfigChange[] | undefined {
    if (!this.isKnown) return undefined;
    const loses = (glob: string): boolean =>
      /[*?{(]/.test(glob) && this.matchesOne(glob, from) && !this.matchesOne(glob, to);
    const lost = this.globs.filter((glob) => loses(glob.replace(/^!/, '')));
    const added = this.matches(from) === this.matches(to) ? [] : lost.map((glob) => globFor(glob, to));
    if (!added.every((glob) => this.matchesOne(glob.replace(/^!/, ''), to))) return undefined;
    const { file, path } = this;
    return added.map((value) => ({ file, path, action: 'append', value, setting: String(path.at(-1)) }));
  }
}

/** How a runner finds the tests of one package. */
export interface Search {
  finds(path: string): boolean;
  /** The settings that decide it, which are extended where a file is renamed. */
  lists?: GlobList[];
  /** Further changes after which a renamed test still runs as it did. Nothing if there are none. */
  follow?(from: string, to: string): ConfigChange[] | undefined;
  /** How it loads a test, and what it cannot take there. */
  tests?: Omit<Reader, 'reads'>;
  readers?: Reader[];
}

export interface RunnerSetup extends Setup {
  search: Search;
}

function changesFor({ search }: RunnerSetup, from: string, to: string): ConfigChange[] | undefined {
  const remedies = [
    ...(search.lists ?? [])
      .filter((list) => search.finds(from) || list.matches(from))
      .map((list) => list.follow(from, to)),
    search.follow && search.finds(from) ? search.follow(from, to) : [],
  ];
  const changes = remedies.flatMap((remedy) => remedy ?? []);
  return remedies.includes(undefined) || !changes.every(isPossible) ? undefined : changes;
}

const remedies = (
  setup: RunnerSetup,
  { program }: PlanView,
  renames: Renames,
): [Module, ConfigChange[] | undefined][] =>
  [...renames].map(([path, { to }]) => [program.graph.moduleAt(path), changesFor(setup, path, to)]);

type RunnerParts = Required<Pick<Tool<RunnerSetup>, 'detect' | 'readers' | 'hooks' | 'configure'>>;

/** The parts of an adapter that follow from how its runner searches. */
export function testRunner(
  name: string,
  describe: (setup: Setup, program: ProgramAnalysis) => Search,
): RunnerParts {
  return {
    detect: (setup, program, inUse) => (inUse ? { ...setup, search: describe(setup, program) } : undefined),
    readers({ search }, { modules }) {
      const tests = new Set(modules.filter(({ path }) => search.finds(path)));
      const reads = (module: Module): boolean => tests.has(module);
      return [
        { how: 'run', reads, runsTests: true, picksUp: search.finds, ...search.tests },
        ...(search.readers ?? []),
      ];
    },
    hooks: (setup, plan) => ({
      missesRenamed: (renames) =>
        remedies(setup, plan, renames).flatMap(([test, changes]): [Module, Pin][] =>
          changes ? [] : [[test, { why: 'runner-misses', tool: name }]],
        ),
      followsPattern: (file, pattern) =>
        setup.search.lists?.some(
          (list) => list.file === file && list.globs.some((glob) => glob.includes(pattern)),
        ) ?? false,
    }),
    configure(setup, plan, { renames }) {
      const changes = distinct(remedies(setup, plan, renames).flatMap(([, some]) => some ?? []));
      return { edits: changes.map((change) => configEdit(change, 'renames')) };
    },
  };
}

/** Whether a path is that of a test by the usual customs: in the package, named so, and loaded by no other file. */
export function isUsualTest(
  { package: owner }: Setup,
  { project, graph }: ProgramAnalysis,
  path: string,
): boolean {
  return (
    looksLikeTest(project.nameOf(path)) &&
    project.packages.ownerOf(path) === owner &&
    !graph.scriptAt(path)?.incoming.length
  );
}

/** The search of a runner that has no patterns which we read, and finds `.cjs` and `.mjs` tests only in those versions. */
export function usualSearch(
  setup: Setup,
  program: ProgramAnalysis,
  command: string,
  findsRenamed: Versions,
): Search {
  const commands = allCommands(program.project, setup.package, command);
  // A pattern on the command line is followed where it stands.
  const hasPatterns =
    commands.length > 0 &&
    commands.every((one) => positionals(one).some(({ value }) => /\*.*js\b/.test(value)));
  const isBlind =
    !isAmong(setup.version, findsRenamed) || commands.some((one) => hasFlag(one, '--extension'));
  return {
    finds: (path) => isUsualTest(setup, program, path),
    follow: () => (isBlind && !hasPatterns ? undefined : []),
  };
}

/** A runner from before ES modules, which requires each `.js` test. */
export const requiringRunner = (command: string, exports?: Reader['exports']): RunnerParts =>
  testRunner(command, (setup, program) => ({
    ...usualSearch(setup, program, command, false),
    tests: { how: 'require', exports },
  }));

/** The modules that a runner's config has it load before each test. */
export function preloadsFor(
  setup: RunnerSetup,
  { graph }: ProgramAnalysis,
  specifiers: readonly string[],
): Preload[] {
  const entries = specifiers.length > 0 ? graph.modules.filter(({ path }) => setup.search.finds(path)) : [];
  return specifiers.map((specifier) => ({ specifier, folder: setup.package.folder, entries }));
}
