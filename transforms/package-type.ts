import { basename } from 'node:path';
import type { PackagePlan } from '../src/plan/plan.js';
import { withModuleSource } from '../src/tools/eslint/config-file.js';
import { setField } from '../src/project/manifest-edits.js';
import { followRenames, renameChanges } from './renames.js';
import type { TextChange, Transform } from './transform.js';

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
    ...plan.lintConfigs.map(({ file, ecmaVersion }): TextChange => ({
      file,
      rewrite: (text) => text && withModuleSource(basename(file), text, ecmaVersion),
    })),
  ],
};
