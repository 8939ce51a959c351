// Short cuts that were taken for speed, held to the plain way.
import { dirname, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { analyze } from '../src/analyze/index.js';
import { positionOf } from '../src/base/lines.js';
import { spelledPath } from '../src/base/paths.js';
import { firstStartingFrom, lastEndingBy, rangeAt, rangeList } from '../src/base/range.js';
import { resolveOptions } from '../src/options.js';
import { Project } from '../src/project/index.js';
import { NameAllocator, namesForModule } from '../transforms/editor/names.js';
import { project } from './support/project.js';

const sequences = (parts, length) =>
  length === 0
    ? [[]]
    : sequences(parts, length - 1).flatMap((start) => parts.map((part) => [...start, part]));

test('spelledPath gives what path.resolve gives', () => {
  const specifiers = [1, 2, 3, 4]
    .flatMap((length) => sequences(['', '.', '..', 'a', '.b', 'c.js'], length))
    .map((parts) => parts.join('/'));
  for (const from of [resolve('/main.js'), resolve('/one/two/main.js')])
    expect(specifiers.map((specifier) => spelledPath(from, specifier))).toEqual(
      specifiers.map((one) => resolve(dirname(from), one)),
    );
});

test('positionOf counts every kind of line break once', () => {
  for (const before of sequences(['a', '\n', '\r'], 5).map((parts) => parts.join(''))) {
    const lines = before.split(/\r\n|\r|\n/);
    expect(positionOf(`${before}b\r\n`, before.length)).toEqual({
      line: lines.length,
      column: lines.at(-1).length + 1,
    });
  }
});

test('a list of ranges is searched as an array of them would be', () => {
  const all = [
    { start: 1, end: 3 },
    { start: 3, end: 5 },
    { start: 8, end: 10 },
  ];
  for (const ranges of [0, 1, 2, 3].map((length) => all.slice(0, length))) {
    const list = rangeList(ranges);
    for (let offset = 0; offset < 12; offset++) {
      expect(rangeAt(list, firstStartingFrom(list, offset))).toEqual(
        ranges.find(({ start }) => start >= offset),
      );
      expect(rangeAt(list, lastEndingBy(list, offset))).toEqual(ranges.findLast(({ end }) => end <= offset));
    }
  }
});

test('scriptsBelow leaves out the names that only begin like the folder', () => {
  const names = ['a.js', 'lib-old/b.js', 'lib.js', 'lib/c.js', 'lib/deep/d.js', 'lib0/e.js', 'z/f.js'];
  const cwd = project(Object.fromEntries(names.map((name) => [name, ''])));
  const found = new Project(cwd, resolveOptions({ cwd, paths: ['.'] }));
  const below = (folder) => found.scriptsBelow(resolve(cwd, folder)).map(({ path }) => found.nameOf(path));
  expect(['.', 'lib', 'z', 'li'].map(below)).toEqual([names, ['lib/c.js', 'lib/deep/d.js'], ['z/f.js'], []]);
});

test('a name counts in the scopes that declare that very name', () => {
  const text = 'function f(a, ab) { 1; { let a, b; 2; } } 3; { let b; 4; }';
  const names = new NameAllocator(analyze(text, 'a.js').names);
  const counts = (name) => ['1', '2', '3', '4'].map((mark) => names.shadows(name, text.indexOf(mark)));
  expect(['a', 'b', 'ab', 'f'].map(counts)).toEqual([
    [1, 2, 0, 0],
    [0, 1, 0, 1],
    [1, 1, 0, 0],
    [0, 0, 0, 0],
  ]);
});

test("the name for require('.') has nothing of the folder above", () =>
  expect(namesForModule('.', '/home/link-check/cli.js')).toEqual(['linkCheck', 'linkCheckModule']));
