// Jest skips in silence a test whose new extension its config does not list. This finds the settings that mend that.
import { extname } from 'node:path';
import { isTypeScript, relativePath } from '../../../base/paths.js';
import { reason } from '../../../diagnostics/index.js';
import type { Module } from '../../../graph/module.js';
import type { Renames } from '../../../plan/plan.js';
import { flagValues, positionals } from '../../support/commands.js';
import { dataOf, isKnown } from '../../support/config.js';
import type { PlanView } from '../../tool.js';
import { babelConfigsIn } from '../babel.js';
import { type ConfigChange, isPossible } from '../config-changes.js';
import { globFor, matchesGlob, matchesRegex, regexFor } from '../patterns.js';
import { type JestConfig, TEST_MATCH_OF_30 } from './config.js';
import { jestCalls, type Run, type Suite } from './suite.js';

/** Nothing where no change would do. */
type Remedy = ConfigChange[] | undefined;

export const setAt = (
  config: JestConfig,
  setting: string,
  value: unknown,
  ...below: string[]
): ConfigChange => {
  const { file, path } = config.placeOf(setting);
  return { file, path: [...path, ...below], action: 'set', value, setting };
};

/** Adds to a list. One that the config does not have itself is first written out with its `present` items. */
export function addTo(
  config: JestConfig,
  setting: string,
  item: string,
  present: readonly string[],
): ConfigChange[] {
  const { file, path, value } = config.placeOf(setting);
  const append: ConfigChange = { file, path, action: 'append', value: item, setting };
  return value ? [append] : [...present, item].map((one) => ({ ...append, value: one }));
}

function patternChanges(config: JestConfig, plan: PlanView, from: string, to: string): Remedy {
  const regexes = config.regexes('testRegex');
  const globs = config.strings('testMatch');
  if (regexes.length === 0 && !globs) return [setAt(config, 'testMatch', TEST_MATCH_OF_30)];
  const [setting, present, variantOf, matches] =
    regexes.length > 0
      ? ['testRegex', regexes, regexFor, config.matchesRegex.bind(config)]
      : ['testMatch', globs ?? [], globFor, config.matchesGlob.bind(config)];
  const added = present
    .filter((pattern) => matches(pattern, from))
    .map((pattern) => variantOf(pattern, to))
    .find((pattern) => matches(pattern, to));
  const takesOthers =
    added !== undefined &&
    plan.modules.some(({ path }) => matches(added, path) && config.sees(path) && !config.matches(path));
  return added === undefined || takesOthers ? undefined : addTo(config, setting, added, present);
}

/** Whether a command picks its tests by a pattern that has their extension. A path is no pattern: it follows the rename. */
function isFilteredOut({ commands }: JestConfig, from: string, to: string): boolean {
  return commands.some((command) =>
    [...positionals(command), ...flagValues(command, '--testPathPattern', '--testPathPatterns')].some(
      ({ value }) =>
        value.replace(/^\.\//, '') !== relativePath(command.folder, from) &&
        matchesRegex(value, from) &&
        !matchesRegex(value, to),
    ),
  );
}

function discoveryChanges({ config, tests }: Run, plan: PlanView, module: Module, to: string): Remedy {
  const from = module.path;
  // A helper that `testPathIgnorePatterns` names must not become a test.
  if (!tests.includes(module)) return config.finds(to) && !config.finds(from) ? undefined : [];
  const losesGiven = config.matchesGiven(from) && !config.matchesGiven(to);
  if (!config.knowsTests || losesGiven || isFilteredOut(config, from, to)) return undefined;
  const patterns = config.matches(from) && !config.matches(to) ? patternChanges(config, plan, from, to) : [];
  return patterns && [...patterns, ...extensionChanges(config, to)];
}

function extensionChanges(config: JestConfig, to: string): ConfigChange[] {
  const extension = extname(to).slice(1);
  const { extensions } = config;
  return extensions.includes(extension) ? [] : addTo(config, 'moduleFileExtensions', extension, extensions);
}

/** The transformer hoists `jest.mock`, and may be needed for the file's syntax. */
function transformChanges({ config, transformers }: Run, plan: PlanView, module: Module, to: string): Remedy {
  const transformer = transformers.of(module.path);
  if (!transformer || transformers.of(to)) return [];
  const { name, entry, pattern } = transformer;
  const hasWork =
    isTypeScript(to) ||
    (jestCalls(module).length > 0 && !plan.endsAsModule(module)) ||
    (name === 'babel-jest' && babelConfigsIn(plan.program.project, module.package.folder).length > 0);
  if (!hasWork) return [];
  if (!isKnown(entry?.value)) return undefined;
  if (name === 'babel-jest' && !config.setting('transform') && !config.setting('preset'))
    return [setAt(config, 'transform', name, to.endsWith('.cjs') ? '\\.c?[jt]sx?$' : '\\.m?[jt]sx?$')];
  // ts-jest goes by the options of whichever of its entries runs first, so they must be alike.
  const change = setAt(config, 'transform', entry ? dataOf(entry.value) : name, `\\${extname(to)}$`);
  return [{ ...change, copyOf: [...change.path.slice(0, -1), pattern] }];
}

/** TypeScript names `a.cts` as `./a.cjs`. */
const mapperChanges = ({ config }: Run, to: string): ConfigChange[] =>
  to.endsWith('.cts')
    ? [setAt(config, 'moduleNameMapper', ['$1.cts', '$1.cjs'], '^(\\.{1,2}/.*)\\.cjs$')]
    : [];

function coverageChanges({ config }: Run, from: string, to: string): ConfigChange[] {
  const globs = config.strings('collectCoverageFrom') ?? [];
  const matches = (glob: string, path: string): boolean =>
    matchesGlob(glob.replace(/^!?(<rootDir>\/)?/, ''), relativePath(config.rootDir, path));
  return globs
    .filter((glob) => glob.includes('*') && matches(glob, from) && !matches(glob, to))
    .flatMap((glob) => addTo(config, 'collectCoverageFrom', globFor(glob, to), globs));
}

function changesFor(suite: Suite, plan: PlanView, module: Module, to: string): Remedy {
  const runs = suite.runs.filter(({ loaded }) => loaded.has(module));
  const cannotLoad = to.endsWith('.mts') || (to.endsWith('.mjs') && !suite.native);
  const hasOwnResolver = runs.some(
    ({ config, tests }) => config.setting('snapshotResolver') && tests.includes(module),
  );
  if ((runs.length > 0 && cannotLoad) || hasOwnResolver) return undefined;
  const remedies = [
    ...suite.runs.flatMap((run) => [
      discoveryChanges(run, plan, module, to),
      coverageChanges(run, module.path, to),
    ]),
    ...runs.flatMap((run) => [transformChanges(run, plan, module, to), mapperChanges(run, to)]),
  ];
  const changes = remedies.flatMap((remedy) => remedy ?? []);
  const isEditable = changes.length === 0 || !runs.some(({ config }) => config.own.foreign);
  return remedies.includes(undefined) || !isEditable || !changes.every(isPossible) ? undefined : changes;
}

const remedies = (suite: Suite, plan: PlanView, renames: Renames): [Module, Remedy][] =>
  [...renames].map(([path, { to }]) => {
    const module = plan.program.graph.moduleAt(path);
    return [module, changesFor(suite, plan, module, to)];
  });

/** Jest takes every `.ts` file as an ES module, or none. So where one stays CommonJS under its name, all do. */
function keepTypeScriptAlike(suite: Suite, plan: PlanView, renames: Renames): Module[] {
  const sources = suite.native ? [...suite.loaded].filter(({ path }) => /\.tsx?$/.test(path)) : [];
  const kept = sources.find((module) => !plan.endsAsModule(module) && !renames.has(module.path));
  if (!kept) return [];
  const why = { ...reason('typeScriptAllAlike', { file: kept.name }), causedBy: kept.path, tool: 'jest' };
  return sources.filter((module) => plan.keep(module, why));
}

/** The files that must keep their names. */
export const missedRenames = (suite: Suite, plan: PlanView, renames: Renames): Module[] => [
  ...remedies(suite, plan, renames).flatMap(([module, remedy]) => (remedy ? [] : module)),
  ...keepTypeScriptAlike(suite, plan, renames),
];

export const renameChanges = (suite: Suite, plan: PlanView, renames: Renames): ConfigChange[] =>
  remedies(suite, plan, renames).flatMap(([, remedy]) => remedy ?? []);

export const followsPattern = (config: JestConfig, file: string, pattern: string): boolean =>
  ['testMatch', 'collectCoverageFrom'].some(
    (key) =>
      config.setting(key)?.file === file && config.strings(key)?.some((glob) => glob.includes(pattern)),
  );
