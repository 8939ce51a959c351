// Finds code that parses as a module but would run differently: `this`, `arguments`, `eval` and assignments that fail silently.
import type { Edit } from '../../base/edits.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import type { StrictFacts } from '../facts.js';
import { callOf, stringValue } from '../syntax/ast.js';
import { repairArguments } from './arguments.js';
import { repairBuiltInWrites } from './built-in-writes.js';
import { checkAssignments } from './read-only.js';
import { repairThis } from './this.js';

/** Evaluated code may use the variables of CommonJS, or declare its own in the caller's scope. */
function checkEval(context: Context): void {
  for (const { node } of context.scopes.free.get('eval') ?? []) {
    const [code] = callOf(node)?.arguments ?? [];
    const isHarmless = !/=(?!>)|require|module|exports|__|this|var|function/.test(stringValue(code) ?? '=');
    if (code && !isHarmless) keepBecause(context, reason('callsEval'), node);
  }
}

export function checkSloppyRuntime(context: Context): Pick<StrictFacts, 'respellings' | 'exportedThis'> {
  const { scopes } = context;
  const respellings: Edit[] = [];
  const exportedThis: StrictFacts['exportedThis'] = new Map();
  checkEval(context);
  if (scopes.top.owner.strict) return { respellings, exportedThis };

  for (const owner of scopes.owners.values()) {
    if (owner.strict || !owner.parent) continue;
    if (owner.thisNodes.length > 0) respellings.push(...repairThis(context, owner, exportedThis));
    respellings.push(...repairArguments(context, owner));
  }
  respellings.push(...repairBuiltInWrites(context));
  for (const scope of scopes.all)
    for (const binding of scope.bindings?.values() ?? []) checkAssignments(context, binding);
  return { respellings, exportedThis };
}
