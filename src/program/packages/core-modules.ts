// What Node's own modules export.
import { builtinModules } from 'node:module';
import { load } from '../../base/libraries.js';

/** Loading these prints a warning or changes the process, so it matters when and whether they load. */
const NOTICEABLE =
  /^(domain|punycode|sys|wasi|repl|sqlite|sea|trace_events|inspector(\/promises)?|test(\/reporters)?|_.*)$/;

/** Whether the module is there on every target, and loading it early shows nowhere. */
export const isQuietCoreModule = (name: string): boolean =>
  builtinModules.includes(name) && !NOTICEABLE.test(name);

const TEST_EXPORTS = /^(test|it|describe|before|after|beforeEach|afterEach|mock|run)$/;

/** Whether `import { key }` works. It asks the running Node, whose own modules are safe to load. */
export function coreModuleExports(name: string, key: string): boolean {
  if (name === 'test') return TEST_EXPORTS.test(key);
  if (!isQuietCoreModule(name)) return false;
  const exports = load(`node:${name}`) as object;
  // The `util.is…` tests and a few others are gone from newer versions, where importing them by name would fail.
  const removed =
    (name === 'util' && /^(is(?!DeepStrictEqual|Array$)|log$|_extend$)/.test(key)) ||
    (name === 'fs' && /^[FRWX]_OK$/.test(key));
  return !removed && Object.prototype.propertyIsEnumerable.call(exports, key);
}
