// Rewrites a require as `await import()` where it stands, and the code around it so that it can wait.
import type { ModuleRequest } from '../../src/analyze/facts.js';
import type { CodeTest, ForEachLoop, WaitSite } from '../../src/analyze/imports/surroundings/facts.js';
import { indentAt, lineStart } from '../../src/base/lines.js';
import type { Range } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { AwaitLift } from '../../src/plan/requires/lifts/lift.js';
import type { FileEditor } from '../editor/file-editor.js';
import { globalName, rewriteAround } from './locations.js';

/** Without its `forEach`, a formatter puts a chain of two calls on one line, if it fits beside `taken` columns. */
function joinChain(editor: FileEditor, list: Range, taken: number): void {
  const { reflows, width = Infinity } = editor.style;
  const text = editor.slice(list);
  const breaks = [...text.matchAll(/\s*[\r\n]\s*(?=\.)/g)];
  const joined = text.replace(/\s*[\r\n]\s*(?=\.)/g, '');
  const isShort = breaks.length <= 2 && !/[\r\n]/.test(joined) && taken + joined.length <= width;
  if (!reflows || !isShort || editor.commentsIn(list).length > 0) return;
  for (const { index, 0: space } of breaks)
    editor.replace({ start: list.start + index, end: list.start + index + space.length }, '');
}

/**
 *     files.forEach((file) => { … });
 *     for (const file of files) { … }
 *
 * A list that takes several lines gets a variable first.
 */
function rewriteLoop(editor: FileEditor, loop: ForEachLoop): void {
  const { source, lineBreak, semicolon } = editor;
  const { statement, list, body } = loop;
  const item = editor.slice(loop.item);
  const head = `for (${loop.reassigns ? 'let' : 'const'} ${item} of `;
  const between = { start: list.end, end: body.start };
  // Without semicolons, `;[a, b].forEach(…)` needed one in front.
  const margin = source.slice(lineStart(source, statement.start), statement.start);
  if (/^\s*;$/.test(margin)) editor.replace({ start: statement.start - 1, end: statement.start }, '');
  if (/[\r\n]/.test(editor.slice(list))) {
    const name = editor.names.claim(
      [...(/^\w+$/.test(item) ? [`${item}s`] : []), 'entries'],
      [statement.start, body.start],
    );
    editor.insert(statement.start, `const ${name} = `);
    joinChain(editor, list, `${margin}const ${name} = ${semicolon}`.length);
    editor.rewrite(between, `${semicolon}${lineBreak}${indentAt(source, statement.start)}${head}${name}) `);
  } else {
    editor.insert(statement.start, head);
    editor.rewrite(between, ') ');
  }
  editor.dedent(body, statement.start);
  editor.replace({ start: body.end, end: statement.end }, loop.isExpression ? semicolon : '');
  for (const keyword of loop.vars) editor.replace(keyword, 'const');
  for (const keyword of loop.returns) editor.replace(keyword, 'continue');
}

/** A package that is there may still lack one of its own, which it requires. So both codes count. */
function widenCodeTest(editor: FileEditor, test: CodeTest): void {
  const old = editor.slice(test);
  const operator = test.negated ? '&&' : '||';
  const both = `${old.replace('MODULE_NOT_FOUND', 'ERR_MODULE_NOT_FOUND')} ${operator} ${old}`;
  editor.replace(test, (test.operandOf ?? operator) === operator ? both : `(${both})`);
}

export class AwaitedImports {
  private readonly editor: FileEditor;
  /** Where the loops, tests and functions begin that are rewritten already. Several requires may share one. */
  private readonly done = new Set<string>();
  private readonly unpacked = new Set<ModuleRequest>();

  constructor(editor: FileEditor) {
    this.editor = editor;
  }

  rewrite(request: ModuleRequest, plan: RequestPlan, lift: AwaitLift): void {
    const { editor } = this;
    const { within, loops, map, codeTests } = lift.site;
    const asyncAt = within?.lacksAsyncAt;
    if (asyncAt !== undefined) this.once(`async ${asyncAt}`, () => editor.insert(asyncAt, 'async '));
    for (const loop of loops) this.once(`loop ${loop.statement.start}`, () => rewriteLoop(editor, loop));
    for (const test of codeTests) this.once(`test ${test.start}`, () => widenCodeTest(editor, test));

    if (map) {
      editor.insert(map.call.start, `await ${globalName(editor, 'Promise', map.call.start)}.all(`);
      editor.insert(map.callbackAt, 'async ');
      editor.insert(map.call.end, ')');
    }

    const [before, after] = this.valueOf(request, plan, lift);
    const { path } = lift;
    if (!path) {
      const type = editor.inBraces(`type: ${editor.quote('json')}`);
      const given =
        editor.quote(plan.specifier ?? '') + (plan.json ? `, ${editor.inBraces(`with: ${type}`)}` : '');
      const [open, close] = this.parentheses(request, lift.site, given);
      return editor.replace(request, `${before}import${open}${given}${close}${after}`);
    }
    const toUrl = path.isAbsolute ? `${editor.coreFunction('url', 'pathToFileURL', [request.start])}(` : '';
    const href = toUrl && ').href';
    const [open, close] = this.parentheses(
      request,
      lift.site,
      toUrl + editor.slice(request.argument) + path.ending + href,
    );
    rewriteAround(editor, request, path, [`${before}import${open}${toUrl}`, `${href}${close}${after}`]);
  }

  /** In a declaration that would be too long, the arguments get a line of their own. */
  private parentheses(
    request: ModuleRequest,
    { variable, loops }: WaitSite,
    given: string,
  ): [string, string] {
    const { source, style, lineBreak } = this.editor;
    if (!variable || request.require?.member) return ['(', ')'];
    // The body of a loop moves to the left, to one step inside its statement.
    const [loop] = loops;
    const margin = loop
      ? indentAt(source, loop.statement.start) + style.indent
      : indentAt(source, request.start);
    const ownText = source.slice(lineStart(source, request.start), request.start).trimStart();
    const braces = this.unpacked.has(request) ? this.editor.inBraces('default: ').length : 0;
    const length = `${margin}${ownText}await import(${given})${style.semicolon}`.length + braces;
    return length > (style.width ?? Infinity)
      ? [`(${lineBreak}${margin}${style.indent}`, `${lineBreak}${margin})`]
      : ['(', ')'];
  }

  private once(key: string, edit: () => void): void {
    if (!this.done.has(key)) edit();
    this.done.add(key);
  }

  /** What stands before and after `import(…)` to give what `require(…)` gave. */
  private valueOf(
    request: ModuleRequest,
    plan: RequestPlan,
    { site, eitherFormat }: AwaitLift,
  ): [string, string] {
    const open = `${site.needsSemicolon ? ';' : ''}(await `;
    const isOperand = site.use === 'called' || site.use === 'member';
    if (site.use === 'discarded') return ['await ', ''];
    if (eitherFormat) {
      const value = '.then((loaded) => loaded.default ?? loaded)';
      return isOperand ? [open, `${value})`] : ['await ', value];
    }
    const key = this.exportInUse(request, plan);
    if (this.destructures(request, key, site)) {
      this.unpacked.add(request);
      return ['await ', ''];
    }
    if (key !== undefined) return [open, key === 'default' ? ').default' : `)[${this.editor.quote(key)}]`];
    return isOperand ? [open, ')'] : ['await ', ''];
  }

  /** The export that holds the value. None where the namespace will do, since it has all the names that are read. */
  private exportInUse({ require: site }: ModuleRequest, { access }: RequestPlan): string | undefined {
    const { member, declarator } = site ?? {};
    const hasMember = member && access.names.has(member.key) && (access.receiverless || !member.called);
    const hasPattern = declarator?.pattern && declarator.names.every(({ key = '' }) => access.names.has(key));
    return access.whole === 'namespace' || hasMember || hasPattern ? undefined : access.whole;
  }

  /** `const a = require('a')` becomes `const { default: a } = await import('a')`. Returns whether it has. */
  private destructures(
    { end, require: site }: ModuleRequest,
    key: string | undefined,
    { variable }: WaitSite,
  ): boolean {
    const { editor } = this;
    const member = site?.member;
    const taken = member ? (key === undefined ? member.key : undefined) : key;
    if (!variable || taken === undefined || (member && !site.declarator)) return false;
    const local = editor.slice(variable);
    if (editor.safeName(local) !== local) return false;
    editor.replace(variable, editor.inBraces(taken === local ? local : `${editor.key(taken)}: ${local}`));
    if (member) editor.replace({ start: end, end: member.end }, '');
    return true;
  }
}
