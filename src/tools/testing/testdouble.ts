import type { Tool } from '../tool.js';

export const testdouble: Tool = {
  name: 'testdouble',
  docs: 'https://github.com/testdouble/testdouble.js/blob/main/docs/7-replacing-dependencies.md',
  traits: [
    {
      specifier: /^testdouble$/,
      mocksRequire: { reach: 'everything', methods: /^replace$/, replaces: /^replace$/ },
    },
  ],
};
