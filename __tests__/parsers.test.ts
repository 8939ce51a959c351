// The analysis reads trees of two parsers, and must learn the same from both.
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@jest/globals';
import { analyze } from '../src/analyze/index.js';
import { parseWithBabel, parseWithOxc } from '../src/analyze/syntax/parse.js';
import { nestsWithin } from '../src/base/nesting.js';
import { cli, node, outputOf, project, REPOSITORY } from './support/project.js';
import { readProjectCase } from './support/txtar.js';

const SAMPLES = {
  'chains.js':
    "const a = require('a'); a?.b.c(require('b')); (a?.b).c(); a.b?.[require('c')]; delete a?.d; (a.e)?.();",
  'parentheses.js':
    "const a = (require('a')); new ((require('b')))(); (0, a.b)(); (module).exports = ((a), (1));",
  'classes.js': `const Base = require('base');
    module.exports = class A extends Base {
      static all = [require('a')]; #own = require('b'); ['key'] = this; 'text' = 1; static { Base.init(this); }
      constructor() { super(); this.#run(); } #run() { return #own in this; } get size() { return A.all; } static async *each() {}
    };`,
  'objects.js':
    "exports.a = { get b() { return require('b'); }, set b(v) {}, c() { 'use strict'; return this; }, 'd-e': 1n, 2: /x/, [f]: null };",
  'patterns.js':
    "const { a, 'b': c = require('c'), [d]: [e, , ...f], ...g } = require('a'); ({ h, i: exports.i = 1 } = g);",
  'directives.js':
    "#!/usr/bin/env node\n'use asm';\n'use strict';\n('no directive');\nconst f = () => { 'use strict'; };",
  'modules.js': `import a, { 'b-c' as b, default as d } from 'a' with { type: 'json' }; import * as e from 'e';
    export * as f from 'f'; export * from 'g'; export { a as 'module.exports', b }; export default class {}
    import('h', { with: {} }).then(({ i }) => i); await import(\`./\${import.meta.url}\`);`,
  'statements.js': `outer: for (const a of b) { switch (a) { case require('a'): continue outer; default: } }
    do try { require('b'); } catch { throw new Error(); } finally { tag\`\${require('c')}\`; } while (c);`,
  'wide.js': "// é 😀\nconst a = require('./é😀'); exports['😀'] = a.ü;",
  'view.jsx':
    "const Ui = require('ui'); module.exports = () => <Ui.Box title=\"./a.js\" {...Ui.props}><div>{require('b')}</div></Ui.Box>;",
  'aliases.d.ts':
    "import A = require('a'); export import B = A.B; export import C = require('c'); export type { D } from './d';",
  'types.d.ts': `import A = require('a');
    declare namespace lib { enum Kind { One = 1 } interface Options { a: import('./a').A } const version: string; }
    declare abstract class lib extends A<string> { constructor(); abstract run(): void; size: number; }
    export = lib;`,
};

const folder = join(REPOSITORY, '__testfixtures__');
const fixtures = fs
  .readdirSync(folder, { recursive: true })
  .filter((name) => name.endsWith('.txtar'))
  .flatMap((name) => Object.entries(readProjectCase(join(folder, name)).files))
  .filter(([path, text]) => /\.[cm]?js$/.test(path) && typeof text === 'string' && parseWithOxc(text, path));

const factsBy = (parse, path, text) => analyze(text, path, parse(text, path));

test.each(Object.entries(SAMPLES))('both parsers give the same facts of %s', (path, text) => {
  expect(parseWithOxc(text, path)).toBeDefined();
  expect(factsBy(parseWithOxc, path, text)).toEqual(factsBy(parseWithBabel, path, text));
});

test('both parsers give the same facts of the scripts in the project fixtures', () => {
  expect(fixtures.length).toBeGreaterThan(100);
  for (const [path, text] of fixtures)
    expect(factsBy(parseWithOxc, path, text)).toEqual(factsBy(parseWithBabel, path, text));
});

const DEEP = {
  arrays: (n) => `${'['.repeat(n)}${']'.repeat(n)}`,
  sums: (n) => `1${' + 1'.repeat(n)}`,
  negations: (n) => `${'!'.repeat(n)}1`,
  arrows: (n) => `${'a => '.repeat(n)}1`,
  branches: (n) => `(() => { ${'if (0) a; else '.repeat(n)}b; })`,
  templates: (n) => `${'`${'.repeat(n)}1${'}`'.repeat(n)}`,
  'brackets among strings': (n) => `${"[')', /]/, /* ] */ ".repeat(n)}${']'.repeat(n)}`,
};

test.each(Object.entries(DEEP))(
  'nested %s count towards the limit, and a row of them does not',
  (_, nest) => {
    expect(nestsWithin(nest(101), 100)).toBe(false);
    expect(nestsWithin(`f(${nest(2)});\n`.repeat(200), 100)).toBe(true);
  },
);

test('no depth of nesting ends the process', () => {
  const files = Object.values(DEEP).flatMap((nest, index) =>
    [100, 1400, 100_000].map((depth) => [`deep${index}-${depth}.js`, `module.exports = ${nest(depth)};\n`]),
  );
  const root = project({ ...Object.fromEntries(files), 'main.js': "console.log(require('./deep1-100'));\n" });
  const { status, stdout } = cli(root, ['.', '--reporter', 'json']);
  expect(status).toBe(0);
  expect(new Set(JSON.parse(stdout).diagnostics.map(({ code }) => code))).toEqual(new Set(['file-too-deep']));
  expect(outputOf(root)).toBe('101\n');
});

test('nor does it where the library is called from a worker thread', () => {
  const root = project({
    'choices.js': `exports.a = ${'1 ? 1 : '.repeat(5000)}1;\n`,
    'sum.js': `exports.a = ${DEEP.sums(700)};\n`,
    'arrays.js': `exports.a = ${DEEP.arrays(400)};\n`,
  });
  const host = project({
    'host.mjs': `import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url));
      else {
        const { migrate } = await import(${JSON.stringify(pathToFileURL(join(REPOSITORY, 'dist/src/index.js')))});
        console.log(JSON.stringify(await migrate({ cwd: ${JSON.stringify(root)}, paths: ['.'], dry: true })));
      }`,
  });
  const { status, stdout } = node(host, 'host.mjs');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    summary: { native: 2, kept: 1 },
    diagnostics: [{ file: 'choices.js', code: 'file-too-deep' }],
  });
});
