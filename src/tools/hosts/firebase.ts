import { isOneOf, mainOf } from '../support/files.js';
import type { Tool } from '../tool.js';
export const firebase: Tool = {
  name: 'Firebase',
  package: 'firebase-functions',
  commands: [],
  docs: 'https://firebase.google.com/docs/functions/manage-functions#set_nodejs_version',
  // Each export of the main file is a function to deploy.
  readers: ({ package: owner }, { program }) => [
    { how: 'import', reads: isOneOf(mainOf(program, owner)), exports: 'by-name' },
  ],
};
