import type { Node } from '../syntax/ast.js';

/** Puts the replacements where `old` stands in the tree. Only a list can take none, or several. */
export function replaceChild(old: Node, replacements: Node[]): void {
  const parent = old.parent as unknown as Record<string, unknown>;
  for (const node of replacements) node.parent = old.parent;
  for (const [key, value] of Object.entries(parent)) {
    if (value === old && key !== 'parent') parent[key] = replacements[0];
    else if (Array.isArray(value) && value.includes(old))
      value.splice(value.indexOf(old), 1, ...replacements);
  }
}
