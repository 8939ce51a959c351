// Names for the imports of requires that had no variable of their own.
import type { ModuleRequest } from '../../src/analyze/facts.js';
import { capitalize, isVariableName } from '../../src/base/identifiers.js';
import { decapitalize, nameFromWords, wordsOf } from '../../src/base/words.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { isInventable, namesForModule } from '../editor/names.js';

/** The candidates, best first, for one member of a module, or with no `key` for its whole value. */
export function importNames(
  editor: FileEditor,
  { specifier = '', require: site, usage }: ModuleRequest,
  { valueName }: RequestPlan,
  key: string | undefined,
): string[] {
  const { storedAs = '', callResult, isClass, member } = site ?? {};
  const own = [valueName ?? [], namesForModule(specifier, editor.plan.path)].flat().filter(isInventable);
  const stored = isInventable(storedAs) ? [storedAs] : [];
  const joined = (...parts: string[]): string => nameFromWords(parts.flatMap(wordsOf));
  const [base = ''] = own;
  if (key === 'default') return [...stored, ...own];
  // const exec = promisify(require('child_process').exec)  →  import { exec as childProcessExec }
  if (key !== undefined)
    return [key, ...stored, joined(decapitalize(base), key), joined('base', key)].filter(isVariableName);
  if (isClass) return own.map(capitalize);
  if (member) return own;
  if (!usage.plainCalls.has('')) return [...stored, ...own];
  // What is called without `new` has no capital:  const app = require('./App')()  →  const app = createApp()
  const called = own.map(decapitalize);
  return callResult === undefined ? called : [decapitalize(base), joined('create', base), ...called];
}
