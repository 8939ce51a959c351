import { extname, join } from 'node:path';
import { relativePath } from '../../base/paths.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { isAmong } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import { allCommands, type Command, hasFlag, wrappersOf } from '../support/commands.js';
import { scalarOf, valueAt } from '../support/config.js';
import { isOneOf, scriptsNamedBy, withAllTheyLoad } from '../support/files.js';
import type { PlanView, Setup, Tool } from '../tool.js';
import { coverageLoss } from './coverage.js';
import {
  findRunnerConfig,
  GlobList,
  type RunnerConfig,
  type RunnerSetup,
  type Search,
  testRunner,
  usualSearch,
} from './test-discovery.js';

const NEWER_TAP = { package: 'tap', version: 'latest' };

const configOf = ({ package: owner }: Setup, { project }: ProgramAnalysis): RunnerConfig =>
  findRunnerConfig(project, owner.folder, ['.taprc'], 'tap');

function search(setup: Setup, program: ProgramAnalysis): Search {
  const { folder } = setup.package;
  const usual = usualSearch(setup, program, 'tap', '>=15');
  const config = configOf(setup, program);
  const lists = ['files', 'include', 'exclude'].map((key) => new GlobList(config, [key]));
  // The keys in a snapshot file begin with the name of the test.
  const hasSnapshots = (test: string): boolean =>
    program.project.tree.files.has(join(folder, 'tap-snapshots', `${relativePath(folder, test)}.test.cjs`));
  const hasOwnRegex = valueAt(config.value, 'test-regex') !== undefined;
  return {
    ...usual,
    lists,
    follow: (from, to) => (hasSnapshots(from) || hasOwnRegex ? undefined : usual.follow?.(from, to)),
  };
}

/** Before 18, tap has nyc built in. From 13 on it uses that unless it is told not to. */
function measuresWithNyc(setup: Setup, program: ProgramAnalysis, command: Command): boolean {
  const isOff =
    hasFlag(command, '--no-coverage', '--no-cov') ||
    scalarOf(valueAt(configOf(setup, program).value, 'coverage')) === false;
  const isOn =
    isAmong(setup.version, '>=13') || hasFlag(command, '--coverage', '--cov', '--100', '--coverage-report');
  return (
    isAmong(setup.version, '<18') && isOn && !isOff && !wrappersOf(command).some(({ name }) => name === 'c8')
  );
}

const measuring = (setup: Setup, program: ProgramAnalysis): Command[] =>
  allCommands(program.project, setup.package, 'tap').filter((command) =>
    measuresWithNyc(setup, program, command),
  );

/**
 * From 18 on, tap's loader is in each process that a test starts, and takes a file with no extension for CommonJS.
 * From 12.2 to 14, tap preloads the package esm. Under its nyc, that compiles ES modules, and fails on what they gain.
 */
function loaderLimits(setup: RunnerSetup, { program, modules }: PlanView): Reader[] {
  const { version, search } = setup;
  const usesEsm = isAmong(version, '>=12.2 <15') && measuring(setup, program).length > 0;
  if (!usesEsm && !isAmong(version, '>=18')) return [];
  const underTest = withAllTheyLoad(
    program,
    modules.filter(({ path }) => search.finds(path)),
  );
  const handedToLoaders = [...underTest].flatMap((module) =>
    program.roles.handedOutBy(module).flatMap((one) => one.modules),
  );
  if (usesEsm)
    return [
      {
        how: 'run',
        reads: isOneOf([...underTest, ...withAllTheyLoad(program, handedToLoaders)]),
        lacks: ['modules'],
        upgrade: NEWER_TAP,
      },
    ];
  const scripts = [...underTest, ...scriptsNamedBy(program, [...underTest])];
  return [
    { how: 'run', reads: isOneOf(scripts.filter(({ path }) => extname(path) === '')), lacks: ['modules'] },
  ];
}

const runner = testRunner('tap', search);

export const tap: Tool<RunnerSetup> = {
  name: 'tap',
  docs: 'https://node-tap.org/cli/',
  patternsIn: /(^|\/)\.taprc$|^tap$/,
  traits: [{ specifier: /^tap$/, mocksRequire: { reach: 'everything', methods: /^(mock|mockRequire)$/ } }],
  ...runner,
  readers: (setup, plan) => [...runner.readers(setup, plan), ...loaderLimits(setup, plan)],
  configure(setup, plan, outcome) {
    const commands = measuring(setup, plan.program);
    const findings = commands.length > 0 ? coverageLoss(plan, setup.package, 'tap', commands, NEWER_TAP) : [];
    return { ...runner.configure(setup, plan, outcome), findings };
  },
};
