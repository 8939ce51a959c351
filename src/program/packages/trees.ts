// Syntax trees for questions that the facts of a file do not answer. Callers search the text first, and parse only on a hit.
import { buildScopes } from '../../analyze/scope/index.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import { eachChild, type Node } from '../../analyze/syntax/ast.js';
import { parse, ParseFailure } from '../../analyze/syntax/parse.js';
import { isTypeScript } from '../../base/paths.js';
import type { Module } from '../../graph/module.js';

/** The tree with its names resolved. None for a file that is no script, or nests too deeply. */
export function parseScopes(path: string, text: string): Scopes | undefined {
  try {
    return buildScopes(parse(text, path).program, text, isTypeScript(path) || path.endsWith('.mjs'));
  } catch (error) {
    if (error instanceof ParseFailure || error instanceof RangeError) return undefined;
    throw error;
  }
}

const trees = new WeakMap<Module, Scopes | undefined>();

export function treeOf(module: Module): Scopes | undefined {
  if (!trees.has(module)) trees.set(module, parseScopes(module.path, module.text));
  return trees.get(module);
}

export function findNodes(root: Node, matches: (node: Node) => boolean): Node[] {
  const [found, pending] = [[] as Node[], [root]];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (matches(node)) found.push(node);
    eachChild(node, (child) => pending.push(child));
  }
  return found;
}
