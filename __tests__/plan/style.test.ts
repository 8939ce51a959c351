// New code follows the file, else the settings of its tools, else the project.
import { describe, expect, test } from '@jest/globals';
import { lines, outputsOf, readBy } from '../support/outputs.js';
import { planOf } from '../support/plan.js';

const styled = (style) => readBy(/./, { how: 'parse', style });
const SIZES = { 'sizes.js': lines('exports.small = 1;', 'exports.large = 3;') };
const main = async (source, options, files = SIZES) =>
  (await outputsOf({ ...files, 'main.js': source }, options))['main.js'];

test('the file counts before a setting, and a setting before the project', async () => {
  const files = { 'a.js': 'f("a", {b: 1})', 'b.js': 'f("b", {b: 1})', 'own.js': "f('c')", 'bare.js': 'f()' };
  const { file } = await planOf(files, styled({ quote: '"', bracketSpacing: true, width: 70 }));
  expect(file('own.js').style).toMatchObject({ quote: "'", semicolon: '', bracketSpacing: true, width: 70 });
  expect((await planOf(files)).file('bare.js').style).toMatchObject({ quote: '"', bracketSpacing: false });
});

test('core modules get node: as elsewhere in the project, where node:test shows nothing', async () => {
  const other = { 'other.js': lines("require('os');", "require('node:test');") };
  expect(await main(lines('log(__filename);'), {}, other)).toContain("from 'url'");
  expect(await main(lines('log(__filename);'), {}, {})).toContain("from 'node:url'");
});

describe('a list of names', () => {
  const onLines = lines('const {', '\tsmall,', '\tlarge', "} = require('./sizes');");
  const onOneLine = lines("const {small, large} = require('./sizes');");

  test('keeps its lines, indentation and lack of a last comma', async () => {
    expect(await main(onLines)).toBe(lines('import {', '\tsmall,', '\tlarge', "} from './sizes.js';"));
  });

  test('is joined where a formatter would, and broken where it is too long', async () => {
    expect(await main(onLines, styled({ reflows: true, width: 80 }))).toBe(
      lines("import { small, large } from './sizes.js';"),
    );
    expect(await main(onOneLine, styled({ width: 40 }))).toBe(
      lines("import {small, large} from './sizes.js';"),
    );
    expect(await main(onOneLine, styled({ width: 39 }))).toBe(
      lines('import {', '  small,', '  large,', "} from './sizes.js';"),
    );
  });

  test('of exports is joined too', async () => {
    const files = {
      'lib.js': lines('const a = 1;', 'module.exports = {', '  a,', '};'),
      'main.js': "require('./lib').a;",
    };
    expect((await outputsOf(files, styled({ reflows: true, width: 80 })))['lib.js']).toBe(
      lines('const a = 1;', 'export { a };'),
    );
  });
});

test.each([
  [['exports.f = (first) => first + 1;'], ['export const f = (first) =>', '  first + 1;']],
  [
    ['module.exports.f = (first) =>', '  first + 12;'],
    ['export const f = (first) =>', '  first + 12;'],
  ],
  [['module.exports.f = (one) =>', '  one + 12;'], ['export const f = (one) => one + 12;']],
  [
    ['module.exports = {', '  f(first, second, third) {', '    return 1;', '  },', '};'],
    ['export function f(', '  first,', '  second,', '  third,', ') {', '  return 1;', '}'],
  ],
  [
    ['exports.f = function (', '  first,', '  second,', ') {', '  return 1;', '};'],
    ['export function f(first, second) {', '  return 1;', '}'],
  ],
])('a formatter would break the first line of %j as we do', async (before, after) => {
  const options = styled({ reflows: true, width: 35, trailingCommaInCalls: true });
  const outputs = await outputsOf(
    { 'lib.js': lines(...before), 'main.js': "require('./lib').f();" },
    options,
  );
  expect(outputs['lib.js']).toBe(lines(...after));
});

test('a function that gains a name has the space before its parameters that others have', async () => {
  const files = {
    'lib.js': lines('exports.a = function (x) {}'),
    'main.js': lines("function go () { require('./lib').a() }"),
  };
  expect((await outputsOf(files))['lib.js']).toBe(lines('export function a (x) {}'));
});

test('the requires of one module become one import, unless a comment is about one', async () => {
  const source = (comment) =>
    lines(
      "const { small } = require('./sizes');",
      "require('os');",
      `const { large } = require('./sizes');${comment}`,
    );
  expect(await main(source(''))).toBe(lines("import { small, large } from './sizes.js';", "import 'os';"));
  expect(await main(source(' // rare'))).toContain("import { large } from './sizes.js'; // rare");
});

test('a core module that was required in place joins the other core modules', async () => {
  const source = lines(
    "const fs = require('fs');",
    "const sizes = require('./sizes');",
    '',
    "log(require('os').EOL);",
  );
  expect((await main(source)).match(/(?<=from ').*(?=')/g)).toEqual(['fs', 'os', './sizes.js']);
});

test('a comment about the file stays first when the require below it moves', async () => {
  const source = lines('/** @gadget-environment dom */', "log(require('./sizes').small);");
  expect(await main(source)).toMatch(/^\/\*\* @gadget-environment dom \*\/\nimport /);
});

describe('a form that a lint rule rejects is avoided', () => {
  const avoiding = (form) => styled({ avoids: [form] });

  test('the name __dirname', async () => {
    expect(await main(lines('log(__dirname);'), avoiding('dangling-underscore'))).toContain(
      lines('const dirname = path.dirname(fileURLToPath(import.meta.url));', '', 'log(dirname);'),
    );
  });

  test('a lone named export', async () => {
    const convert = async (use) =>
      (await outputsOf({ 'lib.js': lines('exports.a = 1;'), 'main.js': use }, avoiding('lone-named-export')))[
        'lib.js'
      ];
    expect(await convert("const lib = require('./lib'); log(lib.a);")).toBe(
      lines('const a = 1;', '', 'export default { a };'),
    );
    expect(await convert("const { a } = require('./lib');")).toBe(
      lines('export const a = 1;', '', 'export default { a };'),
    );
  });

  test('a default import beside names', async () => {
    const files = { 'config.js': lines('module.exports = { port: 1, host: 2 };') };
    const source = lines("const config = require('./config');", 'log(config.port);');
    expect(await main(source, avoiding('default-beside-names'), files)).toContain('import * as config from');
  });

  test('an import that is only exported again', async () => {
    const files = {
      ...SIZES,
      'lib.js': lines(
        "const { small } = require('./sizes');",
        '',
        'const tiny = 0;',
        '',
        'module.exports = { small, tiny };',
      ),
      'main.js': "require('./lib').small;",
    };
    expect((await outputsOf(files, avoiding('reexported-import')))['lib.js']).toBe(
      lines("export { small } from './sizes.js';", '', 'const tiny = 0;', '', 'export { tiny };'),
    );
  });

  test('a name that an inner variable shadows', async () => {
    const files = { 'tick.js': lines('module.exports = function (tick) {};') };
    expect((await outputsOf(files, avoiding('shadowed-name')))['tick.js']).toContain('function api(tick)');
  });

  test('a function declaration', async () => {
    const lib = lines('module.exports = {', '  async a() {},', '  b: function () {},', '};');
    const outputs = await outputsOf(
      { 'lib.js': lib, 'main.js': "require('./lib').a();" },
      avoiding('function-declaration'),
    );
    expect(outputs['lib.js']).toBe(
      lines('export const a = async function () {};', 'export const b = function () {};'),
    );
  });

  test('an anonymous default', async () => {
    const files = { 'tick.js': lines('module.exports = () => 1;'), 'main.js': "require('./tick')();" };
    expect((await outputsOf(files, avoiding('anonymous-default')))['tick.js']).toBe(
      lines('const tick = () => 1;', '', 'export default tick;'),
    );
  });
});
