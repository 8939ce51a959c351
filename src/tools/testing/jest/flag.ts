// Has each command start jest with the flag that ES modules need. https://jestjs.io/docs/ecmascript-modules
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Edit } from '../../../base/edits.js';
import { relativePath } from '../../../base/paths.js';
import { type Command, insertAfter, insertBefore, variableOf, wrappersOf } from '../../support/commands.js';

export const VM_FLAG = '--experimental-vm-modules';
const SCRIPT = 'node_modules/jest/bin/jest.js';
/** These look the program up, and would not find `node` with a flag. */
const FINDERS = /^(npx|pnpx|bunx|npm|pnpm|yarn|lerna)$/;

export const hasVmFlag = (command: Command): boolean =>
  [...command.variables, ...wrappersOf(command).flatMap(({ args }) => args)].some(({ value }) =>
    value.includes(VM_FLAG),
  );

/** `NODE_OPTIONS=--trace-warnings jest` → `NODE_OPTIONS="--trace-warnings --experimental-vm-modules" jest` */
function throughVariable(command: Command): Edit[] {
  const options = variableOf(command, 'NODE_OPTIONS');
  const wrappers = wrappersOf(command);
  if (!options) {
    const portable = wrappers.find(({ name }) => name === 'cross-env');
    const assignment = `NODE_OPTIONS=${VM_FLAG}`;
    return [
      portable
        ? insertAfter(portable.program, assignment)
        : insertBefore(wrappers.at(-1) ?? command, assignment),
    ];
  }
  const isQuoted = /['"]/.test(command.script.text.charAt(options.end));
  return isQuoted ? [insertAfter(options, VM_FLAG)] : [{ ...options, text: `"${options.value} ${VM_FLAG}"` }];
}

/**
 * Where jest is installed in the package, Node is given its script, which works on Windows too:
 *   npx jest --ci  →  node --experimental-vm-modules node_modules/jest/bin/jest.js --ci
 */
export function addVmFlag(command: Command, packageFolder: string): Edit[] {
  const { wrapper, program, folder } = command;
  if (hasVmFlag(command)) return [];
  if (wrapper?.name === 'node') return [insertAfter(wrapper.program, VM_FLAG)];
  const home = [folder, packageFolder].find((one) => existsSync(join(one, SCRIPT)));
  const finder = wrapper && FINDERS.test(wrapper.name) ? wrapper : undefined;
  const hasOptions = finder?.args.some(({ value }) => value.startsWith('-'));
  // A folder that a variable names is unknown, and so is the way from it to the script.
  const changesFolder = /\b(cd|pushd) +["']?[$`]/.test(command.script.text);
  const { kind, name } = command.script;
  // lint-staged starts a command with no shell, so no variable can stand before it.
  if (!home && kind === 'manifest' && name === undefined)
    return [
      { start: (finder?.program ?? program).start, end: program.end, text: `node ${VM_FLAG} ${SCRIPT}` },
    ];
  if (!home || hasOptions || changesFolder) return throughVariable(command);
  const text = `node ${VM_FLAG} ${relativePath(folder, join(home, SCRIPT))}`;
  return [{ start: (finder?.program ?? program).start, end: program.end, text }];
}
