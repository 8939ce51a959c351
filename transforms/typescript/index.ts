import { type ImportedName, importsValue, type ModuleRequest } from '../../src/analyze/facts.js';
import { isIdentifierName } from '../../src/base/identifiers.js';
import { isTypeScript } from '../../src/base/paths.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import { deferImport } from '../editor/deferred-import.js';
import type { FileEditor } from '../editor/file-editor.js';
import { NAMESPACE, newRecord } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';
import { wholeKey } from '../require-to-import/require-rewriter.js';
import { configEditsOf, type Transform } from '../transform.js';

/** Declares a name as a member of the module's value. One that is a type too needs TypeScript's alias. */
function declareMembers(editor: FileEditor, whole: string, members: readonly ImportedName[]): void {
  const isAlias = ({ usedAsType, key }: ImportedName): boolean =>
    usedAsType && isTypeScript(editor.plan.path) && isIdentifierName(key) && /^([A-Z]|default$)/.test(key);
  const plain = members.filter((name) => !isAlias(name));
  const [only] = plain;
  for (const { local, key } of members.filter(isAlias))
    editor.prelude.push(`import ${local} = ${whole}.${key}${editor.semicolon}`);
  if (only?.key === 'default' && plain.length === 1)
    editor.prelude.push(`const ${only.local} = ${whole}.default${editor.semicolon}`);
  else if (only)
    editor.prelude.push(
      editor.braces(
        'const ',
        plain.map(({ key, local }) => (key === local ? key : `${editor.key(key)}: ${local}`)),
        ` = ${whole}${editor.semicolon}`,
      ),
    );
}

/**
 * A compiled import read members off the required value, and took the inner default of a compiled module. A real one does neither.
 *
 *     import run, { hidden } from 'dep';  →  import dep from 'dep';  const { default: run, hidden } = dep;
 */
function restoreInterop(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  const { names = [], namespace } = request.import ?? {};
  const { access, compiledImport, json } = plan;
  const specifier = editor.specifierOf(request, plan);
  const record = newRecord(specifier, plan.rank, { json, replaces: request });
  const meansInner = ({ key, readsDefault }: ImportedName): boolean =>
    key === 'default' && compiledImport === true && access.compiled === true && !readsDefault;
  const members = names.filter(
    (name) =>
      importsValue(name) && (meansInner(name) || (name.key !== 'default' && !access.names.has(name.key))),
  );
  const types = names.filter(
    ({ usedAsValue, typeOnly }) => typeOnly || (!usedAsValue && isTypeScript(editor.plan.path)),
  );
  const direct = names.filter((name) => !members.includes(name) && !types.includes(name));

  const whole =
    namespace ??
    direct.find(({ key }) => key === 'default')?.local ??
    editor.names.claim(namesForModule(request.specifier ?? '', editor.plan.path));
  record.names.set(whole, wholeKey(plan));
  const named = direct.filter(({ local }) => local !== whole);
  if (wholeKey(plan) === NAMESPACE) members.push(...named);
  else for (const { local, key } of named) record.names.set(local, key === 'default' ? wholeKey(plan) : key);
  const typeList = types.map(({ key, local }) => (key === local ? key : `${editor.key(key)} as ${local}`));
  if (types.length > 0)
    record.commentsAbove.push(
      editor.braces('import type ', typeList, ` from ${editor.quote(specifier)}${editor.semicolon}`),
    );
  editor.imports.push(record);
  declareMembers(editor, whole, members);
}

export const typescript: Transform = {
  name: 'typescript',
  description: 'Keep compiled imports meaning the same, and have tsconfig emit ES modules',
  file(editor) {
    for (const [request, plan] of editor.plan.requests) {
      if (plan.form === 'await' && request.via === 'import' && !editor.plan.mocks)
        deferImport(editor, request, plan);
      else if (plan.needsInterop && plan.form !== 'await') restoreInterop(editor, request, plan);
    }
  },
  project: (plan) => configEditsOf(plan, 'typescript'),
};
