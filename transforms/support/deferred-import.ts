import { importsValue, type Load } from '../../src/analyze/facts.js';
import type { LoadPlan } from '../../src/plan/plan.js';
import type { Draft } from './draft.js';
import { NAMESPACE, newRecord } from './imports.js';
import { wholeKey } from './require-rewriter.js';

/** Turns an import declaration, which would run before the body, into `await import()`. Its types are imported apart. */
export function deferImport(draft: Draft, load: Load, plan: LoadPlan): void {
  const { names = [], namespace } = load.import ?? {};
  const specifier = plan.specifier ?? '';
  const values = names.filter(importsValue);
  if (values.length === 0 && names.length > 0 && namespace === undefined) return;
  const record = newRecord(specifier, plan.rank, { deferredTo: load.start, json: plan.json, replaces: load });
  for (const { local, key } of values) record.names.set(local, key);
  if (namespace !== undefined) record.names.set(namespace, plan.needsInterop ? wholeKey(plan) : NAMESPACE);
  for (const { local, key } of names.filter(({ usedAsType }) => usedAsType)) {
    const isValue = values.some((name) => name.local === local);
    const type = isValue
      ? `type ${local} = import(${draft.quote(specifier)}).${key}`
      : `import type { ${key === local ? key : `${key} as ${local}`} } from ${draft.quote(specifier)}`;
    if (!isValue || /^[A-Z]/.test(local)) record.commentsAbove.push(type + draft.semicolon);
  }
  draft.imports.push(record);
}
