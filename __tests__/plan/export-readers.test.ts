// Each tool that loads a file gets the exports that it reads, and no others.
import { describe, expect, test } from '@jest/globals';
import { lines, outputsOf, readBy } from '../support/outputs.js';
import { planOf } from '../support/plan.js';

const job = async (source, reader, files = {}) =>
  (await outputsOf({ 'job.js': source, ...files }, readBy(/^job/, reader)))['job.js'];
const LITERAL = lines('module.exports = {', '  start() {},', '};');

describe('a tool that reads by name', () => {
  const byName = { how: 'import', exports: 'by-name' };

  test.each(['import', 'require'])('gets plain names through %s', async (how) => {
    expect(await job(LITERAL, { ...byName, how })).toBe(lines('export function start() {}'));
  });

  test('gets the names beside an object that the project needs whole', async () => {
    const files = { 'main.js': "console.log(Object.keys(require('./job')));" };
    expect(await job(LITERAL, byName, files)).toContain('export const { start } = job;');
  });

  test('gets the names that it asks for from a value whose keys are not seen', async () => {
    const source = lines('module.exports = Object.create(steps);');
    expect(await job(source, { ...byName, names: () => ['start'] })).toContain(
      'export const { start } = job;',
    );
    const { states, codesIn } = await planOf({ 'job.js': source }, readBy(/^job/, byName));
    expect([states['job.js'], codesIn('job.js')]).toEqual(['kept', ['exports-for-tool']]);
  });
});

describe('a tool that wants only a default', () => {
  const defaultOnly = { how: 'import', exports: 'default-only' };

  test('gets nothing else, also where the project takes a member', async () => {
    const files = { 'main.js': "const { at } = require('./job');" };
    expect(await job(lines('exports.at = 9;'), defaultOnly, files)).toBe(
      lines('const at = 9;', '', 'export default { at };'),
    );
  });

  test('keeps the file while CommonJS requires it', async () => {
    const files = { 'job.js': LITERAL, 'old.cjs': "require('./job').start();" };
    expect((await planOf(files, readBy(/^job/, defaultOnly))).states['job.js']).toBe('kept');
  });
});

test.each([
  ['require', true],
  ['import', false],
  ['bundle', false],
  ['parse', true],
])("a file that only a tool reads, through %s, has 'module.exports': %s", async (how, hasAlias) => {
  expect((await job(lines('module.exports = () => 1;'), { how })).includes("'module.exports'")).toBe(
    hasAlias,
  );
});

test('an unknown reader finds functions by name too, and data only as one value', async () => {
  const unloaded = async (source) => (await outputsOf({ 'job.js': source }))['job.js'];
  expect(await unloaded(LITERAL)).toContain('export const { start } = job;');
  expect(await unloaded(lines('module.exports = { at: 9 };'))).not.toContain('export const');
});

test('plain names that nothing loads do without that export where a linter cannot parse it, and say so', async () => {
  const old = { how: 'parse', lacks: ['string-export-names'] };
  expect(await job(lines('exports.at = 9;'), old)).toBe(lines('export const at = 9;'));
  const { codesIn } = await planOf({ 'job.js': 'exports.at = 9;' }, readBy(/^job/, old));
  expect(codesIn('job.js')).toEqual(['require-form-dropped']);
});

test('export * lists its names where it would pass on the value for require', async () => {
  const outputs = await outputsOf({
    'package.json': { name: 'kit', exports: { '.': './all.mjs', './sizes': './sizes.js' } },
    'sizes.js': lines('exports.small = 1;', 'exports.large = 3;'),
    'all.mjs': lines("export * from './sizes.js';", 'export const large = 4;'),
  });
  expect(outputs['all.mjs']).toBe(lines("export { small } from './sizes.js';", 'export const large = 4;'));
});

test.each([
  ['has a capital', { 'lib.js': 'function Open() { this.isOpen = true; }\nmodule.exports = { Open };' }],
  ['is wrapped', { 'lib.js': 'exports.Open = once(function () { this.isOpen = true; });' }],
  [
    'comes from another file',
    {
      'lib.js': "exports.Open = require('./open');",
      'open.js': 'module.exports = function () { this.isOpen = true; };',
    },
  ],
])('a function that uses this keeps its receiver where it %s', async (_, files) => {
  const { file } = await planOf({ ...files, 'main.js': "require('./lib').Open();" });
  expect(file('lib.js').exports.shape).toBe('value');
});

test('the members of a declared variable stay importable, as far as the script has them by name', async () => {
  const outputs = await outputsOf({
    'package.json': { name: 'kit' },
    'index.js': lines('exports.open = () => {};', 'exports.delete = () => {};'),
    'index.d.ts': lines(
      'interface Base { delete(): void; gone(): void }',
      'interface Kit extends Base { open(): void }',
      'declare const kit: Kit;',
      'export = kit;',
    ),
  });
  expect(outputs['index.d.ts']).toContain(
    lines(
      'export declare const open: typeof kit.open;',
      'declare const _delete: typeof kit.delete;',
      'export { _delete as delete };',
    ),
  );
  expect(outputs['index.d.ts']).not.toContain('kit.gone');
});

test('what a namespace only passes on is exported from the top level as it is', async () => {
  const outputs = await outputsOf({
    'package.json': { name: 'kit' },
    'index.js': lines('module.exports = function kit() {};'),
    'index.d.ts': lines(
      'interface Options {}',
      'interface Result {}',
      'declare function kit(): void;',
      'declare namespace kit {',
      '  interface Result { own: true }',
      '  export { Options as Settings, Result };',
      '}',
      'export = kit;',
    ),
  });
  expect(outputs['index.d.ts']).toContain(
    lines('import _Result = kit.Result;', 'export { _Result as Result };', 'export { Options as Settings };'),
  );
});
