import { resolve } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { appendValue, Code, removeValue, setValue } from '../../src/tools/support/config-edit.js';
import { dataOf, isKnown, parseConfig, valueAt } from '../../src/tools/support/config.js';

const inProject = (name: string): string => resolve('/project', name);
const read = (name: string, text: string): ReturnType<typeof valueAt> =>
  parseConfig(text, inProject(name))?.root;

describe('reading', () => {
  test.each([
    ['a.json', '\uFEFF{ /* why */ "a": [1, "x"], }'],
    ['.toolrc', '{ "a": [1, "x"] } // why'],
    ['.toolrc', '# why\na:\n  - 1\n  - x\n'],
    ['.toolrc', "module.exports = { a: [1, 'x'] }"],
    ['a.js', "const x = `x`, rest = [x]; module.exports = { ['a']: [1, ...rest] };"],
    ['a.js', "const base = { a: 0 }; exports = module.exports = { ...base }; module.exports.a = [1, 'x'];"],
    ['a.js', "exports.a = [1, 'x'];"],
    ['a.js', "const config = { a: [1] }; config.a.push('x'); export { config as default };"],
    ['a.js', "export const a = [1, 'x'];"],
    ['a.js', "import { defineConfig } from 'tool'; export default defineConfig(() => ({ a: [1, 'x'] }));"],
    ['a.js', "module.exports = async function () { const a = [1, 'x']; return { a }; };"],
    ['a.js', "export default function (config) { config.set({ a: [1, 'x'] }); }"],
    ['a.js', "module.exports = Object.assign({}, { a: 2 }, { a: [1, 'x'] });"],
    ['a.ts', "const config: Config = { a: [1, 'x'] } as const; export default config satisfies Config;"],
  ])('%s: %s', (name, text) => {
    expect(dataOf(read(name, text))).toEqual({ a: [1, 'x'] });
    expect(isKnown(read(name, text))).toBe(true);
  });

  test.each([
    "module.exports = [require('path').join(__dirname, 'src')]",
    "const { resolve: at } = require('node:path'); module.exports = [at(__dirname, 'src')]",
    "module.exports = [require.resolve('./src')]",
    "import path from 'path'; export default [path.resolve(import.meta.dirname, 'src')]",
    "import { fileURLToPath } from 'url'; export default [fileURLToPath(new URL('src', import.meta.url))]",
  ])('a path: %s', (text) => expect(dataOf(read('a.js', text))).toEqual([inProject('src')]));

  test('marks what only running it would tell', () => {
    const root = read(
      'a.js',
      "const base = require('base'); const c = { ...base.strict, a: ci ? 1 : 2, b: 1 }; if (ci) c.b = 3; module.exports = c;",
    );
    expect(root).toMatchObject({ unknown: [{ from: { specifier: 'base', members: ['strict'] } }] });
    expect(valueAt(root, 'a')).toMatchObject({ kind: 'unknown', alternatives: [{ value: 1 }, { value: 2 }] });
    expect(valueAt(root, 'b')).toMatchObject({ kind: 'unknown', alternatives: [{ value: 1 }, { value: 3 }] });
  });

  test('gives offsets, ends on circles, and gives nothing for a broken file', () => {
    expect(valueAt(read('a.yml', 'a:\n  b: 12\n'), 'a', 'b')).toMatchObject({ start: 8, end: 10 });
    expect(
      isKnown(read('a.js', 'const a = { a: f() }; function f() { return [a, f()] } module.exports = a')),
    ).toBe(false);
    expect([read('a.js', 'module.exports = {'), read('a.json', '{ "a": ')]).toEqual([undefined, undefined]);
  });
});

describe('editing', () => {
  test.each([
    ['a.json', '{\n\t"x": 1 // why\n}', '{\n\t"x": 1, // why\n\t"a": {\n\t\t"b": "c"\n\t}\n}'],
    ['a.json', '{ "a": { "b": 1 } }', '{ "a": { "b": "c" } }'],
    ['a.json', '{}\r\n', '{\r\n  "a": {\r\n    "b": "c"\r\n  }\r\n}\r\n'],
    ['a.yml', 'a:\n    x: 1 # why\n\n# more\ny: 2\n', 'a:\n    x: 1 # why\n    b: c\n\n# more\ny: 2\n'],
    ['a.yml', 'x: [1]\n', 'x: [1]\na:\n  b: c\n'],
    ['a.yml', 'a:\n  b:\n    - 1\nx: 1\n', 'a:\n  b: c\nx: 1\n'],
    ['a.js', 'export default {\n  x: "y",\n};', 'export default {\n  x: "y",\n  a: {\n    b: "c",\n  },\n};'],
    ['a.js', 'module.exports = {x: 1}', "module.exports = {x: 1, a: {b: 'c'}}"],
    [
      'a.js',
      'const b = 1, a = { b }; export default { a }',
      "const b = 1, a = { b: 'c' }; export default { a }",
    ],
    ['a.js', "module.exports = require('base')", undefined],
  ])('sets a key in %s: %j', (name, text, expected) => {
    expect(setValue(text, name, ['a', 'b'], 'c')).toBe(expected);
  });

  test.each([
    ['a.json', '{ "a": "x" }', '{ "a": ["x", "*.y"] }'],
    ['a.json', '{ "a": [] }', '{ "a": ["*.y"] }'],
    ['a.yml', 'a:\n- x\nb: 1\n', "a:\n- x\n- '*.y'\nb: 1\n"],
    ['a.js', 'exports.a = [\n  ...more\n]', "exports.a = [\n  ...more,\n  '*.y'\n]"],
  ])('appends in %s: %j', (name, text, expected) => {
    expect(appendValue(text, name, ['a'], '*.y')).toBe(expected);
  });

  test('breaks a line that would grow too long, and writes code as it is given', () => {
    const long = `'${'x'.repeat(55)}'`;
    expect(appendValue(`export default [${long}];`, 'a.js', [], new Code('plugin.all'))).toBe(
      `export default [\n  ${long},\n  plugin.all\n];`,
    );
  });

  test.each([
    ['a.json', '{\n  "x": 1,\n  "a": 2\n}', '{\n  "x": 1\n}'],
    ['a.json', '{ "a": 2, "x": 1 }', '{ "x": 1 }'],
    ['a.js', 'export default {\n  a: [\n    1,\n  ],\n  x: 1,\n};', 'export default {\n  x: 1,\n};'],
    ['a.yml', 'a:\n  - 1\nx: 1\n', 'x: 1\n'],
  ])('removes a key from %s: %j', (name, text, expected) => {
    expect(removeValue(text, name, ['a'])).toBe(expected);
  });
});
