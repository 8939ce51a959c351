// Tells the uses of a module's whole value that cannot change it from those that hand it to someone who might.
import { ANY_KEY } from '../flow/facts.js';
import type { Use } from '../flow/trace.js';
import { dottedName, isCall, type Node } from '../syntax/ast.js';

const INSPECTORS = /^(Object\.(keys|values|entries|getOwnPropertyNames|hasOwn)|Reflect\.ownKeys)$/;

/** `{ ...lib }`, `for (key in lib)`, `key in lib`, `Object.keys(lib)` and `Object.assign(other, lib)`. */
function isEnumerated(node: Node): boolean {
  const { parent } = node;
  if (parent.type === 'SpreadElement') return parent.parent.type === 'ObjectExpression';
  if (parent.type === 'ForInStatement') return parent.right === node;
  if (parent.type === 'BinaryExpression') return parent.operator === 'in' && parent.right === node;
  if (!isCall(parent) || parent.callee === node) return false;
  const callee = dottedName(parent.callee);
  return INSPECTORS.test(callee) || (callee === 'Object.assign' && parent.arguments[0] !== node);
}

/** Whether the value as a whole is at most called, enumerated, copied or indexed, as in `lib[name]()`. */
export const isOnlyInspected = (uses: readonly Use[]): boolean =>
  uses.every(({ path, action, node }) => {
    if (path.length === 0)
      return action === 'probe' || action === 'call' || action === 'new' || isEnumerated(node);
    return !(path.length === 1 && path[0] === ANY_KEY && action === 'write');
  });
