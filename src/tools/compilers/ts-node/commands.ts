// ts-node hooks into `require` by default, and into `import` only as a loader. These are the edits to commands that start it.
import { dirname, join, relative, resolve } from 'node:path';
import type { Edit } from '../../../base/edits.js';
import { isTypeScript } from '../../../base/paths.js';
import type { Range } from '../../../base/range.js';
import type { Project } from '../../../project/index.js';
import {
  type Command,
  flagValues,
  hasFlag,
  insertAfter,
  insertBefore,
  NODE_VALUED_FLAGS,
  positionals,
  removeWords,
  replaceWord,
  sliceWord,
  variableOf,
  type Word,
  wrappersOf,
} from '../../support/commands.js';

export const HOOK = /^ts-node\/register(\/(transpile-only|files|type-check))?(\.js)?$/;
const PROGRAM = /^(ts-node(-script|-cwd|-transpile-only|-dev)?|tsnd)$/;
const RESTARTS = /^(ts-node-dev|tsnd)$/;
const PACKAGE_RUNNER = /^(npx|pnpx|bunx|npm|yarn|pnpm)$/;

/** The loader takes no flags, but reads these variables. */
const VARIABLES: Record<string, string | undefined> = {
  '-P': 'TS_NODE_PROJECT',
  '--project': 'TS_NODE_PROJECT',
  '--files': 'TS_NODE_FILES',
  '--log-error': 'TS_NODE_LOG_ERROR',
  '--pretty': 'TS_NODE_PRETTY',
  '--prefer-ts-exts': 'TS_NODE_PREFER_TS_EXTS',
  '--skip-project': 'TS_NODE_SKIP_PROJECT',
  '--skip-ignore': 'TS_NODE_SKIP_IGNORE',
};
const VALUED = '-P --project -r --require -O --compiler-options --ignore-watch';
/** `node --watch` does without the flags by which ts-node-dev restarts. */
const NEEDLESS =
  /^--($|(respawn|exit-child|no-notify|clear|cls|rs|poll|quiet|no-deps|ignore-watch|type-check)$)/;

/** ts-node has these two loaders, and none for its other hooks. */
export const loaderFor = (hook: string): string =>
  /transpile-?only/i.test(hook) ? 'ts-node/esm/transpile-only' : 'ts-node/esm';

interface Start {
  loader: string;
  variables: string[];
  nodeFlags: string[];
}

/** Takes one flag of ts-node over. Returns whether there is a way to. */
function translate(start: Start, flag: string, value: string | undefined, written: string): boolean {
  const variable = VARIABLES[flag];
  if (/^(-T|--transpile-?only)$/i.test(flag)) start.loader = loaderFor('transpile-only');
  else if (variable) start.variables.push(`${variable}=${value ?? 'true'}`);
  else if (/^(-r|--require|--inspect(-brk)?)$/.test(flag)) start.nodeFlags.push(written);
  else if (/^(-O|--compiler-options)$/.test(flag))
    return /^\{\s*"module"\s*:\s*"commonjs"\s*\}$/i.test(value ?? '');
  else return NEEDLESS.test(flag);
  return true;
}

/** How Node starts the same. Nothing for a flag that has no counterpart, such as `--eval`. */
function startOf({ name, script }: Command, flags: readonly Word[]): Start | undefined {
  const start: Start = {
    loader: loaderFor(name),
    variables: [],
    nodeFlags: RESTARTS.test(name) ? ['--watch'] : [],
  };
  const pending = [...flags];
  for (let word = pending.shift(); word; word = pending.shift()) {
    const [flag = '', attached] = word.value.split(/=(.*)/s);
    const next = attached === undefined && VALUED.split(' ').includes(flag) ? pending.shift() : undefined;
    const written = script.text.slice(word.start, (next ?? word).end);
    if (!translate(start, flag, attached ?? next?.value, written)) return undefined;
  }
  return start;
}

/** The hook that a command preloads, and where it stands with its flag. */
function hookOf(command: Command): { name: string; range: Range } | undefined {
  const hook = flagValues(command, '-r', '--require').find(({ value }) => HOOK.test(value));
  const flag =
    hook && command.args.findLast(({ start, value }) => start < hook.start && value.startsWith('-'));
  const last = hook && command.args.find(({ end }) => end >= hook.end);
  return flag && last && { name: hook.value, range: { start: flag.start, end: last.end } };
}

export class TsNodeCommands {
  private readonly project: Project;

  constructor(project: Project) {
    this.project = project;
  }

  /** Whether it loads TypeScript through `require`. */
  usesHook(command: Command): boolean {
    return (
      (PROGRAM.test(command.name) && !hasFlag(command, '--esm')) ||
      command.name === 'typeorm-ts-node-commonjs' ||
      command.args.some(({ value }) => HOOK.test(value.replace(/^--[\w-]+=/, ''))) ||
      this.isBareNodemon(command)
    );
  }

  /** `module` is what tsconfig says after the run. */
  edit(command: Command, module: string): Edit[] {
    return [...this.editProgram(command), ...editVariables(command, module)];
  }

  /** No edits for a command that has no form for ES modules. */
  editProgram(command: Command): Edit[] {
    if (!this.usesHook(command)) return [];
    if (command.name === 'typeorm-ts-node-commonjs')
      return [replaceWord(command.program, command.program.value.replace(/commonjs$/, 'esm'))];
    return PROGRAM.test(command.name) ? this.startNode(command) : this.replaceHook(command);
  }

  /** `node -r ts-node/register src/main`  →  `node --loader=ts-node/esm src/main.ts` */
  private replaceHook(command: Command): Edit[] {
    const { name = '', range } = hookOf(command) ?? {};
    const loader = loaderFor(name);
    const variables = name.endsWith('/files') ? setVariables(command, ['TS_NODE_FILES=true']) : [];
    // nodemon hands its flags to ts-node, which has no --loader.
    if (this.isBareNodemon(command))
      return [
        ...variables,
        insertAfter(command.program, `--exec "node --loader ${loader}"`),
        ...(range ? [removeWords(command, range)] : []),
      ];
    if (!range || !/^(node|mocha|nodemon)$/.test(command.name)) return [];
    const [entry] = command.name === 'mocha' ? [] : positionals(command, NODE_VALUED_FLAGS);
    return [...variables, { ...range, text: `--loader=${loader}` }, ...this.completeEntry(command, entry)];
  }

  /** `nodemon src/main.ts` starts ts-node, unless its config says what to start. */
  private isBareNodemon(command: Command): boolean {
    if (command.name !== 'nodemon' || hasFlag(command, '-x', '--exec', '--config')) return false;
    const hasConfig =
      this.project.tree.files.has(join(command.folder, 'nodemon.json')) ||
      'nodemonConfig' in this.project.packages.ownerOf(command.script.file).manifest;
    const [entry] = positionals(command, `${NODE_VALUED_FLAGS} -w --watch -e --ext -i --ignore`);
    return !hasConfig && isTypeScript(entry?.value ?? '');
  }

  /** `ts-node -T --files src/main`  →  `TS_NODE_FILES=true node --loader ts-node/esm/transpile-only src/main.ts` */
  private startNode(command: Command): Edit[] {
    const { args, program, wrapper, script } = command;
    const [entry] = positionals(command, VALUED);
    const flags = entry ? args.slice(0, args.indexOf(entry)) : args;
    const start = startOf(command, flags);
    if (!start) return [];
    const inNode = wrapper?.name === 'node';
    const words = [inNode ? [] : 'node', '--loader', start.loader, start.nodeFlags].flat().join(' ');
    const isBareValue = /(--exec|-x)\s+$/.test(script.text.slice(0, program.start));
    const first = wrapper && PACKAGE_RUNNER.test(wrapper.name) ? wrapper.program : program;
    return [
      ...setVariables(command, [...start.variables, ...this.projectVariable(command, entry, start)]),
      { start: first.start, end: (flags.at(-1) ?? program).end, text: isBareValue ? `"${words}"` : words },
      ...this.completeEntry(command, entry),
    ];
  }

  /** The command looks for tsconfig.json from its script, and the loader from the working folder. */
  private projectVariable(command: Command, entry: Word | undefined, { variables }: Start): string[] {
    const isGiven =
      variables.some((one) => one.startsWith('TS_NODE_PROJECT=')) || variableOf(command, 'TS_NODE_PROJECT');
    const config =
      entry && !isGiven
        ? this.project.tsconfigOf(resolve(command.folder, entry.value, 'index.ts'))?.file
        : undefined;
    const isBelow = config !== undefined && dirname(config).length > command.folder.length;
    return isBelow ? [`TS_NODE_PROJECT=${relative(command.folder, config).replaceAll('\\', '/')}`] : [];
  }

  /** The loader needs the entry's extension. */
  private completeEntry({ folder }: Command, entry: Word | undefined): Edit[] {
    const path = entry?.value.replace(/\/$/, '') ?? '';
    const ending = ['', '.ts', '/index.ts'].find((one) =>
      this.project.tree.files.has(resolve(folder, path + one)),
    );
    return entry && ending ? [replaceWord(entry, path + ending)] : [];
  }
}

/** Variables go in front of the whole command, or after a `cross-env`. */
function setVariables(command: Command, variables: readonly string[]): Edit[] {
  const chain = [command, ...wrappersOf(command)];
  const outermost = chain.find(({ wrapper }) => !wrapper || wrapper.name === 'cross-env') ?? command;
  return variables.length > 0 ? [insertBefore(outermost.program, variables.join(' '))] : [];
}

function editVariables(command: Command, module: string): Edit[] {
  const replace = (name: string, pattern: RegExp, text: (found: string) => string): Edit[] => {
    const word = variableOf(command, name);
    const found = word && pattern.exec(word.value);
    return found
      ? [replaceWord(sliceWord(word, found.index, found.index + found[0].length), text(found[0]))]
      : [];
  };
  return [
    ...replace(
      'NODE_OPTIONS',
      /(-r|--require)[ =]ts-node\/register\S*/,
      (hook) => `--loader=${loaderFor(hook)}`,
    ),
    ...replace('TS_NODE_COMPILER_OPTIONS', /commonjs/i, () => module),
  ];
}
