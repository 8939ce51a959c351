// Rewrites one call of jest.mock for a test that runs as a real ES module.
import type { MockCall } from '../../src/analyze/facts.js';
import type { Edit } from '../../src/base/edits.js';
import { indentAt } from '../../src/base/lines.js';
import type { MockPlan } from '../../src/tools/mock-plan.js';
import type { FileEditor } from '../editor/file-editor.js';

const insertion = (at: number, text: string): Edit => ({ start: at, end: at, text });

/**
 * The factory of an ES module mock returns the namespace, where that of `jest.mock` returned the value.
 *   () => jest.fn()  →  () => ({ default: jest.fn() })
 */
function adaptFactory(
  editor: FileEditor,
  { factory }: MockCall,
  { wrap, missing }: Extract<MockPlan, { form: 'factory' }>,
): Edit[] {
  if (!factory || (!wrap && missing.length === 0)) return [];
  const lead = wrap ? 'default: ' : `${missing.map((key) => `${editor.key(key)}: undefined, `).join('')}...`;
  const [open = '', close = ''] = editor.inBraces('\0').split('\0');
  const { results, isConcise } = factory;
  if (!results)
    return [insertion(factory.start, `() => (${open}${lead}(`), insertion(factory.end, `)()${close})`)];
  return results.flatMap(({ start, end }) => {
    if (!isConcise) return [insertion(start, open + lead), insertion(end, close)];
    const isLiteral = editor.source.startsWith('({', start) && editor.source.endsWith('})', end);
    return isLiteral
      ? [insertion(start + 1, open + lead), insertion(end - 1, close)]
      : [insertion(start, `(${open}${lead}`), insertion(end, `${close})`)];
  });
}

/** The factory for what jest made up by itself. `head` is what stands before it on its line. */
function automaticFactory(
  editor: FileEditor,
  plan: Extract<MockPlan, { form: 'automatic' }>,
  head: string,
): string {
  const { lineBreak, semicolon, style } = editor;
  const members = plan.members.map(([key, code]) => `${editor.key(key)}: ${code}`);
  if (!plan.asDefault) return editor.braces(`${head}() => (`, members, '))').slice(head.length, -1);
  const indented = (text: string): string =>
    lineBreak + style.indent + text.replaceAll(lineBreak, lineBreak + style.indent);
  if (!plan.byName) {
    const comma = editor.braces('', [' '.repeat(200)]).includes(',') ? ',' : '';
    return `() => ({${indented(editor.braces('default: ', members, comma))}${lineBreak}})`;
  }
  const statements = [
    editor.braces('const mock = ', members, semicolon),
    `return ${editor.inBraces('...mock, default: mock')}${semicolon}`,
  ];
  return `() => {${statements.map(indented).join('')}${lineBreak}}`;
}

/** A second mock, which hands the one for `require` to imports. */
function mockForImports(editor: FileEditor, call: MockCall, mockModule: string, importedAs: string): Edit {
  const mock = `jest.requireMock(${editor.quote(call.request?.specifier ?? '')})`;
  const head = `${mockModule}(${editor.quote(importedAs)}, () => (`;
  const statement = editor.braces(head, [`...${mock}`, `default: ${mock}`], `))${editor.semicolon}`);
  const { start, end } = call.statement ?? call;
  return insertion(end, editor.lineBreak + indentAt(editor.source, start) + statement);
}

/** `mockModule` is how the file spells `jest.unstable_mockModule`. */
export function mockEdits(editor: FileEditor, call: MockCall, plan: MockPlan, mockModule: string): Edit[] {
  const { request } = call;
  const specifier = request && editor.plan.requests.get(request)?.specifier;
  const isRespelled = request && specifier !== undefined && specifier !== request.specifier;
  return [
    ...(isRespelled ? [{ ...request.argument, text: editor.quote(specifier), yields: true }] : []),
    ...callEdits(editor, call, plan, mockModule),
  ];
}

function callEdits(editor: FileEditor, call: MockCall, plan: MockPlan, mockModule: string): Edit[] {
  const { request, callee } = call;
  if (!request) return [];
  const specifier = editor.plan.requests.get(request)?.specifier ?? '';
  const calling = (name: string): Edit => ({ ...callee, text: name });
  const withFactory = (factory: string): Edit[] => [
    calling(mockModule),
    insertion(request.argument.end, `, ${factory}`),
  ];
  switch (plan.form) {
    // `jest.mock` and `jest.unmock` would be hoisted by a plugin that needs `require`.
    case 'unmock':
      return [calling('jest.dontMock')];
    case 'commonjs':
      return [
        calling('jest.doMock'),
        ...(plan.importedAs ? [mockForImports(editor, call, mockModule, plan.importedAs)] : []),
      ];
    case 'factory':
      return [calling(mockModule), ...adaptFactory(editor, call, plan)];
    case 'manual':
      return withFactory(`() => import(${editor.quote(plan.specifier)})`);
    case 'automatic':
      return withFactory(automaticFactory(editor, plan, `${mockModule}(${editor.quote(specifier)}, `));
    default:
      return [];
  }
}
