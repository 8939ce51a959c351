import type { Transform } from './transform.js';

export const addExtensions: Transform = {
  name: 'add-extensions',
  description: 'Give each specifier the full path of the file that require found',
  file(editor) {
    for (const [request, plan] of editor.plan.requests) {
      if (request.specifier === undefined) continue;
      editor.updateSpecifier(request, plan);
      const lacksAttribute =
        plan.json &&
        request.via === 'import' &&
        !request.import?.hasAttributes &&
        editor.plan.converts &&
        editor.plan.target !== 'node18';
      const { end } = request.argument;
      if (lacksAttribute)
        editor.replace({ start: end, end }, ` with { type: ${editor.quote('json')} }`, true);
    }
  },
};
