import type { Transform } from './support/transform.js';

export const addExtensions: Transform = {
  name: 'add-extensions',
  description: 'Give each specifier the full path of the file that require found',
  file(draft) {
    for (const [load, plan] of draft.plan.loads) {
      draft.respell(load, plan);
      const lacksAttribute =
        plan.json && load.via === 'import' && !load.import?.hasAttributes && draft.plan.converts && draft.plan.target !== 'node18';
      const { end } = load.argument;
      if (lacksAttribute) draft.replace({ start: end, end }, ` with { type: ${draft.quote('json')} }`, true);
    }
  },
};
