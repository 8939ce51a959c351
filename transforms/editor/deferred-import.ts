import { importsValue, type ModuleRequest } from '../../src/analyze/facts.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from './file-editor.js';
import { NAMESPACE, newRecord, wholeKey } from './imports.js';

/** Turns an import declaration, which would run before the body, into `await import()`. Its types are imported apart. */
export function deferImport(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  const { names = [], namespace } = request.import ?? {};
  const specifier = plan.specifier ?? '';
  const values = names.filter(importsValue);
  if (values.length === 0 && names.length > 0 && namespace === undefined) return;
  const record = newRecord(specifier, plan.rank, {
    deferredTo: request.start,
    json: plan.json,
    replaces: request,
  });
  for (const { local, key } of values) record.names.set(local, key);
  if (namespace !== undefined) record.names.set(namespace, plan.needsInterop ? wholeKey(plan) : NAMESPACE);
  for (const { local, key } of names.filter(({ usedAsType }) => usedAsType)) {
    const isValue = values.some((name) => name.local === local);
    const type = isValue
      ? `type ${local} = import(${editor.quote(specifier)}).${key}`
      : `import type { ${key === local ? key : `${key} as ${local}`} } from ${editor.quote(specifier)}`;
    if (!isValue || /^[A-Z]/.test(local)) record.commentsAbove.push(type + editor.semicolon);
  }
  editor.imports.push(record);
}
