import { extname, join, resolve } from 'node:path';
import { isInside, relativePath } from '../../base/paths.js';
import { findingIn, reason } from '../../diagnostics/index.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { readText } from '../../project/disk.js';
import { isAmong } from '../../project/versions.js';
import type { Reader } from '../reader.js';
import {
  allCommands,
  type Command,
  commandsIn,
  flagValues,
  hasFlag,
  offsetInFile,
  positionals,
} from '../support/commands.js';
import { readConfig, scalarOf, stringsOf, valueAt } from '../support/config.js';
import { isOneOf, scriptsAt } from '../support/files.js';
import type { Setup, Tool } from '../tool.js';
import type { ConfigChange } from './config-changes.js';
import { matchesGlob } from './patterns.js';
import {
  findRunnerConfig,
  GlobList,
  isUsualTest,
  type RunnerConfig,
  type RunnerSetup,
  type Search,
  testRunner,
} from './test-discovery.js';

const CONFIGS = ['cjs', 'js', 'yaml', 'yml', 'jsonc', 'json'].map((end) => `.mocharc.${end}`);
const VALUED =
  '-r --require -R --reporter -O --reporter-option --reporter-options -u --ui -t --timeout -s --slow -g --grep -f --fgrep -j --jobs -n --node-option --config --package --opts --extension --file --ignore --exclude --retries --compilers --globals --global --watch-files --watch-ignore --loader --import';

/** One start of mocha, with the options of its command line, its config and any `mocha.opts`. */
class MochaRun {
  readonly folder: string;
  readonly config: RunnerConfig;
  readonly lists: GlobList[];
  /** The folders that it searches. */
  private readonly folders: string[];
  private readonly specs: string[];
  private readonly commands: Command[];
  private readonly usualExtensions: string[];

  constructor({ package: owner, version }: Setup, { project }: ProgramAnalysis, command?: Command) {
    this.folder = command?.folder ?? owner.folder;
    const [named] = command
      ? flagValues(command, '--config').map(({ value }) => resolve(this.folder, value))
      : [];
    this.config = named
      ? { file: named, path: [], value: readConfig(named)?.root }
      : findRunnerConfig(project, owner.folder, CONFIGS, 'mocha');
    const options = readText(join(this.folder, 'test', 'mocha.opts'))?.replace(/^#.*|[\r\n]/gm, ' ');
    this.commands = [
      command ?? [],
      options ? commandsIn('mocha.sh', `mocha ${options}`, this.folder) : [],
    ].flat();
    this.lists = ['spec', 'ignore', 'exclude'].map((key) => new GlobList(this.config, [key], this.folder));
    this.specs = [
      ...this.commands.flatMap((one) => positionals(one, VALUED).map(({ value }) => value)),
      ...this.values('spec'),
    ];
    const plain = this.specs.length > 0 ? this.specs.filter((spec) => !spec.includes('*')) : ['test'];
    this.folders = plain.map((spec) => resolve(this.folder, spec));
    this.usualExtensions = isAmong(version, '>=9') ? ['js', 'cjs', 'mjs'] : ['js'];
  }

  private flagged(...names: string[]): string[] {
    const flags = names.map((name) => (name.length > 1 ? `--${name}` : `-${name}`));
    return this.commands.flatMap((command) => flagValues(command, ...flags)).map(({ value }) => value);
  }

  values(key: string, short?: string): string[] {
    return [...this.flagged(key, ...(short ? [short] : [])), ...stringsOf(valueAt(this.config.value, key))];
  }

  private get extensions(): string[] {
    const given = this.values('extension').flatMap((list) => list.split(','));
    return given.length > 0 ? given.map((end) => end.replace(/^\./, '')) : this.usualExtensions;
  }

  private searches(path: string): boolean {
    const isDeep =
      scalarOf(valueAt(this.config.value, 'recursive')) === true ||
      this.commands.some((one) => hasFlag(one, '--recursive'));
    const isThere = this.folders.some(
      (folder) =>
        folder !== path && isInside(folder, path) && (isDeep || !relativePath(folder, path).includes('/')),
    );
    return isThere && this.extensions.some((end) => path.endsWith(`.${end}`));
  }

  finds(path: string): boolean {
    const matches = (glob: string): boolean => matchesGlob(glob, relativePath(this.folder, path));
    const isIgnored = [...this.values('ignore'), ...this.values('exclude')].some(matches);
    return (this.searches(path) || this.specs.some(matches)) && !isIgnored;
  }

  /** A folder is searched for the listed extensions: `test.js` → `test.cjs` as well. */
  follow(from: string, to: string): ConfigChange[] | undefined {
    if (!this.searches(from) || this.searches(to)) return [];
    const listed = stringsOf(valueAt(this.config.value, 'extension')).find((end) => from.endsWith(end));
    if (listed === undefined || this.usualExtensions.length === 1) return undefined;
    const value = listed.slice(0, 1 - extname(from).length) + extname(to).slice(1);
    return [
      {
        file: this.config.file,
        path: [...this.config.path, 'extension'],
        action: 'append',
        value,
        setting: 'extension',
      },
    ];
  }
}

function runsOf(setup: Setup, program: ProgramAnalysis): MochaRun[] {
  const commands = allCommands(program.project, setup.package, 'mocha');
  return (commands.length > 0 ? commands : [undefined]).map(
    (command) => new MochaRun(setup, program, command),
  );
}

function search(setup: Setup, program: ProgramAnalysis): Search {
  const runs = runsOf(setup, program);
  const isStartedByScript = allCommands(program.project, setup.package, 'mocha').length > 0;
  // A build script that starts mocha has patterns of its own.
  const mayBeHanded = (path: string): boolean => !isStartedByScript && isUsualTest(setup, program, path);
  const imports = isAmong(setup.version, '>=9');
  const named = (...options: [string, string?][]): Reader['reads'] => {
    const paths = runs.flatMap((run) =>
      options.flatMap((option) => run.values(...option)).map((path) => resolve(run.folder, path)),
    );
    return isOneOf(scriptsAt(program, setup.package.folder, paths));
  };
  return {
    finds: (path) => runs.some((run) => run.finds(path)) || mayBeHanded(path),
    lists: runs.flatMap(({ lists }) => lists),
    follow(from, to) {
      const remedies = [
        ...runs.map((run) => run.follow(from, to)),
        mayBeHanded(from) && !imports ? undefined : [],
      ];
      return remedies.includes(undefined) ? undefined : remedies.flatMap((remedy) => remedy ?? []);
    },
    tests: isAmong(setup.version, '<7.1') ? { how: 'require' } : undefined,
    readers: [
      // Root hooks and global fixtures are exports: `mochaHooks`, `mochaGlobalSetup`.
      imports
        ? { how: 'import', reads: named(['require', 'r']), exports: 'by-name' }
        : { how: 'require', reads: named(['require', 'r']) },
      { how: 'require', reads: named(['reporter', 'R'], ['ui', 'u']) },
    ],
  };
}

const runner = testRunner('mocha', search);

export const mocha: Tool<RunnerSetup> = {
  name: 'mocha',
  docs: 'https://mochajs.org/#nodejs-native-esm-support',
  commands: ['mocha', '_mocha'],
  configs: [{ name: /^\.mocharc\.js$/, how: 'require', takesModules: '>=12', findsRenamed: '>=7.1' }],
  patternsIn: /(^|\/)(\.mocharc\.\w+|mocha\.opts)$|^mocha$/,
  ...runner,
  configure(setup, plan, outcome) {
    const convertsTests = plan.converting().some(({ path }) => setup.search.finds(path));
    const watching = allCommands(plan.program.project, setup.package, 'mocha').filter(
      (command) =>
        convertsTests && hasFlag(command, '-w', '--watch') && !hasFlag(command, '-p', '--parallel'),
    );
    return {
      ...runner.configure(setup, plan, outcome),
      findings: watching.map((command) =>
        findingIn(command.script.file, { ...reason('mochaCannotWatch'), at: offsetInFile(command) }),
      ),
    };
  },
  preloads: (setup, program) =>
    runsOf(setup, program).flatMap((run) => {
      const specifiers = run.values('require', 'r');
      const entries =
        specifiers.length > 0 ? program.graph.modules.filter(({ path }) => run.finds(path)) : [];
      return specifiers.map((specifier) => ({ specifier, folder: run.folder, entries }));
    }),
};
