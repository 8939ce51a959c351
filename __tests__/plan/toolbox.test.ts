// The planner obeys a tool that it has never heard of, by its adapter alone.
import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const docs = 'https://example.com/';
const using = (version) => ({ 'package.json': { private: true, devDependencies: { gadget: version } } });

test('a config is kept for the versions that need that, under a name that the tool finds', async () => {
  const gadget = {
    name: 'gadget',
    docs,
    configs: [{ name: /^gadget\.js$/, how: 'require', takesModules: '>=2', findsRenamed: '>=1.5' }],
  };
  const files = { 'gadget.js': 'module.exports = {};', 'src/a.js': 'exports.a = 1;' };
  expect((await planOf({ ...using('2.0.0'), ...files }, { tools: [gadget] })).states['gadget.js']).toBe(
    'native',
  );
  expect((await planOf({ ...using('1.5.0'), ...files }, { tools: [gadget] })).renames).toEqual({
    'gadget.js': 'gadget.cjs',
  });

  const oldest = await planOf({ ...using('1.0.0'), ...files }, { tools: [gadget] });
  expect(oldest.states).toEqual({ 'gadget.js': 'kept', 'src/a.js': 'native' });
  expect(oldest.renames).toEqual({});
});

test('a tool is found by a dependency or a script, and not otherwise', async () => {
  const found = async (manifest) =>
    (
      await planOf({ 'package.json': manifest, 'a.js': '' }, { tools: [{ name: 'gadget', docs }] })
    ).plan.tools.map(({ name }) => name);
  expect(await found({ devDependencies: { gadget: '1' } })).toEqual(['gadget']);
  expect(await found({ scripts: { test: 'node_modules/.bin/gadget run' } })).toEqual(['gadget']);
  expect(await found({ scripts: { test: 'gadgets run' } })).toEqual([]);
});

test('what a reader cannot require stays CommonJS', async () => {
  const gadget = {
    name: 'gadget',
    docs,
    readers: () => [{ how: 'run', reads: ({ name }) => name === 'a.js', lacks: ['require-of-modules'] }],
  };
  const files = { ...using('1'), 'a.js': "with (Math) require('./b');", 'b.js': 'exports.b = 1;' };
  const { findings } = await planOf(files, { tools: [gadget] });
  expect(findings.find(({ file }) => file === 'b.js')).toMatchObject({
    code: 'required-by-commonjs',
    tool: 'gadget',
  });
});
