// Names for the imports of requires that had no variable of their own.
import type { ModuleRequest } from '../../src/analyze/facts.js';
import { capitalize, isVariableName } from '../../src/base/identifiers.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { namesForModule } from '../editor/names.js';

/** The candidates, best first, for one member of a module, or with no `key` for its whole value. */
export function importNames(
  editor: FileEditor,
  { specifier = '', require: site }: ModuleRequest,
  { valueName }: RequestPlan,
  key: string | undefined,
): string[] {
  const { storedAs = '', callResult, isClass, member } = site ?? {};
  const own = [valueName ?? [], namesForModule(specifier, editor.plan.path)].flat();
  const [base = ''] = own;
  const stored = isVariableName(storedAs) ? [storedAs] : [];
  if (key === 'default') return [...stored, ...own];
  if (key !== undefined)
    return [key, ...stored, base + capitalize(key.replace(/\W/g, ''))].filter(isVariableName);
  if (isClass) return own.map(capitalize);
  if (member) return own;
  // const app = require('./app')()  →  const app = createApp()
  return callResult === undefined ? [...stored, ...own] : [base, `create${capitalize(base)}`, ...own];
}
