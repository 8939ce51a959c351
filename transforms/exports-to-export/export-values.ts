// What both shapes of export need: naming a value, and declaring it.
import type { ExportValue } from '../../src/analyze/facts.js';
import { camelCase } from '../../src/base/identifiers.js';
import type { Range } from '../../src/base/range.js';
import type { FileEditor } from '../editor/file-editor.js';
import { reflow } from './reflow.js';

/** The top-level variable that holds the value already, if it can be seen from each offset. */
export function existingName(
  editor: FileEditor,
  value: ExportValue,
  offsets: readonly number[],
): string | undefined {
  const imported = value.request && editor.locals.get(value.request);
  const name = value.constant
    ? editor.safeName(value.constant.name)
    : imported?.end === value.end
      ? imported.name
      : undefined;
  return name !== undefined && editor.names.isVisible(name, offsets) ? name : undefined;
}

/** Whether the name of a function or class expression can become a top-level name. */
export function canLiftOwnName(editor: FileEditor, value: ExportValue, offsets: readonly number[]): boolean {
  const { ownName = '', start, end } = value;
  return (
    editor.names.isUnused(ownName) &&
    offsets.every((at) => editor.names.shadows(ownName, at) === Number(start <= at && at < end))
  );
}

/** Whether the value could not follow `export default` as it is. */
export const needsParens = ({ isSequence, opensWithDeclaration = false }: ExportValue): boolean =>
  isSequence || opensWithDeclaration;

function replaceAround(editor: FileEditor, whole: Range, value: Range, before: string, after: string): void {
  editor.rewrite({ start: whole.start, end: value.start }, before);
  editor.rewrite({ start: value.end, end: whole.end }, after);
}

/** Replaces the code around the value. */
export function surround(
  editor: FileEditor,
  whole: Range,
  value: ExportValue,
  before: string,
  after: string,
): void {
  replaceAround(editor, whole, value, before, after);
  reflow(editor, value, before, value.start);
}

const spaceAt = ({ source }: FileEditor, at: number, { end }: Range): number =>
  /^\s*/.exec(source.slice(at, end))?.[0].length ?? 0;

/** `async up(db) {}`  →  `export async function up(db) {}` */
function declareMethod(
  editor: FileEditor,
  whole: Range,
  value: ExportValue,
  prefix: string,
  name: string,
): void {
  const { nameAt = 0, keyword } = value;
  const parametersAt = nameAt + spaceAt(editor, nameAt, value);
  const staysExpression = editor.avoids('function-declaration');
  const head =
    prefix + (staysExpression ? `const ${name} = ${keyword} ` : editor.functionHead(name, keyword));
  editor.rewrite({ start: whole.start, end: parametersAt }, head);
  if (staysExpression) editor.insert(whole.end, editor.semicolon);
  reflow(editor, value, head, parametersAt);
}

/** Makes the value a declaration of `name`: of a function or class where it is one, and of a constant otherwise. */
export function declare(
  editor: FileEditor,
  whole: Range,
  value: ExportValue,
  prefix: string,
  name: string,
): void {
  const { form, ownName, nameAt = 0 } = value;
  const gap = spaceAt(editor, nameAt, value);
  if (form === 'method') return declareMethod(editor, whole, value, prefix, name);
  const staysExpression = editor.avoids('function-declaration') && prefix !== 'export default ';
  const hasOtherName = ownName !== undefined && ownName !== name;
  if (form === 'other' || hasOtherName || (form === 'function' && staysExpression)) {
    const [open, close] = value.isSequence ? ['(', ')'] : ['', ''];
    return surround(editor, whole, value, `${prefix}const ${name} = ${open}`, close + editor.semicolon);
  }
  if (ownName !== undefined) return surround(editor, whole, value, prefix, '');
  replaceAround(editor, whole, value, prefix, '');
  if (form === 'class') return editor.insert(nameAt, gap === 0 ? ` ${name} ` : ` ${name}`);
  const named = editor.functionHead(name, '');
  editor.replace({ start: nameAt, end: nameAt + gap }, named);
  reflow(editor, value, prefix + editor.source.slice(value.start, nameAt) + named, nameAt + gap);
}

/** Names for the variable of a member whose key may be taken, or reserved as `delete` is. */
export function namesForMember(editor: FileEditor, key: string): string[] {
  const name = camelCase(key);
  return [name, editor.avoids('dangling-underscore') ? `${name.replace(/^_+/, 'the')}Export` : `_${name}`];
}

export const exportItem = (editor: FileEditor, local: string, key: string): string =>
  local === key ? key : `${local} as ${editor.key(key)}`;

export function exportList(editor: FileEditor, items: readonly string[]): string {
  const [, soleDefault] = /^(\S+) as default$/.exec(items.join()) ?? [];
  return soleDefault
    ? `export default ${soleDefault}${editor.semicolon}`
    : editor.braces('export ', items, editor.semicolon);
}

export const aliasLine = (editor: FileEditor, name: string): string =>
  exportList(editor, [exportItem(editor, name, 'module.exports')]);
