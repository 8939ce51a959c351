// Finds the tools of a package that have no adapter, by their commands and configs, and the files that each is handed.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { picomatch } from '../../base/libraries.js';
import { isInside, relativePath } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';
import type { ProgramAnalysis } from '../../program/index.js';
import { looksLikeConfig } from '../../program/roles/conventions.js';
import { entriesIn } from '../../project/disk.js';
import { offsetOfField, type Package } from '../../project/packages.js';
import { commandsOf, packageOf } from '../detect.js';
import { allCommands, type Command, offsetInFile } from '../support/commands.js';
import { dataOf, readConfig } from '../support/config.js';
import type { Tool } from '../tool.js';

/** These move files about or start other programs. They load nothing. */
const UTILITIES =
  /^(cjs2esm|node|npm|npx|yarn|pnpm|rimraf|del(-cli)?|mkdirp|shx|cp[xy]?|copyfiles|ncp|npm-run-all|run-[sp]|concurrently|cross-env|env-cmd|dotenv|wait-on|husky|nodemon|node-dev|supervisor|forever|onchange|chokidar|watch|(http|live)-server|serve|gh-pages|echo|cat|rm|mv|mkdir|test|git)$/;
/** By its own name, or by that of its script, it only looks at the text of a file. */
const CHECKER =
  /lint|hint|jscs|style|standard|doc|pretti|beautif|fmt|format|spell|minif|uglify|terser|size|licen[cs]e|dep(endency-)?c/;
const LEAVES_OUT = /ignore|exclude|^-*(o|d|x|out\w*(-\w+)?|dest\w*)$/i;
/** `.foorc.yml`, `foo.config.js` and `foofile.js` are all foo's. */
const CONFIG_STEM = /^\.?([a-z][\w-]*?)(rc|file)?(\.[\w.-]+)?$/i;
const DATA_CONFIG = /\.(json[c5]?|ya?ml)$|^\.[\w-]+rc$/;
const STANDARD_FIELDS =
  /^(config|directories|browser|module|types?|files|bin|main|man|os|scripts|workspaces)$/;

/** Files that a tool gets in one place. */
export interface Input {
  tool: string;
  file: string;
  at: number;
  modules: readonly Module[];
  /** Each is named with its extension, which follows a rename. */
  isSpelled: boolean;
  onlyParses: boolean;
}

type Handed = Pick<Input, 'modules' | 'isSpelled'>;

/** The strings of a config, less those under keys such as `exclude`. */
function stringsIn(data: unknown): string[] {
  if (typeof data === 'string') return [data];
  const entries = typeof data === 'object' && data !== null ? Object.entries(data) : [];
  return entries.flatMap(([key, value]) => (LEAVES_OUT.test(key) ? [] : stringsIn(value)));
}

/** `foo`, `foo-cli`, `@foo/cli` and `@scope/foo` all give a tool the name foo. */
const namesOf = (dependency: string): string[] => [
  dependency,
  dependency.replace(/^@.*\//, '').replace(/-(cli|bin)$/, ''),
  ...(/^@(.*)\/(cli|core)\b/.exec(dependency)?.slice(1, 2) ?? []),
];

export class InputFinder {
  private readonly program: ProgramAnalysis;
  private readonly owner: Package;
  private readonly known: readonly Tool[];
  private readonly knownNames: ReadonlySet<string>;
  /** The dependencies of the package and of those around it, by each name that they go by. */
  private readonly dependencies: ReadonlyMap<string, string>;

  constructor(program: ProgramAnalysis, known: readonly Tool[], owner: Package) {
    const declared = program.project.packages
      .lineage(owner)
      .flatMap(({ manifest }) => Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }));
    this.program = program;
    this.owner = owner;
    this.known = known;
    this.knownNames = new Set(
      known.flatMap((tool) => [tool.name.toLowerCase(), ...namesOf(packageOf(tool)), ...commandsOf(tool)]),
    );
    this.dependencies = new Map(declared.flatMap((name) => namesOf(name).map((alias) => [alias, name])));
  }

  findAll(modules: readonly Module[]): Input[] {
    const { owner, program } = this;
    if (program.project.lone !== undefined || !program.project.isOwners(owner.file)) return [];
    return [
      ...allCommands(program.project, owner).flatMap((command) => this.inCommand(command)),
      ...modules.flatMap((module) => this.inScriptConfig(module)),
      ...entriesIn(owner.folder).flatMap(({ name }) => this.inDataConfig(name)),
      ...Object.entries(owner.manifest).flatMap(([field, value]) => this.inField(field, value)),
    ].filter((input) => input.modules.length > 0);
  }

  /** The dependency of that name, unless it has an adapter. */
  private unknownDependency(name: string): string | undefined {
    const dependency = this.dependencies.get(name);
    return dependency === undefined || this.isKnown(name) || this.isKnown(dependency)
      ? undefined
      : dependency;
  }

  private isKnown(name: string): boolean {
    return this.knownNames.has(name) || UTILITIES.test(name);
  }

  /** The scripts that a path, a folder or a pattern stands for. The package's own folder is only a place to work in. */
  private filesAt(folder: string, word: string): Handed {
    const { roles } = this.program;
    const path = resolve(folder, word);
    if (/[*{]/.test(word)) {
      const matches = picomatch(word.replace(/^\.\//, ''), { dot: true });
      const isMatch = (module: Module): boolean => matches(relativePath(folder, module.path));
      return {
        modules: word.startsWith('!') ? [] : roles.modulesFrom(folder + sep).filter(isMatch),
        isSpelled: false,
      };
    }
    if (isInside(path, this.owner.folder)) return { modules: [], isSpelled: false };
    const below = roles.modulesFrom(path + sep);
    // `src/users.handler` is an export of src/users.js.
    const file =
      roles.scriptFor(path) ??
      (word.includes('/') ? roles.graph.scriptAt(path.replace(/\.\w+$/, '.js')) : undefined);
    if (below.length > 0 || !file) return { modules: below, isSpelled: false };
    return { modules: [file], isSpelled: /\.[cm]?[jt]s$/.test(word) };
  }

  private inCommand(command: Command): Input[] {
    const { name, args, folder, script, wrapper } = command;
    const isInstalled = (): boolean => existsSync(join(this.owner.folder, 'node_modules', '.bin', name));
    if (this.isKnown(name) || !(this.dependencies.has(name) || wrapper?.name === 'npx' || isInstalled()))
      return [];
    const onlyParses = CHECKER.test(`${name} ${script.name ?? ''}`);
    return args.flatMap(({ value }, index) => {
      const [, flag = args[index - 1]?.value ?? '', word = ''] = /^(?:(-[\w-]+)=)?(.*)$/s.exec(value) ?? [];
      if (word.startsWith('-') || (flag.startsWith('-') && LEAVES_OUT.test(flag))) return [];
      const { modules, isSpelled } = this.filesAt(folder, word);
      // A pattern on a command line is extended where it stands.
      const isFollowed = isSpelled || /\*.*\.[cm]?js$/.test(word);
      return {
        tool: name,
        file: script.file,
        at: offsetInFile(command),
        modules,
        isSpelled: isFollowed,
        onlyParses,
      };
    });
  }

  private inSettings(tool: string, file: string, at: number, data: unknown): Input[] {
    return stringsIn(data).map((word) => ({
      tool,
      file,
      at,
      onlyParses: CHECKER.test(tool),
      ...this.filesAt(dirname(file), word),
    }));
  }

  /** A config that nothing loads is some tool's, whether or not the package depends on it. */
  private inScriptConfig(module: Module): Input[] {
    const { path, incoming } = module;
    const name = basename(path);
    if (dirname(path) !== this.owner.folder || !looksLikeConfig(module) || module.file?.frozen) return [];
    const stem = CONFIG_STEM.exec(name)?.[1]?.toLowerCase() ?? name;
    const hasAdapter =
      this.isKnown(stem) ||
      this.known.some(({ configs }) => configs?.some((config) => config.name.test(name)));
    const tool = this.unknownDependency(stem) ?? (incoming.length === 0 ? stem : undefined);
    if (hasAdapter || tool === undefined) return [];
    const isSpelled = this.program.roles.mentions.some(
      ({ target, place }) => target === module && place.kind === 'commands',
    );
    return [
      { tool, file: path, at: 0, modules: [module], isSpelled, onlyParses: false },
      ...this.inSettings(tool, path, 0, dataOf(readConfig(path)?.root)),
    ];
  }

  private inDataConfig(name: string): Input[] {
    const tool = DATA_CONFIG.test(name)
      ? this.unknownDependency(CONFIG_STEM.exec(name)?.[1] ?? '')
      : undefined;
    const file = join(this.owner.folder, name);
    return tool === undefined ? [] : this.inSettings(tool, file, 0, dataOf(readConfig(file)?.root));
  }

  private inField(field: string, value: unknown): Input[] {
    const tool = STANDARD_FIELDS.test(field)
      ? undefined
      : this.unknownDependency(field.replace(/Config$/, ''));
    return tool === undefined
      ? []
      : this.inSettings(tool, this.owner.file, offsetOfField(this.owner, [field]), value);
  }
}
