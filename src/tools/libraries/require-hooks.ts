import type { Tool } from '../tool.js';

export const requireHooks: Tool = {
  name: 'hooks into require',
  docs: 'https://nodejs.org/api/modules.html#requireextensions',
  traits: [
    {
      specifier:
        /^((coffee-?script|@swc-node|sucrase|esbuild)[/-]register|tsx\/cjs|esm$|app-module-path|pirates)/,
      changes: 'loader',
    },
    { specifier: /^(module-alias|tsconfig-paths)\/register(\.js)?$/, onlyAddsAliases: true },
  ],
};
