// While one call of a function waits, another may run. That shows where the wait parts two uses of shared state:
//
//     if (!pool) { const pg = require('pg'); pool = new pg.Pool(); }
//
// Two calls that overlap would now make two pools.
import { contains, type Range } from '../../../base/range.js';
import { type Binding, bindingOf, type Owner } from '../../scope/scope.js';
import { calleeName, callOf, chainOn, isCondition, isTarget, type Node } from '../../syntax/ast.js';
import { ancestorsOf, ownNodesOf } from './nodes.js';

const MUTATORS = /^(push|pop|shift|unshift|splice|set|add|delete|clear)$/;

interface Mention {
  /** The variable, or `this`, or the name of the global object. */
  root: Binding | string;
  /** The variable with its members, and with the call or assignment that changes it. */
  whole: Node;
  changes: boolean;
  decides: boolean;
  isCalled: boolean;
}

function rootOf(node: Node, owner: Owner): Binding | string | undefined {
  if (node.type === 'ThisExpression') return 'this';
  if (node.type !== 'Identifier') return undefined;
  const binding = bindingOf(node);
  if (binding) return contains(owner.node, binding.scope.start) && binding.scope.parent ? undefined : binding;
  return /^(global|globalThis|exports|module)$/.test(node.name) ? node.name : undefined;
}

function mentionsIn(owner: Owner): Mention[] {
  return ownNodesOf(owner.node).flatMap((node): Mention[] => {
    const root = rootOf(node, owner);
    if (root === undefined) return [];
    const chain = chainOn(node);
    const call = callOf(chain);
    const changes =
      isTarget(chain) || (call !== undefined && chain !== node && MUTATORS.test(calleeName(call) ?? ''));
    const decides = [node, ...ancestorsOf(node, owner.node)].some(isCondition);
    return [
      { root, whole: changes ? chain.parent : chain, changes, decides, isCalled: callOf(node) !== undefined },
    ];
  });
}

/** `cache = require('x')` stores the same value, however many calls get there. */
const onlyCaches = ({ whole }: Mention, require: Node): boolean =>
  whole.type === 'AssignmentExpression' && whole.right === chainOn(require);

/** `stretch` is what runs in one go before the require. */
export function partsSharedState(require: Node, owner: Owner, stretch: Range): boolean {
  const waits = ownNodesOf(owner.node).filter(
    ({ type, end }) => type === 'AwaitExpression' && end >= require.end,
  );
  const nextWait = Math.min(owner.node.end, ...waits.map(({ end }) => end));
  const mentions = mentionsIn(owner);
  const cached = new Set(mentions.filter((one) => onlyCaches(one, require)).map(({ root }) => root));
  const before = mentions.filter(({ whole }) => stretch.start <= whole.start && whole.end <= require.start);
  const after = mentions.filter(({ whole }) => whole.end >= require.end && whole.end < nextWait);
  if (after.some((one) => one.changes && !onlyCaches(one, require))) return true;
  const isUsedAfter = (root: Mention['root']): boolean =>
    !cached.has(root) && after.some((one) => one.root === root);
  // What a function tests is not in sight: `if (!isOpen()) { … open(); }`.
  return before.some(
    ({ root, changes, decides, isCalled }) =>
      (decides && isCalled) || ((changes || decides) && isUsedAfter(root)),
  );
}
