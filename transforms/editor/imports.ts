// The imports that a file gains, and how they are spelled.
import { contains, type Range } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { ListLayout, TextEditor } from './text-editor.js';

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
  /** The names under which some of those locals are exported. These become `export … from`, and declare nothing. */
  reexports?: Map<string, readonly string[]>;
  rank: number;
  /** It is an `await import()`, in or above the statement at this offset, and never above `awaitsBelow`. */
  deferredTo?: number;
  /** While its target is still CommonJS, `{ default as x }` tells `exports.default` from the whole value. */
  bracesDefault?: boolean;
  /** The top-level statement that it replaces, alone or with other records. */
  replaces?: Range;
  /** A statement that reads from the import and moves with it, such as `const { run } = main;`. */
  followedBy?: string;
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

/** How the pattern was written that the record's names come from. */
function layoutOf({ facts, source }: TextEditor, { names, replaces }: ImportRecord): ListLayout | undefined {
  if (!replaces || names.size === 0) return undefined;
  const { pattern, names: bound = [] } =
    facts.requests.find(
      ({ start, require: site }) =>
        contains(replaces, start) && site?.declarator?.names.some(({ local }) => names.has(local)),
    )?.require?.declarator ?? {};
  if (pattern && /[\r\n]/.test(source.slice(pattern.start, pattern.end))) return 'lines';
  return pattern && bound.length === names.size ? 'one-line' : undefined;
}

const typeJson = (editor: TextEditor): string => editor.inBraces(`type: ${editor.quote('json')}`);

function printReexports(editor: TextEditor, record: ImportRecord, source: string): string[] {
  const pairs = [...(record.reexports ?? [])].flatMap(([local, exported]) =>
    exported.map((name) => ({ key: record.names.get(local) ?? '', name: editor.key(name) })),
  );
  const listed = pairs
    .filter(({ key }) => key !== NAMESPACE)
    .map(({ key, name }) => (editor.key(key) === name ? name : `${editor.key(key)} as ${name}`));
  return [
    ...pairs.filter(({ key }) => key === NAMESPACE).map(({ name }) => `export * as ${name} from ${source}`),
    ...(listed.length > 0
      ? [editor.braces('export ', listed, ` from ${source}`, layoutOf(editor, record))]
      : []),
  ];
}

function printDeclaration(editor: TextEditor, record: ImportRecord, source: string): string[] {
  const entries = [...record.names].filter(([local]) => !record.reexports?.has(local));
  const main = entries.find(([, key]) => key === 'default' && !record.bracesDefault);
  const namespace = entries.find(([, key]) => key === NAMESPACE);
  const listed = entries
    .filter((entry) => entry !== main && entry !== namespace)
    .map(([local, key]) => (key === local ? key : `${editor.key(key)} as ${local}`));
  const heads = [main?.[0] ?? [], namespace ? `* as ${namespace[0]}` : []].flat().join(', ');
  if (listed.length > 0)
    return [
      editor.braces(`import ${heads && `${heads}, `}`, listed, ` from ${source}`, layoutOf(editor, record)),
    ];
  if (heads) return [`import ${heads} from ${source}`];
  return record.reexports ? [] : [`import ${source}`];
}

function printStatic(editor: TextEditor, record: ImportRecord): string[] {
  const source =
    editor.quote(record.specifier) + (record.json ? ` with ${typeJson(editor)}` : '') + editor.semicolon;
  return [...printDeclaration(editor, record, source), ...printReexports(editor, record, source)];
}

function printDeferred(editor: TextEditor, record: ImportRecord): string[] {
  const attributes = record.json ? `, ${editor.inBraces(`with: ${typeJson(editor)}`)}` : '';
  const call = `await import(${editor.quote(record.specifier)}${attributes})${editor.semicolon}`;
  const entries = [...record.names];
  const listed = entries
    .filter(([, key]) => key !== NAMESPACE)
    .map(([local, key]) => (key === local ? key : `${editor.key(key)}: ${local}`));
  if (entries.length === 0) return [call];
  return [
    ...entries.filter(([, key]) => key === NAMESPACE).map(([local]) => `const ${local} = ${call}`),
    ...(listed.length > 0 ? [editor.braces('const ', listed, ` = ${call}`, layoutOf(editor, record))] : []),
  ];
}

export function printImport(editor: TextEditor, record: ImportRecord): string {
  const statements = (isDeferred(record) ? printDeferred : printStatic)(editor, record);
  const code = statements.concat(record.followedBy ?? []).join(editor.lineBreak);
  return [...record.commentsAbove, [code, ...record.commentsAfter].join(' ')].join(editor.lineBreak);
}
