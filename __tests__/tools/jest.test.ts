import { describe, expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const FLAG = '--experimental-vm-modules';
const SOURCES = {
  'add.js': 'module.exports = (a, b) => a + b;\n',
  'add.test.js': "const add = require('./add');\ntest('adds', () => expect(add(1, 2)).toBe(3));\n",
};
const KEPT_TEST = { 'old.test.js': "test('old', () => {\n  with (Math) floor(1);\n});\n" };
const INSTALLED = {
  'node_modules/jest/package.json': { version: '29.7.0' },
  'node_modules/jest/bin/jest.js': '',
};

const manifest = (more = {}, script = 'jest', version = '29.7.0'): object => ({
  'package.json': { private: true, scripts: { test: script }, devDependencies: { jest: version }, ...more },
});

async function manifestAfter(
  files: object,
): Promise<{ scripts: { test: string }; jest: Record<string, unknown> }> {
  return JSON.parse((await planOf(files)).configured('package.json'));
}

describe('the flag', () => {
  test.each([
    ['jest --ci', `NODE_OPTIONS=${FLAG} jest --ci`],
    ['cross-env TZ=UTC jest', `cross-env NODE_OPTIONS=${FLAG} TZ=UTC jest`],
    ['NODE_OPTIONS=--inspect jest', `NODE_OPTIONS="--inspect ${FLAG}" jest`],
    ['node --inspect node_modules/.bin/jest', `node ${FLAG} --inspect node_modules/.bin/jest`],
    [`NODE_OPTIONS=${FLAG} jest`, `NODE_OPTIONS=${FLAG} jest`],
    ['echo jest && jest', `echo jest && NODE_OPTIONS=${FLAG} jest`],
  ])('%s', async (script, expected) => {
    expect((await manifestAfter({ ...manifest({}, script), ...SOURCES })).scripts.test).toBe(expected);
  });

  test.each([
    ['npx jest --ci', `node ${FLAG} node_modules/jest/bin/jest.js --ci`],
    ['cd test && jest', `cd test && node ${FLAG} ../node_modules/jest/bin/jest.js`],
  ])('%s, where jest is installed', async (script, expected) => {
    expect((await manifestAfter({ ...manifest({}, script), ...INSTALLED, ...SOURCES })).scripts.test).toBe(
      expected,
    );
  });

  test('reaches a workflow and lint-staged', async () => {
    const workflow = '.github/workflows/ci.yml';
    const { configured } = await planOf({
      ...manifest({ 'lint-staged': { '*.js': ['jest --findRelatedTests'] } }),
      ...INSTALLED,
      ...SOURCES,
      [workflow]: 'jobs:\n  test:\n    steps:\n      - run: npx jest\n',
    });
    expect(configured(workflow)).toContain(`run: node ${FLAG} node_modules/jest/bin/jest.js\n`);
    expect(configured('package.json')).toContain(
      `"node ${FLAG} node_modules/jest/bin/jest.js --findRelatedTests"`,
    );
  });

  test.each([
    ['preset-env compiles', { babel: { presets: ['@babel/preset-env'] } }, false],
    [
      'it compiles for tests only',
      {
        babel: { presets: [['@babel/env', { modules: false }]], env: { test: { presets: ['@babel/env'] } } },
      },
      false,
    ],
    ['it leaves modules alone', { babel: { presets: [['@babel/preset-env', { modules: false }]] } }, true],
    ['jest does not use Babel', { babel: { presets: ['@babel/preset-env'] }, jest: { transform: {} } }, true],
  ])('where %s', async (_, more, isNeeded) => {
    expect((await manifestAfter({ ...manifest(more), ...SOURCES })).scripts.test.includes(FLAG)).toBe(
      isNeeded,
    );
  });
});

describe('a test that stays CommonJS', () => {
  test.each([
    [{ testMatch: ['**/*.test.js'] }, { testMatch: ['**/*.test.js', '**/*.test.cjs'] }],
    [{ testRegex: '\\.test\\.js$' }, { testRegex: ['\\.test\\.js$', '\\.test\\.cjs$'] }],
    [{ moduleFileExtensions: ['js'] }, { moduleFileExtensions: ['js', 'cjs'] }],
    [{ collectCoverageFrom: ['*.js'] }, { collectCoverageFrom: ['*.js', '*.cjs'] }],
  ])('is still found under %j', async (before, after) => {
    expect(
      (await manifestAfter({ ...manifest({ jest: before }), ...SOURCES, ...KEPT_TEST })).jest,
    ).toMatchObject(after);
  });

  test('keeps its name where the command line has the pattern', async () => {
    const { renames } = await planOf({
      ...manifest({}, "jest --testRegex 'test\\.js$'"),
      ...SOURCES,
      ...KEPT_TEST,
    });
    expect(renames['old.test.js']).toBeUndefined();
  });
});

describe('the files that a config names', () => {
  test('a serializer and a set-up function stay, and other set-up converts', async () => {
    const { states } = await planOf({
      ...manifest({ jest: { snapshotSerializers: ['./print.js'], setupFiles: ['./start.js', './env.js'] } }),
      ...SOURCES,
      'print.js': 'module.exports = { test() {}, serialize() {} };\n',
      'start.js': 'module.exports = async () => {};\n',
      'env.js': "process.env.HOME = require('os').tmpdir();\n",
    });
    expect(states).toMatchObject({ 'print.js': 'kept', 'start.js': 'kept', 'env.js': 'native' });
  });

  test('a require that the mapper matches only as written stays', async () => {
    const { codesIn, states } = await planOf({
      ...manifest({ jest: { moduleNameMapper: { '/add$': '<rootDir>/stub.js' } } }),
      ...SOURCES,
      'stub.js': 'module.exports = () => 3;\n',
    });
    expect(codesIn('add.test.js')).toEqual(['mocked-require']);
    expect(states['stub.js']).toBe('kept');
  });

  test('an inherited mapper is changed where it stands', async () => {
    const { configured } = await planOf({
      ...manifest(),
      'jest.base.js': "module.exports = { preset: 'ts-jest', moduleNameMapper: { '^x$': 'y' } };\n",
      'jest.config.js': "module.exports = { ...require('./jest.base'), verbose: true };\n",
      'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
      'a.ts': 'export const a = 1;\n',
      'a.test.ts': "import { a } from './a';\ntest('a', () => expect(a).toBe(1));\n",
    });
    expect(configured('jest.base.js')).toContain("'$1'");
    expect(configured('jest.config.js')).not.toContain('moduleNameMapper');
  });
});

test.each([
  ['26.6.3', {}, 'kept'],
  ['26.6.3', { testEnvironment: 'node' }, 'native'],
  ['27.5.1', {}, 'native'],
])('under jest %s with %j, a file that uses `global` is %s', async (version, jest, state) => {
  const { states } = await planOf({
    ...manifest({ jest }, 'jest', version),
    ...SOURCES,
    'add.js': 'module.exports = (a, b) => global.Math.round(a + b);\n',
  });
  expect(states['add.js']).toBe(state);
});

test('an old jest holds back a test with a mock, and the upgrade is named', async () => {
  const mocking = { 'add.test.js': `jest.mock('./add');\n${SOURCES['add.test.js']}` };
  const { findings } = await planOf({ ...manifest({}, 'jest', '26.6.3'), ...SOURCES, ...mocking });
  expect(findings.find(({ file }) => file === 'add.test.js')).toMatchObject({
    code: 'jest-mock',
    tool: 'jest',
    upgrade: { package: 'jest' },
  });
});

test.each([
  ['function Db() {}\nDb.prototype.open = () => 1;\nexports.Db = Db;\n', 'kept'],
  ['exports.db = new Map();\n', 'kept'],
  ['// Db.prototype.open = 1\nfunction Db() {}\nexports.Db = Db;\n', 'native'],
])('the automatic mock of %j leaves it %s', async (text, state) => {
  const { states } = await planOf({
    ...manifest(),
    'db.js': text,
    'db.test.js': "jest.mock('./db');\nrequire('./db');\n",
  });
  expect(states['db.js']).toBe(state);
});

test('Babel goes on compiling where a test in ES syntax has a mock that only works so', async () => {
  const { states, configured } = await planOf({
    ...manifest({ babel: { presets: ['@babel/preset-env'] } }),
    'here.js': 'module.exports = __dirname;\n',
    'db.js': 'module.exports = class {};\n',
    'db.test.js':
      "import './here';\nimport Db from './db';\njest.mock('./db');\ntest('a', () => new Db());\n",
  });
  expect(configured('package.json')).not.toContain(FLAG);
  expect(states).toMatchObject({ 'here.js': 'kept', 'db.js': 'native' });
});

test('a file that only tests for the global jest gets no import of it', async () => {
  const { states } = await planOf({
    ...manifest(),
    ...SOURCES,
    'add.js': "module.exports = typeof jest === 'undefined' ? Math.max : Math.min;\n",
  });
  expect(states['add.js']).toBe('kept');
});

test('a suite whose transformer compiles an .mjs file that a test requires gets no flag', async () => {
  const { configured } = await planOf({
    ...manifest({ jest: { transform: { '\\.m?js$': 'babel-jest' } } }),
    'babel.config.json': { presets: ['@babel/preset-env'] },
    'build.mjs': 'export const a = 1;\n',
    'build.test.js': "const { a } = require('./build.mjs');\ntest('is built', () => expect(a).toBe(1));\n",
    'where.test.js': "test('has a folder', () => expect(__dirname).toBeTruthy());\n",
  });
  expect(configured('package.json')).not.toContain(FLAG);
});
