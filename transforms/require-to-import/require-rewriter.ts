// Rewrites requires as imports: by replacing their declaration where it can go, and by a new variable elsewhere.
import type {
  BoundName,
  Declaration,
  Declarator,
  InteropCall,
  ModuleRequest,
  RequireSite,
} from '../../src/analyze/facts.js';
import { getOrCreate, groupBy } from '../../src/base/collections.js';
import { isRelative } from '../../src/base/paths.js';
import { type Range, rangeOf } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { type ImportRecord, isDeferred, listsNames, NAMESPACE, newRecord } from '../editor/imports.js';
import { cutDeclarators } from './declarators.js';
import { importNames } from './import-names.js';

type Planned = [ModuleRequest, RequestPlan];
/** A variable, and the key of the import that declares it. */
type Imported = readonly [local: string, key: string];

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
  private readonly unused: ReadonlySet<string>;

  /** `unused` are top-level variables that need no import, since their users are gone, or in another file now. */
  constructor(editor: FileEditor, unused: ReadonlySet<string> = new Set()) {
    this.editor = editor;
    this.unused = unused;
  }

  rewrite(requests: readonly Planned[]): void {
    // Top-level declarations go first, so that other requires of the same module can use their variables.
    const byLevel = groupBy(
      requests,
      ([{ require: site }]) => site?.declarator?.declaration.topLevel === true,
    );
    const rest = [...(byLevel.get(true) ?? []), ...(byLevel.get(false) ?? [])].filter(
      ([request, plan]) =>
        !this.asStatement(request, plan) &&
        !this.asDeclaration(request, plan) &&
        !this.asDeferredPair(request, plan),
    );
    for (const [request, plan] of rest.sort(([a], [b]) => a.start - b.start))
      this.asExpression(request, plan);
    for (const { declaration, records } of this.replaced.values())
      cutDeclarators(this.editor, declaration, records);
    for (const [name, helper] of this.editor.facts.helpers)
      if (helper.uses === this.helperUses.get(name)) this.editor.remove(helper);
  }

  private record(request: ModuleRequest, plan: RequestPlan): ImportRecord {
    const record = newRecord(this.editor.specifierOf(request, plan), plan.rank, {
      json: plan.json,
      deferredTo: this.waitsForMocks(plan) ? request.start : undefined,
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

  /**
   * A variable that moves out of a function or block must mean nothing else on the way to the top level.
   * Returns those that no import declares yet, or nothing if one cannot move.
   */
  private claimAtTop(
    names: readonly Imported[],
    request: ModuleRequest,
    plan: RequestPlan,
  ): Imported[] | undefined {
    const { editor } = this;
    const specifier = editor.specifierOf(request, plan);
    const isImported = ([local, key]: Imported): boolean =>
      this.findLocal(specifier, key, (name) => name === local, request, plan.rank) !== undefined;
    const canMove = (name: Imported): boolean =>
      editor.names.shadows(name[0], request.start) === 1 &&
      (isImported(name) || editor.names.isUnused(name[0]));
    if (!names.every(canMove)) return undefined;
    const fresh = names.filter((name) => !isImported(name));
    for (const [local] of fresh) editor.names.claim([local]);
    return fresh;
  }

  /** Adds the names to the import just before, or else to a new one, which it returns. */
  private declare(
    names: readonly Imported[],
    [request, plan]: Planned,
    declaration: Declaration,
  ): ImportRecord | undefined {
    const areListed = names.every(([, key]) => key !== NAMESPACE && key !== 'default');
    const joined = areListed ? this.joinable(request, plan, declaration) : undefined;
    // A file of the project keeps its place in the order, even where only the set-up module has a use for it.
    const isIdle = names.length === 0 && !(declaration.topLevel && isRelative(plan.specifier ?? ''));
    const record = joined || isIdle ? undefined : this.record(request, plan);
    for (const [local, key] of names) (joined ?? record)?.names.set(local, key);
    return record;
  }

  /**
   * The import does the work of a compiler's helper:
   *
   *     const lib = __importDefault(require('lib')); lib.default();
   *     import lib from 'lib'; lib();
   */
  private dropHelper([request, { access }]: Planned, interop: InteropCall, [local, key]: Imported): void {
    this.helperUses.set(interop.helper, (this.helperUses.get(interop.helper) ?? 0) + 1);
    const isInner = key === 'default' && (access.whole === 'namespace' || !access.compiled);
    if (!isInner || !(interop.kind === 'default' || request.usage.reads.has('default'))) return;
    for (const read of interop.defaultReads ?? []) this.editor.replace(read, local, true);
  }

  private declaratorInUse({ require: site }: ModuleRequest): Declarator | undefined {
    const { declarator } = site ?? {};
    if (!declarator?.declaration.topLevel || this.unused.size === 0) return declarator;
    return { ...declarator, names: declarator.names.filter(({ local }) => !this.unused.has(local)) };
  }

  /** `const x = require('x')`, and its forms with a pattern or a member. */
  private asDeclaration(request: ModuleRequest, plan: RequestPlan): boolean {
    const { interop } = request.require ?? {};
    const declarator = this.declaratorInUse(request);
    if (!declarator) return false;
    const all = declarator.names.flatMap((name): Imported[] => {
      const key = this.keyFor(name, request, plan);
      return key === undefined ? [] : [[name.local, key]];
    });
    if (all.length < declarator.names.length) return false;

    const { declaration, index, repeated } = declarator;
    const safe = all.map(([local, key]): Imported => [this.editor.safeName(local), key]);
    const names = declaration.topLevel ? safe : this.claimAtTop(safe, request, plan);
    if (!names) return false;
    const record = repeated ? undefined : this.declare(names, [request, plan], declaration);
    const { records } = getOrCreate(this.replaced, declaration.start, () => ({
      declaration,
      records: new Map(),
    }));
    records.set(index, record);
    if (interop && all[0]) this.dropHelper([request, plan], interop, all[0]);
    return true;
  }

  /**
   * A declaration that waits for mocks, and takes apart a value that has no named exports. Both halves move as one:
   *
   *     const { run } = require('./main');
   *     const { default: main } = await import('./main.js'); const { run } = main;
   */
  private asDeferredPair(request: ModuleRequest, plan: RequestPlan): boolean {
    const { editor } = this;
    const { declarator, outer = request } = request.require ?? {};
    const { declaration } = declarator ?? {};
    const isAlone = declaration?.topLevel === true && declaration.declarators.length === 1;
    if (!isAlone || !this.waitsForMocks(plan)) return false;
    const name = editor.names.claim(importNames(editor, request, plan, undefined), [request.start]);
    const record = this.record(request, plan);
    record.names.set(name, wholeKey(plan));
    record.replaces = declaration;
    record.followedBy =
      editor.source.slice(declaration.start, outer.start) +
      name +
      editor.source.slice(outer.end, declaration.end);
    return true;
  }

  private waitsForMocks({ form }: RequestPlan): boolean {
    return form === 'await' && this.editor.runs('jest');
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

  private isExportedByName(request: ModuleRequest): boolean {
    return (
      this.editor.runs('exports-to-export') &&
      this.editor.plan.exports.shape === 'named' &&
      (this.editor.facts.exports.named?.entries.some(({ value }) => value.request === request) ?? false)
    );
  }

  /** The member of `require('x').key`, if it can be imported by its name. */
  private namedMember(request: ModuleRequest, plan: RequestPlan): RequireSite['member'] {
    const member = request.require?.member;
    if (!member || !plan.access.names.has(member.key)) return undefined;
    const needsReceiver = member.called && !plan.access.receiverless;
    return needsReceiver || importNames(this.editor, request, plan, member.key).length === 0
      ? undefined
      : member;
  }

  /** The variable for a member, or else for the whole value: one that the file has, or a new one. */
  private variableFor(request: ModuleRequest, plan: RequestPlan, member: string | undefined): string {
    const { editor } = this;
    const key = member ?? wholeKey(plan);
    const specifier = editor.specifierOf(request, plan);
    const isVisible = (local: string): boolean => editor.names.isVisible(local, [request.start]);
    const known = this.findLocal(specifier, key, isVisible, request, plan.rank);
    if (known !== undefined) return known;

    const name = editor.names.claim(importNames(editor, request, plan, member), [request.start]);
    const canJoin = (record: ImportRecord): boolean =>
      record.specifier === specifier &&
      key !== NAMESPACE &&
      listsNames(record) &&
      (record.deferredTo ?? 0) <= request.start;
    const record = editor.imports.find(canJoin) ?? this.record(request, plan);
    record.names.set(name, key);
    record.rank = Math.min(record.rank, plan.rank);
    return name;
  }

  /** `use(require('x'))` becomes `use(x)`, and `{ x: require('x') }` becomes `{ x }`. */
  private asExpression(request: ModuleRequest, plan: RequestPlan): void {
    const { editor } = this;
    const { member, outer = request, storedAs, property } = request.require ?? {};
    const byName = this.namedMember(request, plan);
    const name = this.variableFor(request, plan, byName?.key);
    const isWholeProperty = property !== undefined && byName === member;
    const shortens = isWholeProperty && name === storedAs && !this.isExportedByName(request);
    replaceByName(editor, shortens ? property : (byName ?? outer), name);
    editor.locals.set(request, { name, ...rangeOf(byName ?? request) });
  }
}

/** `new(require('x'))` becomes `new X`, with a space where the name would run into a word. */
function replaceByName(editor: FileEditor, range: Range, name: string): void {
  const space = (at: number): string => (/[\w$]/.test(editor.source.charAt(at)) ? ' ' : '');
  editor.replace(range, space(range.start - 1) + name + space(range.end), true);
}
