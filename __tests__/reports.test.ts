import { expect, test } from '@jest/globals';
import { CATALOGUE } from '../src/diagnostics/index.js';
import { migrate, renderReport } from '../src/index.js';
import { markerText } from '../src/project/markers.js';
import { BIN, cli, outputOf, project, snapshot } from './support/project.js';

const FILES = {
  'bin/run': "#!/usr/bin/env node\nrequire('../main');\n",
  'main.js':
    "\uFEFFrequire('./old é');\r\nrequire('./lib/a b');\r\nrequire('./made/b');\r\nconsole.log(require('./empty'));",
  'old é.js': "#!/usr/bin/env node\nwith (Math) require('./older');\n",
  'older.js': 'with (Math) PI;\n',
  'empty.js': '',
  'lib/package.json': markerText('commonjs'),
  'lib/a b.js': Buffer.from('// caf\xe9\nexports.a = 1;\n', 'latin1'),
  '.gitignore': 'made\n',
  'made/b.js': 'exports.b = 1;\n',
};

test('git apply makes of the diff exactly the tree of a real run', () => {
  const [patched, converted] = [project(FILES), project(FILES)];
  outputOf(patched, `git init -q . && node ${BIN} . --dry --reporter diff | git apply --whitespace=nowarn`);
  expect(cli(converted, ['.']).stdout).toContain('Changed 9 files');
  expect(snapshot(patched)).toEqual(snapshot(converted));
});

test('the JSON report is alone on standard output, in its documented shape', () => {
  const root = project({ 'a.js': "require('./b');\n", 'b.js': 'with (Math) PI;\n' });
  expect(JSON.parse(cli(root, ['.', '--reporter', 'json']).stdout)).toEqual({
    version: 1,
    root,
    written: true,
    summary: { native: 1, bridged: 0, kept: 1, module: 0, skipped: 0, changed: 3 },
    files: [
      { path: 'a.js', state: 'native', dependencies: ['b.js'] },
      { path: 'b.js', newPath: 'b.cjs', state: 'kept', dependencies: [] },
    ],
    changes: [
      { kind: 'edit', path: 'a.js' },
      { kind: 'rename', path: 'b.js', newPath: 'b.cjs' },
      { kind: 'edit', path: 'package.json' },
    ],
    diagnostics: [
      {
        code: 'sloppy-syntax',
        kind: 'kept',
        file: 'b.js',
        line: 1,
        column: 1,
        message: 'A module cannot have a `with` statement.',
        advice: 'Rewrite this so that it is valid in strict mode.',
        excerpt: { firstLine: 1, lines: ['with (Math) PI;'] },
      },
    ],
    remaining: { commonjs: ['b.js'], bridged: [], skipped: [], diagnostics: [] },
    outside: [],
    tools: [
      {
        name: 'Node',
        version: '20',
        manifests: ['package.json'],
        changes: [],
        heldBack: [],
        warnings: [],
        upgrades: [],
        fixes: false,
      },
    ],
  });
});

test('a thousand files fit two screens, with the cause that holds back most first', async () => {
  const many = (count, name, text) =>
    Array.from({ length: count }, (_, index) => [`${name}${index}.js`, text(index)]);
  const cwd = project(
    Object.fromEntries([
      ...many(700, 'plain', () => "require('path');\n"),
      ...many(100, 'evals', () => 'eval(process.argv[2]);\n'),
      ...many(
        200,
        'ring/r',
        (index) => `require('./r${(index + 1) % 200}');\n${index === 0 ? 'with (Math) PI;' : ''}`,
      ),
    ]),
  );
  const result = await migrate({ cwd, paths: ['.'], dry: true });
  const short = await renderReport(result);
  expect(short.split('\n').length).toBeLessThan(80);
  expect(short.match(/\[[a-z-]+\] \d.*/g)).toEqual([
    '[sloppy-syntax] 1 file, holding back 199 more',
    '[cycle-with-commonjs] 199 files',
    '[direct-eval] 100 files',
  ]);
  expect(short).toMatch(
    /What would lift most:\n {2}200 files: .*\[sloppy-syntax\], in ring\/r0\.js\n {2}100 files: /,
  );
  const long = await renderReport(result, { verbose: true });
  expect(result.files.filter(({ path }) => !long.includes(` ${path}`))).toEqual([]);
});

const ODD_NAME = '`a`, <img src=x> @someone [x](y) | 100%\n::error::b.js';

test('markdown has the parts of a pull request, and all that comes from the project is in code spans', async () => {
  const cwd = project({
    [`src/${ODD_NAME}`]: 'with (Math) PI;\n',
    'src/a.js': "require('<b>@someone/#1*');\n",
    'src/b.js': 'eval(process.argv[2]);\n',
    'test/a.js': "require('path');\n",
  });
  const report = await renderReport(await migrate({ cwd, paths: ['src'] }), { reporter: 'markdown' });
  expect(report.match(/^#+ .*/gm)).toEqual([
    '## Convert to ES modules',
    '### Your tools',
    '### What to review',
    '### What is left',
  ]);
  expect(report).toContain('``src/`a`, <img src=x> @someone [x](y) | 100%\\u{a}::error::b.js:1:1``');
  expect(report).toContain('<b>@someone');
  expect(report).toContain('calls `eval`.\n');
  expect(report.replace(/(`+)(?!`).*?[^`]\1(?!`)/g, '')).not.toMatch(/<img|<b>|@someone|\[x\]|#1|::error/);
});

test('markdown fits a pull request with thousands of files, long names and many causes', async () => {
  const result = await migrate({ cwd: project({ 'a.js': 'with (Math) PI;\n' }), paths: ['.'], dry: true });
  const codes = Object.keys(CATALOGUE);
  const diagnostics = Array.from({ length: 5000 }, (_, index) => ({
    ...result.diagnostics[0],
    code: codes[index % codes.length],
    kind: CATALOGUE[codes[index % codes.length]].kind,
    file: `${'é'.repeat(200)}${index}.js`,
  }));
  const report = await renderReport({ ...result, diagnostics }, { reporter: 'markdown' });
  expect(Buffer.byteLength(report)).toBeLessThan(65_536);
  expect(report).toMatch(/What is left[^]*… and \d+ more/);
});

test('github gets one line for each annotation, and an error for each file that fails --check', () => {
  const root = project({ [ODD_NAME]: 'with (Math) PI;\n', 'new.js': "// New.\nrequire('path');\n" });
  const { status, stdout } = cli(root, ['.', '--check', '--reporter', 'github']);
  const lines = stdout.trimEnd().split('\n');
  expect([status, lines.filter((line) => !/^::(error|warning|notice) \w+=[^:]*::/.test(line))]).toEqual([
    1,
    [],
  ]);
  expect(lines).toContain(
    '::error file=new.js,line=2,title=cjs2esm::This file is CommonJS, and cjs2esm would convert it.',
  );
  expect(lines.at(-1)).toBe(
    '::warning file=`a`%2C <img src=x> @someone [x](y) | 100%25%0A%3A%3Aerror%3A%3Ab.js,line=1,col=1,title=cjs2esm sloppy-syntax' +
      '::A module cannot have a `with` statement.%0ARewrite this so that it is valid in strict mode.',
  );
});
