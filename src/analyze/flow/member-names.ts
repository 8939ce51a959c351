// The names under which a file may reach a member of some object. Few decisions ask, so this is no part of the facts.
import { eachChild, isCall, isNamed, type Node } from '../syntax/ast.js';
import { parseWithBabel } from '../syntax/parse.js';

const isRequest = (node: Node): boolean =>
  isCall(node)
    ? isNamed(node.callee, 'require') && node.arguments[0]?.type === 'StringLiteral'
    : node.type === 'ImportDeclaration';

/** Every identifier and string of the file, other than its specifiers. Nothing if it does not parse. */
export function findMemberNames(text: string, path: string): Set<string> | undefined {
  const names = new Set<string>();
  try {
    const pending: Node[] = [parseWithBabel(text, path).program];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.type === 'Identifier') names.add(node.name);
      else if (node.type === 'StringLiteral') names.add(node.value);
      else if (node.type === 'TemplateElement') names.add(node.value.raw);
      if (!isRequest(node)) eachChild(node, (child) => pending.push(child));
    }
  } catch {
    return undefined;
  }
  return names;
}
