// The imports and exports of an ES module, read without building a syntax tree.
import type { ParseResult } from 'oxc-parser';
import { withoutBom } from '../base/encoding.js';
import { parseLazily } from '../base/oxc.js';

export interface ModuleRecord {
  hasModuleSyntax: boolean;
  /** `names` leaves out namespaces and types. */
  imports: { specifier: string; names: string[] }[];
  exports: string[];
  /** The specifiers of `export * from`. */
  stars: string[];
  error?: string;
}

function toRecord({ module, errors }: ParseResult): ModuleRecord {
  const record: ModuleRecord = {
    hasModuleSyntax: module.hasModuleSyntax,
    imports: [],
    exports: [],
    stars: [],
    error: errors[0]?.message,
  };
  const nameOf = ({ kind, name }: { kind: string; name: string | null }): string[] =>
    kind === 'Default' ? ['default'] : name === null ? [] : [name];

  for (const { moduleRequest, entries } of module.staticImports) {
    record.imports.push({
      specifier: moduleRequest.value,
      names: entries.flatMap(({ importName, isType }) => (isType ? [] : nameOf(importName))),
    });
  }
  const imported = new Set(record.imports.map(({ specifier }) => specifier));
  for (const { moduleRequest, exportName, importName, isType } of module.staticExports.flatMap(
    ({ entries }) => entries,
  )) {
    record.exports.push(...nameOf(exportName));
    if (!moduleRequest) continue;
    if (nameOf(exportName).length === 0) record.stars.push(moduleRequest.value);
    // An imported name that is exported again shows here too, but under its local name.
    record.imports.push({
      specifier: moduleRequest.value,
      names: isType || imported.has(moduleRequest.value) ? [] : nameOf(importName),
    });
  }
  return record;
}

export const readRecord = (path: string, text: string): ModuleRecord =>
  toRecord(parseLazily(path, withoutBom(text).toWellFormed()));
