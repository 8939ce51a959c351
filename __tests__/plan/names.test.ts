// A module that is required in place gets the name that a person would give it.
import { expect, test } from '@jest/globals';
import { lines, outputsOf } from '../support/outputs.js';

const importsOf = async (source, files) =>
  (await outputsOf({ ...files, 'main.js': source }))['main.js'].match(/(?<=^import ).*(?= from)/gm);

test('it has the name that other files give it', async () => {
  const files = {
    'data-store.js': 'module.exports = new Map();',
    'other.js': "const db = require('./data-store');",
  };
  expect(await importsOf("log(require('./data-store'));", files)).toEqual(['db']);
});

test('values that share their inner name are told apart by their files', async () => {
  const schema = 'const schema = [];\nmodule.exports = schema;';
  const files = { 'user.js': schema, 'line_item/index.js': schema };
  expect(await importsOf("log(require('./user'), require('./line_item'));", files)).toEqual([
    'userSchema',
    'lineItemSchema',
  ]);
});

test('it has a capital only where it is called with new', async () => {
  const files = { 'pool.js': 'module.exports = function Pool() {};' };
  expect(await importsOf("const pool = require('./pool')();", files)).toEqual(['createPool']);
  expect(await importsOf("const pool = new (require('./pool'))();", files)).toEqual(['Pool']);
});

test('a name that is taken gives way to one with no stutter or underscore', async () => {
  expect(await importsOf("const fork = wrap(require('child_process').fork);")).toEqual([
    '{ fork as childProcessFork }',
  ]);
  const files = { 'rules/rules.js': 'module.exports = [];' };
  expect(await importsOf("const rules = [...require('./rules/rules')];", files)).toEqual(['rulesModule']);
});

test('the value of a file is not named after its timestamp', async () => {
  const outputs = await outputsOf({
    'seeds/20230102_first_users.js': lines('module.exports = [];'),
    'seeds/20230103.js': lines('module.exports = [];'),
  });
  expect(outputs['seeds/20230102_first_users.js']).toContain('const firstUsers = [];');
  expect(outputs['seeds/20230103.js']).toContain('const seed = [];');
});
