import { expect, test } from '@jest/globals';
import { planOf } from '../support/plan.js';

const TYPED = { 'package.json': { private: true, type: 'module' } };
const bridged = (code) =>
  `import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\n${code}`;
const remainingOf = ({ plan, program }) =>
  plan.remaining().map(({ file, code }) => [program.project.nameOf(file), code]);

test('each .cjs file in the paths has the reason that would keep it', async () => {
  const planned = await planOf({ ...TYPED, 'a.cjs': 'with (Math) floor(1);', 'b.cjs': 'exports.b = 1;' });
  expect(planned.findings).toEqual([]);
  expect(remainingOf(planned)).toEqual([
    ['a.cjs', 'sloppy-syntax'],
    ['b.cjs', 'named-commonjs'],
  ]);
});

test('a bridge whose cause is still there remains, and is no news', async () => {
  const planned = await planOf({ ...TYPED, 'a.js': bridged('export const load = (name) => require(name);') });
  expect([planned.findings, remainingOf(planned)]).toEqual([[], [['a.js', 'computed-require']]]);
});

test('a bridge whose cause has gone is lifted', async () => {
  const planned = await planOf({
    ...TYPED,
    'a.js': bridged("console.log(require('dep/x'));"),
    'node_modules/dep/x.js': 'module.exports = 1;',
  });
  expect(planned.request('a.js', 'dep/x')).toMatchObject({ form: 'import', specifier: 'dep/x.js' });
  expect(remainingOf(planned)).toEqual([]);
});

test('--pure takes up a .cjs file, but not the entry for require', async () => {
  const manifest = { name: 'kit', type: 'module', exports: { require: './entry.cjs' } };
  const { states } = await planOf(
    { 'package.json': manifest, 'entry.cjs': 'exports.a = 1;', 'b.cjs': 'exports.b = 1;' },
    { pure: true },
  );
  expect(states).toEqual({ 'entry.cjs': 'skipped', 'b.cjs': 'native' });
});
