// What a file does with a package's value, in more detail than its facts keep. The file is parsed again, so ask seldom.
import { ANY_KEY, type BoundName, type ModuleRequest } from '../../analyze/facts.js';
import { traceValue, traceVariable, type Use } from '../../analyze/flow/trace.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import { isCall, isDiscarded, type Node } from '../../analyze/syntax/ast.js';
import type { Edge } from '../../graph/module.js';
import { treeOf } from '../../program/packages/trees.js';

function requireCallAt({ free, top }: Scopes, start: number): Node | undefined {
  const references = [...(free.get('require') ?? []), ...(top.bindings?.get('require')?.references ?? [])];
  return references.map(({ node }) => node.parent).find((node) => isCall(node) && node.start === start);
}

/** The variables of an import declaration, or of TypeScript's `import x = require()`. */
function importedNames({ import: declaration, require: site }: ModuleRequest): BoundName[] {
  const namespace = declaration?.namespace === undefined ? [] : [{ local: declaration.namespace }];
  return [...(declaration?.names ?? site?.declarator?.names ?? []), ...namespace];
}

export function usesOf({ from, request }: Edge): Use[] {
  const tree = treeOf(from);
  if (!tree) return [];
  const uses: Use[] = [];
  const collect = (use: Use): void => void uses.push(use);
  const call = requireCallAt(tree, request.start);
  if (call) traceValue(call, collect);
  for (const { local, key = 'default' } of call ? [] : importedNames(request)) {
    const binding = tree.top.bindings?.get(local);
    if (binding) traceVariable(binding, key === 'default' ? [] : [key], collect);
  }
  return uses;
}

/** `class A extends Value`, `a instanceof Value` and `Value === other` ask for no member. */
const asksForIdentity = ({ node: { parent } }: Use): boolean =>
  parent.type === 'ClassDeclaration' ||
  parent.type === 'ClassExpression' ||
  (parent.type === 'BinaryExpression' && parent.operator !== 'in');

/** Whether the value reaches code that may read any of its members: it is passed on, stored, enumerated or indexed. */
export function escapes(edge: Edge): boolean {
  if (!edge.request.usage.whole) return false;
  const uses = usesOf(edge);
  const isOpenUse = (use: Use): boolean =>
    use.path.length === 0
      ? !/^(call|new|probe)$/.test(use.action) && !asksForIdentity(use)
      : use.path[0] === ANY_KEY;
  return uses.length === 0 || uses.some(isOpenUse);
}

/**
 * Whether a second copy of the package could show: the file names a class, changes a setting or hands the package on.
 *
 *     new ObjectId()   Settings.zone = 'utc'   parser.use(plugin);   →  yes          const id = nanoid();   →  no
 */
export function mayShareState(edge: Edge): boolean {
  const shares = ({ action, path: [key], site }: Use): boolean =>
    /^[A-Z].*[a-z]/.test(key ?? '') ||
    (action === 'call'
      ? isDiscarded(site)
      : /^(new|write)$/.test(action) || (key === undefined && action !== 'probe'));
  return usesOf(edge).some(shares);
}
