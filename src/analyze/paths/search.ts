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

/** The strings that begin where the pattern, which has the `g` flag, matches. */
export function stringsAt(context: Context, pattern: RegExp): Node[] {
  return [...context.source.matchAll(pattern)].flatMap(({ index }) => {
    const node = nodeAround(context, { start: index, end: index + 1 });
    return node.type === 'StringLiteral' && node.start === index ? [node] : [];
  });
}
