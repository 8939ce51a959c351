// Finds the places for a file's new imports, and takes out the statements that they replace.
import { isBuiltin } from 'node:module';
import type { Statement } from '../../src/analyze/facts.js';
import { groupBy } from '../../src/base/collections.js';
import { isBlank, lineEnd, lineStart, nextLineStart, previousLineStart } from '../../src/base/lines.js';
import { contains, type Range } from '../../src/base/range.js';
import type { FilePlan } from '../../src/plan/plan.js';
import { type ImportRecord, isDeferred, printImport, SUPPORT } from './imports.js';
import { mergeImports } from './merge-imports.js';
import type { TextEditor } from './text-editor.js';

const ABOUT_NEXT_LINE = /next-line|@ts-(ignore|expect)|(istanbul|c8|prettier)[ -]ignore/;

/** Lines to insert. */
export interface Block {
  at: number;
  lines: string[];
}

/** The statements that open the file and are imports, or become imports where they stand. */
interface Opening {
  /** The first statement that stays, which need not be an import. */
  first?: Range;
  last?: Range;
  /** The last of the core modules at the very top. */
  lastCore?: Range;
}

const bySpecifier = (a: ImportRecord, b: ImportRecord): number =>
  Number(a.specifier > b.specifier) - Number(a.specifier < b.specifier);

/** Loading a core module has no effect, so one that had no top-level variable joins the other core modules. */
const isNewCoreImport = ({ facts }: TextEditor, record: ImportRecord): boolean =>
  isBuiltin(record.specifier) &&
  !record.replaces &&
  !isDeferred(record) &&
  ![...record.names.keys()].some((local) => facts.names.topLevel.has(local));

export class ImportPlacer {
  private readonly editor: TextEditor;
  private readonly plan: FilePlan;
  private readonly records: readonly ImportRecord[];
  private readonly awaitsBelow: Range | undefined;
  private readonly placed = new Set<ImportRecord>();

  constructor(
    editor: TextEditor,
    plan: FilePlan,
    records: readonly ImportRecord[],
    awaitsBelow: Range | undefined,
  ) {
    this.editor = editor;
    this.plan = plan;
    this.records = mergeImports(editor, records);
    for (const record of this.records) if (isNewCoreImport(editor, record)) record.rank = SUPPORT;
    this.awaitsBelow = awaitsBelow;
  }

  /** `prelude` are the lines that go between the imports and the file's own code. */
  place(prelude: readonly string[]): Block[] {
    return [...this.placeHeader(prelude), ...this.placeDeferred()];
  }

  private print(records: readonly ImportRecord[]): string {
    return records.map((record) => printImport(this.editor, record)).join(this.editor.lineBreak);
  }

  /** The imports that open the file are written in place. All others join them, in the order in which they loaded. */
  private placeHeader(prelude: readonly string[]): Block[] {
    const opening = this.writeOpening();
    const { first, last } = opening;
    this.insertSupport(opening);
    const lines = this.gather(
      this.records.filter((record) => !isDeferred(record) && !this.placed.has(record)),
      last !== undefined,
    );
    if (prelude.length > 0) lines.push(...(last || lines.length > 0 ? [''] : []), ...prelude);
    if (lines.length === 0) return [];
    if (last) return [{ at: this.lineAfter(last), lines }];
    const at = this.headerStart(first ?? this.plan.facts.statements[0]);
    return [{ at, lines: this.followsDirective(at) ? ['', ...lines] : lines }];
  }

  private writeOpening(): Opening {
    const { editor } = this;
    const replacing = groupBy(this.records, ({ replaces }) => replaces?.start);
    const opening: Opening = {};
    for (const statement of editor.facts.statements) {
      const own = replacing.get(statement.start) ?? [];
      const waits = own.some(isDeferred);
      if ((waits && this.movesDown(statement.start)) || editor.isRemoved(statement.start)) continue;
      opening.first ??= statement;
      if (waits || (own.length === 0 && !statement.isImport) || this.wouldOvertake(own)) break;
      if (own.length > 0) editor.replace(statement, this.print(own));
      for (const record of own) this.placed.add(record);
      if (opening.lastCore === opening.last && this.loadsCore(statement)) opening.lastCore = statement;
      opening.last = statement;
    }
    return opening;
  }

  /** Whether an import that loaded earlier has no place yet, as when the statement that held its require is gone. */
  private wouldOvertake(own: readonly ImportRecord[]): boolean {
    const rank = Math.max(...own.map((record) => record.rank));
    const isWaiting = (other: ImportRecord): boolean =>
      other.rank !== SUPPORT && !isDeferred(other) && !this.placed.has(other) && !own.includes(other);
    return this.records.some((other) => other.rank < rank && isWaiting(other));
  }

  private movesDown(offset: number): boolean {
    return this.awaitsBelow !== undefined && offset < this.awaitsBelow.end;
  }

  private loadsCore(statement: Statement): boolean {
    return [...this.plan.requests].some(([{ start }, { core }]) => core && contains(statement, start));
  }

  /** Where other imports follow the core modules, those that new code needs go between the two. */
  private insertSupport({ first, last, lastCore }: Opening): void {
    const { editor } = this;
    if (!last || lastCore === last) return;
    const at = lastCore ? this.lineAfter(lastCore) : this.headerStart(first);
    if (at !== lineStart(editor.source, at)) return;
    const support = this.records.filter((record) => record.rank === SUPPORT && !isDeferred(record));
    for (const record of support.sort(bySpecifier)) {
      editor.insert(at, printImport(editor, record) + editor.lineBreak);
      this.placed.add(record);
    }
  }

  private followsDirective(at: number): boolean {
    const { editor } = this;
    const above = previousLineStart(editor.source, at);
    return (
      above !== undefined && /^\s*['"]use /.test(editor.source.slice(above, at)) && !editor.isRemoved(above)
    );
  }

  /** Removes the statements that the records replace, and returns their lines, with the comments that were attached. */
  private gather(records: readonly ImportRecord[], follows: boolean): string[] {
    const { editor } = this;
    const seen = new Set<number>();
    const lines: string[] = [];
    for (const record of records.toSorted((a, b) => a.rank - b.rank)) {
      const { replaces } = record;
      if (replaces && !seen.has(replaces.start)) {
        seen.add(replaces.start);
        const own = {
          start: editor.leadingCommentsStart(replaces.start),
          end: editor.trailingCommentEnd(replaces.end),
        };
        if (editor.hasBlankLineAbove(own.start) && (follows || lines.length > 0)) lines.push('');
        if (own.start < replaces.start) lines.push(editor.source.slice(own.start, replaces.start).trimEnd());
        if (own.end > replaces.end)
          records
            .findLast((other) => other.replaces?.start === replaces.start)
            ?.commentsAfter.push(editor.source.slice(replaces.end, own.end).trim());
        editor.remove(own);
      }
      lines.push(printImport(editor, record));
    }
    return lines;
  }

  private lineAfter(statement: Range): number {
    const { source } = this.editor;
    const end = this.editor.trailingCommentEnd(statement.end);
    return isBlank(source.slice(end, lineEnd(source, end))) ? nextLineStart(source, end) : end;
  }

  /** Above the first statement and the comments about it, but below those about the file. */
  private headerStart(statement: Range | undefined): number {
    const { editor } = this;
    const { source, facts } = editor;
    if (!statement) return source.length;
    // Where a test for another module system is taken out, the statement began earlier.
    let start = statement.start;
    const cuts = facts.guards.flatMap(({ edits }) => edits).toSorted((a, b) => b.start - a.start);
    for (const cut of cuts) if (cut.start < start && isBlank(source.slice(cut.end, start))) start = cut.start;
    const opensWithRequire =
      facts.requests.some((request) => request.timing === 'eager' && contains(statement, request.start)) &&
      /^(var|let|const)\b/.test(source.slice(start, start + 6));
    const comments = editor
      .commentsIn({ start: editor.leadingCommentsStart(start), end: start })
      .filter((comment) => !opensWithRequire || ABOUT_NEXT_LINE.test(editor.slice(comment)));
    const own = comments[0]?.start ?? start;
    const line = lineStart(source, own);
    return /^\s*;?\s*$/.test(source.slice(line, own)) ? line : own;
  }

  /** Each `await import()` replaces its statement, or goes above it, or below `awaitsBelow`. */
  private placeDeferred(): Block[] {
    const { editor, awaitsBelow } = this;
    const homeOf = ({ deferredTo = 0 }: ImportRecord): Range | undefined =>
      this.movesDown(deferredTo)
        ? awaitsBelow
        : editor.facts.statements.find((statement) => contains(statement, deferredTo));
    return [...groupBy(this.records.filter(isDeferred), homeOf)].flatMap(([home, records]) => {
      if (!home) return [];
      if (home === awaitsBelow) {
        const lines = this.gather(records, true);
        return { at: this.lineAfter(home), lines: lines[0] === '' ? lines : ['', ...lines] };
      }
      if (!records.every(({ replaces }) => replaces))
        return {
          at: lineStart(editor.source, editor.leadingCommentsStart(home.start)),
          lines: this.gather(records, false),
        };
      editor.replace(home, this.print(records));
      return [];
    });
  }
}
