// Finds sloppy assignments to what Node makes read-only. They do nothing, and would throw in a module.
import type { Edit } from '../../base/edits.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import type { Reference, Scopes } from '../scope/scope.js';
import {
  assignmentTo,
  chainOn,
  dottedName,
  isMember,
  isTarget,
  isUnary,
  type Node,
  stringValue,
  withParens,
} from '../syntax/ast.js';
import { isReadOnlyBuiltIn, READ_ONLY_OWNERS } from './globals.js';
import { coreModuleOf } from './receivers.js';

/** Whether `node` runs only if `name` is missing, as in `if (!global.crypto) global.crypto = shim;`. */
function isPolyfill(node: Node, name: string): boolean {
  const isIt = (part: Node): boolean => dottedName(part).split('.').at(-1) === name;
  const saysMissing = (test: Node): boolean => {
    if (isUnary(test, '!')) return isIt(test.argument);
    if (test.type !== 'BinaryExpression' || !/^===?$/.test(test.operator)) return false;
    const subject = isUnary(test.left, 'typeof') ? test.left.argument : test.left;
    return isIt(subject) && (stringValue(test.right) ?? dottedName(test.right)) === 'undefined';
  };
  for (let at = node; at.type !== 'Program'; at = at.parent) {
    const { parent } = at;
    if (parent.type === 'IfStatement' && parent.consequent === at && saysMissing(parent.test)) return true;
    if (
      parent.type === 'LogicalExpression' &&
      parent.operator !== '&&' &&
      parent.right === at &&
      isIt(parent.left)
    )
      return true;
  }
  return false;
}

/**
 * `Reflect.set` fails in silence, as the assignment did, and succeeds on a version of Node where that did:
 *
 *     global.crypto = shim;
 *     Reflect.set(global, 'crypto', shim);
 */
function repairWrite(context: Context, target: Node, name: string): Edit[] {
  const { parent } = target;
  const onlyIfMissing = parent.type === 'AssignmentExpression' && /^(\|\||\?\?)=$/.test(parent.operator);
  if (isUnary(parent, 'delete')) return [];
  if (isMember(target) && (onlyIfMissing || isPolyfill(target, name))) return [];
  const assignment = assignmentTo(target);
  if (assignment?.parent.type !== 'ExpressionStatement' || /^(undefined|NaN|Infinity)$/.test(name)) {
    keepBecause(context, reason('assignsToConstantGlobal', { name: dottedName(target) }), target);
    return [];
  }
  const { single, double } = context.scopes.quotes;
  const key = double > single ? `"${name}"` : `'${name}'`;
  const { start, end } = assignment;
  const objectEnd = isMember(target) ? withParens(target.object, context.source).end : start;
  const valueStart = withParens(assignment.right, context.source).start;
  return [
    { start, end: start, text: isMember(target) ? 'Reflect.set(' : 'Reflect.set(globalThis' },
    { start: objectEnd, end: valueStart, text: `, ${key}, ` },
    { start: end, end, text: ')' },
  ];
}

/** Each mention of a global or a core module that has read-only properties, with its name. */
function mentionsOfOwners({ top, free }: Scopes): [string, Reference][] {
  const globals = READ_ONLY_OWNERS.flatMap((name) =>
    // The global `crypto` is another object than the module.
    (name === 'crypto' ? [] : (free.get(name) ?? [])).map((reference): [string, Reference] => [
      name,
      reference,
    ]),
  );
  const modules = [...(top.bindings?.values() ?? [])].flatMap(({ declarations: [id], references }) => {
    const isWhole = id && /^(VariableDeclarator|ImportDefaultSpecifier)$/.test(id.parent.type);
    const name = isWhole ? coreModuleOf(id) : undefined;
    return name && READ_ONLY_OWNERS.includes(name)
      ? references.map((reference): [string, Reference] => [name, reference])
      : [];
  });
  return [...globals, ...modules];
}

export function repairBuiltInWrites(context: Context): Edit[] {
  const edits: Edit[] = [];
  for (const [owner, { node, scope }] of mentionsOfOwners(context.scopes)) {
    const target = chainOn(node);
    if (scope.owner.strict || target === node || !isTarget(target)) continue;
    const [key = '', ...path] = dottedName(target).split('.').slice(1).reverse();
    if (isReadOnlyBuiltIn([owner, ...path.reverse()].join('.'), key))
      edits.push(...repairWrite(context, target, key));
  }
  for (const [name, references] of context.scopes.free) {
    for (const { node, scope } of isReadOnlyBuiltIn('globalThis', name) ? references : [])
      if (!scope.owner.strict && isTarget(node)) edits.push(...repairWrite(context, node, name));
  }
  return edits;
}
