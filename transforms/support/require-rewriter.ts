// Rewrites requires as imports: by replacing their declaration where it can go, and by a new variable elsewhere.
import type { BoundName, Declaration, Load } from '../../src/analyze/facts.js';
import { groupBy, obtain } from '../../src/base/collections.js';
import { capitalize, isVariableName } from '../../src/base/identifiers.js';
import { lineStart } from '../../src/base/lines.js';
import { type Range, rangeOf } from '../../src/base/range.js';
import type { LoadPlan } from '../../src/plan/plan.js';
import type { Draft } from './draft.js';
import { type ImportRecord, isDeferred, listsNames, NAMESPACE, newRecord } from './imports.js';
import { namesForModule } from './names.js';

type Planned = [Load, LoadPlan];

export const wholeKey = ({ access: { whole } }: LoadPlan): string => (whole === 'namespace' ? NAMESPACE : whole);

export class RequireRewriter {
  private readonly draft: Draft;
  /** The declarators that imports replace, by the start of their declaration. */
  private readonly replaced = new Map<number, { declaration: Declaration; records: Map<number, ImportRecord | undefined> }>();
  private readonly helperUses = new Map<string, number>();

  constructor(draft: Draft) {
    this.draft = draft;
  }

  rewrite(loads: readonly Planned[]): void {
    // Top-level declarations go first, so that other requires of the same module can use their variables.
    const byLevel = groupBy(loads, ([{ require: site }]) => site?.declarator?.declaration.topLevel === true);
    const rest = [...(byLevel.get(true) ?? []), ...(byLevel.get(false) ?? [])].filter(
      ([load, plan]) => !this.asStatement(load, plan) && !this.asDeclaration(load, plan),
    );
    for (const [load, plan] of rest.sort(([a], [b]) => a.start - b.start)) this.asExpression(load, plan);
    for (const { declaration, records } of this.replaced.values()) this.cutDeclarators(declaration, records);
    for (const [name, helper] of this.draft.facts.helpers) if (helper.uses === this.helperUses.get(name)) this.draft.remove(helper);
  }

  private record(load: Load, plan: LoadPlan): ImportRecord {
    const record = newRecord(this.draft.specifierOf(load, plan), plan.rank, {
      json: plan.json,
      deferredTo: plan.form === 'await' && this.draft.runs('jest') ? load.start : undefined,
      bracesDefault: plan.access.whole === 'namespace' && !this.draft.runs('exports-to-export') && !plan.compiledImport,
    });
    this.draft.imports.push(record);
    return record;
  }

  private isTopLevel(statement: Range): boolean {
    return this.draft.facts.statements.some(({ start }) => start === statement.start);
  }

  /** `require('x');` */
  private asStatement(load: Load, plan: LoadPlan): boolean {
    const statement = plan.absorbsCall ? load.require?.member?.statement : load.require?.bare;
    if (!statement) return false;
    const record = this.record(load, plan);
    if (this.isTopLevel(statement)) record.replaces = statement;
    else this.draft.remove(statement);
    return true;
  }

  /** The key of the import that declares this variable, if an import can. */
  private keyFor({ key }: BoundName, load: Load, plan: LoadPlan): string | undefined {
    const { interop } = load.require ?? {};
    const { access } = plan;
    if (!interop) return key === undefined ? wholeKey(plan) : access.names.has(key) ? key : undefined;
    const isModule = access.whole === 'namespace';
    if (interop.defaultReads && (isModule ? access.names.has('default') : access.compiled === false)) return 'default';
    const onlyReads = !load.usage.whole && load.usage.writes.size === 0 && !load.usage.reads.has('default');
    return access.compiled || (interop.kind === 'namespace' && onlyReads) ? wholeKey(plan) : undefined;
  }

  /** The variable that an import has declared for this key of this module. */
  private findLocal(
    specifier: string,
    key: string,
    accepts: (local: string) => boolean,
    { start }: Load,
    rank: number,
  ): string | undefined {
    for (const record of this.draft.imports) {
      const [local] = (record.specifier === specifier ? [...record.names] : []).find(([name, of]) => of === key && accepts(name)) ?? [];
      if (local === undefined || (record.deferredTo ?? 0) > start) continue;
      record.rank = Math.min(record.rank, rank);
      return local;
    }
    const existing = this.draft.facts.loads.filter(
      (load) => load.via === 'import' && load.specifier === specifier && !load.import?.reexport,
    );
    return existing.flatMap((load) => load.import?.names ?? []).find((name) => name.key === key && !name.typeOnly && accepts(name.local))
      ?.local;
  }

  /** `const x = require('x')`, and its forms with a pattern or a member. */
  private asDeclaration(load: Load, plan: LoadPlan): boolean {
    const { draft } = this;
    const { declarator, interop } = load.require ?? {};
    const keys = declarator?.names.map((name) => this.keyFor(name, load, plan));
    if (!declarator || !keys?.every((key) => key !== undefined)) return false;

    const { declaration, index, repeated } = declarator;
    let names = declarator.names.map(({ local }, at) => [draft.safeName(local), keys[at] ?? ''] as const);
    if (!declaration.topLevel) {
      // The variable moves to the top level, so its name must mean nothing else on the way there.
      const specifier = draft.specifierOf(load, plan);
      const isImported = ([local, key]: readonly [string, string]): boolean =>
        this.findLocal(specifier, key, (name) => name === local, load, plan.rank) !== undefined;
      if (!names.every((name) => draft.names.shadows(name[0], load.start) === 1 && (isImported(name) || draft.names.isUnused(name[0]))))
        return false;
      names = names.filter((name) => !isImported(name));
      for (const [local] of names) draft.names.claim([local]);
    }

    const joined = names.every(([, key]) => key !== NAMESPACE && key !== 'default') ? this.joinable(load, plan, declaration) : undefined;
    const record = repeated || joined || names.length === 0 ? undefined : this.record(load, plan);
    for (const [local, key] of repeated ? [] : names) (joined ?? record)?.names.set(local, key);
    obtain(this.replaced, declaration.start, () => ({ declaration, records: new Map() })).records.set(index, record);
    if (interop) {
      this.helperUses.set(interop.helper, (this.helperUses.get(interop.helper) ?? 0) + 1);
      const isInner = keys[0] === 'default' && (plan.access.whole === 'namespace' || !plan.access.compiled);
      if (isInner && (interop.kind === 'default' || load.usage.reads.has('default')))
        for (const read of interop.defaultReads ?? []) draft.replace(read, declarator.names[0]?.local ?? '', true);
    }
    return true;
  }

  /** The import just before, if it names members of the same module, and no comment would lose its place. */
  private joinable(load: Load, plan: LoadPlan, declaration: Declaration): ImportRecord | undefined {
    const { draft } = this;
    const last = draft.imports.at(-1);
    const isList = last?.specifier === draft.specifierOf(load, plan) && listsNames(last);
    const span = { start: draft.leadingCommentsStart(declaration.start), end: draft.trailingCommentEnd(declaration.end) };
    return isList &&
      !isDeferred(last) &&
      last.rank < plan.rank &&
      draft.commentsIn(span).length === 0 &&
      !draft.hasBlankLineAbove(declaration.start)
      ? last
      : undefined;
  }

  private candidates(load: Load, { valueName }: LoadPlan, key: string | undefined): string[] {
    const { storedAs, callResult, outer } = load.require ?? {};
    const own = [valueName ?? [], namesForModule(load.specifier ?? '', this.draft.plan.path)].flat();
    const [base = ''] = own;
    const stored = storedAs !== undefined && isVariableName(storedAs) ? [storedAs] : [];
    if (key !== undefined)
      return key === 'default' ? [...stored, ...own] : [key, ...stored, base + capitalize(key.replace(/\W/g, ''))].filter(isVariableName);
    if (/\b(new|extends)\s*$/.test(this.draft.source.slice(Math.max(0, (outer?.start ?? 0) - 12), outer?.start)))
      return own.map(capitalize);
    if (load.require?.member) return own;
    return callResult === undefined ? [...stored, ...own] : [base, `create${capitalize(base)}`, ...own];
  }

  private isExportedByName(load: Load): boolean {
    return (
      this.draft.runs('exports-to-export') &&
      this.draft.plan.exports.shape === 'named' &&
      (this.draft.facts.exports.named?.entries.some(({ value }) => value.load === load) ?? false)
    );
  }

  private asExpression(load: Load, plan: LoadPlan): void {
    const { draft } = this;
    const { member, outer = load } = load.require ?? {};
    const byName =
      member &&
      plan.access.names.has(member.key) &&
      (plan.access.receiverless || !member.called) &&
      this.candidates(load, plan, member.key).length > 0
        ? member
        : undefined;
    const key = byName?.key ?? wholeKey(plan);
    const specifier = draft.specifierOf(load, plan);
    let name = this.findLocal(specifier, key, (local) => draft.names.isVisible(local, [load.start]), load, plan.rank);
    if (name === undefined) {
      name = draft.names.claim(this.candidates(load, plan, byName?.key), [load.start]);
      const canJoin = (record: ImportRecord): boolean => record.specifier === specifier && key !== NAMESPACE && listsNames(record);
      const record = draft.imports.find((one) => canJoin(one) && (one.deferredTo ?? 0) <= load.start) ?? this.record(load, plan);
      record.names.set(name, key);
      record.rank = Math.min(record.rank, plan.rank);
    }
    const { storedAs, property } = load.require ?? {};
    const shortens = property !== undefined && name === storedAs && (byName !== undefined || !member) && !this.isExportedByName(load);
    const range = shortens ? property : (byName ?? outer);
    const [before, after] = [draft.source.charAt(range.start - 1), draft.source.charAt(range.end)];
    draft.replace(range, (/[\w$]/.test(before) ? ' ' : '') + name + (/[\w$]/.test(after) ? ' ' : ''), true);
    draft.locals.set(load, { name, ...rangeOf(byName ?? load) });
  }

  /** Takes the replaced declarators out of their declaration. Their comments go with the imports. */
  private cutDeclarators(declaration: Declaration, records: ReadonlyMap<number, ImportRecord | undefined>): void {
    const { draft } = this;
    const { declarators } = declaration;
    const made = [...records.values()].filter((record) => record !== undefined);
    const lastKept = declarators.findLastIndex((_, index) => !records.has(index));
    const cuts =
      lastKept < 0
        ? [declaration]
        : [...records.keys()].flatMap((index): Range[] => {
            const [previous, own, next] = [declarators[index - 1], declarators[index], declarators[index + 1]];
            if (!own) return [];
            if (index > lastKept) return [{ start: previous?.end ?? own.start, end: own.end }];
            const nextStart = next ? (records.has(index + 1) ? next.start : draft.leadingCommentsStart(next.start)) : own.end;
            return [
              {
                start: own.start,
                end: /,/.test(draft.source.slice(own.end, nextStart).replace(/\/\/.*|\/\*[^]*?\*\//g, ''))
                  ? nextStart
                  : (next?.start ?? own.end),
              },
            ];
          });

    for (const comment of made.length > 0 ? cuts.flatMap((cut) => draft.commentsIn(cut)) : []) {
      const opensLine = /^\s*(var|let|const|,)?\s*$/.test(draft.source.slice(lineStart(draft.source, comment.start), comment.start));
      const index = opensLine
        ? declarators.findIndex(({ end }) => end > comment.start)
        : declarators.findLastIndex(({ start }) => start < comment.start);
      const record = records.get(index) ?? made.at(-1);
      const hasLineComment = record?.commentsAfter.some((text) => text.startsWith('//'));
      record?.[opensLine || hasLineComment ? 'commentsAbove' : 'commentsAfter'].push(draft.slice(comment));
    }
    if (lastKept >= 0) for (const cut of cuts) draft.replace(cut, '');
    else if (declaration.topLevel && made.length > 0) for (const record of made) record.replaces = declaration;
    else draft.remove(declaration);
  }
}
