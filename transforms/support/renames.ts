// Makes everything that names a renamed file follow it.
import type { Format, Plan } from '../../src/plan/plan.js';
import type { Draft } from './draft.js';
import type { TextChange } from './transform.js';

export function followRenames(draft: Draft): void {
  for (const [load, plan] of draft.plan.loads) if (plan.followsRename) draft.respell(load, plan);
}

/** The changes for the renames into one format, or into any. */
export const mentionChanges = ({ mentions }: Plan, only?: Format): TextChange[] => mentions.filter(({ format }) => !only || format === only);

export const markFolders = ({ markers }: Plan, only?: Format): TextChange[] =>
  markers
    .filter(({ format }) => !only || format === only)
    .map(({ file, format }) => ({ file, rewrite: () => format && `{\n  "type": "${format}"\n}\n` }));
