import type { Tool } from '../tool.js';

const TYPE_TEST = /\.tst\.[cm]?tsx?$|[/\\](__typetests__|typetests)[/\\].*\.test\.[cm]?tsx?$/;

export const tstyche: Tool = {
  name: 'tstyche',
  docs: 'https://tstyche.org/reference/config-file',
  readers: ({ package: owner }) => [
    {
      how: 'parse',
      testsTypes: true,
      reads: ({ path, package: home }) => home === owner && TYPE_TEST.test(path),
    },
  ],
};
