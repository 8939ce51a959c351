import { relativePath } from '../../base/paths.js';
import { isOneOf, scriptsMatching } from '../support/files.js';
import type { Tool } from '../tool.js';
export const hexo: Tool = {
  name: 'Hexo',
  package: 'hexo',
  docs: 'https://hexo.io/docs/plugins#Script',
  readers({ package: owner }, { program }) {
    const isScriptFolder = (path: string): boolean =>
      /^(themes\/[^/]+\/)?scripts\//.test(relativePath(owner.folder, path));
    const isSite = 'hexo' in owner.manifest;
    return [
      // It runs the text of every file there inside a function, a package.json too.
      {
        how: 'run',
        reads: ({ path }) => isSite && isScriptFolder(path),
        lacks: ['modules'],
        picksUp: isScriptFolder,
      },
      {
        how: 'classic-script',
        reads: isOneOf(isSite ? scriptsMatching(program, owner, ['source/**', 'themes/*/source/**']) : []),
      },
    ];
  },
};
