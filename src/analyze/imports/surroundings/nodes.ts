// Ways through a tree that the questions in this folder share.
import type { Range } from '../../../base/range.js';
import { eachChild, isFunctionExpression, type Node } from '../../syntax/ast.js';

/** The innermost node with exactly this range. */
export function nodeAt(root: Node, { start, end }: Range): Node | undefined {
  let found = root.start === start && root.end === end ? root : undefined;
  eachChild(root, (child) => {
    if (child.start <= start && end <= child.end) found = nodeAt(child, { start, end }) ?? found;
  });
  return found;
}

/** The nodes around `node`, from its parent up to but without `outer` or the program. */
export function ancestorsOf(node: Node, outer?: Node): Node[] {
  const found: Node[] = [];
  for (let at = node.parent; at !== outer && at.type !== 'Program'; at = at.parent) found.push(at);
  return found;
}

export const isFunction = ({ type }: Node): boolean => /Function(Expression|Declaration)$|Method$/.test(type);

export const isLoop = ({ type }: Node): boolean => /^(For|ForIn|ForOf|While|DoWhile)Statement$/.test(type);

/** The node and all below it. With `enters`, only below those nodes that it accepts. */
export function descendantsOf(root: Node, enters: (node: Node) => boolean = () => true): Node[] {
  const found = [root];
  // The walk gives no parent to what is only a name, such as the `b` of `a.b`.
  const add = (child: Node): unknown => child.parent !== undefined && found.push(child);
  for (const node of found) if (node === root || enters(node)) eachChild(node, add);
  return found;
}

/** The nodes that run as part of `root`, and not later in a function of their own. */
export const ownNodesOf = (root: Node): Node[] => descendantsOf(root, (node) => !isFunction(node));

/** The expression that a function of one statement returns. */
export function resultOf(callback: Node | undefined): Node | undefined {
  if (!callback || !isFunctionExpression(callback)) return undefined;
  if (callback.body.type !== 'BlockStatement') return callback.body;
  const [only, more] = callback.body.body;
  return only?.type === 'ReturnStatement' && !more ? (only.argument ?? undefined) : undefined;
}

/** The source of a regular expression. The two parsers keep it in different places. */
export function patternOf(node: Node | undefined): string | undefined {
  if (node?.type !== 'RegExpLiteral') return undefined;
  return (node as { regex?: { pattern: string } }).regex?.pattern ?? node.pattern;
}
