import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { outputOf, project, read, REPOSITORY } from './support/project.js';

test('the example script converts a workspace package by package, users first, and sums that up', () => {
  const root = project({
    'package.json': JSON.stringify({
      private: true,
      workspaces: ['packages/*'],
      scripts: { test: 'node packages/web/main.js' },
    }),
    'migrate-workspaces.mjs': read(REPOSITORY, 'examples/migrate-workspaces.mjs'),
    'packages/core/package.json': '{ "name": "core", "private": true }',
    'packages/core/index.js': 'exports.double = (n) => 2 * n;\n',
    'packages/web/package.json': '{ "name": "web", "private": true, "dependencies": { "core": "*" } }',
    'packages/web/main.js': "const { double } = require('core');\nconsole.log(double(2));\n",
    'node_modules/.keep': '',
  });
  fs.symlinkSync('../packages/core', join(root, 'node_modules/core'));
  fs.symlinkSync(REPOSITORY, join(root, 'node_modules/cjs2esm-codemod'));

  expect(outputOf(root, 'node migrate-workspaces.mjs')).toBe(
    'packages/web: 1 native, 0 bridged, 0 kept\npackages/core: 1 native, 0 bridged, 0 kept\n',
  );
  expect(outputOf(root, 'node packages/web/main.js')).toBe('4\n');
  expect(read(root, 'packages/core/index.js')).toContain('export const double');
  expect(read(root, 'migration.md')).toMatch(
    /\| `packages\/core` \| 1 native.* \| passed \|[^]*`npm run test` passes/,
  );
});
