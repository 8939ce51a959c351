import { isOneOf, mainOf, usersOf, withAllTheyLoad } from '../support/files.js';
import type { Tool } from '../tool.js';
export const vscode: Tool = {
  name: 'VS Code',
  commands: [],
  docs: 'https://code.visualstudio.com/api/get-started/extension-anatomy',
  detect: (setup) => (setup.package.manifest.engines?.vscode === undefined ? undefined : setup),
  // The extension host hands out the module `vscode` through `require` alone.
  readers: ({ package: owner }, { program }) => [
    {
      how: 'run',
      reads: isOneOf(
        withAllTheyLoad(program, [...mainOf(program, owner), ...usersOf(program, owner, /^vscode$/)]),
      ),
      lacks: ['modules', 'require-of-modules'],
    },
  ],
};
