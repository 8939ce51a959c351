// Reads the siblings that parts import in place of their entry. Gives each its specifier and import syntax.
import { pathToUrl, relativeSpecifier } from '../../base/paths.js';
import type { Edge } from '../../graph/module.js';
import { accessOf } from '../exports/access.js';
import { siblingsOf } from '../requires/cycles-siblings.js';
import type { SiblingImport } from '../requires/sibling-import.js';
import type { OutputContext } from './context.js';
export function planSiblings(
  { state, interop, shapes, renames }: OutputContext,
  edge: Edge,
): SiblingImport[] | undefined {
  return siblingsOf(state)
    .get(edge)
    ?.map(({ source, ...use }) => {
      const path = source.target?.path ?? '';
      return {
        ...use,
        specifier: pathToUrl(relativeSpecifier(edge.from.path, renames.get(path)?.to ?? path)),
        whole: accessOf(state, interop, shapes, source)?.whole ?? 'default',
      };
    });
}
