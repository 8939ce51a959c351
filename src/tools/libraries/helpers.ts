import type { Tool } from '../tool.js';

export const helpers: Tool = {
  name: 'stateless helpers',
  docs: 'https://nodejs.org/api/util.html#utilinheritsconstructor-superconstructor',
  traits: [
    {
      specifier:
        /^(node:)?(util|assert|path)$|^(inherits|minimalistic-assert|invariant|object-assign|xtend|extend|util-deprecate|merge-descriptors|utils-merge|setprototypeof|tslib)$/,
      stateless: true,
    },
  ],
};
