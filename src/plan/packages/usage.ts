// What a file does with a package's value, in more detail than its facts keep. The file is parsed again, so ask seldom.
import { ANY_KEY, type BoundName } from '../../analyze/facts.js';
import { traceValue, traceVariable, type Use } from '../../analyze/flow/trace.js';
import { isCall, isDiscarded } from '../../analyze/syntax/ast.js';
import type { Edge } from '../../graph/module.js';
import { treeOf } from '../../program/packages/trees.js';

export function usesOf({ from, request }: Edge): Use[] {
  const tree = treeOf(from);
  const uses: Use[] = [];
  const collect = (use: Use): void => void uses.push(use);
  const requires = [
    ...(tree?.free.get('require') ?? []),
    ...(tree?.top.bindings?.get('require')?.references ?? []),
  ];
  const call = requires
    .map(({ node }) => node.parent)
    .find((node) => isCall(node) && node.start === request.start);
  if (call) traceValue(call, collect);

  const names: BoundName[] = request.import?.names ?? request.require?.declarator?.names ?? [];
  const namespace = request.import?.namespace;
  const variables = call
    ? []
    : [...names, ...(namespace === undefined ? [] : [{ local: namespace, key: undefined }])];
  for (const { local, key = 'default' } of variables) {
    const binding = tree?.top.bindings?.get(local);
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
