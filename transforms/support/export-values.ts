// What both shapes of export need: naming a value, and declaring it.
import type { ExportValue } from '../../src/analyze/facts.js';
import type { Range } from '../../src/base/range.js';
import type { Draft } from './draft.js';

/** The top-level variable that holds the value already, if it can be seen from each offset. */
export function existingName(draft: Draft, value: ExportValue, offsets: readonly number[]): string | undefined {
  const imported = value.load && draft.locals.get(value.load);
  const name = value.constant ? draft.safeName(value.constant.name) : imported?.end === value.end ? imported.name : undefined;
  return name !== undefined && draft.names.isVisible(name, offsets) ? name : undefined;
}

/** Whether the name of a function or class expression can become a top-level name. */
export function canLiftOwnName(draft: Draft, value: ExportValue, offsets: readonly number[]): boolean {
  const { ownName = '', start, end } = value;
  return draft.names.isUnused(ownName) && offsets.every((at) => draft.names.shadows(ownName, at) === Number(start <= at && at < end));
}

/** Replaces the code around the value, which stays as it is. */
export function surround(draft: Draft, whole: Range, value: ExportValue, before: string, after: string): void {
  draft.rewrite({ start: whole.start, end: value.start }, before);
  draft.rewrite({ start: value.end, end: whole.end }, after);
}

/** Makes the value a declaration of `name`: of a function or class where it is one, and of a constant otherwise. */
export function declare(draft: Draft, whole: Range, value: ExportValue, prefix: string, name: string): void {
  const { form, ownName, nameAt = 0 } = value;
  if (form === 'method') return draft.rewrite({ start: whole.start, end: nameAt }, `${prefix}${value.keyword} ${name}`);
  if (form === 'other' || (ownName !== undefined && ownName !== name)) {
    const [open, close] = value.needsParens && !/^(async|function|class)\b/.test(draft.slice(value)) ? ['(', ')'] : ['', ''];
    return surround(draft, whole, value, `${prefix}const ${name} = ${open}`, close + draft.semicolon);
  }
  surround(draft, whole, value, prefix, '');
  if (ownName !== undefined) return;
  const gap = form === 'function' ? (/^\s*/.exec(draft.source.slice(nameAt, value.end))?.[0].length ?? 0) : 0;
  draft.replace({ start: nameAt, end: nameAt + gap }, ` ${name}${form === 'class' && draft.source[nameAt] === '{' ? ' ' : ''}`);
}

export const exportItem = (draft: Draft, local: string, key: string): string => (local === key ? key : `${local} as ${draft.key(key)}`);

export function exportList(draft: Draft, items: readonly string[]): string {
  const [, soleDefault] = /^(\S+) as default$/.exec(items.join()) ?? [];
  return soleDefault ? `export default ${soleDefault}${draft.semicolon}` : draft.braces('export ', items, draft.semicolon);
}

export const aliasLine = (draft: Draft, name: string): string => exportList(draft, [exportItem(draft, name, 'module.exports')]);
