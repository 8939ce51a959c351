import { basename } from 'node:path';
import { appendJson, setJson } from '../src/base/json.js';
import type { PackagePlan } from '../src/plan/plan.js';
import { withModuleSource } from '../src/tools/eslint.js';
import { followRenames, markFolders, mentionChanges } from './support/renames.js';
import type { TextChange, Transform } from './support/transform.js';

/** A new field goes after the first of these that the manifest has. */
const PLACE_AFTER = ['type', 'description', 'private', 'version', 'name'];

function updateManifest({ file, setsType, fields, published }: PackagePlan): TextChange {
  return {
    file,
    rewrite(original) {
      let text = setsType ? setJson(original ?? '{}\n', ['type'], 'module', PLACE_AFTER) : original;
      if (text === undefined) return undefined;
      for (const [path, value] of fields) text = setJson(text, path, value, path.length === 1 ? PLACE_AFTER : []);
      for (const entry of published) text = appendJson(text, ['files'], entry);
      return text;
    },
  };
}

export const packageType: Transform = {
  name: 'package-type',
  description: 'Set "type": "module", keep the other files working, and update engines and the ESLint config',
  file: followRenames,
  project: (plan) => [
    ...mentionChanges(plan),
    ...markFolders(plan),
    ...plan.packages.map(updateManifest),
    ...plan.lintConfigs.map(({ file, ecmaVersion }): TextChange => ({ file, rewrite: (text) => text && withModuleSource(basename(file), text, ecmaVersion) })),
  ],
};
