// Rewrites requires as imports: by replacing their declaration where it can go, and by a new variable elsewhere.
import type { BoundName, Declaration, ModuleRequest } from '../../src/analyze/facts.js';
import { getOrCreate, groupBy } from '../../src/base/collections.js';
import { capitalize, isVariableName } from '../../src/base/identifiers.js';
import { lineStart } from '../../src/base/lines.js';
import { type Range, rangeOf } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { type ImportRecord, isDeferred, listsNames, NAMESPACE, newRecord } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';

type Planned = [ModuleRequest, RequestPlan];

export const wholeKey = ({ access: { whole } }: RequestPlan): string =>
  whole === 'namespace' ? NAMESPACE : whole;

export class RequireRewriter {
  private readonly editor: FileEditor;
  /** The declarators that imports replace, by the start of their declaration. */
  private readonly replaced = new Map<
    number,
    { declaration: Declaration; records: Map<number, ImportRecord | undefined> }
  >();
  private readonly helperUses = new Map<string, number>();

  constructor(editor: FileEditor) {
    this.editor = editor;
  }

  rewrite(requests: readonly Planned[]): void {
    // Top-level declarations go first, so that other requires of the same module can use their variables.
    const byLevel = groupBy(
      requests,
      ([{ require: site }]) => site?.declarator?.declaration.topLevel === true,
    );
    const rest = [...(byLevel.get(true) ?? []), ...(byLevel.get(false) ?? [])].filter(
      ([request, plan]) => !this.asStatement(request, plan) && !this.asDeclaration(request, plan),
    );
    for (const [request, plan] of rest.sort(([a], [b]) => a.start - b.start))
      this.asExpression(request, plan);
    for (const { declaration, records } of this.replaced.values()) this.cutDeclarators(declaration, records);
    for (const [name, helper] of this.editor.facts.helpers)
      if (helper.uses === this.helperUses.get(name)) this.editor.remove(helper);
  }

  private record(request: ModuleRequest, plan: RequestPlan): ImportRecord {
    const record = newRecord(this.editor.specifierOf(request, plan), plan.rank, {
      json: plan.json,
      deferredTo: plan.form === 'await' && this.editor.runs('jest') ? request.start : undefined,
      bracesDefault:
        plan.access.whole === 'namespace' && !this.editor.runs('exports-to-export') && !plan.compiledImport,
    });
    this.editor.imports.push(record);
    return record;
  }

  private isTopLevel(statement: Range): boolean {
    return this.editor.facts.statements.some(({ start }) => start === statement.start);
  }

  /** `require('x');` */
  private asStatement(request: ModuleRequest, plan: RequestPlan): boolean {
    const statement = plan.absorbsCall ? request.require?.member?.statement : request.require?.bare;
    if (!statement) return false;
    const record = this.record(request, plan);
    if (this.isTopLevel(statement)) record.replaces = statement;
    else this.editor.remove(statement);
    return true;
  }

  /** The key of the import that declares this variable, if an import can. */
  private keyFor({ key }: BoundName, request: ModuleRequest, plan: RequestPlan): string | undefined {
    const { interop } = request.require ?? {};
    const { access } = plan;
    if (!interop) return key === undefined ? wholeKey(plan) : access.names.has(key) ? key : undefined;
    const isModule = access.whole === 'namespace';
    if (interop.defaultReads && (isModule ? access.names.has('default') : access.compiled === false))
      return 'default';
    const onlyReads =
      !request.usage.whole && request.usage.writes.size === 0 && !request.usage.reads.has('default');
    return access.compiled || (interop.kind === 'namespace' && onlyReads) ? wholeKey(plan) : undefined;
  }

  /** The variable that an import has declared for this key of this module. */
  private findLocal(
    specifier: string,
    key: string,
    accepts: (local: string) => boolean,
    { start }: ModuleRequest,
    rank: number,
  ): string | undefined {
    for (const record of this.editor.imports) {
      const [local] =
        (record.specifier === specifier ? [...record.names] : []).find(
          ([name, of]) => of === key && accepts(name),
        ) ?? [];
      if (local === undefined || (record.deferredTo ?? 0) > start) continue;
      record.rank = Math.min(record.rank, rank);
      return local;
    }
    const existing = this.editor.facts.requests.filter(
      (request) => request.via === 'import' && request.specifier === specifier && !request.import?.reexport,
    );
    return existing
      .flatMap((request) => request.import?.names ?? [])
      .find((name) => name.key === key && !name.typeOnly && accepts(name.local))?.local;
  }

  /** `const x = require('x')`, and its forms with a pattern or a member. */
  private asDeclaration(request: ModuleRequest, plan: RequestPlan): boolean {
    const { editor } = this;
    const { declarator, interop } = request.require ?? {};
    const keys = declarator?.names.map((name) => this.keyFor(name, request, plan));
    if (!declarator || !keys?.every((key) => key !== undefined)) return false;

    const { declaration, index, repeated } = declarator;
    let names = declarator.names.map(({ local }, at) => [editor.safeName(local), keys[at] ?? ''] as const);
    if (!declaration.topLevel) {
      // The variable moves to the top level, so its name must mean nothing else on the way there.
      const specifier = editor.specifierOf(request, plan);
      const isImported = ([local, key]: readonly [string, string]): boolean =>
        this.findLocal(specifier, key, (name) => name === local, request, plan.rank) !== undefined;
      if (
        !names.every(
          (name) =>
            editor.names.shadows(name[0], request.start) === 1 &&
            (isImported(name) || editor.names.isUnused(name[0])),
        )
      )
        return false;
      names = names.filter((name) => !isImported(name));
      for (const [local] of names) editor.names.claim([local]);
    }

    const joined = names.every(([, key]) => key !== NAMESPACE && key !== 'default')
      ? this.joinable(request, plan, declaration)
      : undefined;
    const record = repeated || joined || names.length === 0 ? undefined : this.record(request, plan);
    for (const [local, key] of repeated ? [] : names) (joined ?? record)?.names.set(local, key);
    getOrCreate(this.replaced, declaration.start, () => ({ declaration, records: new Map() })).records.set(
      index,
      record,
    );
    if (interop) {
      this.helperUses.set(interop.helper, (this.helperUses.get(interop.helper) ?? 0) + 1);
      const isInner = keys[0] === 'default' && (plan.access.whole === 'namespace' || !plan.access.compiled);
      if (isInner && (interop.kind === 'default' || request.usage.reads.has('default')))
        for (const read of interop.defaultReads ?? [])
          editor.replace(read, declarator.names[0]?.local ?? '', true);
    }
    return true;
  }

  /** The import just before, if it names members of the same module, and no comment would lose its place. */
  private joinable(
    request: ModuleRequest,
    plan: RequestPlan,
    declaration: Declaration,
  ): ImportRecord | undefined {
    const { editor } = this;
    const last = editor.imports.at(-1);
    const isList = last?.specifier === editor.specifierOf(request, plan) && listsNames(last);
    const span = {
      start: editor.leadingCommentsStart(declaration.start),
      end: editor.trailingCommentEnd(declaration.end),
    };
    return isList &&
      !isDeferred(last) &&
      last.rank < plan.rank &&
      editor.commentsIn(span).length === 0 &&
      !editor.hasBlankLineAbove(declaration.start)
      ? last
      : undefined;
  }

  private candidates(request: ModuleRequest, { valueName }: RequestPlan, key: string | undefined): string[] {
    const { storedAs, callResult, outer } = request.require ?? {};
    const own = [valueName ?? [], namesForModule(request.specifier ?? '', this.editor.plan.path)].flat();
    const [base = ''] = own;
    const stored = storedAs !== undefined && isVariableName(storedAs) ? [storedAs] : [];
    if (key !== undefined)
      return key === 'default'
        ? [...stored, ...own]
        : [key, ...stored, base + capitalize(key.replace(/\W/g, ''))].filter(isVariableName);
    if (
      /\b(new|extends)\s*$/.test(
        this.editor.source.slice(Math.max(0, (outer?.start ?? 0) - 12), outer?.start),
      )
    )
      return own.map(capitalize);
    if (request.require?.member) return own;
    return callResult === undefined ? [...stored, ...own] : [base, `create${capitalize(base)}`, ...own];
  }

  private isExportedByName(request: ModuleRequest): boolean {
    return (
      this.editor.runs('exports-to-export') &&
      this.editor.plan.exports.shape === 'named' &&
      (this.editor.facts.exports.named?.entries.some(({ value }) => value.request === request) ?? false)
    );
  }

  private asExpression(request: ModuleRequest, plan: RequestPlan): void {
    const { editor } = this;
    const { member, outer = request } = request.require ?? {};
    const byName =
      member &&
      plan.access.names.has(member.key) &&
      (plan.access.receiverless || !member.called) &&
      this.candidates(request, plan, member.key).length > 0
        ? member
        : undefined;
    const key = byName?.key ?? wholeKey(plan);
    const specifier = editor.specifierOf(request, plan);
    let name = this.findLocal(
      specifier,
      key,
      (local) => editor.names.isVisible(local, [request.start]),
      request,
      plan.rank,
    );
    if (name === undefined) {
      name = editor.names.claim(this.candidates(request, plan, byName?.key), [request.start]);
      const canJoin = (record: ImportRecord): boolean =>
        record.specifier === specifier && key !== NAMESPACE && listsNames(record);
      const record =
        editor.imports.find((one) => canJoin(one) && (one.deferredTo ?? 0) <= request.start) ??
        this.record(request, plan);
      record.names.set(name, key);
      record.rank = Math.min(record.rank, plan.rank);
    }
    const { storedAs, property } = request.require ?? {};
    const shortens =
      property !== undefined &&
      name === storedAs &&
      (byName !== undefined || !member) &&
      !this.isExportedByName(request);
    const range = shortens ? property : (byName ?? outer);
    const [before, after] = [editor.source.charAt(range.start - 1), editor.source.charAt(range.end)];
    editor.replace(range, (/[\w$]/.test(before) ? ' ' : '') + name + (/[\w$]/.test(after) ? ' ' : ''), true);
    editor.locals.set(request, { name, ...rangeOf(byName ?? request) });
  }

  /** Takes the replaced declarators out of their declaration. Their comments go with the imports. */
  private cutDeclarators(
    declaration: Declaration,
    records: ReadonlyMap<number, ImportRecord | undefined>,
  ): void {
    const { editor } = this;
    const { declarators } = declaration;
    const made = [...records.values()].filter((record) => record !== undefined);
    const lastKept = declarators.findLastIndex((_, index) => !records.has(index));
    const cuts =
      lastKept < 0
        ? [declaration]
        : [...records.keys()].flatMap((index): Range[] => {
            const [previous, own, next] = [
              declarators[index - 1],
              declarators[index],
              declarators[index + 1],
            ];
            if (!own) return [];
            if (index > lastKept) return [{ start: previous?.end ?? own.start, end: own.end }];
            const nextStart = next
              ? records.has(index + 1)
                ? next.start
                : editor.leadingCommentsStart(next.start)
              : own.end;
            return [
              {
                start: own.start,
                end: /,/.test(editor.source.slice(own.end, nextStart).replace(/\/\/.*|\/\*[^]*?\*\//g, ''))
                  ? nextStart
                  : (next?.start ?? own.end),
              },
            ];
          });

    for (const comment of made.length > 0 ? cuts.flatMap((cut) => editor.commentsIn(cut)) : []) {
      const opensLine = /^\s*(var|let|const|,)?\s*$/.test(
        editor.source.slice(lineStart(editor.source, comment.start), comment.start),
      );
      const index = opensLine
        ? declarators.findIndex(({ end }) => end > comment.start)
        : declarators.findLastIndex(({ start }) => start < comment.start);
      const record = records.get(index) ?? made.at(-1);
      const hasLineComment = record?.commentsAfter.some((text) => text.startsWith('//'));
      record?.[opensLine || hasLineComment ? 'commentsAbove' : 'commentsAfter'].push(editor.slice(comment));
    }
    if (lastKept >= 0) for (const cut of cuts) editor.replace(cut, '');
    else if (declaration.topLevel && made.length > 0)
      for (const record of made) record.replaces = declaration;
    else editor.remove(declaration);
  }
}
