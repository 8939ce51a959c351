// Packages that look at who loaded them, which an ES module does not tell them.
import { memberNamed, memberOn, type Node } from '../../analyze/syntax/ast.js';
import type { Module } from '../../graph/module.js';
import { treeOf } from './trees.js';

/** Whether a package's entry reads `module.parent`, which is undefined in a file that is imported. */
export const readsParent = (entry: Module): boolean =>
  entry.says(/\bmodule\.parent\b/) && entry.facts?.readsParent !== undefined;

/**
 * Whether a package's entry reads a field of the main module, and nowhere tests whether there is one.
 *
 *     require.main.filename  →  yes        require.main && require.main.filename  →  no
 */
export function needsMainModule(entry: Module): boolean {
  const tree = entry.says(/require\.main\.|process\.mainModule\./) ? treeOf(entry) : undefined;
  const membersOf = (name: string, key: string): Node[] =>
    (tree?.free.get(name) ?? []).flatMap(({ node }) => memberNamed(node, key) ?? []);
  const uses = [...membersOf('require', 'main'), ...membersOf('process', 'mainModule')];
  return uses.length > 0 && uses.every((use) => memberOn(use)?.type === 'MemberExpression');
}
