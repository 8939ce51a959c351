import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const SOURCES = {
  'src/a.ts': 'export const a = 1;',
  'src/main.ts': "import { a } from './a';\nconsole.log(a);",
};

const planWith = (version, compilerOptions, files = {}, scripts = {}) =>
  planOf({
    'package.json': { private: true, scripts, devDependencies: { typescript: version } },
    'tsconfig.json': { compilerOptions },
    ...SOURCES,
    ...files,
  });

const optionsOf = ({ configured }, file = 'tsconfig.json') => JSON.parse(configured(file)).compilerOptions;

describe('tsconfig.json', () => {
  test.each([
    ['5.4.5', { module: 'commonjs' }, { module: 'nodenext', target: 'es2020' }],
    ['5.4.5', { module: 'node16' }, { module: 'nodenext', target: 'es2022' }],
    [
      '5.4.5',
      { target: 'es5', moduleResolution: 'node' },
      { target: 'es5', module: 'nodenext', moduleResolution: 'nodenext' },
    ],
    ['6.0.3', { module: 'commonjs' }, { module: 'nodenext' }],
    [
      '4.6.4',
      { target: 'es2019' },
      { target: 'es2019', module: 'esnext', moduleResolution: 'node', esModuleInterop: true },
    ],
    ['6.0.3', { module: 'esnext' }, { module: 'esnext' }],
    [
      '6.0.3',
      { paths: { '*': ['node_modules/*', 'types/*'] } },
      { module: 'nodenext', paths: { '*': ['types/*'] } },
    ],
  ])('under %s, %j becomes %j', async (version, before, after) => {
    expect(optionsOf(await planWith(version, before))).toEqual(after);
  });

  test('keeps a global script global', async () => {
    expect(optionsOf(await planWith('6.0.3', {}, { 'src/id.ts': 'type Id = string;' })).moduleDetection).toBe(
      'legacy',
    );
  });

  test.each([
    [['lib'], 'nodenext'],
    [['other'], 'commonjs'],
  ])('that checks the JavaScript in %j ends with %s', async (include, module) => {
    const config = { compilerOptions: { module: 'commonjs', checkJs: true }, include };
    const plan = await planOf({
      'package.json': { private: true },
      'tsconfig.json': config,
      'lib/a.js': 'exports.a = 1;',
    });
    expect(optionsOf(plan).module).toBe(module);
  });

  test('maps the declarations that the exports of a package hide', async () => {
    const plan = await planWith(
      '6.0.3',
      {},
      {
        'src/use.ts': "import { Deep } from 'dep/deep';\nexport type Mine = Deep;",
        'node_modules/dep/package.json': { name: 'dep', exports: './index.js' },
        'node_modules/dep/deep.d.ts': 'export interface Deep {}',
      },
    );
    expect(optionsOf(plan).paths).toEqual({ 'dep/deep': ['./node_modules/dep/deep.d.ts'] });
  });

  test('leaves a second, CommonJS build what it inherited', async () => {
    const second = {
      'tsconfig.cjs.json': { extends: './tsconfig.json', compilerOptions: { outDir: 'old' } },
      'old/main.js': '',
    };
    const plan = await planWith(
      '5.8.3',
      { module: 'commonjs', moduleResolution: 'node', outDir: 'new' },
      second,
    );
    expect(optionsOf(plan, 'tsconfig.cjs.json')).toEqual({
      outDir: 'old',
      module: 'commonjs',
      moduleResolution: 'node',
    });
  });
});

test.each([
  ['tsc -m commonjs', 'tsc -m nodenext'],
  ['tsc --moduleResolution node', 'tsc --moduleResolution nodenext'],
  ['tsc --noEmit src/main.ts', 'tsc --module nodenext --noEmit src/main.ts'],
  ['tsc && tsc -m commonjs --outDir cjs', 'tsc && tsc --moduleResolution node -m commonjs --outDir cjs'],
  ['tsc -m es2020 --outDir es', 'tsc --moduleResolution node -m es2020 --outDir es'],
])('the script %s becomes %s', async (build, after) => {
  const { configured } = await planWith('6.0.3', { moduleResolution: 'node' }, {}, { build });
  expect(JSON.parse(configured('package.json')).scripts.build).toBe(after);
});

describe('the installed version', () => {
  const KEPT = { 'src/main.ts': "import { a } from './a';\nconsole.log(a, module.paths);" };

  test.each([
    ['5.8.3', []],
    ['5.7.3', ['required-by-commonjs']],
    ['4.6.4', ['compiled-import']],
  ])('%s says of what a kept file imports: %j', async (version, codes) => {
    expect((await planWith(version, {}, KEPT)).codesIn('src/a.ts')).toEqual(codes);
  });

  test.each([
    ['5.3.3', 'stay'],
    ['5.2.2', 'bridge'],
  ])('%s has an import of JSON %s', async (version, form) => {
    const files = {
      'src/use.ts': "import data from './data.json';\nconsole.log(data);",
      'src/data.json': '1',
    };
    const { request } = await planWith(version, { resolveJsonModule: true }, files);
    expect(request('src/use.ts', './data.json').form).toBe(form);
  });
});

describe('decorator metadata', () => {
  const OPTIONS = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const entity = (name, other, type, from = `./${other}`) =>
    `import { ${other} } from '${from}';\nexport class ${name} { @Link(() => ${other}) other: ${type}; }`;

  test.each([
    ['B', 'kept'],
    ['B | null', 'kept'],
    ['B[]', 'native'],
  ])('of the type %s in a cycle leaves the file %s', async (type, state) => {
    const files = { 'src/A.ts': entity('A', 'B', type), 'src/B.ts': entity('B', 'A', 'A[]') };
    expect((await planWith('6.0.3', OPTIONS, files)).states['src/A.ts']).toBe(state);
  });

  test.each([
    [['B', 'A'], 'native'],
    [['A', 'B'], 'kept'],
  ])('through an index that lists %j leaves the file %s', async (order, state) => {
    const index = order.map((name) => `export * from './${name}';`).join('\n');
    const files = {
      'src/A.ts': entity('A', 'B', 'B', '.'),
      'src/B.ts': 'export class B {}',
      'src/index.ts': index,
    };
    expect((await planWith('6.0.3', OPTIONS, files)).states['src/A.ts']).toBe(state);
  });
});

test('an old tsd is named where it cannot parse the declarations', async () => {
  const { findings } = await planOf({
    'package.json': { name: 'lib', main: 'index.js', devDependencies: { tsd: '0.31.0' } },
    'index.js': 'module.exports = function run() {};',
    'index.d.ts': 'declare function run(): void;\nexport = run;',
  });
  expect(findings.filter(({ code }) => code === 'old-checker')).toMatchObject([
    { file: 'index.d.ts', tool: 'tsd', upgrade: { version: '0.32' } },
  ]);
});

test.each([
  ['0.32.0', {}, true, []],
  ['0.28.1', {}, false, ['typesLackRequireForm']],
  ['0.28.1', { 'use.cts': "import kit = require('./index.js');\nkit();" }, true, ['checkerLacksStringNames']],
])(
  'under tsd %s, declarations get the export for require only if it parses or is needed: %j',
  async (tsd, more, alias, ids) => {
    const { file, findings } = await planOf({
      'package.json': { name: 'kit', devDependencies: { tsd } },
      'index.js': 'module.exports = () => {};',
      'index.d.ts': 'declare function kit(): void;\nexport = kit;',
      ...more,
    });
    expect(file('index.d.ts').exports.alias).toBe(alias);
    expect(findings.filter(({ code }) => code === 'old-checker').map(({ id }) => id)).toEqual(ids);
  },
);

describe('an import of a file that is not there', () => {
  const OPTIONS = { module: 'commonjs', outDir: 'lib', rootDir: 'src' };

  test('keeps its file, since its full path is unknown', async () => {
    const { codesIn } = await planWith('5.8.3', OPTIONS, {
      'src/client.ts': "import { api } from './generated/api';\napi();\n",
    });
    expect(codesIn('src/client.ts')).toContain('compiled-import');
  });

  test("is completed from the package's main, if a source will be compiled to that", async () => {
    const { request } = await planWith('5.8.3', OPTIONS, {
      'package.json': { private: true, main: 'lib/a.js', devDependencies: { typescript: '5.8.3' } },
      'examples/use.js': "console.log(require('..').a);\n",
    });
    expect(request('examples/use.js', '..').specifier).toBe('../lib/a.js');
  });
});
