// Makes one import of several from the same module, as a person would, and as lint rules against duplicates demand.
import { type ImportRecord, isDeferred, NAMESPACE, SUPPORT } from './imports.js';
import type { TextEditor } from './text-editor.js';

const isPlain = (record: ImportRecord): boolean =>
  !isDeferred(record) && !record.reexports && ![...record.names.values()].includes(NAMESPACE);

function hasComments(editor: TextEditor, { replaces, commentsAbove, commentsAfter }: ImportRecord): boolean {
  const isAttached =
    replaces !== undefined &&
    (editor.leadingCommentsStart(replaces.start) < replaces.start ||
      editor.trailingCommentEnd(replaces.end) > replaces.end);
  return isAttached || commentsAbove.length + commentsAfter.length > 0;
}

/** `import a, { default as b }` reads worse than two imports. */
const bothTakeDefault = (...records: ImportRecord[]): boolean =>
  records.every(({ names }) => [...names.values()].includes('default'));

/**
 * Moves the names of each later import into the first, where the module has loaded already. One with a comment stays.
 *
 *     import { a } from 'x';  import y from 'y';  import { b } from 'x';   →   import { a, b } from 'x';  import y from 'y';
 */
export function mergeImports(editor: TextEditor, records: readonly ImportRecord[]): ImportRecord[] {
  const firsts = new Map<string, ImportRecord>();
  const merged = new Set<ImportRecord>();
  // Imports for new code have the lowest rank but no place yet, so they come last here.
  const order = ({ rank }: ImportRecord): number => (rank === SUPPORT ? Number.MAX_SAFE_INTEGER : rank);
  for (const record of records.filter(isPlain).sort((a, b) => order(a) - order(b))) {
    const first = firsts.get(record.specifier);
    if (!first) firsts.set(record.specifier, record);
    else if (
      !hasComments(editor, record) &&
      !bothTakeDefault(first, record) &&
      first.bracesDefault === record.bracesDefault
    ) {
      for (const [local, key] of record.names) first.names.set(local, key);
      merged.add(record);
    }
  }
  const left = records.filter((record) => !merged.has(record));
  const replaced = new Set(left.map(({ replaces }) => replaces?.start));
  for (const { replaces } of merged) {
    if (!replaces || replaced.has(replaces.start)) continue;
    replaced.add(replaces.start);
    editor.remove(replaces);
  }
  return left;
}
