// Adjusts the imports of a package whose import build holds its members in another way than `require` gave them.
import type { ModuleRequest } from '../src/analyze/facts.js';
import type { Access } from '../src/plan/packages/access.js';
import type { FileEditor } from './editor/file-editor.js';
import { type ImportRecord, NAMESPACE, newRecord } from './editor/imports.js';

/**
 *     const Socket = require('ws');  new Socket.Server();
 *     →  import { WebSocketServer } from 'ws';  new WebSocketServer();
 */
function replaceReads(
  editor: FileEditor,
  record: ImportRecord,
  moved: NonNullable<Access['movedReads']>,
): void {
  if (!moved.keepsVariable) record.names.delete(moved.variable);
  // A namespace cannot share its declaration with names.
  const isNamespace = [...record.names.values()].includes(NAMESPACE);
  const home = isNamespace ? { ...record, ...newRecord(record.specifier, record.rank) } : record;
  if (isNamespace) editor.imports.splice(editor.imports.indexOf(record) + 1, 0, home);
  for (const [name, reads] of moved.byExport) {
    const candidates = name === 'default' ? [moved.variable] : [name, `_${name}`];
    const existing = [...home.names].find(([, key]) => key === name)?.[0];
    const local =
      existing ??
      editor.names.claim(
        candidates,
        reads.map(({ start }) => start),
      );
    home.names.set(local, name);
    for (const read of reads) editor.replace(read, local, true);
  }
}

/** `const process = require('process');` goes, which leaves the global. */
function dropImport(editor: FileEditor, record: ImportRecord): void {
  editor.imports.splice(editor.imports.indexOf(record), 1);
  if (record.replaces) editor.remove(record.replaces);
}

const declares = ({ names }: ImportRecord, { require: site }: ModuleRequest): boolean =>
  site?.declarator?.names.some(({ local }) => names.has(local)) ?? false;

export function importMembersByName(editor: FileEditor): void {
  for (const [request, { access, form }] of editor.plan.requests) {
    const { respelled, movedReads, isGlobal } = access;
    const differs = form !== 'bridge' && (respelled ?? movedReads ?? isGlobal) !== undefined;
    const record = differs ? editor.imports.find((one) => declares(one, request)) : undefined;
    if (!record) continue;
    // const { Server } = require('ws')  →  import { WebSocketServer as Server } from 'ws'
    for (const [local, key] of record.names) record.names.set(local, respelled?.get(key) ?? key);
    if (movedReads) replaceReads(editor, record, movedReads);
    if (isGlobal) dropImport(editor, record);
  }
}
