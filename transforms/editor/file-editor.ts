// One file while the transforms work on it. They share its names, its block of imports and its last lines.
import { isBuiltin } from 'node:module';
import type { Guard, ModuleRequest } from '../../src/analyze/facts.js';
import { getOrCreate } from '../../src/base/collections.js';
import type { Edit } from '../../src/base/edits.js';
import { camelCase, capitalize, RESERVED_IN_MODULES } from '../../src/base/identifiers.js';
import { isBlank, lineEnd, lineStart } from '../../src/base/lines.js';
import { urlToPath } from '../../src/base/paths.js';
import { contains, type Range } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FilePlan } from '../../src/plan/plan.js';
import { type Block, ImportPlacer } from './import-placer.js';
import { type ImportRecord, isDeferred, listsNames, NAMESPACE, newRecord, SUPPORT } from './imports.js';
import { NameAllocator } from './names.js';
import { TextEditor } from './text-editor.js';

export { SUPPORT } from './imports.js';

export class FileEditor extends TextEditor {
  readonly plan: FilePlan;
  readonly names: NameAllocator;
  readonly imports: ImportRecord[] = [];
  /** The variable that stands for a require, and how much code it stands for. */
  readonly locals = new Map<ModuleRequest, Range & { name: string }>();
  /** Lines between the imports and the file's own code. */
  readonly prelude: string[] = [];
  /** Paragraphs after the file's own code. */
  readonly footer: string[] = [];
  /** A statement that must run before any `await import()`. Those that stand above it move below it. */
  awaitsBelow?: Range;
  private readonly active: ReadonlySet<string>;
  private readonly indented: Range[] = [];
  private readonly respelled = new Set<ModuleRequest>();
  private readonly safeNames = new Map<string, string>();

  constructor(plan: FilePlan, active: ReadonlySet<string>) {
    super(plan.source, plan.facts, plan.style);
    this.plan = plan;
    this.active = active;
    this.names = new NameAllocator(plan.facts.names, this.avoids('shadowed-name'));
  }

  runs(transform: string): boolean {
    return this.active.has(transform);
  }

  /** The name that a variable has once the reserved ones are renamed. */
  safeName(name: string): string {
    if (!RESERVED_IN_MODULES.has(name) || !this.runs('strict-mode')) return name;
    const offsets = this.facts.strict.reserved.flatMap((variable) =>
      variable.name === name ? variable.sites.map(({ start }) => start) : [],
    );
    const candidates = [
      { package: 'pkg', interface: 'iface', arguments: 'args' }[name] ?? [],
      `_${name}`,
    ].flat();
    return getOrCreate(this.safeNames, name, () => this.names.claim(candidates, offsets));
  }

  /** Whether the range is the whole test of `if (require.main !== module) return;`, which two transforms rewrite as one. */
  invertsMainCheck({ start, end }: Range): boolean {
    const { earlyReturn } = this.facts.strict;
    const isIt = (range: Range): boolean => range.start === start && range.end === end;
    const bothRun = this.runs('strict-mode') && this.runs('require-to-import');
    return (
      bothRun && earlyReturn?.alone === true && isIt(earlyReturn.test) && this.facts.mainChecks.some(isIt)
    );
  }

  /** The specifier for a new import: complete, if completing them is part of this run. */
  specifierOf(request: ModuleRequest, { specifier = '', followsRename, absorbsCall }: RequestPlan): string {
    return this.runs('add-extensions') || followsRename || absorbsCall
      ? specifier
      : (request.specifier ?? '');
  }

  /** Changes the specifier where it stands. */
  updateSpecifier(request: ModuleRequest, { specifier, form, absorbsCall }: RequestPlan): void {
    const text =
      request.via === 'require' && form !== 'stay' && form !== 'bridge'
        ? urlToPath(specifier ?? '')
        : specifier;
    if (text === undefined || text === request.specifier || absorbsCall || this.respelled.has(request))
      return;
    this.respelled.add(request);
    const mark = this.source[request.argument.start] ?? '';
    this.replace(
      request.argument,
      request.literal && !/['"\\\r\n]/.test(text) ? mark + text + mark : this.quote(text),
      true,
    );
  }

  /** An expression for a function of a core module, through an import that the file has or gains. */
  coreFunction(module: string, name: string, offsets: readonly number[] = []): string {
    const isIt = (specifier = ''): boolean => specifier.replace(/^node:/, '') === module;
    const existing = this.facts.requests
      .flatMap((request) =>
        request.via === 'import' && isIt(request.specifier) && request.import?.reexport === false
          ? request.import
          : [],
      )
      .flatMap(({ names, namespace }) =>
        namespace === undefined ? names : [...names, { local: namespace, key: NAMESPACE }],
      );
    const added = this.imports.filter((record) => isIt(record.specifier) && !isDeferred(record));
    const bound = [
      ...existing.map(({ local, key }) => [local, key] as const),
      ...added.flatMap(({ names }) => [...names]),
    ];
    const [local, key] =
      bound.find(
        ([one, of]) =>
          (of === name || of === 'default' || of === NAMESPACE) && this.names.isVisible(one, offsets),
      ) ?? [];
    if (local !== undefined) return key === name ? local : `${local}.${name}`;

    const specifier = (this.style.nodePrefix ? 'node:' : '') + module;
    const record = added.find(listsNames) ?? newRecord(specifier, SUPPORT);
    if (!added.includes(record)) this.imports.push(record);
    // Where the file has its own `dirname`, `path.dirname` reads better than `_dirname`.
    const whole = camelCase(module);
    const fresh = this.names.claim([name, whole, `node${capitalize(whole)}`], offsets);
    record.names.set(fresh, fresh === name ? name : 'default');
    return fresh === name ? name : `${fresh}.${name}`;
  }

  /** Whether the variable is declared by a new static import, which no new code has come to use, other than the require `by`. */
  canReexport(local: string, by?: ModuleRequest): boolean {
    const record = this.imports.find(({ names }) => names.has(local));
    const isUsed = [...this.locals].some(([request, { name }]) => name === local && request !== by);
    // The function of a core module may yet be wanted by a later transform.
    return (
      record !== undefined &&
      !isDeferred(record) &&
      !record.bracesDefault &&
      !isBuiltin(record.specifier) &&
      !isUsed
    );
  }

  /** Turns the import of that variable into an `export … from`. */
  reexport(local: string, names: readonly string[]): void {
    const record = this.imports.find((one) => one.names.has(local));
    if (record) (record.reexports ??= new Map()).set(local, names);
  }

  /** Takes out the tests for another module system that are about `subject`. */
  decideGuards(subject: Guard['subject']): void {
    for (const { edits, dedent } of this.facts.guards.filter((guard) => guard.subject === subject)) {
      for (const edit of edits) {
        if (edit.text === '' && edits.length === 1) this.remove(edit);
        else
          this.replace(
            edit,
            edit.text.replaceAll('\n', this.lineBreak).replaceAll("'", this.style.quote),
            edit.text !== '',
          );
      }
      if (dedent) this.dedent(dedent, dedent.like);
    }
  }

  indent(range: Range): void {
    this.indented.push(range);
  }

  finish(): Edit[] {
    const blocks = new ImportPlacer(this, this.plan, this.imports, this.awaitsBelow).place(this.prelude);
    const removals = this.lineEdits([
      ...blocks.map(({ at }) => at),
      ...(this.footer.length > 0 ? [this.source.length] : []),
    ]);
    const isRemoved = (at: number): boolean => removals.some((range) => contains(range, at));
    const indents = this.indented
      .flatMap((range) => this.linesIn(range))
      .filter((at) => !isRemoved(at) && !isBlank(this.source.slice(at, lineEnd(this.source, at))))
      .map((at): Edit => ({ start: at, end: at, text: this.style.indent, yields: true }));
    return [
      ...blocks.map((block) => this.blockEdit(block, removals)),
      ...indents,
      ...this.edits,
      ...removals,
      ...this.footerEdit(removals),
    ];
  }

  /** Lines to insert at `at`, set off from the code that follows. */
  private blockEdit({ at, lines }: Block, removals: readonly Range[]): Edit {
    const { source, lineBreak } = this;
    const next = removals.find((range) => contains(range, at))?.end ?? at;
    const rest = source.slice(next, lineEnd(source, next));
    const opensLine = at === lineStart(source, at);
    const runsOn =
      !this.semicolon &&
      /^\s*[([`]/.test(source.slice(next, next + 80)) &&
      /^(const|let|var) /.test(lines.at(-1) ?? '');
    const text =
      (opensLine ? '' : lineBreak) +
      lines.join(lineBreak) +
      (runsOn ? ';' : '') +
      lineBreak +
      (isBlank(rest) ? '' : lineBreak);
    return { start: at, end: at, text: opensLine || next < source.length ? text : text.trimEnd() };
  }

  private footerEdit(removals: readonly Range[]): Edit[] {
    const { source, lineBreak } = this;
    if (this.footer.length === 0) return [];
    const kept = source.slice(0, removals.find(({ end }) => end === source.length)?.start);
    const hasHeader = this.prelude.length + this.imports.length > 0;
    const breaks = isBlank(kept)
      ? hasHeader
        ? 1
        : 2
      : (/[\r\n\t ]*$/.exec(kept.slice(-40))?.[0].split(lineBreak).length ?? 1) - 1;
    const final = isBlank(source) || /[\r\n]$/.test(source) ? lineBreak : '';
    return [
      {
        start: source.length,
        end: source.length,
        text: lineBreak.repeat(Math.max(0, 2 - breaks)) + this.footer.join(lineBreak + lineBreak) + final,
      },
    ];
  }
}
