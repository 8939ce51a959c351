// Reads the exports of the public files of each published package. Decides, under `--pure`, how the package presents them.
import type { Finding } from '../../diagnostics/index.js';
import type { Outcome } from '../../tools/tool.js';
import type { ExportShapes } from '../exports/export-plan.js';
import type { ConfigEdit } from '../plan.js';
import type { PlanState } from '../state.js';

export interface Publishing {
  edits: ConfigEdit[];
  findings: Finding[];
}

export function planPublishing(state: PlanState, shapes: ExportShapes, outcome: Outcome): Publishing {
  void [state, shapes, outcome];
  return { edits: [], findings: [] };
}
