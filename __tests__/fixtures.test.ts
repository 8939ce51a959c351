import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { listTransforms, transformSource } from '../src/index.js';
import { project, read, REPOSITORY } from './support/project.js';

const FIXTURES = join(REPOSITORY, '__testfixtures__');
const folders = ['all', ...listTransforms().map(({ name }) => name)].filter((name) =>
  fs.existsSync(join(FIXTURES, name)),
);

describe.each(folders)('%s', (folder) => {
  test.each(fs.readdirSync(join(FIXTURES, folder)).filter((name) => name.includes('.input.')))(
    '%s',
    async (name) => {
      const cwd = project({
        'lib/index.js': 'exports.a = 1;\n',
        'data.json': '{}',
        'node_modules/dep/index.js': 'module.exports = () => {};\n',
      });
      const options = {
        cwd,
        filename: name.replace(/.*\.input/, 'sample'),
        transforms: folder === 'all' ? [] : [folder],
      };
      const expected = read(FIXTURES, join(folder, name.replace('.input.', '.output.')));
      expect((await transformSource(read(FIXTURES, join(folder, name)), options)).code).toBe(expected);
      expect((await transformSource(expected, options)).code).toBe(expected);
    },
  );
});

test('each folder of projects has the test file that runs it', () => {
  const testFiles = fs.readdirSync(join(REPOSITORY, '__tests__/projects'));
  const tested = testFiles.map((name) => name.replace(/\.(test|slow)\.ts$/, ''));
  expect(tested).toEqual(fs.readdirSync(join(FIXTURES, 'projects')));
});
