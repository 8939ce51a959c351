import { planOf } from '../support/plan.js';

const SLOPPY = 'with (Math) exports.pi = PI;\n';
const PLAIN = 'exports.one = 1;\n';

/** The plan, with `{ 'lib': 'commonjs' }` for its markers and whether the top package gets its "type". */
async function layoutOf(files, options) {
  const planned = await planOf({ 'package.json': { private: true }, ...files }, options);
  const { plan, program } = planned;
  const folderOf = (file) => program.project.nameOf(file).replace(/\/?package\.json$/, '');
  return {
    ...planned,
    markers: Object.fromEntries(
      plan.markers.map(({ file, format }) => [folderOf(file), format ?? 'removed']),
    ),
    typed: plan.packages.some(({ file, setsType }) => setsType && folderOf(file) === ''),
  };
}

test('a kept file becomes .cjs, and the package gets its type', async () => {
  const layout = await layoutOf({ 'a.js': PLAIN, 'b.js': SLOPPY });
  expect(layout).toMatchObject({ typed: true, renames: { 'b.js': 'b.cjs' } });
  expect(layout.markers).toEqual({});
});

test('a folder of three kept files gets a marker in place of renames', async () => {
  const { markers, renames } = await layoutOf({
    'a.js': PLAIN,
    'old/b.js': SLOPPY,
    'old/c.js': SLOPPY,
    'old/d.js': SLOPPY,
  });
  expect(markers).toEqual({ old: 'commonjs' });
  expect(renames).toEqual({});
});

test('a kept file with a fixed name holds back the neighbours whose names are fixed too', async () => {
  const { markers, findings } = await layoutOf({
    'a.js': PLAIN,
    'migrations/1.js': SLOPPY,
    'migrations/2.js': PLAIN,
  });
  expect(markers).toEqual({ migrations: 'commonjs' });
  expect(findings.find(({ code }) => code === 'fixed-name')).toMatchObject({
    file: 'migrations/2.js',
    details: { anchor: 'migrations/1.js', pin: { why: 'migration' } },
  });
});
