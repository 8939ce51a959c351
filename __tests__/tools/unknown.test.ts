import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const VALUE = 'module.exports = () => 1;\n';
const SLOPPY = 'with (Math) exports.pi = PI;\n';

/** A project whose test loads the task too, so that only the tool can be a reason to keep its value for require. */
const planWith = (fields, files = {}) =>
  planOf({
    'package.json': { private: true, devDependencies: { 'sower-cli': '1' }, ...fields },
    'tasks/a.js': VALUE,
    'check.js': "require('./tasks/a')();\n",
    ...files,
  });

const toolsIn = ({ findings }) =>
  findings.filter(({ code }) => code === 'unknown-tool').map(({ tool }) => tool);

test.each([
  ['a file on the command line', { scripts: { seed: 'sower --task=tasks/a.js' } }, {}],
  [
    'a folder on the command line',
    { scripts: { seed: 'cross-env A=1 sower tasks', again: 'sower tasks' } },
    {},
  ],
  ['a pattern in a workflow', {}, { '.github/workflows/a.yml': "steps:\n  - run: npx sower 'tasks/*.js'\n" }],
  ['a field of package.json', { sower: { tasks: 'tasks' } }, {}],
  ['an export in a config', {}, { 'sower.yml': 'handler: tasks/a.run\n' }],
  ['a config that is a script', {}, { 'sower.config.js': "module.exports = { from: 'tasks' };\n" }],
])('what it is handed stays loadable by require: %s', async (_, fields, files) => {
  const planned = await planWith(fields, files);
  expect(planned.file('tasks/a.js').exports.alias).toBe(true);
  expect(toolsIn(planned)).toEqual([expect.stringMatching(/^sower/)]);
});

test.each([
  ['nothing', {}],
  [
    'what it is told to leave out',
    { scripts: { seed: 'sower --ignore tasks' }, sower: { exclude: ['tasks'] } },
  ],
  ['what it only checks', { scripts: { lint: 'sower tasks' } }],
  ['what a shell command gets', { scripts: { count: 'wc -l tasks/a.js' } }],
])('a file needs no such export for %s', async (_, fields) => {
  expect((await planWith(fields)).file('tasks/a.js').exports.alias).toBe(false);
});

test('a kept file is renamed only where the tool gets its whole name', async () => {
  const renamesWith = async (seed) =>
    (await planWith({ scripts: { seed } }, { 'tasks/b.js': SLOPPY })).renames;
  expect(await renamesWith('sower tasks/b.js')).toEqual({ 'tasks/b.js': 'tasks/b.cjs' });
  expect(await renamesWith('sower tasks')).toEqual({});
});

test('a kept config keeps the name that its tool looks for', async () => {
  const { renames } = await planWith({}, { '.sowerrc.js': SLOPPY });
  expect(renames).toEqual({ 'check.js': 'check.mjs' });
});
