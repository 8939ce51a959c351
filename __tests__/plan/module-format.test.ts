import { createHash } from 'node:crypto';
import { describe, expect, test } from '@jest/globals';
import { markerText } from '../../src/project/markers.js';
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

describe('markers that are there', () => {
  const COMMONJS = '{ "type": "commonjs" }\n';

  test('one of ours goes when its files are converted', async () => {
    const { markers } = await layoutOf({ 'old/package.json': markerText('commonjs'), 'old/a.js': PLAIN });
    expect(markers).toEqual({ old: 'removed' });
  });

  test("the owner's stay, and one that says commonjs keeps its files", async () => {
    const { markers, codesIn } = await layoutOf({
      'a.js': PLAIN,
      'old/package.json': COMMONJS,
      'old/b.js': PLAIN,
      'new/package.json': '{ "type": "module" }\n',
      'new/c.js': 'export const c = 1;\n',
    });
    expect(markers).toEqual({});
    expect(codesIn('old/b.js')).toEqual(['owners-marker']);
  });

  test("below the owner's, files that the paths ask for become .mjs", async () => {
    const { markers, renames } = await layoutOf(
      { 'old/package.json': COMMONJS, 'old/b.js': PLAIN },
      { paths: ['old'] },
    );
    expect(markers).toEqual({});
    expect(renames).toEqual({ 'old/b.js': 'old/b.mjs' });
  });

  test('an unsigned one goes where a journal shows that a run wrote it', async () => {
    const after = createHash('sha256').update(COMMONJS).digest('hex');
    const entries = [{ kind: 'create', path: 'old/package.json', mode: 0o644, after }];
    const { markers } = await layoutOf({
      'node_modules/.cache/cjs2esm/run-000001.json': { version: 1, entries },
      'old/package.json': COMMONJS,
      'old/a.js': PLAIN,
    });
    expect(markers).toEqual({ old: 'removed' });
  });

  test('under --pure, .cjs files become .js and a needless marker goes', async () => {
    const { markers, renames } = await layoutOf(
      {
        'package.json': { private: true, type: 'module' },
        'a.cjs': PLAIN,
        'new/package.json': markerText('module'),
        'new/b.js': 'export const b = 1;\n',
        'old/package.json': markerText('commonjs'),
        'old/c.cjs': PLAIN,
      },
      { pure: true },
    );
    expect(markers).toEqual({ new: 'removed', old: 'removed' });
    expect(renames).toEqual({ 'a.cjs': 'a.js', 'old/c.cjs': 'old/c.js' });
  });
});

describe('no marker goes', () => {
  const OLD = { 'a.js': PLAIN, 'old/b.js': SLOPPY, 'old/c.js': SLOPPY, 'old/d.js': SLOPPY };

  test.each([
    [
      'above a file that loads its package by name',
      { name: 'own', exports: './a.js' },
      { 'old/e.mjs': "import 'own';\n" },
    ],
    ['between a file and a config that ends at the nearest package.json', {}, { '.babelrc': '{}' }],
    ['where git would ignore it', {}, { '.gitignore': 'old/*.json\n' }],
    ['above a file that the browser map replaces', { browser: { './old/b.js': false } }, {}],
  ])('%s', async (_, fields, files) => {
    const { markers, renames } = await layoutOf({ ...OLD, 'package.json': fields, ...files });
    expect(markers).toEqual({});
    expect(renames['old/b.js']).toBe('old/b.cjs');
  });

  test('into a folder that a loader gets', async () => {
    const layout = await layoutOf({ ...OLD, 'src/e.js': "require('load-all')(__dirname + '/../old');\n" });
    expect(layout.typed).toBe(false);
    expect(layout.markers).toEqual({ src: 'module' });
  });
});

describe('what a build writes', () => {
  const SOURCE = { 'src/app.js': PLAIN, '.gitignore': 'dist\nbundle.js\n' };
  const builder = (output) => ({
    name: 'builder',
    docs: '',
    detect: (setup) => setup,
    outputs: ({ package: { folder } }) => [{ ...output, path: `${folder}/${output.path}` }],
  });

  test('holds the type back before the first build, if Node loads it', async () => {
    const layout = await layoutOf({ ...SOURCE, 'package.json': { main: 'dist/app.js' } });
    expect(layout).toMatchObject({ typed: false, markers: { src: 'module' } });
    expect(layout.codesIn('package.json')).toContain('untyped-package');
  });

  test.each([
    [{ path: 'out', format: 'commonjs' }, true, { out: 'commonjs' }],
    [{ path: 'out', format: 'commonjs', emptied: true }, false, { src: 'module' }],
    [{ path: 'dist', format: 'commonjs' }, false, { src: 'module' }],
    [{ path: 'dist/app.cjs', format: 'commonjs' }, true, {}],
    [{ path: 'dist', format: 'script' }, true, {}],
  ])('%j', async (output, typed, markers) => {
    const layout = await layoutOf(
      { ...SOURCE, 'out/app.js': output.path === 'out' ? PLAIN : undefined },
      { tools: [builder(output)] },
    );
    expect([layout.typed, layout.markers]).toEqual([typed, markers]);
    expect(layout.file('out/app.js')?.converts).not.toBe(true);
  });

  test('TypeScript is kept where a build of it must stay CommonJS', async () => {
    const files = {
      '.gitignore': 'dist\n',
      'tsconfig.json': { compilerOptions: { outDir: 'dist' } },
      'src/a.ts': 'export const a = 1;\n',
    };
    const { renames, states } = await layoutOf(files, {
      tools: [builder({ path: 'dist', format: 'commonjs' })],
    });
    expect([renames, states]).toEqual([{}, { 'src/a.ts': 'kept' }]);
  });

  test('an ignored bundle that only a page loads decides nothing', async () => {
    const layout = await layoutOf({
      ...SOURCE,
      'bundle.js': PLAIN,
      'index.html': '<script src="bundle.js"></script>',
    });
    expect([layout.typed, layout.markers]).toEqual([true, {}]);
  });

  test.each([
    ['a command', { 'package.json': { scripts: { make: 'gen grammar > lib/parser.js' } } }],
    ['a script', { 'make.js': "require('fs').writeFileSync(__dirname + '/lib/parser.js', '');\n" }],
  ])('a checked-in file that %s writes is kept as .cjs', async (_, files) => {
    const { renames, codesIn } = await layoutOf({ 'a.js': PLAIN, 'lib/parser.js': PLAIN, ...files });
    expect(renames).toEqual({ 'lib/parser.js': 'lib/parser.cjs' });
    expect(codesIn('lib/parser.js')).toEqual(['generated-file']);
  });

  test('one that only says so keeps its name', async () => {
    const { renames, markers } = await layoutOf({
      'a.js': PLAIN,
      'lib/parser.js': `// @generated\n${PLAIN}`,
    });
    expect([renames, markers]).toEqual([{}, { lib: 'commonjs' }]);
  });
});

describe("what is not in the owner's repository", () => {
  const GIT = { '.git/HEAD': 'ref: refs/heads/main\n', 'a.js': PLAIN };

  test.each([
    ['a nested repository', { 'vendor/lib/.git': 'gitdir: ../../.git/modules/lib\n' }],
    ['a listed submodule', { '.gitmodules': '[submodule "lib"]\n\tpath = vendor/lib\n' }],
  ])('%s gets its marker from outside', async (_, files) => {
    const { markers, file } = await layoutOf({ ...GIT, 'vendor/lib/index.js': PLAIN, ...files });
    expect(markers).toEqual({ vendor: 'commonjs' });
    expect(file('vendor/lib/index.js')).toBeUndefined();
  });

  test('a submodule that is not checked out gets one too', async () => {
    const { markers } = await layoutOf({
      ...GIT,
      '.gitmodules': '[submodule "lib"]\n\tpath = vendor/lib\n',
      'vendor/README': '',
      'b.js': "require('./vendor/lib/index.js');\n",
    });
    expect(markers).toEqual({ vendor: 'commonjs' });
  });

  test.each([
    ['info/exclude', { '.git/info/exclude': 'local/\n' }],
    [
      'core.excludesFile',
      {
        '.git/config': '[core]\nexcludesFile = .git/mine\n',
        '.git/mine': 'local/\n',
        '.git/objects/.keep': '',
        '.git/refs/.keep': '',
      },
    ],
  ])('what %s covers is not rewritten', async (_, files) => {
    const { markers, file } = await layoutOf({ ...GIT, 'local/b.js': PLAIN, ...files });
    expect(markers).toEqual({ local: 'commonjs' });
    expect(file('local/b.js')).toBeUndefined();
  });
});

describe('a file that cannot be parsed', () => {
  const NATIVE = 'exports.same = (a, b) => %HaveSameMap(a, b);\n';

  test('goes on loading as CommonJS', async () => {
    const { renames } = await layoutOf({ 'a.js': "require('./shape');\n", 'shape.js': NATIVE });
    expect(renames).toEqual({ 'shape.js': 'shape.cjs' });
  });

  test('keeps its name if nothing loads it', async () => {
    expect((await layoutOf({ 'a.js': PLAIN, 'shape.js': NATIVE })).renames).toEqual({});
  });
});

describe('where a kept file must keep its name', () => {
  const FILES = {
    'package.json': { private: true, scripts: { test: "runner --spec '*.js'" } },
    'old.js': SLOPPY,
    'lib/a.js': PLAIN,
  };

  test('the report says why the package gets no type', async () => {
    const { findings } = await layoutOf(FILES);
    expect(findings.find(({ code }) => code === 'untyped-package').text).toContain(
      'old.js stays CommonJS and cannot become .cjs: the pattern *.js in package.json matches it.',
    );
  });

  test('a folder of ambient declarations gets no marker', async () => {
    const ambient = { 'types/kit.d.ts': "import 'kit';\ndeclare module 'kit' {}\n", 'tsconfig.json': {} };
    expect((await layoutOf({ ...FILES, ...ambient })).markers).toEqual({ lib: 'module' });
  });
});

test('a glob for all files, in a script that loads none, holds no file to its name', async () => {
  const list = "const { glob } = require('glob');\nexports.list = (cwd) => glob('**/**', { cwd });\n";
  const { renames } = await layoutOf({ 'list.js': list, 'old.js': SLOPPY });
  expect(renames).toEqual({ 'old.js': 'old.cjs' });
});
