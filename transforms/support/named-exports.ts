// Writes a fixed list of exports as named exports, in place.
import type { NamedExport, NamedForm } from '../../src/analyze/facts.js';
import { camelCase, isIdentifierName } from '../../src/base/identifiers.js';
import { indentAt, isBlank } from '../../src/base/lines.js';
import type { Range } from '../../src/base/range.js';
import type { Draft } from './draft.js';
import { aliasLine, canLiftOwnName, declare, existingName, exportItem, exportList, surround } from './export-values.js';
import { namesForExports } from './names.js';

export class NamedExportWriter {
  private readonly draft: Draft;
  private readonly form: NamedForm;
  /** The variable behind each key. */
  private readonly locals = new Map<string, string>();
  private readonly markedDeclarations = new Set<number>();

  constructor(draft: Draft, form: NamedForm) {
    this.draft = draft;
    this.form = form;
  }

  write(withDefault: boolean, alias: boolean): void {
    const { draft, form } = this;
    const size = form.literal?.size ?? 0;
    for (const statement of form.obsolete) draft.remove(statement);
    if (form.literal) this.literal(form.literal, form.entries.slice(0, size));
    this.statements(form.entries.slice(size));
    for (const read of form.reads) draft.replace(read, this.locals.get(read.key) ?? '', true);
    if (!withDefault) return;

    const members = form.entries
      .flatMap(({ keys }) => keys.toReversed())
      .map((key) => (this.locals.get(key) === key ? key : `${draft.key(key)}: ${this.locals.get(key)}`));
    const name = alias ? draft.names.claim(namesForExports(draft.plan.title, false)) : undefined;
    const object = draft.braces(name ? `const ${name} = ` : 'export default ', members, draft.semicolon);
    draft.footer.push(name ? [object, `export default ${name}${draft.semicolon}`, aliasLine(draft, name)].join(draft.lineBreak) : object);
  }

  private readOffsets({ keys }: NamedExport): number[] {
    return this.form.reads.filter(({ key }) => keys.includes(key)).map(({ start }) => start);
  }

  private bind({ keys }: NamedExport, name: string): string[] {
    for (const key of keys) this.locals.set(key, name);
    return keys.map((key) => exportItem(this.draft, name, key));
  }

  private existing(entry: NamedExport): string | undefined {
    return existingName(this.draft, entry.value, this.readOffsets(entry));
  }

  /** The `export … from` that stands for the entry, if one does. */
  private reexport({ keys, value: { load } }: NamedExport): string | undefined {
    const { draft } = this;
    const plan = load && draft.plan.loads.get(load);
    if (!load || plan?.form !== 'reexport') return undefined;
    const source = ` from ${draft.quote(draft.specifierOf(load, plan))}${draft.semicolon}`;
    const imported = draft.key(load.require?.member?.key ?? 'default');
    return keys.length === 0
      ? `export *${source}`
      : draft.braces(
          'export ',
          keys.map((key) => exportItem(draft, imported, key)),
          source,
        );
  }

  /** Declares the value of an entry that has no variable yet. */
  private declareEntry(entry: NamedExport): void {
    const { draft } = this;
    const { keys, value } = entry;
    const [key = ''] = keys;
    const offsets = this.readOffsets(entry);
    if (keys.join() === 'default' && offsets.length === 0 && value.form === 'other' && !value.needsParens)
      return surround(draft, entry, value, 'export default ', draft.semicolon);
    const lifts = value.ownName !== undefined && keys.includes(value.ownName) && canLiftOwnName(draft, value, offsets);
    const name = lifts
      ? draft.names.claim([value.ownName ?? ''])
      : draft.names.claim([...keys.filter(isIdentifierName), camelCase(key), `_${camelCase(key)}`], offsets);
    const others = this.bind(entry, name).filter((item) => item !== name);
    declare(draft, entry, value, keys.includes(name) ? 'export ' : '', name);
    if (others.length > 0) draft.insert(entry.end, draft.lineBreak + exportList(draft, others));
  }

  /** Puts `export` before the declaration of the variable, if it has the name of the key. */
  private markDeclaration(entry: NamedExport, name: string): boolean {
    const { exportableAt: at } = entry.holder ?? entry.value.constant ?? {};
    if (at === undefined || entry.keys.length > 1 || entry.keys[0] !== name || this.markedDeclarations.has(at)) return false;
    this.markedDeclarations.add(at);
    this.draft.insert(at, 'export ');
    return true;
  }

  private hasComments({ start, end }: Range): boolean {
    return (
      this.draft.leadingCommentsStart(start) < start ||
      this.draft.trailingCommentEnd(end) > end ||
      this.draft.commentsIn({ start, end }).length > 0
    );
  }

  private statements(entries: readonly NamedExport[]): void {
    const { draft } = this;
    const lists: (Range & { items: string[]; closed: boolean })[] = [];
    for (const entry of entries) {
      const { holder, start, end } = entry;
      const reexport = this.reexport(entry);
      const name = holder ? draft.safeName(holder.name) : this.existing(entry);
      if (reexport) draft.rewrite(entry, reexport);
      else if (name === undefined) this.declareEntry(entry);
      else if (holder) this.held(entry, name);
      else {
        const items = this.bind(entry, name);
        const commented = this.hasComments(entry);
        const at = entry.value.constant?.exportableAt ?? 0;
        // A comment above `exports.f = f;` is about `f` if its declaration comes next.
        const leadsIn = at >= end && isBlank(draft.source.slice(end, at));
        const list = lists.at(-1);
        if ((!commented || leadsIn) && this.markDeclaration(entry, name)) {
          if (leadsIn) draft.replace({ start, end: at }, '');
          else draft.remove(entry);
        } else if (list && !list.closed && !commented && isBlank(draft.source.slice(list.end, start)))
          Object.assign(list, { end, items: [...list.items, ...items] });
        else lists.push({ start, end, items, closed: draft.trailingCommentEnd(end) > end });
      }
    }
    for (const list of lists) draft.rewrite(list, exportList(draft, list.items));
  }

  /** `var two = exports.two = value` */
  private held(entry: NamedExport, name: string): void {
    const { draft } = this;
    const offsets = this.readOffsets(entry);
    const items = this.bind(entry, name);
    for (const edit of entry.holder?.edits ?? []) draft.rewrite(edit, edit.text);
    const lines = this.markDeclaration(entry, name) ? [] : [exportList(draft, items)];
    if (!draft.names.isVisible(name, offsets)) {
      const visible = draft.names.claim([`_${name}`], offsets);
      this.bind(entry, visible);
      lines.push(`const ${visible} = ${name}${draft.semicolon}`);
    }
    for (const line of lines) draft.insert(draft.trailingCommentEnd(entry.end), draft.lineBreak + line);
  }

  private literal({ statement, object }: NonNullable<NamedForm['literal']>, entries: readonly NamedExport[]): void {
    const { draft } = this;
    const names = entries.map((entry) => (this.reexport(entry) ? undefined : this.existing(entry)));
    if (!names.every((name) => name !== undefined)) return this.unroll(statement, object, entries);
    // module.exports = { a, b: c }  →  export { a, c as b }
    draft.rewrite({ start: statement.start, end: object.start }, 'export ');
    entries.forEach((entry, index) => draft.rewrite(entry, this.bind(entry, names[index] ?? '').join()));
    if (draft.source.slice(object.end, statement.end).includes(')'))
      draft.rewrite({ start: object.end, end: statement.end }, draft.semicolon);
  }

  /** Makes a statement of each property. Plain variables without comments are gathered in one list at the end. */
  private unroll(statement: Range, object: Range, entries: readonly NamedExport[]): void {
    const { draft } = this;
    const { lineBreak } = draft;
    const gathered: string[] = [];
    const inner = indentAt(draft.source, entries[0]?.start ?? 0);
    const outdent = (text: string): string =>
      inner === indentAt(draft.source, statement.start) ? text : text.replaceAll(lineBreak + inner, lineBreak);
    let previous: Range | undefined;
    const closeGap = (end: number, isLast: boolean): void => {
      const start = previous?.end ?? statement.start;
      const trailing = previous ? draft.trailingCommentEnd(start) : start;
      const comments = draft.commentsIn({ start: trailing, end }).map((comment) => outdent(draft.slice(comment)));
      const isSpaced =
        previous !== undefined && (/\n\s*\n|\r\r/.test(draft.source.slice(start, end)) || /[\r\n]/.test(draft.slice(previous)));
      const lines = [
        ...(isSpaced && (!isLast || gathered.length > 0) ? [''] : []),
        ...comments,
        ...(isLast ? (gathered.length > 0 ? [exportList(draft, gathered)] : []) : ['']),
      ];
      const sameLine = draft.source.slice(start, trailing).replace(/^\s*,?\s*/, trailing > start ? ' ' : '');
      draft.replace({ start, end }, previous ? [sameLine, ...lines].join(lineBreak) : lines.join(lineBreak));
    };

    for (const entry of entries) {
      const reexport = this.reexport(entry);
      const name = reexport ? undefined : this.existing(entry);
      if (name !== undefined && !this.hasComments(entry)) {
        gathered.push(...this.bind(entry, name));
        continue;
      }
      closeGap(entry.start, false);
      if (reexport ?? name) draft.rewrite(entry, reexport ?? exportList(draft, this.bind(entry, name ?? '')));
      else this.declareEntry(entry);
      draft.dedent(entry, object.start);
      previous = entry;
    }
    closeGap(statement.end, true);
  }
}
