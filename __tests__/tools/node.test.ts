import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const SCRIPT = { 'a.js': 'if (require.main === module) console.log(__dirname);' };
const REQUIRED = { 'a.js': "with (Math) require('./b');", 'b.js': 'exports.b = 1;' };
const engines = (node) => ({ 'package.json': { name: 'kit', main: 'none.js', engines: { node } } });

test.each([
  ['>=14', 'node20', 'exact'],
  ['>=22', 'node22', 'exact'],
  ['^22.18.0 || >=24.2.0', 'node22', 'meta'],
  ['>=24.2', 'node24', 'meta'],
])(
  'engines of %s give the target %s, and import.meta.main only where all have it',
  async (range, target, form) => {
    expect((await planOf({ ...engines(range), ...SCRIPT })).file('a.js')).toMatchObject({
      target,
      mainCheck: { form },
    });
  },
);

test.each([
  ['.nvmrc', 'v18.19.0\n'],
  ['.nvmrc', '\uFEFFlts/hydrogen\r\n'],
  ['.node-version', '20.11.1'],
  ['.tool-versions', 'ruby 3.3.0\nnodejs 22.3.0\n'],
  ['Dockerfile', 'FROM --platform=linux/amd64 node:18-alpine AS build\n'],
  ['package.json', { private: true, volta: { node: '18.20.0' } }],
])('%s with %j pins a Node that cannot require an ES module', async (name, text) => {
  const { states, codesIn } = await planOf({ [name]: text, ...REQUIRED, 'c.js': 'exports.c = 1;' });
  expect([states['b.js'], states['c.js'], codesIn(name)]).toEqual(['kept', 'native', ['pinned-node']]);
});

test('a pin of a whole line means its newest, and --target wins over any', async () => {
  expect((await planOf({ '.nvmrc': '20', ...REQUIRED })).states['b.js']).toBe('native');
  expect((await planOf({ '.nvmrc': '18', ...REQUIRED }, { target: 'node20' })).states['b.js']).toBe('native');
});

test('a pin lowers what engines would raise', async () => {
  expect((await planOf({ ...engines('>=22'), '.nvmrc': '20', ...SCRIPT })).file('a.js').target).toBe(
    'node20',
  );
});

test('an older pin, or an older Node in CI, holds nothing back and is pointed at', async () => {
  const workflow = 'jobs:\n  test:\n    strategy:\n      matrix:\n        node-version: [0.10, 18.x, 22]\n';
  const { states, findings } = await planOf({
    '.nvmrc': '16',
    '.github/workflows/ci.yml': workflow,
    ...REQUIRED,
  });
  expect(states['b.js']).toBe('native');
  expect(
    findings.filter(({ code }) => code === 'old-node').map(({ details, at }) => [details.version, at]),
  ).toEqual([
    ['16', 0],
    ['0.10', workflow.indexOf('0.10')],
    ['18', workflow.indexOf('18.x')],
  ]);
});

test('engines that pick the runtime of an application stay', async () => {
  const { plan } = await planOf({
    'package.json': { private: true, engines: { node: '20.x' } },
    ...REQUIRED,
  });
  expect(plan.packages[0].fields).toEqual([]);
});

test.each([
  ['package-lock.json', { packages: { 'node_modules/webpack': { version: '5.90.3' } } }],
  ['package-lock.json', { dependencies: { webpack: { version: '5.90.3' } } }],
  [
    'yarn.lock',
    'webpack@^4.0.0:\n  version "4.47.0"\n\n"webpack@^5.0.0", webpack@^5.1.0:\n  version "5.90.3"\n',
  ],
  ['yarn.lock', '"webpack@npm:^5.0.0":\r\n  version: 5.90.3\r\n'],
  [
    'pnpm-lock.yaml',
    'importers:\n  .:\n    devDependencies:\n      webpack:\n        version: 5.90.3(esbuild@0.20.0)\npackages:\n',
  ],
  ['pnpm-lock.yaml', 'devDependencies:\n  webpack: 5.90.3_abc\n'],
])('a tool that is not installed has the version of %s, and that is said once', async (name, lock) => {
  const { plan, findings } = await planOf({
    'package.json': { private: true, devDependencies: { webpack: '^5.0.0' } },
    [name]: lock,
    ...SCRIPT,
  });
  expect(plan.tools.find((tool) => tool.name === 'webpack').version).toBe('5.90.3');
  expect(findings.filter(({ code }) => code === 'versions-assumed')).toMatchObject([
    { details: { source: 'lock-file' } },
  ]);
});
