// Short cuts that were taken for speed, held to the plain way.
import { dirname, resolve } from 'node:path';
import { expect, test } from '@jest/globals';
import { positionOf } from '../src/base/lines.js';
import { spelledPath } from '../src/base/paths.js';

const sequences = (parts, length) =>
  length === 0 ? [[]] : sequences(parts, length - 1).flatMap((start) => parts.map((part) => [...start, part]));

test('spelledPath gives what path.resolve gives', () => {
  const specifiers = [1, 2, 3, 4]
    .flatMap((length) => sequences(['', '.', '..', 'a', '.b', 'c.js'], length))
    .map((parts) => parts.join('/'));
  for (const from of [resolve('/main.js'), resolve('/one/two/main.js')])
    expect(specifiers.map((specifier) => spelledPath(from, specifier))).toEqual(specifiers.map((one) => resolve(dirname(from), one)));
});

test('positionOf counts every kind of line break once', () => {
  for (const before of sequences(['a', '\n', '\r'], 5).map((parts) => parts.join(''))) {
    const lines = before.split(/\r\n|\r|\n/);
    expect(positionOf(`${before}b\r\n`, before.length)).toEqual({ line: lines.length, column: lines.at(-1).length + 1 });
  }
});
