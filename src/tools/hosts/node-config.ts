import { isAmong } from '../../project/versions.js';
import { isOneOf, scriptsMatching } from '../support/files.js';
import type { Tool } from '../tool.js';
export const nodeConfig: Tool = {
  name: 'node-config',
  package: 'config',
  commands: [],
  docs: 'https://github.com/node-config/node-config/wiki/Configuration-Files',
  readers: ({ package: owner, version }, { program }) => [
    {
      how: 'require',
      reads: isOneOf(scriptsMatching(program, owner, ['config/*'])),
      fixedName: !isAmong(version, '>=3.3.7'),
    },
  ],
};
