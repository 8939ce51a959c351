// Reads the bridges. Decides which of them can do without `createRequire` after all.
import type { PackageInterop } from '../../packages/interop.js';
import type { PlanState } from '../../state.js';

export function liftRequires(state: PlanState, interop: PackageInterop): void {
  void state;
  void interop;
}
