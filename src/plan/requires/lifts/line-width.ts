// `await import()` is longer than `require()`. Where a tool limits the length of lines, that must not make its check fail.
import { lineEnd, lineStart } from '../../../base/lines.js';
import type { Edge } from '../../../graph/module.js';
import type { PlanState } from '../../state.js';
import type { AwaitLift } from './lift.js';

/** At most, what the line gains. */
function growthOf({ path, site }: AwaitLift): number {
  const added = [
    site.use === 'discarded' ? 'await ' : '(await ).default',
    path?.ending ?? '/index.js',
    path?.isAbsolute ? 'pathToFileURL().href' : '',
    path?.mayBeThere ? "().replace(/(\\.js)?$/, '')" : '',
    site.map ? 'await Promise.all(async )' : '',
  ];
  return added.join('').length;
}

/** A declaration that is too long has one obvious layout, with the path on a line of its own. Other lines have none. */
export function fitsItsLine(state: PlanState, edge: Edge, lift: AwaitLift): boolean {
  const { from, request } = edge;
  const widths = state.tools.readersOf(from).flatMap(({ style }) => style?.width ?? []);
  if (widths.length === 0 || state.program.settings.format) return true;
  const length = lineEnd(from.text, request.start) - lineStart(from.text, request.start);
  const canBreak = lift.site.variable !== undefined && !request.require?.member;
  return canBreak || length + growthOf(lift) <= Math.min(...widths);
}
