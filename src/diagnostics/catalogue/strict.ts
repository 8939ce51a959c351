// Code that a module forbids, or runs differently.
import { kept, note } from '../entry.js';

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

export const messages = {};
