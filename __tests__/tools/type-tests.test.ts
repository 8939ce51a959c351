import { describe, expect, test } from '@jest/globals';
import { convertWith } from '../support/linted.js';

const LIBRARY = {
  'index.js': 'module.exports = function kit() {};\n',
  'types/index.d.ts': 'declare function kit(): void;\nexport = kit;\n',
};
const MANIFEST = { private: false, name: 'kit', main: 'index.js', types: 'types/index.d.ts' };

test.each([
  [{ tstyche: '7.2.0' }, 'types/index.tst.ts', './index.js'],
  [{ tsd: '0.33.0' }, 'test/kit.test-d.ts', '../types/index.js'],
  [{ tsd: '0.33.0' }, 'test/runs.ts', '../index.js'],
])('under %j, the import of the package in %s becomes %s', async (tools, file, specifier) => {
  const { text } = await convertWith(tools, {
    ...LIBRARY,
    'package.json': MANIFEST,
    [file]: "import kit from '..';\nkit();\n",
  });
  expect(text(file)).toContain(`from '${specifier}'`);
});

describe('attw', () => {
  const convert = (check, files = {}) =>
    convertWith({}, { ...LIBRARY, ...files, 'package.json': { ...MANIFEST, scripts: { check } } });

  test.each([
    ['attw --pack . && echo ok', 'attw --pack . --ignore-rules cjs-resolves-to-esm && echo ok'],
    ['attw -P --ignore-rules false-cjs', 'attw -P --ignore-rules cjs-resolves-to-esm false-cjs'],
    ['attw -P --profile esm-only', 'attw -P --profile esm-only'],
  ])('%s', async (script, expected) => {
    expect((await convert(script)).json('package.json').scripts.check).toBe(expected);
  });

  test('gets the rule in its config, where that lists others', async () => {
    const { json } = await convert('attw -P', { '.attw.json': { ignoreRules: ['false-cjs'] } });
    expect(json('.attw.json').ignoreRules).toEqual(['false-cjs', 'cjs-resolves-to-esm']);
    expect(json('package.json').scripts.check).toBe('attw -P');
  });
});

test('where the main is kept, so are the formats of its declarations and of their tests', async () => {
  const { result } = await convertWith(
    { tsd: '0.33.0' },
    {
      ...LIBRARY,
      'index.js': 'with (Math) module.exports = floor;\n',
      'package.json': MANIFEST,
      'types/index.test-d.ts': "import kit from '..';\nkit();\n",
      'tools/a.js': "console.log(require('os').EOL);\n",
    },
  );
  const inTypes = result.changes.filter(({ path }) => path.startsWith('types/'));
  expect(inTypes.map(({ path }) => path)).toEqual(['types/package.json']);
});
