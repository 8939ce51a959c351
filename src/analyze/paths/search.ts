// Finds nodes by their place in the text, which spares a second walk over files that have nothing to find.
import type { Range } from '../../base/range.js';
import type { Context } from '../context.js';
import { eachChild, type Node } from '../syntax/ast.js';

/** The smallest node that holds the range. In a comment, that is whatever lies around the comment. */
export function nodeAround({ scopes }: Context, { start, end }: Range): Node {
  let found: Node = scopes.program;
  for (let outer: Node | undefined; outer !== found;) {
    outer = found;
    eachChild(outer, (child) => {
      if (child.start <= start && end <= child.end) found = child;
    });
  }
  return found;
}

/** Whether the pattern, which has the `g` flag, matches in a node that passes the test. */
export function hasNodeAt(context: Context, pattern: RegExp, test: (node: Node) => boolean): boolean {
  for (const { index: start, 0: match } of context.source.matchAll(pattern)) {
    if (test(nodeAround(context, { start, end: start + match.length }))) return true;
  }
  return false;
}

/** The text of each string, and of each fixed part of a template, in an expression. */
export function textsIn(node: Node): string[] {
  if (node.type === 'StringLiteral') return [node.value];
  const texts = node.type === 'TemplateElement' ? [node.value.cooked ?? ''] : [];
  eachChild(node, (child) => texts.push(...textsIn(child)));
  return texts;
}
