import type { PackagePlan } from '../src/plan/plan.js';
import { setField } from '../src/project/manifest-edits.js';
import { followRenames, renameChanges } from './renames.js';
import { configEditsOf, type TextChange, type Transform } from './transform.js';

const updateManifest = ({ file, setsType, fields }: PackagePlan): TextChange => ({
  file,
  rewrite(original) {
    let text = setsType ? setField(original ?? '{}\n', ['type'], 'module') : original;
    for (const [path, value] of fields) text &&= setField(text, path, value);
    return text;
  },
});

export const packageType: Transform = {
  name: 'package-type',
  description: 'Set "type": "module", keep the other files working, and update engines and the ESLint config',
  file: followRenames,
  project: (plan) => [
    ...plan.packages.map(updateManifest),
    ...renameChanges(plan),
    ...configEditsOf(plan, 'package-type'),
  ],
};
