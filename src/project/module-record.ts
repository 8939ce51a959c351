// The imports and exports of an ES module, read without building a syntax tree.
import type { ParseResult } from 'oxc-parser';
import { withoutBom } from '../base/encoding.js';
import { parseInBackground, parseLazily } from '../base/oxc.js';

const FILES_AT_ONCE = 32;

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
  const record: ModuleRecord = { hasModuleSyntax: module.hasModuleSyntax, imports: [], exports: [], stars: [], error: errors[0]?.message };
  const nameOf = ({ kind, name }: { kind: string; name: string | null }): string[] =>
    kind === 'Default' ? ['default'] : name === null ? [] : [name];

  for (const { moduleRequest, entries } of module.staticImports) {
    record.imports.push({
      specifier: moduleRequest.value,
      names: entries.flatMap(({ importName, isType }) => (isType ? [] : nameOf(importName))),
    });
  }
  const imported = new Set(record.imports.map(({ specifier }) => specifier));
  for (const { moduleRequest, exportName, importName, isType } of module.staticExports.flatMap(({ entries }) => entries)) {
    record.exports.push(...nameOf(exportName));
    if (!moduleRequest) continue;
    if (nameOf(exportName).length === 0) record.stars.push(moduleRequest.value);
    // An imported name that is exported again shows here too, but under its local name.
    record.imports.push({ specifier: moduleRequest.value, names: isType || imported.has(moduleRequest.value) ? [] : nameOf(importName) });
  }
  return record;
}

const parsable = (text: string): string => withoutBom(text).toWellFormed();

export const readRecord = (path: string, text: string): ModuleRecord => toRecord(parseLazily(path, parsable(text)));

/** Reads records on Node's thread pool, while the main thread goes on with other work. */
export class RecordReader {
  private readonly records = new Map<string, { text: string; record: ModuleRecord }>();
  private readonly running: Promise<unknown>[] = [];

  /** Resolves when there is room for the next. */
  async start(path: string, text: string): Promise<void> {
    // What fails here is tried again by `recordOf`.
    const read = parseInBackground(path, parsable(text)).then((result) => this.records.set(path, { text, record: toRecord(result) }));
    this.running.push(read.catch(() => undefined));
    if (this.running.length > FILES_AT_ONCE) await this.running.shift();
  }

  async finish(): Promise<void> {
    await Promise.all(this.running.splice(0));
  }

  /** Reads the text now, unless this very text was read ahead. */
  recordOf(path: string, text: string): ModuleRecord {
    const known = this.records.get(path);
    const record = known?.text === text ? known.record : readRecord(path, text);
    this.records.set(path, { text, record });
    return record;
  }
}
