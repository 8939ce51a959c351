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
