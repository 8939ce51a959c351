// Holds the source to the shape that docs/architecture.md describes.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from '@jest/globals';
import { components } from '../src/base/components.js';
import { readRecord } from '../src/project/module-record.js';
import { TOOLS } from '../src/tools/index.js';
import { read, REPOSITORY } from './support/project.js';

const sources = ['bin', 'src', 'transforms'].flatMap((folder) =>
  fs
    .readdirSync(join(REPOSITORY, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(folder, name)),
);

const importsOf = (file) =>
  readRecord(file, read(REPOSITORY, file))
    .imports.filter(({ specifier }) => specifier.startsWith('.'))
    .map(({ specifier }) => join(dirname(file), specifier.replace(/\.js$/, '.ts')));

test('no imports go round in a cycle, not even those of types', () => {
  expect(sources.length).toBeGreaterThan(100);
  expect(components(sources, importsOf).filter((members) => members.length > 1)).toEqual([]);
});

test('the code of the analysis and the planner names no tool', () => {
  const tools = /\b(jest|mocha|eslint|prettier|ts-node|nyc|proxyquire|pm2|webpack|vitest|knex)\b/i;
  const codeOf = (file) => read(REPOSITORY, file).replace(/\/\*[^]*?\*\/|(?<=^|\s)\/\/ .*/gm, '');
  const general = sources.filter((file) => /^src\/(analyze|graph|program|plan|check)\//.test(file));
  // The transform `jest` is a public name, by which an edit says when it is made.
  const naming = general.filter((file) => file !== 'src/plan/plan.ts' && tools.test(codeOf(file)));
  expect(naming).toEqual([]);
});

test('each tool has a name of its own and links to its docs', () => {
  expect(new Set(TOOLS.map(({ name }) => name)).size).toBe(TOOLS.length);
  expect(TOOLS.filter(({ docs }) => !docs.startsWith('https://')).map(({ name }) => name)).toEqual([]);
});
