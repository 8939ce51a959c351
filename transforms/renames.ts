// Makes everything that names a renamed file follow it.
import { appendJson } from '../src/base/json.js';
import type { PackagePlan, Plan } from '../src/plan/plan.js';
import { setField } from '../src/project/manifest-edits.js';
import { markerText } from '../src/project/markers.js';
import type { FileEditor } from './editor/file-editor.js';
import { configEditsOf, type TextChange } from './transform.js';

export function followRenames(editor: FileEditor): void {
  for (const [request, plan] of editor.plan.requests)
    if (plan.followsRename) editor.updateSpecifier(request, plan);
}

function followInManifest({ file, renameFields, published }: PackagePlan): TextChange {
  return {
    file,
    rewrite(original) {
      let text = original ?? (renameFields.length > 0 ? '{}\n' : undefined);
      for (const [path, value] of renameFields) text &&= setField(text, path, value);
      for (const entry of published) text &&= appendJson(text, ['files'], entry);
      return text;
    },
  };
}

/** All that goes with the plan's renames and markers. Of the two transforms that make them, one hands this over. */
export const renameChanges = (plan: Plan): TextChange[] => [
  ...plan.mentions,
  ...plan.markers.map(({ file, format }): TextChange => ({
    file,
    rewrite: () => format && markerText(format),
  })),
  ...plan.packages.map(followInManifest),
  ...configEditsOf(plan, 'renames'),
];
