// Small questions about an edge of the graph.
import { importsValue } from '../analyze/facts.js';
import { isTypeScript } from '../base/paths.js';

import type { Edge } from './module.js';

export type { Edge };

export const isJson = ({ resolution }: Edge): boolean =>
  resolution.kind === 'file' && resolution.path.endsWith('.json');

/** Whether the edge is an `import` or `export … from` that is still there at run time. TypeScript drops those that bring only types. */
export function isStaticImport({ request, from }: Edge): boolean {
  if (request.via !== 'import' || !request.import) return false;
  const { names, namespace, star } = request.import;
  return (
    !isTypeScript(from.path) ||
    star ||
    namespace !== undefined ||
    names.length === 0 ||
    names.some(importsValue)
  );
}
