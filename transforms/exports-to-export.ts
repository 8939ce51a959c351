import { basename } from 'node:path';
import { compiledName } from '../src/base/paths.js';
import type { ExportPlan } from '../src/plan/plan.js';
import { writeDefaultExport } from './support/default-export.js';
import type { Draft } from './support/draft.js';
import { exportItem } from './support/export-values.js';
import { NamedExportWriter } from './support/named-exports.js';
import { namesForExports } from './support/names.js';
import type { Transform } from './support/transform.js';

/** `module.exports = require('./other')` */
function writeForward(draft: Draft, { load, star, withDefault, alias }: Extract<ExportPlan, { shape: 'forward' }>): void {
  const plan = draft.plan.loads.get(load);
  const { single } = draft.facts.exports;
  if (!plan || !single) return;
  const source = ` from ${draft.quote(draft.specifierOf(load, plan))}${draft.semicolon}`;
  const items = [...(withDefault ? ['default'] : []), ...(alias ? [exportItem(draft, 'default', 'module.exports')] : [])];
  const lines = [...(star ? [`export *${source}`] : []), ...(items.length > 0 ? [draft.braces('export ', items, source)] : [])];
  draft.rewrite(single, lines.join(draft.lineBreak));
}

/** TypeScript gave the types of a CommonJS file a default that held all of them. */
function declareDefault(draft: Draft, names: readonly string[]): void {
  const name = draft.names.claim(namesForExports(draft.plan.title, false));
  const own = `import(${draft.quote(`./${basename(compiledName(draft.plan.path))}`)})`;
  const members = names.map((key) => `${key}: typeof ${draft.facts.loads.some((load) => load.import?.reexport) ? `${own}.` : ''}${key}`);
  draft.footer.push(
    draft.braces(`declare const ${name}: `, members, draft.semicolon) + `${draft.lineBreak}export default ${name}${draft.semicolon}`,
  );
}

export const exportsToExport: Transform = {
  name: 'exports-to-export',
  description: 'Turn module.exports and exports into named exports, a default export or re-exports',
  file(draft) {
    const { plan, facts } = draft;
    if (plan.dropsAlias && facts.esExports.aliasStatement) draft.remove(facts.esExports.aliasStatement);
    if (!plan.converts) return;
    draft.decideGuards('exports');
    const { exports } = plan;
    if (exports.shape === 'forward') writeForward(draft, exports);
    else if (exports.shape === 'value') writeDefaultExport(draft, exports);
    else if (exports.shape === 'declared-default') declareDefault(draft, exports.names);
    else if (exports.shape === 'named' && facts.exports.named)
      new NamedExportWriter(draft, facts.exports.named).write(exports.withDefault, exports.alias);
  },
};
