import type { MockCall } from '../../src/analyze/facts.js';
import { capitalize } from '../../src/base/identifiers.js';
import type { MockPlan } from '../../src/tools/mock-plan.js';
import { deferImport } from '../editor/deferred-import.js';
import { type FileEditor, SUPPORT } from '../editor/file-editor.js';
import { NAMESPACE, newRecord, printImport } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';
import { RequireRewriter } from '../require-to-import/require-rewriter.js';
import { configEditsOf, type Transform } from '../transform.js';

const MOCK_MODULE = 'jest.unstable_mockModule';

/** The factory of an ES module mock returns the namespace, where that of `jest.mock` returned the value. */
function adaptFactory(
  editor: FileEditor,
  { factory }: MockCall,
  { wrap, missing }: Extract<MockPlan, { form: 'factory' }>,
): void {
  if (!factory || (!wrap && missing.length === 0)) return;
  const lead = wrap ? 'default: ' : `${missing.map((key) => `${editor.key(key)}: undefined, `).join('')}...`;
  const { body } = factory;
  if (!body) {
    editor.insert(factory.start, `() => ({ ${lead}(`);
    editor.insert(factory.end, ')() })');
  } else if (
    editor.source[body.start] === '(' &&
    editor.source[body.start + 1] === '{' &&
    editor.source[body.end - 2] === '}'
  ) {
    editor.insert(body.start + 1, `{ ${lead}`);
    editor.insert(body.end - 1, ' }');
  } else {
    editor.insert(body.start, `({ ${lead}`);
    editor.insert(body.end, ' })');
  }
}

function automaticFactory(
  editor: FileEditor,
  { members: entries, asDefault, byName }: Extract<MockPlan, { form: 'automatic' }>,
): string {
  const members = `{ ${entries.map(([key, code]) => `${editor.key(key)}: ${code}`).join(', ')} }`;
  if (!asDefault) return `() => (${members})`;
  return byName
    ? `() => { const mock = ${members}; return { ...mock, default: mock }; }`
    : `() => ({ default: ${members} })`;
}

/** The real module is imported before its mock is registered, since no factory can load it afterwards. */
function preloadActual(editor: FileEditor, call: MockCall, specifier: string, whole: string): void {
  const name = editor.names.claim(
    [`actual${capitalize(namesForModule(specifier, editor.plan.path)[0] ?? '')}`],
    [call.start],
  );
  const record = newRecord(specifier, 0, {
    deferredTo: call.start,
    names: new Map([[name, whole === 'namespace' ? NAMESPACE : whole]]),
  });
  editor.insert(
    editor.leadingCommentsStart(call.within?.start ?? call.start),
    printImport(editor, record) + editor.lineBreak,
  );
  editor.replace(call, name);
}

function rewriteMock(editor: FileEditor, call: MockCall, plan: MockPlan): void {
  const { request, callee, statement = call } = call;
  const requestPlan = request && editor.plan.requests.get(request);
  if (!request || !requestPlan) return;
  const specifier = requestPlan.specifier ?? '';
  if (plan.form === 'actual') return preloadActual(editor, call, specifier, plan.whole);
  editor.replace(callee, plan.form === 'commonjs' ? 'jest.doMock' : MOCK_MODULE);
  editor.updateSpecifier(request, requestPlan);
  if (plan.form === 'factory') adaptFactory(editor, call, plan);
  else if (plan.form === 'manual')
    editor.insert(request.argument.end, `, () => import(${editor.quote(plan.specifier)})`);
  else if (plan.form === 'automatic')
    editor.insert(request.argument.end, `, ${automaticFactory(editor, plan)}`);
  else if (plan.core) {
    const mock = `jest.requireMock(${editor.quote(specifier)})`;
    editor.insert(
      statement.end,
      `${editor.lineBreak}${MOCK_MODULE}(${editor.quote(specifier)}, () => ({ ...${mock}, default: ${mock} }))${editor.semicolon}`,
    );
  }
}

export const jest: Transform = {
  name: 'jest',
  description: 'Run jest on ES modules: its flag, its config, the jest object and module mocks',
  file(editor) {
    const { mocks, requests } = editor.plan;
    if (!mocks) return;
    if (editor.facts.names.globals.has('jest'))
      editor.imports.push(newRecord('@jest/globals', SUPPORT, { names: new Map([['jest', 'jest']]) }));
    editor.awaitsBelow = editor.facts.mocks.findLast(
      ({ statement, method }) => statement && method === 'mock',
    )?.statement;
    for (const [call, plan] of mocks) rewriteMock(editor, call, plan);
    const deferred = [...requests].filter(([, { form }]) => form === 'await');
    for (const [request, plan] of deferred) if (request.via === 'import') deferImport(editor, request, plan);
    if (!editor.runs('require-to-import'))
      new RequireRewriter(editor).rewrite(deferred.filter(([{ via }]) => via === 'require'));
  },
  project: (plan) => configEditsOf(plan, 'jest'),
};
