// Finds the calls into other modules, and the words among their arguments.
import type { TracedRequest } from '../imports/requests.js';
import { bindingOf } from '../scope/scope.js';
import { callOf, chainOn, type Node } from '../syntax/ast.js';
import { type Invocation, isInvocation } from './uses.js';

const MAX_NESTING = 3;

/** The call, and those on its result: all three of `consign().include('routes').into(app)`. */
function chainFrom(call: Invocation, throughVariable = true): Invocation[] {
  const next = callOf(chainOn(call));
  if (next) return [call, ...chainFrom(next, throughVariable)];
  const variable =
    throughVariable && call.parent.type === 'VariableDeclarator' ? bindingOf(call.parent.id) : undefined;
  const later = variable?.references.flatMap(({ node }) => callOf(chainOn(node)) ?? []) ?? [];
  return [call, ...later.flatMap((one) => chainFrom(one, false))];
}

/** By call, the specifier of the module that is called, or else of one that is its first argument, as in `register(autoload, options)`. */
export function findLibraryCalls(traced: readonly TracedRequest[]): Map<Invocation, string> {
  const calls = new Map<Invocation, string>();
  const plugins = new Map<Invocation, string>();
  for (const {
    request: { specifier },
    uses,
  } of traced) {
    for (const { site, action } of specifier === undefined ? [] : uses) {
      if (!isInvocation(site)) continue;
      if (action === 'argument') plugins.set(site, specifier ?? '');
      else for (const call of chainFrom(site)) calls.set(call, specifier ?? '');
    }
  }
  for (const [call, specifier] of plugins) calls.set(call, specifier);
  return calls;
}

/** The strings of an argument, also in its lists and objects. */
export function stringsIn(node: Node | null, depth = 0): Node[] {
  if (!node || depth > MAX_NESTING) return [];
  if (node.type === 'StringLiteral') return [node];
  if (node.type === 'ObjectProperty') return stringsIn(node.value, depth);
  const parts: (Node | null)[] =
    node.type === 'ArrayExpression' ? node.elements : node.type === 'ObjectExpression' ? node.properties : [];
  return parts.flatMap((part) => stringsIn(part, depth + 1));
}
