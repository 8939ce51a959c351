import type { Shapes } from '../exports/shapes.js';
import type { PackageInterop } from '../packages/interop.js';
import type { Renames } from '../plan.js';
import type { PlanState } from '../state.js';
/** The finished decisions, from which the plan of each file is made. */
export interface OutputContext {
  state: PlanState;
  interop: PackageInterop;
  shapes: Shapes;
  renames: Renames;
}
