// Writes a fixed list of exports as named exports, in place.
import type { NamedExport, NamedForm, OwnRead } from '../../src/analyze/facts.js';
import { isIdentifierName } from '../../src/base/identifiers.js';
import { isBlank } from '../../src/base/lines.js';
import type { Range } from '../../src/base/range.js';
import type { FileEditor } from '../editor/file-editor.js';
import { namesForExports } from '../editor/names.js';
import type { MemberComments } from '../editor/text-editor.js';
import {
  aliasLine,
  canLiftOwnName,
  declare,
  existingName,
  exportItem,
  exportList,
  namesForMember,
  needsParens,
  surround,
} from './export-values.js';
import { UnrolledLiteral } from './unrolled-literal.js';

/** Statements that follow each other and become one `export { … }`. A comment after one closes it. */
interface List extends Range {
  items: string[];
  closed: boolean;
}

export class NamedExportWriter {
  private readonly editor: FileEditor;
  private readonly form: NamedForm;
  /** The variable behind each key. */
  private readonly locals = new Map<string, string>();
  private readonly markedDeclarations = new Set<number>();

  /** The keys to export by name. All, unless the members are gathered into a value that has fewer names beside it. */
  private readonly exported: ReadonlySet<string> | undefined;
  /** The comments of statements that go, by key. They move into the gathering literal. */
  private readonly comments = new Map<string, MemberComments>();
  private hasDefault = false;
  private isBarrel?: boolean;

  constructor(editor: FileEditor, form: NamedForm, exported?: readonly string[]) {
    this.editor = editor;
    this.form = form;
    this.exported = exported && new Set(exported);
  }

  write(withDefault: boolean, alias: boolean): void {
    const { editor, form } = this;
    this.hasDefault = withDefault;
    const size = form.literal?.size ?? 0;
    for (const statement of form.obsolete) editor.remove(statement);
    if (form.literal) this.literal(form.literal, form.entries.slice(0, size));
    this.statements(form.entries.slice(size));

    const throughObject = form.reads.filter((read) => this.readsObject(read));
    const needsName = alias || throughObject.length > 0 || editor.avoids('anonymous-default');
    const offsets = throughObject.map(({ start }) => start);
    const name =
      withDefault && needsName
        ? editor.names.claim(namesForExports(editor.plan.title, false), offsets)
        : undefined;
    for (const read of form.reads) {
      const member = isIdentifierName(read.key) ? `.${read.key}` : `[${editor.quote(read.key)}]`;
      editor.replace(
        read,
        this.readsObject(read) ? `${name}${member}` : (this.locals.get(read.key) ?? ''),
        true,
      );
    }
    if (withDefault) this.writeObject(name, alias);
  }

  /** Where users may replace a member of the gathered object, the file's functions must see that too. */
  private readsObject({ lazy }: OwnRead): boolean {
    return lazy && this.exported !== undefined;
  }

  private isExported(key: string): boolean {
    return this.exported?.has(key) ?? true;
  }

  private writeObject(name: string | undefined, alias: boolean): void {
    const { editor } = this;
    const members = this.form.entries
      .flatMap(({ keys }) => keys.toReversed())
      .map((key) => {
        const local = this.locals.get(key);
        return { text: local === key ? key : `${editor.key(key)}: ${local}`, ...this.comments.get(key) };
      });
    const lines = [
      editor.literal(name ? `const ${name} = ` : 'export default ', members, editor.semicolon),
      ...(name ? [`export default ${name}${editor.semicolon}`] : []),
      ...(name && alias ? [aliasLine(editor, name)] : []),
    ];
    editor.footer.push(lines.join(editor.lineBreak));
  }

  private readOffsets({ keys }: NamedExport): number[] {
    return this.form.reads
      .filter((read) => keys.includes(read.key) && !this.readsObject(read))
      .map(({ start }) => start);
  }

  private bind({ keys }: NamedExport, name: string): string[] {
    for (const key of keys) this.locals.set(key, name);
    return keys.filter((key) => this.isExported(key)).map((key) => exportItem(this.editor, name, key));
  }

  private existing(entry: NamedExport): string | undefined {
    return existingName(this.editor, entry.value, this.readOffsets(entry));
  }

  /** The `export … from` that stands for the entry, if one does. */
  private reexport({ keys, value: { request } }: NamedExport): string | undefined {
    const { editor } = this;
    const plan = request && editor.plan.requests.get(request);
    if (!request || plan?.form !== 'reexport') return undefined;
    const source = ` from ${editor.quote(editor.specifierOf(request, plan))}${editor.semicolon}`;
    const imported = editor.key(request.require?.member?.key ?? 'default');
    return keys.length === 0
      ? `export *${source}`
      : editor.braces(
          'export ',
          keys.map((key) => exportItem(editor, imported, key)),
          source,
        );
  }

  /** Declares the value of an entry that has no variable yet. */
  private declareEntry(entry: NamedExport): void {
    const { editor } = this;
    const { keys, value } = entry;
    const [key = ''] = keys;
    const offsets = this.readOffsets(entry);
    const isPlainDefault = keys.join() === 'default' && value.form === 'other' && !needsParens(value);
    if (isPlainDefault && !this.hasDefault && offsets.length === 0)
      return surround(editor, entry, value, 'export default ', editor.semicolon);
    const lifts =
      value.ownName !== undefined && keys.includes(value.ownName) && canLiftOwnName(editor, value, offsets);
    const name = lifts
      ? editor.names.claim([value.ownName ?? ''])
      : editor.names.claim([...keys.filter(isIdentifierName), ...namesForMember(editor, key)], offsets);
    const others = this.bind(entry, name).filter((item) => item !== name);
    declare(editor, entry, value, keys.includes(name) && this.isExported(name) ? 'export ' : '', name);
    if (others.length > 0) editor.insert(entry.end, editor.lineBreak + exportList(editor, others));
  }

  /** Puts `export` before the declaration of the variable, if it has the name of the key. */
  private markDeclaration(entry: NamedExport, name: string): boolean {
    const { exportableAt: at } = entry.holder ?? entry.value.constant ?? {};
    if (
      at === undefined ||
      entry.keys.length > 1 ||
      entry.keys[0] !== name ||
      this.markedDeclarations.has(at)
    )
      return false;
    this.markedDeclarations.add(at);
    this.editor.insert(at, 'export ');
    return true;
  }

  private hasComments({ start, end }: Range): boolean {
    return (
      this.editor.leadingCommentsStart(start) < start ||
      this.editor.trailingCommentEnd(end) > end ||
      this.editor.commentsIn({ start, end }).length > 0
    );
  }

  private statements(entries: readonly NamedExport[]): void {
    const { editor } = this;
    const lists: List[] = [];
    for (const entry of entries) {
      const reexport = this.reexport(entry);
      const name = entry.holder ? editor.safeName(entry.holder.name) : this.existing(entry);
      if (reexport) editor.rewrite(entry, reexport);
      else if (name === undefined) this.declareEntry(entry);
      else if (entry.holder) this.held(entry, name);
      else {
        const items = this.bind(entry, name);
        if (items.length === 0) this.moveToLiteral(entry);
        else if (this.exportFromImport(entry, name)) editor.remove(entry);
        else if (!this.moveToDeclaration(entry, name)) this.addToList(lists, entry, items);
      }
    }
    for (const list of lists) editor.rewrite(list, exportList(editor, list.items));
  }

  /** `exports.f = f;` has nothing left to do where the gathering literal names `f`. */
  private moveToLiteral(entry: NamedExport): void {
    const { editor } = this;
    const start = editor.leadingCommentsStart(entry.start);
    const end = editor.trailingCommentEnd(entry.end);
    const textsIn = (range: Range): string[] =>
      editor.commentsIn(range).map((comment) => editor.slice(comment));
    // A comment right above the function's declaration is about the function, and stays.
    const at = entry.value.constant?.exportableAt ?? 0;
    if (at >= entry.end && isBlank(editor.source.slice(entry.end, at)))
      return editor.replace({ start: entry.start, end: at }, '');
    this.comments.set(entry.keys[0] ?? '', {
      above: textsIn({ start, end: entry.end }),
      after: textsIn({ start: entry.end, end })[0],
    });
    editor.remove({ start, end });
  }

  /** Whether the entry's variable is a new import that serves nothing else. */
  private isOnlyImported(entry: NamedExport): boolean {
    const { editor } = this;
    const { constant, request } = entry.value;
    const name = this.existing(entry);
    const isNewName = request !== undefined && name !== undefined && !editor.facts.names.topLevel.has(name);
    const isPlain =
      !this.hasDefault && !entry.holder && !this.hasComments(entry) && this.readOffsets(entry).length === 0;
    return isPlain && (isNewName || constant?.usedOnce === true) && editor.canReexport(name ?? '', request);
  }

  /**
   * `const a = require('./a');  exports.a = a;`  →  `export { default as a } from './a.js';`, in the place of the require.
   * In a file that has code of its own too, the list of exports is left whole unless a lint rule objects.
   */
  private exportFromImport(entry: NamedExport, name: string): boolean {
    const { editor, form } = this;
    this.isBarrel ??= form.entries.every(
      (one) => this.reexport(one) !== undefined || this.isOnlyImported(one),
    );
    if (!(this.isBarrel || editor.avoids('reexported-import')) || !this.isOnlyImported(entry)) return false;
    editor.reexport(name, entry.keys);
    return true;
  }

  /** `function f() {}  exports.f = f;`  →  `export function f() {}`, unless a comment would lose its place. */
  private moveToDeclaration(entry: NamedExport, name: string): boolean {
    const { editor } = this;
    const at = entry.value.constant?.exportableAt ?? 0;
    // A comment above `exports.f = f;` is about `f` if its declaration comes next.
    const leadsIn = at >= entry.end && isBlank(editor.source.slice(entry.end, at));
    if ((this.hasComments(entry) && !leadsIn) || !this.markDeclaration(entry, name)) return false;
    if (leadsIn) editor.replace({ start: entry.start, end: at }, '');
    else editor.remove(entry);
    return true;
  }

  /** `exports.a = b;  exports.c = d;`  →  `export { b as a, d as c };` */
  private addToList(lists: List[], entry: NamedExport, items: string[]): void {
    const { editor } = this;
    const { start, end } = entry;
    const list = lists.at(-1);
    if (list && !list.closed && !this.hasComments(entry) && isBlank(editor.source.slice(list.end, start)))
      Object.assign(list, { end, items: [...list.items, ...items] });
    else lists.push({ start, end, items, closed: editor.trailingCommentEnd(end) > end });
  }

  /** `var two = exports.two = value` */
  private held(entry: NamedExport, name: string): void {
    const { editor } = this;
    const offsets = this.readOffsets(entry);
    const items = this.bind(entry, name);
    for (const edit of entry.holder?.edits ?? []) editor.rewrite(edit, edit.text);
    const lines = items.length === 0 || this.markDeclaration(entry, name) ? [] : [exportList(editor, items)];
    if (!editor.names.isVisible(name, offsets)) {
      const visible = editor.names.claim(namesForMember(editor, name), offsets);
      this.bind(entry, visible);
      lines.push(`const ${visible} = ${name}${editor.semicolon}`);
    }
    for (const line of lines) editor.insert(editor.trailingCommentEnd(entry.end), editor.lineBreak + line);
  }

  private literal(
    { statement, object }: NonNullable<NamedForm['literal']>,
    entries: readonly NamedExport[],
  ): void {
    const { editor } = this;
    const names = entries.map((entry) => (this.reexport(entry) ? undefined : this.existing(entry)));
    if (!names.every((name) => name !== undefined)) return this.unroll(statement, object, entries);
    const items = entries.map((entry, index) => this.bind(entry, names[index] ?? '').join());
    const hasComments = editor.commentsIn(statement).length > 0;
    const listed = items.filter(
      (_, index) => hasComments || !this.exportFromImport(entries[index] as NamedExport, names[index] ?? ''),
    );
    if (listed.length === 0) return editor.remove(statement);
    if (listed.length < items.length || (editor.style.reflows && !hasComments))
      return editor.replace(statement, exportList(editor, listed));
    // module.exports = { a, b: c }  →  export { a, c as b }
    editor.rewrite({ start: statement.start, end: object.start }, 'export ');
    entries.forEach((entry, index) => editor.rewrite(entry, items[index] ?? ''));
    if (editor.source.slice(object.end, statement.end).includes(')'))
      editor.rewrite({ start: object.end, end: statement.end }, editor.semicolon);
  }

  /** Makes a statement of each property. Plain variables without comments are gathered in one list at the end. */
  private unroll(statement: Range, object: Range, entries: readonly NamedExport[]): void {
    const { editor } = this;
    const literal = new UnrolledLiteral(editor, statement, object, entries[0]);
    const gathered: string[] = [];
    for (const entry of entries) {
      const reexport = this.reexport(entry);
      const name = reexport ? undefined : this.existing(entry);
      if (name !== undefined && !this.hasComments(entry)) {
        if (!this.exportFromImport(entry, name)) gathered.push(...this.bind(entry, name));
        continue;
      }
      literal.add(entry, () => {
        if (reexport ?? name)
          editor.rewrite(entry, reexport ?? exportList(editor, this.bind(entry, name ?? '')));
        else this.declareEntry(entry);
      });
    }
    literal.close(gathered.length > 0 ? exportList(editor, gathered) : undefined);
  }
}
