import { followRenames, renameChanges } from './support/renames.js';
import type { Transform } from './support/transform.js';

export const keepCommonJs: Transform = {
  name: 'keep-commonjs',
  description: 'Set aside what stays CommonJS, as .cjs or under a marker, and update all that points to it',
  file: followRenames,
  project: (plan, active) => (active.has('package-type') ? [] : renameChanges(plan)),
};
