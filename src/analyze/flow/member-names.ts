// The names under which a file may reach a member of some object. Few decisions ask, so this is no part of the facts.
import { eachChild, type Node } from '../syntax/ast.js';
import { parseWithBabel } from '../syntax/parse.js';

/** Every identifier and string of the file. Nothing if it does not parse. */
export function findMemberNames(text: string, path: string): Set<string> | undefined {
  const names = new Set<string>();
  try {
    const pending: Node[] = [parseWithBabel(text, path).program];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.type === 'Identifier') names.add(node.name);
      else if (node.type === 'StringLiteral') names.add(node.value);
      eachChild(node, (child) => pending.push(child));
    }
  } catch {
    return undefined;
  }
  return names;
}
