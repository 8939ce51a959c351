import { isDeclarationFile } from '../../base/paths.js';
import { isAmong } from '../../project/versions.js';
import type { Tool } from '../tool.js';

const TYPE_TEST = /\.test-d\.tsx?$|[/\\]test-d[/\\].*\.tsx?$/;

/** It brings a TypeScript of its own: 5.4 in tsd 0.31, and 5.8 in 0.32. */
export const tsd: Tool = {
  name: 'tsd',
  docs: 'https://github.com/tsdjs/tsd#usage',
  readers: ({ package: owner, version }) => [
    {
      how: 'parse',
      reads: ({ path, package: home }) => home === owner && (isDeclarationFile(path) || TYPE_TEST.test(path)),
      lacks: isAmong(version, '<0.32.0') ? ['string-export-names'] : [],
      upgrade: { package: 'tsd', version: '0.32' },
    },
    {
      how: 'parse',
      testsTypes: true,
      reads: ({ path, package: home }) => home === owner && TYPE_TEST.test(path),
    },
  ],
};
