// What Node's own modules export, and when importing one differs from requiring it.
import { builtinModules } from 'node:module';
import { bindingOf, constantValue } from '../../analyze/scope/scope.js';
import { calleeName, isCall, type Node, stringValue } from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import { CORE_EXPORTS } from './core-exports.js';
import { findNodes, treeOf } from './trees.js';

/** Loading these prints a warning or changes the process, so it matters when and whether they load. */
const NOTICEABLE =
  /^(domain|punycode|sys|wasi|repl|sqlite|sea|trace_events|inspector(\/promises)?|test(\/reporters)?|_.*)$/;

/** Whether the module is there on every target, and loading it early shows nowhere. */
export const isQuietCoreModule = (name: string): boolean =>
  builtinModules.includes(name) && !NOTICEABLE.test(name);

const TEST_EXPORTS = /^(test|it|describe|before|after|beforeEach|afterEach|mock|run)$/;
export const OLDEST_NODE = 18;

const firstVersions = new Map<string, Map<string, number>>();

/** Whether `import { key }` works in that major version of Node and in all later ones. A missing name stops the whole file from loading. */
export function coreModuleExports(name: string, key: string, major: number): boolean {
  if (name === 'test') return TEST_EXPORTS.test(key);
  const since = getOrCreate(firstVersions, name, () => {
    const words = (CORE_EXPORTS[name]?.match(/\S+/g) ?? []).map((word) => word.split('@'));
    return new Map(words.map(([word = '', version]) => [word, Number(version ?? OLDEST_NODE)]));
  }).get(key);
  return since !== undefined && since <= major;
}

/** `0`, `'/dev/stdin'`, `file ?? 0`, or a constant that holds one of them. */
function mayBeStdin(written: Node | undefined, depth = 0): boolean {
  const node = written && (constantValue(bindingOf(written)) ?? written);
  if (!node || depth > 4) return false;
  if (node.type === 'LogicalExpression') return mayBeStdin(node.right, depth + 1);
  if (node.type === 'ConditionalExpression')
    return mayBeStdin(node.consequent, depth + 1) || mayBeStdin(node.alternate, depth + 1);
  return node.type === 'NumericLiteral'
    ? node.value === 0
    : /^\/dev\/(stdin|fd\/0)$/.test(stringValue(node) ?? '');
}

/**
 * Whether the file reads standard input by its descriptor. An import of `process` touches `process.stdin`, after which
 * such a read of a slow pipe throws EAGAIN.
 */
export function readsStdinDirectly(module: Module): boolean {
  const tree = module.says(/\bread(File)?(Sync)?\(/) ? treeOf(module) : undefined;
  const reads = (node: Node): boolean =>
    isCall(node) && /^read(File)?(Sync)?$/.test(calleeName(node) ?? '') && mayBeStdin(node.arguments[0]);
  return tree !== undefined && findNodes(tree.program, reads).length > 0;
}
