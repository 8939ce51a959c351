import type { MockCall } from '../../src/analyze/facts.js';
import { reopen } from '../../src/analyze/mocks/reopen.js';
import { applyEdits, type Edit } from '../../src/base/edits.js';
import { capitalize } from '../../src/base/identifiers.js';
import { isTypeScript } from '../../src/base/paths.js';
import { contains, type Range } from '../../src/base/range.js';
import type { MockPlan } from '../../src/tools/mock-plan.js';
import { deferImport } from '../editor/deferred-import.js';
import type { FileEditor } from '../editor/file-editor.js';
import { NAMESPACE, newRecord, printImport, SUPPORT } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';
import { RequireRewriter } from '../require-to-import/require-rewriter.js';
import { configEditsOf, type Transform } from '../transform.js';
import { mockEdits } from './mocks.js';
import { rewriteStubbing } from './stubbing.js';

type Mocks = ReadonlyMap<MockCall, MockPlan>;

/** Whether the global is used other than in types, and in the calls that become `unstable_mockModule`. */
function needsGlobalTypes({ source, plan }: FileEditor, mocks: Mocks): boolean {
  const replaced = [...mocks].filter(([, { form }]) => /^(factory|manual|actual)$/.test(form));
  const uses = reopen(source, plan.path).free.get('jest') ?? [];
  return uses.some(({ node }) => !replaced.some(([{ callee }]) => contains(callee, node.start)));
}

/**
 * An ES module has no global `jest`. Returns the name of the import, which in TypeScript has stricter types than the global:
 *   const jest = jestGlobals as unknown as typeof globalThis.jest;
 */
function importJest(editor: FileEditor, mocks: Mocks): string {
  if (!editor.facts.names.globals.has('jest')) return 'jest';
  const isTyped = isTypeScript(editor.plan.path);
  const keepsTypes = isTyped && needsGlobalTypes(editor, mocks);
  const name = isTyped ? editor.names.claim(['jestGlobals'], []) : 'jest';
  if (!isTyped || keepsTypes || mocks.size > 0)
    editor.imports.push(newRecord('@jest/globals', SUPPORT, { names: new Map([[name, 'jest']]) }));
  if (keepsTypes)
    editor.prelude.push(`const jest = ${name} as unknown as typeof globalThis.jest${editor.semicolon}`);
  return name;
}

/** The real module is imported before its mock is registered, since no factory can load it afterwards. */
function preloadActual(editor: FileEditor, call: MockCall, whole: string): Edit[] {
  const specifier = (call.request && editor.plan.requests.get(call.request)?.specifier) ?? '';
  const wanted = `actual${capitalize(namesForModule(specifier, editor.plan.path)[0] ?? '')}`;
  const name = editor.names.claim([wanted], [call.start]);
  const record = newRecord(specifier, 0, {
    deferredTo: call.start,
    names: new Map([[name, whole === 'namespace' ? NAMESPACE : whole]]),
  });
  const at = editor.leadingCommentsStart(call.within?.start ?? call.start);
  return [
    { start: at, end: at, text: printImport(editor, record) + editor.lineBreak },
    { start: call.start, end: call.end, text: name },
  ];
}

/** Puts a statement, with its edits, right below the imports. Returns the edits that lie elsewhere. */
function moveUp(editor: FileEditor, edits: readonly Edit[], statement: Range): Edit[] {
  const block = {
    start: editor.leadingCommentsStart(statement.start),
    end: editor.trailingCommentEnd(statement.end),
  };
  const isInside = ({ start }: Edit): boolean => block.start <= start && start <= block.end;
  const own = edits
    .filter(isInside)
    .map((edit) => ({ ...edit, start: edit.start - block.start, end: edit.end - block.start }));
  editor.prelude.push(applyEdits(editor.slice(block), own));
  editor.remove(block);
  return edits.filter((edit) => !isInside(edit));
}

function rewriteMocks(editor: FileEditor, mocks: Mocks): void {
  const mockModule = `${importJest(editor, mocks)}.unstable_mockModule`;
  const edits = [...mocks].flatMap(([call, plan]): Edit[] => {
    if (plan.form === 'actual') return preloadActual(editor, call, plan.whole);
    return mockEdits(editor, call, plan, mockModule);
  });
  const statements = [...mocks.keys()].flatMap(({ statement }) => statement ?? []);
  const movesUp = [...mocks.values()].some((plan) => plan.movesUp);
  editor.awaitsBelow = movesUp ? undefined : statements.at(-1);
  const rest = movesUp
    ? statements.reduce((left, statement) => moveUp(editor, left, statement), edits)
    : edits;
  for (const edit of rest) editor.replace(edit, edit.text, edit.yields);
}

export const jest: Transform = {
  name: 'jest',
  description: 'Run jest on ES modules: its flag, its config, the jest object and module mocks',
  file(editor) {
    const { mocks, requests, stubbing } = editor.plan;
    if (stubbing) rewriteStubbing(editor, stubbing);
    if (!mocks) return;
    rewriteMocks(editor, mocks);
    const deferred = [...requests].filter(([, { form }]) => form === 'await');
    for (const [request, plan] of deferred) if (request.via === 'import') deferImport(editor, request, plan);
    if (!editor.runs('require-to-import'))
      new RequireRewriter(editor).rewrite(deferred.filter(([{ via }]) => via === 'require'));
  },
  project: (plan) => configEditsOf(plan, 'jest'),
};
