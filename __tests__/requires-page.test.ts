// Converts the examples of docs/requires.md.
import { expect, test } from '@jest/globals';
import { migrate } from '../src/index.js';
import { project, read, REPOSITORY } from './support/project.js';

/** A line `// name` begins a file. */
const filesIn = (block) =>
  Object.fromEntries(
    [...block.matchAll(/^\/\/ (\S+)\n((?:(?!\/\/ ).*\n)*)/gm)].map(([, name, text]) => [name, text]),
  );

const examples = [
  ...read(REPOSITORY, 'docs/requires.md').matchAll(
    /^#+ (.+)\n(?:(?!#).*\n)*?```js before\n([^]*?)```\n```js after\n([^]*?)```/gm,
  ),
].map(([, title, before, after]) => [title, filesIn(before), filesIn(after)]);

test.each(examples)('%s', async (_, before, after) => {
  const cwd = project({ 'package.json': '{ "private": true }\n', ...before });
  await migrate({ cwd, paths: ['.'] });
  expect(Object.fromEntries(Object.keys(after).map((name) => [name, read(cwd, name)]))).toEqual(after);
});
