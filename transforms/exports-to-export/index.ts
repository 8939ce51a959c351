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

function updateEsExports(editor: FileEditor): void {
  const { dropsAlias, listedStars } = editor.plan.esExports;
  const { aliasStatement, aliasSpecifier } = editor.facts.esExports;
  if (dropsAlias && aliasStatement) editor.remove(aliasStatement);
  else if (dropsAlias && aliasSpecifier) editor.replace(aliasSpecifier, '');
  for (const [{ start, argument }, names] of listedStars) {
    const keys = names.map((name) => editor.key(name));
    editor.rewrite({ start, end: argument.start }, editor.braces('export ', keys, ' from '));
  }
}

function writeExports(editor: FileEditor, plan: ExportPlan): void {
  const { named } = editor.facts.exports;
  if (plan.shape === 'forward') writeForward(editor, plan);
  else if (plan.shape === 'declared-default') declareDefault(editor, plan.names);
  else if (plan.shape === 'named' && named)
    new NamedExportWriter(editor, named).write(plan.withDefault, plan.alias);
  else if (plan.shape === 'value' && plan.gathers && named)
    new NamedExportWriter(editor, named, plan.names).write(true, plan.alias);
  else if (plan.shape === 'value') writeDefaultExport(editor, plan);
}

export const exportsToExport: Transform = {
  name: 'exports-to-export',
  description: 'Turn module.exports and exports into named exports, a default export or re-exports',
  file(editor) {
    updateEsExports(editor);
    for (const [{ end }, { readsDefault }] of editor.plan.requests)
      if (readsDefault) editor.insert(end, '.default');
    if (!editor.plan.converts) return;
    editor.decideGuards('exports');
    writeExports(editor, editor.plan.exports);
  },
};
