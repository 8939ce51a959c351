// Whether an import is sure to find and load what a require did.
import { packageNameOf } from '../../../base/paths.js';
import type { Edge } from '../../../graph/module.js';
import { loaderHookOf } from '../../../program/effects/direct-effects.js';
import { read } from '../../../program/effects/effects.js';
import type { PlanState } from '../../state.js';

/** A hook on `require` never sees an import, however late that comes. */
export const mustStayRequire = (state: PlanState, { from }: Edge): boolean =>
  state.program.loadEffects.isEverWritten(read('loader')) ||
  state.modules.some(
    (module) =>
      module.package === from.package &&
      (loaderHookOf(module) !== undefined || module.edges.some(({ traits }) => traits.changes === 'loader')),
  );

export const isAlwaysInstalled = ({ from, request }: Edge): boolean =>
  from.package.manifest.dependencies?.[packageNameOf(request.specifier ?? '')] !== undefined;
