// Imports a sibling where a part has reached it through the entry that they share.
//   const kit = require('./kit'); const text = kit.text; new kit.Sheet();
//   →  import text from './text.js'; import Sheet from './sheet.js'; new Sheet();
import type { ModuleRequest } from '../src/analyze/facts.js';
import type { SiblingImport } from '../src/plan/requires/sibling-import.js';
import type { FileEditor } from './editor/file-editor.js';
import { type ImportRecord, NAMESPACE, newRecord } from './editor/imports.js';

function recordsFor(
  editor: FileEditor,
  { key, specifier, whole, declares, reads }: SiblingImport,
  rank: number,
): ImportRecord[] {
  const offsets = reads.map(({ start }) => start);
  const declared = declares && editor.safeName(declares.local);
  const name =
    declared && editor.names.isVisible(declared, offsets)
      ? declared
      : editor.names.claim([key, `${key}Module`], offsets);
  for (const read of reads) editor.replace(read, name, true);
  // Where the variable is hidden from some of the reads, those get an import of their own.
  return [...new Set([declared ?? name, name])].map((local) =>
    newRecord(specifier, rank, {
      names: new Map([[local, whole === 'namespace' ? NAMESPACE : whole]]),
      replaces: local === declared ? declares?.statement : undefined,
    }),
  );
}

export function importSiblings(
  editor: FileEditor,
  request: ModuleRequest,
  siblings: readonly SiblingImport[],
  rank: number,
): void {
  const declaration = request.require?.declarator?.declaration;
  if (!declaration) return;
  const records = siblings.flatMap((sibling) => recordsFor(editor, sibling, rank));
  const inPlace = records.filter(({ replaces }) => !replaces);
  for (const record of inPlace) record.replaces = declaration;
  if (inPlace.length === 0) editor.remove(declaration);
  editor.imports.push(...records);
}
