// For a long run: PROPERTY_RUNS=2000 PROPERTY_SEED=7 npm run jest -- property
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { listTransforms, migrate } from '../src/index.js';
import { exists, node, project } from './support/project.js';
import { programs } from './support/random-graph.js';
import { NO_TIMEOUT, propertySettings } from './support/random-settings.js';

const settings = propertySettings(40);

function behaviour(root) {
  const { status, stdout } = node(
    root,
    '--no-warnings',
    ['main.js', 'main.cjs', 'main.mjs'].find((name) => exists(root, name)),
  );
  return { status, stdout };
}

const keepsBehaviour = (convert) =>
  fc.asyncProperty(programs, async (files) => {
    const root = project(files);
    const before = behaviour(root);
    // A program that fails may fail at another point.
    fc.pre(before.status === 0);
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
