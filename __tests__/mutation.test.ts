// Cuts, splices and doubles lines of real sources at random. For a long run on other files:
// MUTATION_RUNS=5000 MUTATION_FOLDER=some/folder npm run jest -- mutation
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { syntaxError } from '../src/check/index.js';
import { transformSource } from '../src/index.js';
import { project, REPOSITORY } from './support/project.js';
import { readProjectCase } from './support/txtar.js';

const folder = process.env.MUTATION_FOLDER ?? join(REPOSITORY, '__testfixtures__');
const sources = fs
  .readdirSync(folder, { recursive: true })
  .sort()
  .flatMap((name) => {
    if (name.endsWith('.txtar'))
      return Object.entries(readProjectCase(join(folder, name)).files)
        .filter(([path]) => path.endsWith('.js'))
        .map(([, text]) => text);
    return name.endsWith('.js') && !name.includes('node_modules') && fs.statSync(join(folder, name)).isFile()
      ? fs.readFileSync(join(folder, name), 'utf8')
      : [];
  })
  .filter((text) => text.length < 20_000)
  .map((text) => text.split('\n'));

const change = fc.record({
  kind: fc.constantFrom('cut', 'splice', 'double', 'join'),
  at: fc.nat(),
  other: fc.nat(),
  from: fc.nat(),
  length: fc.integer({ min: 1, max: 4 }),
});

function mutate(lines, { kind, at, other, from, length }) {
  const start = at % (lines.length || 1);
  const donor = sources[other % sources.length];
  if (kind === 'cut') return lines.toSpliced(start, length);
  if (kind === 'join') return lines.toSpliced(start, 2, lines.slice(start, start + 2).join(' '));
  return lines.toSpliced(
    start,
    0,
    ...(kind === 'double'
      ? lines.slice(start, start + length)
      : donor.slice(from % donor.length).slice(0, length)),
  );
}

test(
  'a mutated file never trips the tool, and comes out parsing if it went in parsing',
  async () => {
    const cwd = project();
    let converted = 0;
    const mutants = fc
      .tuple(fc.noBias(fc.nat()), fc.array(change, { minLength: 1, maxLength: 3 }))
      .map(([index, changes]) => changes.reduce(mutate, sources[index % sources.length]).join('\n'));
    await fc.assert(
      fc.asyncProperty(mutants, async (source) => {
        const { code, diagnostics } = await transformSource(source, { cwd });
        expect(diagnostics.filter((one) => one.code === 'internal-error')).toEqual([]);
        if (code === source) return;
        converted++;
        expect(syntaxError(code, 'a.js', true)).toBeUndefined();
      }),
      { seed: Number(process.env.MUTATION_SEED ?? 1), numRuns: Number(process.env.MUTATION_RUNS ?? 600) },
    );
    expect(converted).toBeGreaterThan(100);
  },
  2 ** 30,
);
