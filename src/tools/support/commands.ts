// The ways in which a project starts a tool: the commands of its scripts, and edits to them.
import { resolve } from 'node:path';
import { getOrCreate } from '../../base/collections.js';
import { applyEdits, type Edit } from '../../base/edits.js';
import { isInside } from '../../base/paths.js';
import type { Range } from '../../base/range.js';
import { readText } from '../../project/disk.js';
import type { Package } from '../../project/packages.js';
import { holdsCommands, type Script, scriptsIn } from './commands/scripts.js';
import { type Piece, sliceWord, splitShell, splitWord, type Word } from './commands/words.js';
import { programName, unwrap } from './commands/wrappers.js';

export type { Script } from './commands/scripts.js';
export { sliceWord, type Word } from './commands/words.js';
export { NODE_VALUED_FLAGS } from './commands/wrappers.js';

/**
 * One start of a program. `cross-env CI=1 nyc --all mocha test` is three commands, each the `wrapper` of the next.
 * Offsets count in `script.text`. The range runs from the first variable to the end of the last wrapped command.
 */
export interface Command extends Range {
  /** `jest`, also for `node_modules/.bin/jest` and `node_modules/jest/bin/jest.js`. */
  name: string;
  program: Word;
  /** Its own arguments, without those of a command that it wraps. */
  args: Word[];
  /** The `NAME=value` words in front of it and of its wrappers, and those of an earlier `export`. */
  variables: Word[];
  wrapper?: Command;
  /** The working folder, after any `cd`. */
  folder: string;
  script: Script;
}

type Surroundings = Pick<Command, 'script' | 'folder' | 'variables' | 'wrapper'>;

const isAssignment = ({ value }: Word): boolean => /^[A-Za-z_]\w*=/.test(value);
const isKeyword = ({ value }: Word): boolean => /^(if|then|else|elif|do|while|until|!|\{)$/.test(value);

/** A program that a Makefile names by a variable: `$(MOCHA)`. */
const spelledOut = ({ value }: Word, { variables }: Script): string =>
  value.replace(
    /^\$[({](\w+)[)}]$/,
    (whole, name: string) => variables?.get(name)?.split(' ').at(-1) ?? whole,
  );

function commandsOfWords(words: Word[], around: Surroundings): Command[] {
  const index = words.findIndex((word) => !isAssignment(word) && !isKeyword(word));
  const program = words[index];
  if (!program) return [];
  const assigned = words.slice(0, index).filter(isAssignment);
  const name = programName(spelledOut(program, around.script));
  const { own, rest, lines, folder = '.' } = unwrap(name, words.slice(index + 1));
  const command: Command = {
    ...around,
    name,
    program,
    args: own,
    variables: [...around.variables, ...assigned],
    start: (assigned[0] ?? program).start,
    end: (words.at(-1) ?? program).end,
  };
  const inside: Surroundings = {
    script: around.script,
    folder: resolve(around.folder, folder),
    variables: [...command.variables, ...lines.filter(isAssignment).filter(({ value }) => !/\s/.test(value))],
    wrapper: command,
  };
  return [
    command,
    ...commandsOfWords(rest, inside),
    ...lines.flatMap((line) => commandsOfPieces(splitWord(line), inside)),
  ];
}

/** What `cd` and `export` leave for the commands after them. A folder that a variable names is not followed. */
function after({ name, args }: Command, around: Surroundings): Surroundings {
  const [{ value: folder = '$' } = {}] = args;
  if (/^(cd|pushd)$/.test(name) && !/[$`~]|^-/.test(folder))
    return { ...around, folder: resolve(around.folder, folder) };
  return /^(export|set)$/i.test(name)
    ? { ...around, variables: [...around.variables, ...args.filter(isAssignment)] }
    : around;
}

function commandsOfPieces(pieces: Piece[], start: Surroundings): Command[] {
  const commands: Command[] = [];
  const outer: Surroundings[] = [];
  let around = start;
  for (const piece of pieces) {
    if (piece === '(') outer.push(around);
    else if (piece === ')') around = outer.pop() ?? around;
    else {
      const found = commandsOfWords(piece, around);
      commands.push(...found);
      if (found[0]) around = after(found[0], around);
    }
  }
  return commands;
}

const commandsOfScript = (script: Script): Command[] =>
  commandsOfPieces(splitShell(script.text), {
    script,
    folder: resolve(script.folder, script.subfolder ?? '.'),
    variables: [],
  });

/** The commands of a package.json, Makefile or workflow; any other file is read as a shell script that runs in `folder`. */
export const commandsIn = (file: string, text: string, folder: string): Command[] =>
  scriptsIn(file, text, folder).flatMap(commandsOfScript);

const inManifest = new WeakMap<Package, Command[]>();
const outsideManifest = new WeakMap<Package, Command[]>();
const scriptFiles = new WeakMap<ReadonlySet<string>, string[]>();

/** The commands in a package.json (`scripts`, `lint-staged` and `husky`), or those of them that start one of `names`. */
export function scriptCommands(owner: Package, ...names: string[]): Command[] {
  const all = getOrCreate(inManifest, owner, () => commandsIn(owner.file, owner.text ?? '', owner.folder));
  return names.length > 0 ? all.filter(({ name }) => names.includes(name)) : all;
}

/** What `allCommands` needs of a project. */
interface ProjectFiles {
  tree: { files: ReadonlySet<string> };
  packages: { ownerOf(file: string): Package };
}

/** As `scriptCommands`, and those in the package's shell scripts, Makefiles, Dockerfiles and workflows too. */
export function allCommands({ tree, packages }: ProjectFiles, owner: Package, ...names: string[]): Command[] {
  const outside = getOrCreate(outsideManifest, owner, () =>
    getOrCreate(scriptFiles, tree.files, () => [...tree.files].filter(holdsCommands))
      .filter((file) => isInside(owner.folder, file) && packages.ownerOf(file) === owner)
      .flatMap((file) => commandsIn(file, readText(file) ?? '', owner.folder)),
  );
  const all = [...scriptCommands(owner), ...outside];
  return names.length > 0 ? all.filter(({ name }) => names.includes(name)) : all;
}

/** The wrappers of a command, nearest first. */
export const wrappersOf = ({ wrapper }: Command): Command[] =>
  wrapper ? [wrapper, ...wrappersOf(wrapper)] : [];

/** The value that the command's environment has for a variable, where its script sets one. */
export function variableOf({ variables }: Command, name: string): Word | undefined {
  const word = variables.findLast(({ value }) => value.startsWith(`${name}=`));
  return word && sliceWord(word, name.length + 1);
}

export const hasFlag = ({ args }: Command, ...flags: string[]): boolean =>
  args.some(({ value }) => flags.includes(value.replace(/=.*/s, '')));

/** Every value of a flag, whether written `--config a.js` or `--config=a.js`. */
export function flagValues({ args }: Command, ...flags: string[]): Word[] {
  return args.flatMap((word, index) => {
    const [flag = ''] = word.value.split('=');
    if (!flags.includes(flag)) return [];
    return flag === word.value ? (args[index + 1] ?? []) : sliceWord(word, flag.length + 1);
  });
}

/** The arguments that are neither flags nor values. `valued` lists the flags that take the next word, as in `'-r --require'`. */
export function positionals({ args }: Command, valued = ''): Word[] {
  const flags = valued.split(' ');
  return args.filter(
    ({ value }, index) => !value.startsWith('-') && !flags.includes(args[index - 1]?.value ?? ' '),
  );
}

/** Where a word of the command, or the command itself, stands in its file. */
export function offsetInFile({ script, start }: Command, word: Range = { start, end: start }): number {
  const before = script.text.slice(0, word.start);
  return script.start + (script.kind === 'manifest' ? JSON.stringify(before).length - 2 : before.length);
}

/** Replaces the value of a word. Quotes around it stay. */
export function replaceWord(word: Word, text: string): Edit {
  const { start, end } = sliceWord(word, 0);
  return { start, end, text };
}

export const insertBefore = ({ start }: Range, text: string): Edit => ({
  start,
  end: start,
  text: `${text} `,
});

export const insertAfter = ({ end }: Range, text: string): Edit => ({ start: end, end, text: ` ${text}` });

/** Removes a word, or several in a row, with the blanks before them. */
export const removeWords = ({ script }: Command, first: Range, last = first): Edit => ({
  start: script.text.slice(0, first.start).replace(/[ \t]+$/, '').length,
  end: last.end,
  text: '',
});

/** Passes each command in the text of `file` to `edit`. The text is split anew, so several tools can edit one script in turn. */
export function editCommands(
  file: string,
  text: string,
  folder: string,
  edit: (command: Command) => Edit[],
): string {
  const edits = scriptsIn(file, text, folder).flatMap((script): Edit[] => {
    const own = commandsOfScript(script).flatMap(edit);
    // Two commands may ask for the same edit, such as one to a variable that both inherit.
    const distinct = [...new Map(own.map((one) => [`${one.start} ${one.end} ${one.text}`, one])).values()];
    if (script.kind !== 'manifest')
      return distinct.map((one) => ({
        ...one,
        start: script.start + one.start,
        end: script.start + one.end,
      }));
    const changed = JSON.stringify(applyEdits(script.text, distinct)).slice(1, -1);
    return distinct.length > 0 ? [{ start: script.start, end: script.end, text: changed }] : [];
  });
  return applyEdits(text, edits);
}

/** A change for each file that holds one of `commands`, which passes that file's commands of the same names to `edit`. */
export function rewriteCommands(
  commands: readonly Command[],
  edit: (command: Command) => Edit[],
): { file: string; rewrite(text: string | undefined): string | undefined }[] {
  const names = new Set(commands.map(({ name }) => name));
  const editNamed = (command: Command): Edit[] => (names.has(command.name) ? edit(command) : []);
  return [...new Map(commands.map(({ script }) => [script.file, script.folder]))].map(([file, folder]) => ({
    file,
    rewrite: (text) => text && editCommands(file, text, folder, editNamed),
  }));
}
