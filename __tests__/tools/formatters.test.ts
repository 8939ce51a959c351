import { describe, expect, test } from '@jest/globals';
import { convertWith, PLAIN, READS_JSON, STAYS_COMMONJS } from '../support/linted.js';
import { planOf } from '../support/plan.js';

/** A file that shows no habit of its own. */
const BARE = { 'lib/a.js': 'exports.a = 1' };
const manifest = (devDependencies, more = {}) => ({
  'package.json': { private: true, devDependencies, ...more },
});

describe('the style that a tool sets', () => {
  test.each([
    [
      'Prettier 3',
      manifest({ prettier: '3.4.2' }),
      { width: 80, quote: '"', trailingComma: true, reflows: true },
    ],
    ['Prettier 1', manifest({ prettier: '1.19.1' }), { trailingComma: false }],
    [
      'an override of Prettier, over .editorconfig',
      {
        ...manifest({ prettier: '3.4.2' }),
        '.editorconfig': '[*]\nindent_style = tab\n[lib/**.js]\nmax_line_length = 120\n',
        '.prettierrc':
          'singleQuote: true\noverrides:\n  - files: "lib/*.js"\n    options: { bracketSpacing: false }\n',
      },
      { width: 120, indent: '\t', quote: "'", bracketSpacing: false },
    ],
    [
      'the flags of a script',
      manifest(
        { prettier: '2.8.8' },
        { scripts: { format: 'prettier --single-quote --print-width 100 --write .' } },
      ),
      { width: 100, quote: "'" },
    ],
    [
      'Prettier, which skips the file',
      { ...manifest({ prettier: '3.4.2' }), '.prettierignore': 'lib/' },
      { reflows: false },
    ],
    [
      '.editorconfig alone',
      { '.editorconfig': '[*.{js,ts}]\nindent_size = 4\n' },
      { indent: '    ', reflows: false },
    ],
    [
      "the options of ESLint's rule for Prettier",
      {
        ...manifest({ prettier: '2.8.8', eslint: '8.57.1', 'eslint-plugin-prettier': '4.2.1' }),
        '.eslintrc': { rules: { 'prettier/prettier': ['error', { printWidth: 120 }] } },
      },
      { width: 120, trailingComma: true, trailingCommaInCalls: false },
    ],
    ['standard', manifest({ standard: '17.1.2' }), { spaceBeforeParameters: true, trailingComma: false }],
    [
      'xo',
      manifest({ xo: '0.54.2' }),
      { indent: '\t', bracketSpacing: false, avoids: expect.arrayContaining(['anonymous-default']) },
    ],
    [
      'xo with Prettier',
      manifest({ xo: '0.54.2' }, { xo: { prettier: true, space: 4 } }),
      { indent: '    ', quote: "'", reflows: true },
    ],
    [
      'airbnb',
      { ...manifest({ eslint: '8.57.1' }), '.eslintrc': 'extends: airbnb-base' },
      {
        width: 100,
        maxListItems: 3,
        avoids: expect.arrayContaining(['lone-named-export', 'dangling-underscore']),
      },
    ],
    [
      'Biome',
      {
        ...manifest({ '@biomejs/biome': '1.9.4' }),
        'biome.json': { formatter: { lineWidth: 90 }, javascript: { formatter: { quoteStyle: 'single' } } },
      },
      { width: 90, indent: '\t', quote: "'", nodePrefix: true },
    ],
  ])('%s', async (_, files, style) => {
    const { file } = await planOf({ ...BARE, ...files });
    expect(file('lib/a.js').style).toMatchObject(style);
  });
});

test.each([
  [{ prettier: '2.8.8' }, false],
  [{ prettier: '3.4.2' }, true],
  [{ standard: '17.1.2' }, false],
  [{ xo: '0.54.2' }, false],
  [{ '@biomejs/biome': '1.9.4' }, true],
])('%j takes a JSON import: %s', async (tools, takes) => {
  const { text } = await convertWith(tools, READS_JSON);
  expect(/with \{ ?type/.test(text('main.js'))).toBe(takes);
});

test.each([
  [{ prettier: '1.19.1' }, 'Prettier 1.19.1'],
  [{ standard: '16.0.4' }, 'standard 16.0.4'],
  [{ xo: '0.38.2' }, 'xo 0.38.2'],
])('%j cannot parse the entry of a library, and the report says so', async (tools, parser) => {
  const { said } = await convertWith(tools, {
    'package.json': { name: 'library', private: false, main: 'index.js' },
    'index.js': 'module.exports = function run() {};\n',
  });
  expect(said('linter-syntax')).toEqual([expect.stringContaining(`${parser} cannot parse an export named`)]);
});

test.each([
  ['prettier', '1.19.1', 'prettier.config.js', 'prettier.config.js', "as 'module.exports'"],
  ['prettier', '2.8.8', '.prettierrc.js', '.prettierrc.cjs', 'module.exports ='],
  ['prettier', '3.4.2', '.prettierrc.js', '.prettierrc.js', 'export default'],
  ['lint-staged', '12.0.3', 'lint-staged.config.js', 'lint-staged.config.cjs', 'module.exports ='],
  ['lint-staged', '12.1.2', 'lint-staged.config.js', 'lint-staged.config.js', 'export default'],
  ['@commitlint/cli', '17.8.1', 'commitlint.config.js', 'commitlint.config.cjs', 'module.exports ='],
  ['stylelint', '13.6.1', 'stylelint.config.js', 'stylelint.config.js', "as 'module.exports'"],
  ['stylelint', '16.0.0', 'stylelint.config.js', 'stylelint.config.js', 'export default'],
])('%s %s gets %s as %s', async (tool, version, config, name, form) => {
  const { nameOf, text } = await convertWith(
    { [tool]: version },
    { [config]: "module.exports = { a: 'b' };\n", 'main.js': PLAIN },
  );
  expect([nameOf(config), text(config).replaceAll('"', "'")]).toEqual([name, expect.stringContaining(form)]);
});

test('the rules of an old xo get the extensions that imports need', async () => {
  const { json } = await convertWith({ xo: '0.28.3' }, { 'main.js': "require('./a');\n", 'a.js': PLAIN });
  expect(json('package.json').xo).toEqual({ rules: { 'import/extensions': ['error', 'ignorePackages'] } });
});

test("a class that declarations export as a constant may keep its name under xo's rules", async () => {
  const { text } = await convertWith(
    { xo: '0.54.2' },
    {
      'package.json': { name: 'library', private: false, main: 'index.js', types: 'index.d.ts' },
      'index.js': 'module.exports = function parse() {};\nmodule.exports.Failure = Error;\n',
      'index.d.ts': 'declare const parse: { (): void; Failure: typeof Error };\nexport = parse;\n',
    },
  );
  expect(text('index.d.ts')).toMatch(/naming-convention\nexport (declare )?const Failure/);
});

test('patterns take in a renamed file', async () => {
  const { json, text } = await convertWith(
    { prettier: '3.4.2', 'lint-staged': '15.0.0' },
    {
      'package.json': { 'lint-staged': { '*.js': 'prettier --write' } },
      '.prettierignore': '*.old.js\n',
      'a.old.js': STAYS_COMMONJS,
      'main.js': "require('./a.old');\n",
    },
  );
  expect(text('.prettierignore')).toBe('*.old.js\n*.old.cjs\n');
  expect(json('package.json')['lint-staged']).toEqual({ '*.{js,cjs}': 'prettier --write' });
});

test("a fixer gets the flags of the project's command, and only the files that this names", async () => {
  const scripts = { lint: 'eslint -c lint.json lib', format: 'prettier --no-semi --check "lib/*.js"' };
  const { plan, root } = await planOf({
    ...BARE,
    ...manifest({ eslint: '8.57.1', prettier: '3.4.2' }, { scripts }),
    'lint.json': {},
  });
  const fixers = plan.tools.flatMap(({ fix }) => fix ?? []);
  expect(fixers.map(({ args }) => args)).toEqual([
    ['-c', 'lint.json', '--fix'],
    ['--no-semi', '--write'],
  ]);
  for (const { accepts } of fixers)
    expect(['lib/a.js', 'lib/a.cjs', 'lib/a.ts', 'b.js'].map((name) => accepts(`${root}/${name}`))).toEqual([
      true,
      true,
      false,
      false,
    ]);
});

test('Prettier is not run by itself where only xo runs it', async () => {
  const settings = { scripts: { lint: 'xo' }, xo: { prettier: true }, prettier: { printWidth: 120 } };
  const { plan } = await planOf({ ...BARE, ...manifest({ xo: '0.54.0', prettier: '2.8.8' }, settings) });
  expect(plan.tools.flatMap(({ fix }) => fix?.bin ?? [])).toEqual(['xo']);
});
