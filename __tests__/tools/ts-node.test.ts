import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const planWith = (scripts, files = {}) =>
  planOf({
    'package.json': { private: true, scripts, devDependencies: { 'ts-node': '^10.9.2' } },
    'tsconfig.json': { compilerOptions: { module: 'commonjs' } },
    'node_modules/ts-node/package.json': { name: 'ts-node', version: '10.9.2' },
    'src/main.ts': 'export const a = 1;',
    'tools/tsconfig.json': { extends: '../tsconfig.json' },
    'tools/index.ts': 'export const b = 1;',
    ...files,
  });

test.each([
  ['ts-node src/main --port 1', 'node --loader ts-node/esm src/main.ts --port 1'],
  [
    'npx ts-node -T -r dotenv/config src/main.ts',
    'node --loader ts-node/esm/transpile-only -r dotenv/config src/main.ts',
  ],
  [
    'cross-env A=1 ts-node --files src/main.ts',
    'cross-env A=1 TS_NODE_FILES=true node --loader ts-node/esm src/main.ts',
  ],
  ['ts-node tools', 'TS_NODE_PROJECT=tools/tsconfig.json node --loader ts-node/esm tools/index.ts'],
  [
    'ts-node-dev --respawn --transpile-only src/main.ts',
    'node --loader ts-node/esm/transpile-only --watch src/main.ts',
  ],
  ['node --inspect -r ts-node/register src/main', 'node --inspect --loader=ts-node/esm src/main.ts'],
  ['mocha --require=ts-node/register/files test', 'TS_NODE_FILES=true mocha --loader=ts-node/esm test'],
  [
    'NODE_OPTIONS="-r ts-node/register" node src/main.ts',
    'NODE_OPTIONS="--loader=ts-node/esm" node src/main.ts',
  ],
  ['nodemon -w src src/main.ts', 'nodemon --exec "node --loader ts-node/esm" -w src src/main.ts'],
  ['nodemon --exec ts-node src/main.ts', 'nodemon --exec "node --loader ts-node/esm" src/main.ts'],
  ["nodemon --exec 'ts-node src/main.ts'", "nodemon --exec 'node --loader ts-node/esm src/main.ts'"],
  ['typeorm-ts-node-commonjs migration:run', 'typeorm-ts-node-esm migration:run'],
])('%s becomes %s', async (start, after) => {
  const { configured, codesIn } = await planWith({ start });
  expect([JSON.parse(configured('package.json')).scripts.start, codesIn('package.json')]).toEqual([
    after,
    [],
  ]);
});

test.each(['ts-node --swc src/main.ts', 'cucumber-js --require-module ts-node/register'])(
  '%s has no form for ES modules, and is reported',
  async (start) => {
    const { configured, findings } = await planWith({ start });
    expect(JSON.parse(configured('package.json')).scripts.start).toBe(start);
    expect(findings).toContainEqual(
      expect.objectContaining({ id: 'scriptKeepsTsNodeHook', details: { script: 'start' } }),
    );
  },
);

test.each([
  [
    '.mocharc.json',
    { require: ['ts-node/register', 'x'] },
    { require: ['x'], 'node-option': ['loader=ts-node/esm'] },
  ],
  ['nodemon.json', { exec: 'ts-node ./src/main' }, { exec: 'node --loader ts-node/esm ./src/main.ts' }],
  ['nodemon.json', { ext: 'ts' }, { ext: 'ts', execMap: { ts: 'node --loader ts-node/esm' } }],
])('%s with %j becomes %j', async (file, before, after) => {
  const { configured } = await planWith({ dev: 'nodemon src/main.ts' }, { [file]: before });
  expect(JSON.parse(configured(file))).toEqual(after);
});

test('a version whose loader Node no longer runs keeps the sources', async () => {
  const old = { 'node_modules/ts-node/package.json': { name: 'ts-node', version: '9.1.1' } };
  expect((await planWith({ start: 'ts-node src/main.ts' }, old)).states['src/main.ts']).toBe('kept');
});
