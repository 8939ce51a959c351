// The imports that a file gains, and how they are spelled.
import type { Range } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { TextEditor } from './text-editor.js';

/** The key of a namespace import. No export can be meant by it. */
export const NAMESPACE = '\0*';

/** The rank of the imports that new code needs. They have no effect at load, so they go with the other core modules. */
export const SUPPORT = -1;

/** The key of the import that gives the whole of what `require` gave. */
export const wholeKey = ({ access: { whole } }: RequestPlan): string =>
  whole === 'namespace' ? NAMESPACE : whole;

export interface ImportRecord {
  specifier: string;
  json: boolean;
  /** By local name: `default`, `NAMESPACE` or a key. */
  names: Map<string, string>;
  rank: number;
  /** It is an `await import()`, in or above the statement at this offset, and never above `awaitsBelow`. */
  deferredTo?: number;
  /** While its target is still CommonJS, `{ default as x }` tells `exports.default` from the whole value. */
  bracesDefault?: boolean;
  /** The top-level statement that it replaces, alone or with other records. */
  replaces?: Range;
  commentsAbove: string[];
  commentsAfter: string[];
}

export const isDeferred = ({ deferredTo }: ImportRecord): boolean => deferredTo !== undefined;

/** Whether more names can join those that it has. */
export const listsNames = ({ names }: ImportRecord): boolean =>
  names.size > 0 && ![...names.values()].includes(NAMESPACE);

export const newRecord = (
  specifier: string,
  rank: number,
  more: Partial<ImportRecord> = {},
): ImportRecord => ({
  specifier,
  rank,
  json: false,
  names: new Map(),
  commentsAbove: [],
  commentsAfter: [],
  ...more,
});

function printStatic(editor: TextEditor, { specifier, json, names, bracesDefault }: ImportRecord): string {
  const source =
    editor.quote(specifier) + (json ? ` with { type: ${editor.quote('json')} }` : '') + editor.semicolon;
  const entries = [...names];
  const main = entries.find(([, key]) => key === 'default' && !bracesDefault);
  const namespace = entries.find(([, key]) => key === NAMESPACE);
  const listed = entries
    .filter((entry) => entry !== main && entry !== namespace)
    .map(([local, key]) => (key === local ? key : `${editor.key(key)} as ${local}`));
  const heads = [main?.[0] ?? [], namespace ? `* as ${namespace[0]}` : []].flat().join(', ');
  if (listed.length > 0) return editor.braces(`import ${heads && `${heads}, `}`, listed, ` from ${source}`);
  return heads ? `import ${heads} from ${source}` : `import ${source}`;
}

function printDeferred(editor: TextEditor, { specifier, names, json }: ImportRecord): string {
  const attributes = json ? `, { with: { type: ${editor.quote('json')} } }` : '';
  const call = `await import(${editor.quote(specifier)}${attributes})${editor.semicolon}`;
  const entries = [...names];
  const namespaces = entries
    .filter(([, key]) => key === NAMESPACE)
    .map(([local]) => `const ${local} = ${call}`);
  const listed = entries
    .filter(([, key]) => key !== NAMESPACE)
    .map(([local, key]) => (key === local ? key : `${editor.key(key)}: ${local}`));
  return (
    [...namespaces, ...(listed.length > 0 ? [editor.braces('const ', listed, ` = ${call}`)] : [])].join(
      editor.lineBreak,
    ) || call
  );
}

export function printImport(editor: TextEditor, record: ImportRecord): string {
  const code = isDeferred(record) ? printDeferred(editor, record) : printStatic(editor, record);
  return [...record.commentsAbove, [code, ...record.commentsAfter].join(' ')].join(editor.lineBreak);
}
