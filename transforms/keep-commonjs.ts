import { followRenames, renameChanges } from './renames.js';
import type { Transform } from './transform.js';

export const keepCommonJs: Transform = {
  name: 'keep-commonjs',
  description: 'Set aside what stays CommonJS, as .cjs or under a marker, and update all that points to it',
  file: followRenames,
  project: (plan, active) => (active.has('package-type') ? [] : renameChanges(plan)),
};
