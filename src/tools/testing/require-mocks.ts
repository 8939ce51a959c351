import type { Tool } from '../tool.js';

export const requireMocks: Tool = {
  name: 'libraries that mock or reload through require',
  docs: 'https://nodejs.org/api/modules.html#requirecache',
  traits: [
    {
      specifier: /^(rewire|sandboxed-module|import-fresh|require-uncached|inject-loader)$/,
      mocksRequire: { reach: 'module' },
    },
    {
      specifier: /^(require-inject|rewiremock(\/node)?|decache|clear-module|clear-require|stealthy-require)$/,
      mocksRequire: { reach: 'everything' },
    },
    { specifier: /^(mock-require|quibble)$/, mocksRequire: { reach: 'everything', replaces: /^(stop)?$/ } },
    { specifier: /^mockery$/, mocksRequire: { reach: 'everything', replaces: /^(de)?register/ } },
  ],
};
