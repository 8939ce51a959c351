import type { Tool } from '../tool.js';

export const corePatches: Tool = {
  name: 'libraries that patch core modules',
  docs: 'https://nodejs.org/api/module.html#modulesyncbuiltinesmexports',
  traits: [
    { specifier: /^(mock-fs|memfs|fs-monkey)$/, patchesCore: ['fs', 'fs/promises'] },
    {
      specifier: /^(nock|msw\/node|global-agent(\/bootstrap)?|global-tunnel-ng)$/,
      patchesCore: ['http', 'https'],
    },
  ],
};
