import { basename } from 'node:path';
import { compiledName } from '../../src/base/paths.js';
import type { ExportPlan } from '../../src/plan/exports/export-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { namesForExports } from '../editor/names.js';
import type { Transform } from '../transform.js';
import { writeDefaultExport } from './default-export.js';
import { exportItem } from './export-values.js';
import { NamedExportWriter } from './named-exports.js';

/** `module.exports = require('./other')` */
function writeForward(
  editor: FileEditor,
  { request, star, withDefault, alias }: Extract<ExportPlan, { shape: 'forward' }>,
): void {
  const plan = editor.plan.requests.get(request);
  const { single } = editor.facts.exports;
  if (!plan || !single) return;
  const source = ` from ${editor.quote(editor.specifierOf(request, plan))}${editor.semicolon}`;
  const items = [
    ...(withDefault ? ['default'] : []),
    ...(alias ? [exportItem(editor, 'default', 'module.exports')] : []),
  ];
  const lines = [
    ...(star ? [`export *${source}`] : []),
    ...(items.length > 0 ? [editor.braces('export ', items, source)] : []),
  ];
  editor.rewrite(single, lines.join(editor.lineBreak));
}

/** TypeScript gave the types of a CommonJS file a default that held all of them. */
function declareDefault(editor: FileEditor, names: readonly string[]): void {
  const name = editor.names.claim(namesForExports(editor.plan.title, false));
  const own = `import(${editor.quote(`./${basename(compiledName(editor.plan.path))}`)})`;
  const members = names.map(
    (key) =>
      `${key}: typeof ${editor.facts.requests.some((request) => request.import?.reexport) ? `${own}.` : ''}${key}`,
  );
  editor.footer.push(
    editor.braces(`declare const ${name}: `, members, editor.semicolon) +
      `${editor.lineBreak}export default ${name}${editor.semicolon}`,
  );
}

export const exportsToExport: Transform = {
  name: 'exports-to-export',
  description: 'Turn module.exports and exports into named exports, a default export or re-exports',
  file(editor) {
    const { plan, facts } = editor;
    if (plan.esExports.dropsAlias && facts.esExports.aliasStatement)
      editor.remove(facts.esExports.aliasStatement);
    if (!plan.converts) return;
    editor.decideGuards('exports');
    const { exports } = plan;
    if (exports.shape === 'forward') writeForward(editor, exports);
    else if (exports.shape === 'value') writeDefaultExport(editor, exports);
    else if (exports.shape === 'declared-default') declareDefault(editor, exports.names);
    else if (exports.shape === 'named' && facts.exports.named)
      new NamedExportWriter(editor, facts.exports.named).write(exports.withDefault, exports.alias);
  },
};
