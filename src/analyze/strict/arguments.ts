// Finds the uses of `arguments` that work only in sloppy code.
import type { Edit } from '../../base/edits.js';
import { rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import { holderOf } from '../flow/timing.js';
import { bindingOf, lookUp, type Owner } from '../scope/scope.js';
import {
  callTaking,
  dottedName,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
} from '../syntax/ast.js';

/** The lowest and highest index of `arguments` that this mention may reach. */
function indexesReached(node: Node): [number, number] {
  const member = memberOn(node);
  const key = member && memberKey(member);
  if (key !== undefined) return /^\d+$/.test(key) ? [Number(key), Number(key)] : [Infinity, Infinity];
  const counter = member && bindingOf(member.property)?.declarations[0]?.parent;
  const call = callTaking(node);
  const from =
    counter?.type === 'VariableDeclarator'
      ? counter.init
      : call && /slice\.call$/.test(dottedName(call.callee))
        ? call.arguments[1]
        : undefined;
  return [from?.type === 'NumericLiteral' ? from.value : 0, Infinity];
}

/**
 * In a sloppy function, a parameter and its slot in `arguments` are one variable:
 *
 *     function f(a) { a = 2; return arguments[0]; }   // f(1) is 2, and 1 in a module
 */
function aliasedUse({ node: fn, argumentsNodes }: Owner): Node | undefined {
  const parameters =
    'params' in fn && fn.params.every(({ type }) => type === 'Identifier') ? fn.params.map(bindingOf) : [];
  return argumentsNodes.find((node) => {
    const [from, to] = indexesReached(node);
    const slot = memberOn(node);
    const changesSlot =
      (slot && isTarget(slot)) ||
      /\.(shift|unshift|splice|reverse|sort)\.call$/.test(dottedName(callTaking(node)?.callee ?? node));
    return parameters.some((binding, index) => {
      if (!binding || index < from || index > to) return false;
      if (changesSlot) return binding.references.some((reference) => reference.node.start > node.start);
      const assigned = [
        ...binding.references.map((reference) => reference.node).filter(isTarget),
        ...binding.declarations.slice(1),
      ];
      return assigned.some(({ parent }) => parent.end <= node.start);
    });
  });
}

/** `function f() { arguments.callee(); }` becomes `function f() { f(); }`. */
function repairCallee(context: Context, owner: Owner): Edit[] {
  return owner.argumentsNodes.flatMap((node) => {
    const callee = memberNamed(node, 'callee');
    if (!callee) return [];
    const own = 'id' in owner.node && owner.node.id ? bindingOf(owner.node.id) : holderOf(owner.node);
    const scope = context.scopes.all.findLast(({ start, end }) => start <= node.start && node.end <= end);
    if (own && !own.reassigned && lookUp(scope, own.name) === own && !memberNamed(callee, 'caller'))
      return [{ text: own.name, ...rangeOf(callee) }];
    keepBecause(context, reason('sloppyOnlyProperty', { property: 'arguments.callee' }), node);
    return [];
  });
}

export function repairArguments(context: Context, owner: Owner): Edit[] {
  if (owner.argumentsNodes.length === 0) return [];
  const respellings = repairCallee(context, owner);
  const aliased = aliasedUse(owner);
  if (aliased) keepBecause(context, reason('argumentsFollowParameters'), aliased);
  return respellings;
}
