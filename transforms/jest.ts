import type { MockCall } from '../src/analyze/facts.js';
import { capitalize } from '../src/base/identifiers.js';
import type { MockPlan } from '../src/plan/plan.js';
import { withFlag } from '../src/tools/jest.js';
import { deferImport } from './support/deferred-import.js';
import { type Draft, SUPPORT } from './support/draft.js';
import { NAMESPACE, newRecord, spellImport } from './support/imports.js';
import { addJestSettings } from './support/jest-config.js';
import { rewriteScripts } from './support/manifest.js';
import { namesForModule } from './support/names.js';
import { RequireRewriter } from './support/require-rewriter.js';
import type { TextChange, Transform } from './support/transform.js';

const MOCK_MODULE = 'jest.unstable_mockModule';

/** The factory of an ES module mock returns the namespace, where that of `jest.mock` returned the value. */
function adaptFactory(draft: Draft, { factory }: MockCall, { wrap, missing }: Extract<MockPlan, { form: 'factory' }>): void {
  if (!factory || (!wrap && missing.length === 0)) return;
  const lead = wrap ? 'default: ' : `${missing.map((key) => `${draft.key(key)}: undefined, `).join('')}...`;
  const { body } = factory;
  if (!body) {
    draft.insert(factory.start, `() => ({ ${lead}(`);
    draft.insert(factory.end, ')() })');
  } else if (draft.source[body.start] === '(' && draft.source[body.start + 1] === '{' && draft.source[body.end - 2] === '}') {
    draft.insert(body.start + 1, `{ ${lead}`);
    draft.insert(body.end - 1, ' }');
  } else {
    draft.insert(body.start, `({ ${lead}`);
    draft.insert(body.end, ' })');
  }
}

function automaticFactory(draft: Draft, { members: entries, asDefault, byName }: Extract<MockPlan, { form: 'automatic' }>): string {
  const members = `{ ${entries.map(([key, code]) => `${draft.key(key)}: ${code}`).join(', ')} }`;
  if (!asDefault) return `() => (${members})`;
  return byName ? `() => { const mock = ${members}; return { ...mock, default: mock }; }` : `() => ({ default: ${members} })`;
}

/** The real module is imported before its mock is registered, since no factory can load it afterwards. */
function preloadActual(draft: Draft, call: MockCall, specifier: string, whole: string): void {
  const name = draft.names.claim([`actual${capitalize(namesForModule(specifier, draft.plan.path)[0] ?? '')}`], [call.start]);
  const record = newRecord(specifier, 0, { deferredTo: call.start, names: new Map([[name, whole === 'namespace' ? NAMESPACE : whole]]) });
  draft.insert(draft.leadingCommentsStart(call.within?.start ?? call.start), spellImport(draft, record) + draft.lineBreak);
  draft.replace(call, name);
}

function rewriteMock(draft: Draft, call: MockCall, plan: MockPlan): void {
  const { load, callee, statement = call } = call;
  const loadPlan = load && draft.plan.loads.get(load);
  if (!load || !loadPlan) return;
  const specifier = loadPlan.specifier ?? '';
  if (plan.form === 'actual') return preloadActual(draft, call, specifier, plan.whole);
  draft.replace(callee, plan.form === 'commonjs' ? 'jest.doMock' : MOCK_MODULE);
  draft.respell(load, loadPlan);
  if (plan.form === 'factory') adaptFactory(draft, call, plan);
  else if (plan.form === 'manual') draft.insert(load.argument.end, `, () => import(${draft.quote(plan.specifier)})`);
  else if (plan.form === 'automatic') draft.insert(load.argument.end, `, ${automaticFactory(draft, plan)}`);
  else if (plan.core) {
    const mock = `jest.requireMock(${draft.quote(specifier)})`;
    draft.insert(
      statement.end,
      `${draft.lineBreak}${MOCK_MODULE}(${draft.quote(specifier)}, () => ({ ...${mock}, default: ${mock} }))${draft.semicolon}`,
    );
  }
}

export const jest: Transform = {
  name: 'jest',
  description: 'Run jest on ES modules: its flag, its config, the jest object and module mocks',
  file(draft) {
    const { mocks, loads } = draft.plan;
    if (!mocks) return;
    if (draft.facts.names.globals.has('jest'))
      draft.imports.push(newRecord('@jest/globals', SUPPORT, { names: new Map([['jest', 'jest']]) }));
    for (const [call, plan] of mocks) rewriteMock(draft, call, plan);
    const deferred = [...loads].filter(([, { form }]) => form === 'await');
    for (const [load, plan] of deferred) if (load.via === 'import') deferImport(draft, load, plan);
    if (!draft.runs('require-to-import')) new RequireRewriter(draft).rewrite(deferred.filter(([{ via }]) => via === 'require'));
  },
  project: (plan) =>
    plan.jest.flatMap(({ manifest, configFile, needsFlag, bin, settings }): TextChange[] => [
      ...(needsFlag ? [rewriteScripts(manifest, (script) => withFlag(script, bin))] : []),
      { file: configFile, rewrite: (text) => text && addJestSettings(text, configFile, settings) },
    ]),
};
