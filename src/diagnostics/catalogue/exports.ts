// The exports of a file, and what a package publishes.
import { message } from '../entry.js';

export const codes = {};

export const messages = {
  replacesExportsLate: message('late-exports', () => 'The file replaces `module.exports` inside a function.'),
  deletesExports: message('module-object', () => 'The file deletes `module.exports`.'),
};
