// What --pure does for the consumers of a package.
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { migrate } from '../../src/index.js';
import { lines, outputsOf } from '../support/outputs.js';
import { planOf } from '../support/plan.js';
import { node, project, read } from '../support/project.js';

const PURE = { pure: true };
const KIT = {
  'package.json': { name: 'kit', version: '1.0.0', main: 'index.js' },
  'index.js': lines('module.exports = function kit() {};', 'module.exports.size = 1;'),
};

test('a public file loses its value for require, with a finding, and the release is called major', async () => {
  const { file, codesIn } = await planOf(KIT, PURE);
  expect(file('index.js').exports).toMatchObject({ alias: false, names: ['size'] });
  expect(codesIn('index.js')).toEqual(['require-form-dropped']);
  expect(codesIn('package.json')).toEqual(expect.arrayContaining(['major-release', 'exports-map']));
});

test('it keeps that value while a file of the project requires it', async () => {
  const { file } = await planOf({ ...KIT, 'old.js': "with (Math) require('.')();" }, PURE);
  expect(file('index.js').exports.alias).toBe(true);
});

test('the output of an earlier run loses it too, in a re-export and in declarations', async () => {
  const cwd = project({
    'package.json': JSON.stringify(KIT['package.json']),
    'index.js': lines("module.exports = require('./kit');"),
    'kit.js': lines('module.exports = function kit() {};'),
    'index.d.ts': lines('declare function kit(): void;', 'export = kit;'),
  });
  await migrate({ cwd, paths: ['.'] });
  expect(read(cwd, 'index.d.ts')).toContain("'module.exports'");
  await migrate({ cwd, paths: ['.'], pure: true });
  expect(read(cwd, 'index.js')).toBe(lines("export { default } from './kit.js';"));
  expect(read(cwd, 'index.d.ts')).toBe(lines('declare function kit(): void;', 'export default kit;'));
  expect(read(cwd, 'kit.js')).toBe(lines('export default function kit() {}'));
});

test.each([
  ['few', {}],
  ['typed', { 'kit/index.d.ts': 'export {};' }],
  ['many', Object.fromEntries(['b', 'c', 'd', 'e.min'].map((name) => [`kit/lib/${name}.js`, '']))],
])('the exports map keeps each path of a package with %s files', async (_, more) => {
  const root = project({
    'kit/package.json': '{ "name": "kit" }',
    'kit/index.js': 'exports.a = 1;',
    'kit/lib/rules/index.js': 'exports.b = 1;',
    'kit/lib/old.js': 'with (Math) exports.c = PI;',
    'kit/bin/run': '',
    'kit/style.css': '',
    ...more,
  });
  fs.mkdirSync(join(root, 'node_modules'));
  fs.symlinkSync('../kit', join(root, 'node_modules/kit'));
  const files = ['index.js', 'lib/rules/index.js', 'lib/old.js', 'bin/run', 'style.css', 'package.json'];
  const all = [...files, ...Object.keys(more).map((name) => name.slice('kit/'.length))];
  const paths = [
    'kit',
    'kit/lib/rules',
    ...all.flatMap((name) => [`kit/${name}`, `kit/${name.replace(/\.js$/, '')}`]),
  ];
  const resolveAll = () =>
    node(root, '-p', `${JSON.stringify(paths)}.map((path) => require.resolve(path)).join('\\n')`);
  const before = resolveAll();
  await migrate({ cwd: join(root, 'kit'), paths: ['.'], pure: true });
  expect(JSON.parse(read(root, 'kit/package.json')).exports).toBeDefined();
  expect(resolveAll()).toEqual({
    status: 0,
    stderr: '',
    stdout: before.stdout.replaceAll('old.js', 'old.cjs'),
  });
});

test('fields that a map would hide become its conditions', async () => {
  const manifest = { ...KIT['package.json'], browser: 'web', types: 'types' };
  const outputs = await outputsOf(
    { ...KIT, 'package.json': manifest, 'web.js': '', 'types/index.d.ts': 'export {};' },
    PURE,
  );
  const { exports, browser } = JSON.parse(outputs['package.json']);
  expect(Object.entries(exports['.'])).toEqual([
    ['types', './types/index.d.ts'],
    ['browser', './web.js'],
    ['default', './index.js'],
  ]);
  expect(browser).toBeUndefined();
});

test('a map that served only require is opened to import', async () => {
  const manifest = { name: 'kit', exports: { '.': { require: './index.js' } } };
  const outputs = await outputsOf({ ...KIT, 'package.json': manifest }, PURE);
  expect(JSON.parse(outputs['package.json']).exports).toEqual({ '.': { default: './index.js' } });
});

describe('an example in the README', () => {
  const fenced = (...code) => lines('```js', ...code, '```');
  const rewritten = async (text) => (await outputsOf({ ...KIT, 'README.md': text }, PURE))['README.md'];

  test.each([
    [["const {size: n} = require('kit')"], ["import {size as n} from 'kit'"]],
    [["const { other } = require('kit');"], ["import kit from 'kit';", 'const { other } = kit;']],
    [
      ['var kit = require("kit")({ a: 1 });'],
      ['import createKit from "kit";', 'var kit = createKit({ a: 1 });'],
    ],
    [
      ["var fs = require('fs'),", "    kit = require('kit');", 'module.exports = kit(fs);'],
      ["import fs from 'fs';", "import kit from 'kit';", 'export default kit(fs);'],
    ],
    [
      ["const kit = require('kit'); // here", 'kit({ ... });'],
      ["import kit from 'kit'; // here", 'kit({ ... });'],
    ],
  ])('%j', async (before, after) => {
    expect(await rewritten(fenced(...before))).toBe(fenced(...after));
  });

  test('may be indented', async () => {
    expect(await rewritten(lines('Use:', '', "    require('kit');"))).toBe(
      lines('Use:', '', "    import 'kit';"),
    );
  });

  test('stays if it is about something else, or is there to show require', async () => {
    const text = `${fenced("const kitchen = require('kitchen');")}### CommonJS\n${fenced("const kit = require('kit');")}`;
    expect(await rewritten(text)).toBeUndefined();
    expect((await planOf({ ...KIT, 'README.md': text }, PURE)).codesIn('README.md')).toEqual([
      'readme-example',
    ]);
  });
});
