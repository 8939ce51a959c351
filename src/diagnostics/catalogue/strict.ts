// Code that a module forbids, or runs differently.
import { kept, message, note } from '../entry.js';

export const codes = {
  'sloppy-syntax': kept('Syntax that modules forbid', 'Rewrite this so that it is valid in strict mode.'),
  'sloppy-arguments': kept(
    '`arguments` works differently in modules',
    'Use rest parameters, or give the function a name and call that.',
  ),
  'sloppy-assignment': kept(
    'An assignment that is ignored now and would throw',
    'Remove the assignment: it has no effect.',
  ),
  'block-function': kept(
    'A function that escapes its block',
    'Declare a variable above the block and assign the function to it.',
  ),
  'top-level-return': kept(
    'A return outside any function',
    'Move the code into a function, or put the rest of the file in an else branch.',
  ),
  'direct-eval': kept(
    'Code that is only known at run time',
    'Use JSON.parse or new Function, which cannot see the variables of the module.',
  ),
  'module-object': kept(
    'The module object itself is used',
    'Use only module.exports. For the file path, use __filename.',
  ),
  'late-exports': kept(
    'The exports are replaced after loading',
    'Set module.exports once at the top level, and change its properties later.',
  ),
  'now-strict': note(
    'Sloppy files become strict',
    'Run the tests, or convert with --verify, which keeps a file that makes them fail.',
  ),
};

export const messages = {
  withStatement: message('sloppy-syntax', () => 'A module cannot have a `with` statement.'),
  errorInModules: message(
    'sloppy-syntax',
    ({ error }: { error: string }) => `This is an error in a module: ${error}.`,
  ),
  sloppyOnlyProperty: message(
    'sloppy-arguments',
    ({ property }: { property: string }) => `The file uses \`${property}\`.`,
  ),
  argumentsFollowParameters: message(
    'sloppy-arguments',
    () => 'The file relies on `arguments` following its parameters.',
  ),
  assignsToConstantGlobal: message(
    'sloppy-assignment',
    ({ name }: { name: string }) => `The file assigns to \`${name}\`.`,
  ),
  assignsToOwnName: message(
    'sloppy-assignment',
    ({ name }: { name: string }) => `The file assigns to the function's own name \`${name}\`.`,
  ),
  assignsToReadOnlyProperty: message(
    'sloppy-assignment',
    ({ name }: { name: string }) => `The file assigns to a read-only property of \`${name}\`.`,
  ),
  functionEscapesBlock: message(
    'block-function',
    ({ name }: { name: string }) => `The file declares \`${name}\` in a block and uses it outside.`,
  ),
  returnsAtTopLevel: message('top-level-return', () => 'The file returns at the top level.'),
  callsEval: message('direct-eval', () => 'The file calls `eval`.'),
};
