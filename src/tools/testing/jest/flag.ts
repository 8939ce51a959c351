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

/** A finder's options would be lost, and from a folder that a variable names the way to the script is unknown. */
const canNameScript = ({ script }: Command, finder: Command | undefined): boolean =>
  !finder?.args.some(({ value }) => value.startsWith('-')) && !/\b(cd|pushd) +["']?[$`]/.test(script.text);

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
  const startWith = (script: string): Edit[] => [
    { start: (finder ?? command).program.start, end: program.end, text: `node ${VM_FLAG} ${script}` },
  ];
  if (home && canNameScript(command, finder)) return startWith(relativePath(folder, join(home, SCRIPT)));
  // lint-staged starts a command with no shell, so no variable can stand before it.
  const hasShell = command.script.kind !== 'manifest' || command.script.name !== undefined;
  return hasShell ? throughVariable(command) : startWith(SCRIPT);
}
