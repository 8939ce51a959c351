import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const LIBRARY = {
  'top.js': "const middle = require('./middle');\nmodule.exports = () => middle();\n",
  'middle.js': "const bottom = require('./bottom');\nmodule.exports = () => bottom();\n",
  'bottom.js': 'module.exports = () => 1;\n',
};

async function keptBy(main: string, more = {}): Promise<string[]> {
  const { states } = await planOf({
    'package.json': { private: true },
    ...LIBRARY,
    ...more,
    'main.js': main,
  });
  return Object.keys(states)
    .filter((name) => states[name] === 'kept')
    .sort();
}

describe('require.cache', () => {
  const reload = "delete require.cache[require.resolve('./top')];\nrequire('./top');\n";

  test('keeps only the module whose entry is deleted', async () => {
    expect(await keptBy(reload)).toEqual(['top.js']);
  });

  test('keeps all that is loaded after the whole cache is cleared', async () => {
    const clear = "for (const id in require.cache) delete require.cache[id];\nrequire('./top');\n";
    expect(await keptBy(clear)).toEqual(['bottom.js', 'middle.js', 'top.js']);
  });

  test('is not taken to be cleared by a comment', async () => {
    const main = "// for (id in require.cache)\ndelete require.cache[process.argv[2]];\nrequire('./top');\n";
    expect(await keptBy(main)).toEqual(['top.js']);
  });
});

describe('a library that stubs what one module requires', () => {
  const load = "const proxyquire = require('proxyquire');\n";

  test('keeps that module, whatever a comment says', async () => {
    expect(await keptBy(`${load}// no '@global'\nproxyquire('./top', { './middle': () => 2 });\n`)).toEqual([
      'top.js',
    ]);
  });
});

describe('a library that reaches below the module that it loads', () => {
  const tap = (call: string): string => `const t = require('tap');\n${call}\n`;
  const counter = { 'bottom.js': 'let n = 0;\nmodule.exports = () => ++n;\n' };

  test('keeps the way to what requires the stubbed module, and not that module', async () => {
    expect(await keptBy(tap("t.mock('./top', { './bottom': () => 2 });"))).toEqual(['middle.js', 'top.js']);
  });

  test('keeps all below where the stubs are unknown', async () => {
    expect(await keptBy(tap("t.mock('./top', stubs());"))).toEqual(['bottom.js', 'middle.js', 'top.js']);
  });

  test('keeps for a plain reload only what has state', async () => {
    expect(await keptBy(tap("t.mock('./top');"))).toEqual(['top.js']);
    expect(await keptBy(tap("t.mock('./top');"), counter)).toEqual(['bottom.js', 'middle.js', 'top.js']);
  });

  test('keeps what reads a variable that the test may set', async () => {
    const main = tap("process.env.MODE = 'a';\nt.mock('./top', { './middle': () => 2 });");
    const reads = { 'bottom.js': 'const { MODE } = process.env;\nmodule.exports = () => MODE;\n' };
    expect(await keptBy(main, reads)).toContain('bottom.js');
  });

  test('keeps the test too, where its own requires meet the stubs', async () => {
    const main = "const mock = require('mock-require');\nmock('./middle', () => 2);\nrequire('./top');\n";
    expect(await keptBy(main)).toEqual(['main.js', 'top.js']);
  });
});

test('a path that no call of the library gets keeps nothing', async () => {
  const main = "const rewire = require('rewire');\nrewire('./middle');\nconsole.log('./top');\n";
  expect(await keptBy(main)).toEqual(['middle.js']);
});
