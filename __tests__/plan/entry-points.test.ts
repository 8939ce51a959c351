import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

test('the entry is kept if a file below it reads the main module', async () => {
  const { findings, states } = await planOf({
    'main.js': "require('./root');\n",
    'root.js': 'exports.root = require.main.filename;\n',
  });
  expect(states['main.js']).toBe('kept');
  expect(findings).toContainEqual(
    expect.objectContaining({ code: 'main-module', details: { reader: 'root.js' } }),
  );
});

test('the entry is kept if loading queues both a tick and a promise callback', async () => {
  const { findings, states } = await planOf({
    'main.js': "// process.nextTick\nrequire('./ready');\nprocess.nextTick(() => {});\n",
    'ready.js': 'Promise.resolve().then(() => {});\n',
  });
  expect(states).toEqual({ 'main.js': 'kept', 'ready.js': 'native' });
  expect(findings).toMatchObject([{ code: 'tick-order', at: 40 }]);
});

test('a tick alone keeps nothing', async () => {
  const { states } = await planOf({ 'main.js': "require('os');\nprocess.nextTick(() => {});\n" });
  expect(states).toEqual({ 'main.js': 'native' });
});
