import type { ModuleRequest } from '../../src/analyze/facts.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import { deferImport } from '../editor/deferred-import.js';
import type { FileEditor } from '../editor/file-editor.js';
import { configEditsOf, type Transform } from '../transform.js';
import { requireInstead, restoreInterop } from './interop.js';

function rewriteImport(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  if (plan.form === 'await') {
    if (!editor.plan.mocks) deferImport(editor, request, plan);
  } else if (plan.form === 'bridge') requireInstead(editor, request, plan);
  else if (plan.needsInterop) restoreInterop(editor, request, plan);
  else for (const at of plan.types.modifiersAt) editor.insert(at, 'type ');
}

export const typescript: Transform = {
  name: 'typescript',
  description: 'Keep compiled imports meaning the same, and have tsconfig emit ES modules',
  file(editor) {
    for (const edit of editor.plan.docTypes) editor.replace(edit, edit.text, true);
    for (const [request, plan] of editor.plan.requests) {
      if (request.via === 'import') rewriteImport(editor, request, plan);
      // await import('pkg')  →  await import('pkg').then((loaded) => loaded.default)
      else if (plan.types.unwrapsDefault) editor.insert(request.end, '.then((loaded) => loaded.default)');
    }
  },
  project: (plan) => configEditsOf(plan, 'typescript'),
};
