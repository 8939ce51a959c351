// The quick answers about a dependency's file must be those of reading it in full.
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { resolveOptions } from '../src/options.js';
import { Project } from '../src/project/index.js';
import { ExportNames } from '../src/program/packages/export-names.js';
import { project } from './support/project.js';

function exportsOf(text) {
  const cwd = project({ 'lib.js': text });
  return {
    exportNames: new ExportNames(new Project(cwd, resolveOptions({ cwd, paths: ['.'] })), () => undefined),
    path: join(cwd, 'lib.js'),
  };
}

test.each([
  ['module.exports = 1;', false, true],
  ["// import a from 'a'\nexports.b = { import: 1, export() {} };", false, true],
  ["const text = `\nexport default 1`; import('a');", false, true],
  ['export default 1;', true, true],
  ['\ufeffexport const a = 1;', true, false],
  ['const a = 1;export{a as default}', true, true],
  ["/* first */ import'a'", true, false],
  ['if (a) {}export*from"a"', true, false],
  ['const url = import.meta.url;', true, false],
  ['const a = 1\r\n\texport { a }', true, false],
])('%j is a module: %s, and has a default: %s', (text, isModule, hasDefault) => {
  const { exportNames, path } = exportsOf(text);
  expect([exportNames.isModule(path), exportNames.hasDefault(path)]).toEqual([isModule, hasDefault]);
  expect([exportNames.of(path).isModule, exportNames.namesOf(path).has('default')]).toEqual([
    isModule,
    hasDefault,
  ]);
});

test.each([
  ["Object.defineProperty(exports, '__esModule', { value: true });\nexports.a = 1;", true],
  ['function interop(m) {\n  return m.__esModule;\n}\nexports.__esModule = true;', true],
  ["Object.defineProperty(exports, '__esModule', {\n  value: true\n});", true],
  ['/*\nexports.__esModule = true;\n*/ exports.a = 1;', false],
  ['exports.a = 1;', false],
])('%j was compiled from an ES module: %s', (text, isCompiled) => {
  const { exportNames, path } = exportsOf(text);
  expect(exportNames.isCompiled(path)).toBe(isCompiled);
});
