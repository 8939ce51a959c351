import { describe, expect, test } from '@jest/globals';
import { convertWith, PLAIN, READS_JSON, STAYS_COMMONJS, USES_META } from '../support/linted.js';

const V8 = { eslint: '8.57.1' };
const V9 = { eslint: '9.39.1' };
const MODULES = { ecmaVersion: 2022, sourceType: 'module' };
const TWO_FILES = {
  'main.js': "const a = require('./a');\na();\n",
  'a.js': 'module.exports = function a() {};\n',
};

describe('the parser', () => {
  test.each([
    ['8.57.1', {}, PLAIN, 2015],
    ['8.57.1', { parserOptions: { ecmaVersion: 2018 } }, PLAIN, 2018],
    ['8.57.1', { parserOptions: { ecmaVersion: 9 } }, USES_META, 2020],
    ['8.57.1', { env: { es2024: true } }, USES_META, undefined],
    ['8.57.1', { env: { es6: true, es2024: true } }, USES_META, 2024],
    ['8.57.1', { extends: 'not-installed' }, PLAIN, 'latest'],
    ['7.10.0', { extends: 'not-installed' }, PLAIN, 2021],
    ['5.16.0', { parserOptions: { ecmaVersion: 2018 } }, USES_META, 2018],
    ['8.57.1', { parser: '@babel/eslint-parser' }, USES_META, undefined],
  ])('ESLint %s with %j, for %j, gets the ecmaVersion %s', async (eslint, config, source, ecmaVersion) => {
    const { json } = await convertWith({ eslint }, { '.eslintrc.json': config, 'main.js': source });
    expect(json('.eslintrc.json').parserOptions).toEqual({ ecmaVersion, sourceType: 'module' });
  });

  test.each([
    ['9.13.0', '{}', false],
    ['9.14.0', '{}', true],
    ['9.39.1', '{ languageOptions: { ecmaVersion: 2024 } }', false],
    ['9.39.1', "...require('neostandard')()", false],
  ])('ESLint %s with [%s] takes a JSON import: %s', async (eslint, section, takes) => {
    const { text } = await convertWith(
      { eslint },
      { ...READS_JSON, 'eslint.config.js': `module.exports = [${section}];` },
    );
    expect(text('main.js').includes("type: 'json'")).toBe(takes);
  });

  test('the ecmaVersion is raised for JSON where only a require would do otherwise', async () => {
    const { text } = await convertWith(V9, {
      'eslint.config.js': 'module.exports = [{ languageOptions: { ecmaVersion: 2022 } }];',
      'a.json': { count: 0 },
      'count.js': "const state = require('./a.json');\nstate.count++;\n",
      'main.js': "const state = require('./a.json');\nrequire('./count');\nconsole.log(state);\n",
    });
    expect(text('main.js')).toContain("type: 'json'");
    expect(text('eslint.config.js')).toContain('ecmaVersion: 2025');
  });

  test('syntax that it cannot read is reported once, with the upgrade', async () => {
    const { said } = await convertWith(
      { eslint: '6.8.0' },
      { '.eslintrc': '{}', '.eslintignore': 'c.js', 'a.js': USES_META, 'b.js': USES_META, 'c.js': USES_META },
    );
    expect(said('linter-syntax')).toEqual([
      'ESLint 6.8.0 cannot parse `import.meta`, which this file and 1 more need. Upgrade to eslint@8.',
    ]);
  });
});

describe('an eslintrc', () => {
  test('is changed in the section that has the last word, and nowhere else', async () => {
    const { text } = await convertWith(V8, {
      '.eslintrc.yml': 'env:\n  es2022:  true # why\n',
      'lib/.eslintrc.js':
        "module.exports = {\n  overrides: [{ files: '*.js', parserOptions: { sourceType: 'script' } }],\n};\n",
      'lib/a.js': PLAIN,
      'main.js': PLAIN,
    });
    expect(text('.eslintrc.yml')).toBe('env:\n  es2022:  true # why\nparserOptions:\n  sourceType: module\n');
    expect(text('lib/.eslintrc.js')).toContain("parserOptions: { sourceType: 'module' } }");
  });

  test('in package.json is read, with the shared configs that it extends', async () => {
    const eslintConfig = { extends: '@team' };
    const { json } = await convertWith(V8, {
      'package.json': { eslintConfig },
      'node_modules/@team/eslint-config/index.js':
        "module.exports = { extends: ['./base'].map(require.resolve) };",
      'node_modules/@team/eslint-config/base.js': `module.exports = { parserOptions: ${JSON.stringify(MODULES)} };`,
      'main.js': USES_META,
    });
    expect(json('package.json').eslintConfig).toEqual(eslintConfig);
  });

  test('goes on linting a renamed file, as a script and with its overrides', async () => {
    const { json } = await convertWith(V8, {
      'package.json': { scripts: { lint: 'eslint --ext .js test' } },
      '.eslintrc.json': { env: { es6: true }, overrides: [{ files: 'test/*.js', env: { mocha: true } }] },
      'test/old.js': STAYS_COMMONJS,
      'test/new.js': `require('./old');\n${PLAIN}`,
    });
    expect(json('.eslintrc.json').overrides).toEqual([
      { files: ['test/*.js', 'test/*.cjs'], env: { mocha: true } },
      { files: ['*.cjs'], parserOptions: { sourceType: 'script' } },
    ]);
    expect(json('package.json').scripts.lint).toBe('eslint --ext .js,.cjs test');
  });

  test('gets a section for a folder that stays CommonJS', async () => {
    const files = {
      '.eslintrc.json': { env: { es6: true } },
      'lib/a.js': PLAIN,
      'lib/b.js': PLAIN,
      ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`old/${n}.js`, PLAIN])),
    };
    const { json } = await convertWith(V8, files, { paths: ['lib'] });
    expect(json('.eslintrc.json')).toEqual({
      env: { es6: true },
      parserOptions: { sourceType: 'module' },
      overrides: [{ files: ['old/**/*.js'], parserOptions: { sourceType: 'script' } }],
    });
  });

  test('goes on finding files that become .mjs', async () => {
    const files = { '.eslintrc.json': { parserOptions: MODULES }, 'main.js': PLAIN };
    const { json } = await convertWith(V8, files, { outExtension: 'mjs' });
    expect(json('.eslintrc.json').overrides).toEqual([
      { files: ['*.mjs'], parserOptions: { sourceType: 'module' } },
    ]);
  });

  test('and the scripts that it extends stay CommonJS', async () => {
    const { nameOf, text } = await convertWith(V8, {
      '.eslintrc.js': "module.exports = { extends: './lint/base.js' };\n",
      'lint/base.js': 'module.exports = { env: { es6: true } };\n',
      'main.js': PLAIN,
    });
    expect(nameOf('.eslintrc.js')).toBe('.eslintrc.cjs');
    expect(text('lint/base.js')).toContain('module.exports =');
  });

  test('that is computed is left to its owner, who is told what to set', async () => {
    const { said } = await convertWith(V8, {
      '.eslintrc.js': "module.exports = require('make')();\n",
      'main.js': PLAIN,
    });
    expect(said('manual-config')).toEqual([
      'Set parserOptions.ecmaVersion to "latest", parserOptions.sourceType to "module".',
    ]);
  });
});

describe('a flat config', () => {
  test('says module for modules, and what it said for the rest', async () => {
    const { text } = await convertWith(V9, {
      'eslint.config.js': "module.exports = [\n  { languageOptions: { sourceType: 'commonjs' } },\n];\n",
      'old.js': STAYS_COMMONJS,
      'main.js': "require('./old');\n",
    });
    expect(text('eslint.config.js').replace(/\s+/g, ' ')).toBe(
      "export default [ { languageOptions: { sourceType: 'module' } }, { files: ['**/*.cjs'], languageOptions: { sourceType: 'commonjs', }, }, ]; ",
    );
  });

  test('that is one shared config becomes a list where it needs a setting', async () => {
    const { text } = await convertWith(V9, {
      'eslint.config.mjs': "import base from 'eslint-config-team';\n\nexport default base;\n",
      'node_modules/eslint-config-team/index.js':
        "module.exports = [{ languageOptions: { sourceType: 'script' } }];",
      'main.js': PLAIN,
    });
    expect(text('eslint.config.mjs').replace(/\s+/g, ' ')).toContain(
      "[ ...base, { files: ['**/*.js'], languageOptions: { sourceType: 'module' } } ];",
    );
  });

  test('overrules a shared config once, and not in the sections for single folders', async () => {
    const section = "{ files: ['lib/**'], rules: {} }";
    const { text } = await convertWith(V9, {
      'eslint.config.mjs': `import base from 'eslint-config-team';\nexport default [...base, ${section}];\n`,
      'node_modules/eslint-config-team/index.js':
        "module.exports = [{ languageOptions: { sourceType: 'script' } }];",
      'lib/a.js': PLAIN,
      'main.js': PLAIN,
    });
    expect(text('eslint.config.mjs')).toContain(section);
    expect(text('eslint.config.mjs').match(/sourceType/g)).toHaveLength(1);
  });

  test("takes the node plugin's preset for modules", async () => {
    const config =
      "import n from 'eslint-plugin-n';\nexport default [n.configs['flat/recommended-script']];\n";
    const { text } = await convertWith(V9, { 'eslint.config.mjs': config, 'main.js': PLAIN });
    expect(text('eslint.config.mjs')).toBe(config.replace('-script', '-module'));
  });
});

describe('rules', () => {
  test.each([
    [
      { 'import/extensions': ['warn', 'always', { js: 'never', vue: 'never' }] },
      { 'import/extensions': ['warn', 'always', { vue: 'never' }] },
    ],
    [{ 'import/extensions': 2 }, { 'import/extensions': [2, 'ignorePackages'] }],
    [{ 'import/extensions': ['error', 'always'] }, {}],
    [{ 'import/extensions': 'off', eqeqeq: 'error' }, {}],
    [
      { 'n/file-extension-in-import': ['error', 'never'] },
      { 'n/file-extension-in-import': ['error', 'always'] },
    ],
    [
      { 'node/no-unsupported-features/es-syntax': 2 },
      { 'node/no-unsupported-features/es-syntax': [2, { ignores: ['modules'] }] },
    ],
    [{ 'n/no-missing-require': 'error' }, { 'n/no-missing-import': 'error' }],
  ])('%j changes by %j', async (rules, changes) => {
    const { json } = await convertWith(V8, {
      ...TWO_FILES,
      '.eslintrc.json': { parserOptions: MODULES, rules },
    });
    expect(json('.eslintrc.json').rules).toEqual({ ...rules, ...changes });
  });

  test('those that read package.json see past a new marker', async () => {
    const old = [1, 2, 3, 4, 5, 6].map((n) => [`old/${n}.js`, `require('paint');\n${STAYS_COMMONJS}`]);
    const rules = {
      'import/no-extraneous-dependencies': 2,
      'n/no-extraneous-require': 2,
      'n/no-extraneous-import': 0,
    };
    const { json } = await convertWith(
      { ...V8, paint: '1.0.0' },
      { ...Object.fromEntries(old), '.eslintrc.json': { parserOptions: MODULES, rules }, 'main.js': PLAIN },
    );
    expect(json('old/package.json').type).toBe('commonjs');
    expect(json('.eslintrc.json').rules).toMatchObject({
      'import/no-extraneous-dependencies': [2, { packageDir: '.' }],
      'n/no-extraneous-require': [2, { allowModules: ['paint'] }],
    });
  });

  test('a global that the conversion brings in is declared', async () => {
    const { json } = await convertWith(V8, {
      '.eslintrc.json': { extends: 'eslint:recommended', env: { es6: true, node: true } },
      'main.js': `(function () { this.a = 1; })();\n${PLAIN}`,
    });
    expect(json('.eslintrc.json').globals).toEqual({ globalThis: 'readonly' });
  });

  test('a cycle that the linter did not see is allowed at its lines', async () => {
    const { text } = await convertWith(V8, {
      '.eslintrc.json': { parserOptions: MODULES, rules: { 'import/no-cycle': 'error' } },
      'a.js': "const b = require('./b');\n\nexports.ping = () => b.pong();\n",
      'b.js': "const a = require('./a');\n\nexports.pong = () => a.ping;\n",
      'main.js': "require('./a').ping();\n",
    });
    expect(text('a.js')).toMatch(/^\/\/ eslint-disable-next-line import\/no-cycle\nimport /);
    expect(text('main.js')).not.toContain('eslint');
  });

  test('an import that must stay behind another is allowed there', async () => {
    const { text } = await convertWith(V8, {
      '.eslintrc.json': { parserOptions: MODULES, rules: { 'import/order': 'error' } },
      'node_modules/paint/index.js': 'module.exports = (text) => text;',
      'a.js': "module.exports = 'a';\n",
      'main.js': "const a = require('./a');\n\nconsole.log(require('paint')(a));\n",
    });
    expect(text('main.js')).toContain("// eslint-disable-next-line import/order\nimport paint from 'paint';");
  });

  test('comments about requires go with them', async () => {
    const { text } = await convertWith(V8, {
      '.eslintrc.json': { parserOptions: MODULES },
      'main.js': [
        '/* eslint-disable global-require, no-console */',
        "const os = require('os'); // eslint-disable-line import/no-commonjs",
        '// eslint-disable-next-line n/no-unpublished-require -- only here',
        "const path = require('path');",
        'console.log(os, path);',
      ].join('\n'),
    });
    expect(text('main.js').split('\n').slice(0, 3)).toEqual([
      '/* eslint-disable no-console */',
      "import os from 'os';",
      '// eslint-disable-next-line n/no-unpublished-import -- only here',
    ]);
  });
});

describe('the preset of a plugin', () => {
  const PLUGIN = {
    'node_modules/eslint-plugin-house/package.json': { name: 'eslint-plugin-house', version: '1.0.0' },
    'node_modules/eslint-plugin-house/index.js': "module.exports = { configs: require('./configs') };",
    'node_modules/eslint-plugin-house/configs.js': `exports.base = { rules: { 'import/extensions': 'error' } };
      exports.strict = { extends: ['plugin:house/base', 'plugin:house/strict'] };`,
  };

  test('is read for its rules, through the presets that it extends', async () => {
    const config = { '.eslintrc.json': { extends: 'plugin:house/strict' } };
    const { json } = await convertWith(V8, { ...PLUGIN, ...TWO_FILES, ...config });
    expect(json('.eslintrc.json').rules).toEqual({ 'import/extensions': ['error', 'ignorePackages'] });
  });

  test('is read from a flat config too', async () => {
    const config = { 'eslint.config.js': "module.exports = [require('eslint-plugin-house').configs.base];" };
    const { text } = await convertWith(V9, { ...PLUGIN, ...TWO_FILES, ...config });
    expect(text('eslint.config.js')).toContain("'import/extensions': ['error', 'ignorePackages']");
  });
});

test('an import() that a comment excuses is not excused in the config as well', async () => {
  const rule = 'node/no-unsupported-features/es-syntax';
  const { json } = await convertWith(V8, {
    '.eslintrc.json': { parserOptions: { ecmaVersion: 2020 }, rules: { [rule]: 'error' } },
    'main.js': `${PLAIN}import('fs'); // eslint-disable-line ${rule}\n`,
  });
  expect(json('.eslintrc.json').rules[rule]).toEqual(['error', { ignores: ['modules'] }]);
});

describe('a line that grows past max-len', () => {
  const files = (...options) => ({
    '.eslintrc.json': { rules: { 'max-len': ['error', ...options] } },
    'a.json': [1],
    'main.js': "const count = require('./a.json').length.toFixed(2);\nconsole.log(count);\n",
  });

  test.each([
    [V8, [60], true],
    [V8, [{ code: 60 }], true],
    [V8, [120], false],
    [V8, [60, 2, { ignoreStrings: true }], false],
    [{ ...V8, prettier: '3.4.2' }, [60], false],
  ])('under %j with the options %j gets a comment: %s', async (tools, options, getsComment) => {
    const { text } = await convertWith(tools, files(...options));
    expect(text('main.js').includes('// eslint-disable-next-line max-len\nconst count =')).toBe(getsComment);
  });
});

test('a rule for imports is set in the section that sets its twin for requires', async () => {
  const override = { files: ['a.js'], rules: { 'n/no-missing-require': 'off' } };
  const config = { rules: { 'n/no-missing-require': 'error' }, overrides: [override] };
  const { json } = await convertWith(V8, { ...TWO_FILES, '0.js': PLAIN, '.eslintrc.json': config });
  const { rules, overrides } = json('.eslintrc.json');
  expect([rules, overrides[0].rules].map((table) => table['n/no-missing-import'])).toEqual(['error', 'off']);
});

test.each([
  ["export default parse;\nexport { parse as 'module.exports' };", "import parse from 'args';", 2015],
  ["export { parse as 'module.exports' };", "import { 'module.exports' as parse } from 'args';", 2022],
])('a package with %j is imported by %s, with the ecmaVersion %s', async (exports, expected, year) => {
  const { text, json } = await convertWith(V8, {
    '.eslintrc.json': {},
    'main.js': "const parse = require('args');\nparse();\n",
    'node_modules/args/package.json': { name: 'args', type: 'module', main: 'index.js' },
    'node_modules/args/index.js': `const parse = () => {};\n${exports}\n`,
  });
  expect(text('main.js')).toContain(expected);
  expect(json('.eslintrc.json').parserOptions.ecmaVersion).toBe(year);
});

test('below a new marker, a file outside it is not reported as unpublished', async () => {
  const old = [1, 2, 3].map((n) => [`old/${n}.js`, `require('../a');\n${STAYS_COMMONJS}`]);
  const config = { rules: { 'n/no-unpublished-require': 'error' } };
  const { json } = await convertWith(V8, {
    ...TWO_FILES,
    ...Object.fromEntries(old),
    '.eslintrc.json': config,
  });
  const { rules, overrides } = json('.eslintrc.json');
  expect(rules['n/no-unpublished-require']).toBe('error');
  expect(overrides.at(-1)).toMatchObject({ files: ['old/**'], rules: { 'n/no-unpublished-require': 'off' } });
});

test('a rule for imports is not turned on for files for which a shared config turns its twin off', async () => {
  const rule = 'n/no-unpublished-require';
  const shared = { rules: { [rule]: 'error' }, overrides: [{ files: ['a.js'], rules: { [rule]: 'off' } }] };
  const config = { 'shared.json': shared, '.eslintrc.json': { extends: './shared.json' } };
  const { json } = await convertWith(V8, { ...TWO_FILES, ...config });
  expect(json('.eslintrc.json').rules['n/no-unpublished-import']).toBe('off');
});
