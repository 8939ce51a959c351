// For a long run: PROPERTY_RUNS=2000 PROPERTY_SEED=7 npm run jest -- property
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { listTransforms, migrate } from '../src/index.js';
import { exists, node, project } from './support/project.js';
import { programs } from './support/random-graph.js';

const settings = {
  numRuns: Number(process.env.PROPERTY_RUNS ?? 40),
  seed: Number(process.env.PROPERTY_SEED ?? 1),
};
const NO_TIMEOUT = 2 ** 30;

function behaviour(root) {
  const { status, stdout } = node(root, '--no-warnings', exists(root, 'main.js') ? 'main.js' : 'main.cjs');
  return { status, stdout };
}

const keepsBehaviour = (convert) =>
  fc.asyncProperty(programs, async (files) => {
    const root = project(files);
    const before = behaviour(root);
    await convert(root);
    expect(behaviour(root)).toEqual(before);
  });

test(
  'a random module graph prints the same after a conversion, which a second run leaves alone',
  () =>
    fc.assert(
      keepsBehaviour(async (cwd) => {
        const { diagnostics } = await migrate({ cwd, paths: ['.'] });
        expect(diagnostics.filter(({ code }) => code === 'internal-error')).toEqual([]);
        expect((await migrate({ cwd, paths: ['.'], dry: true })).changes).toEqual([]);
      }),
      settings,
    ),
  NO_TIMEOUT,
);

test(
  'a random module graph prints the same after the transforms ran one at a time',
  () =>
    fc.assert(
      keepsBehaviour(async (cwd) => {
        for (const { name } of listTransforms()) await migrate({ cwd, paths: ['.'], transforms: [name] });
      }),
      { ...settings, numRuns: Math.ceil(settings.numRuns / 3) },
    ),
  NO_TIMEOUT,
);
