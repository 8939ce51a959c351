// Finds the imports that `import/order` reports: https://github.com/import-js/eslint-plugin-import/blob/main/docs/rules/order.md
// They come of requires that stood further down, where the rule did not look. Moving them would change the order of loading.
import { isBuiltin } from 'node:module';
import type { Node } from '../../../analyze/syntax/ast.js';
import { type Table, listOf, textsOf } from '../snapshot.js';
import type { Written } from '../written.js';

const DEFAULT_GROUPS = ['builtin', 'external', 'parent', 'sibling', 'index'];

function groupOf(specifier: string): string {
  if (isBuiltin(specifier)) return 'builtin';
  if (specifier.startsWith('../')) return 'parent';
  if (specifier === './index.js') return 'index';
  return specifier.startsWith('./') ? 'sibling' : 'external';
}

interface Ranked {
  node: Node;
  rank: number;
}

function belowAHigherRank(imports: readonly Ranked[]): Node[] {
  let highest = -Infinity;
  return imports.flatMap(({ node, rank }) => {
    highest = Math.max(highest, rank);
    return rank < highest ? node : [];
  });
}

export function importsOutOfOrder({ imports }: Written, options: Table): Node[] {
  // With these, what the rule reports cannot be told from the specifiers alone.
  if (options.pathGroups !== undefined || options.alphabetize !== undefined) return [];
  const groups = listOf(options.groups ?? DEFAULT_GROUPS).map(textsOf);
  const ranked = imports.flatMap(({ node, value }) => {
    const counts =
      node.type === 'ImportDeclaration' && (node.specifiers.length > 0 || options.warnOnUnassignedImports);
    const rank = groups.findIndex((names) => names.includes(groupOf(value)));
    return counts ? { node, rank: rank < 0 ? groups.length : rank } : [];
  });
  // The rule reports those that come too late, or those that come too early if they are fewer.
  const late = belowAHigherRank(ranked);
  const early = belowAHigherRank(ranked.map(({ node, rank }) => ({ node, rank: -rank })).reverse());
  return early.length < late.length ? early : late;
}
