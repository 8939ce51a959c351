// Writes the exports as one value: in place where one statement sets it, and through a variable otherwise.
import type { ExportReference, ValueForm } from '../../src/analyze/facts.js';
import { camelCase, isIdentifierName, namePattern } from '../../src/base/identifiers.js';
import { isDeclarationFile, isTypeScript } from '../../src/base/paths.js';
import type { ExportPlan } from '../../src/plan/exports/export-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { namesForExports } from '../editor/names.js';
import {
  aliasLine,
  canLiftOwnName,
  declare,
  existingName,
  exportItem,
  exportList,
  surround,
} from './export-values.js';

type ValuePlan = Extract<ExportPlan, { shape: 'value' }>;

/** The variable that holds the value, and whether it is exported yet. No name if none is needed. */
interface Outcome {
  name?: string;
  exported: boolean;
}

const offsetsOf = (references: readonly ExportReference[]): number[] => references.map(({ start }) => start);

function replaceAll(editor: FileEditor, references: readonly ExportReference[], name: string): void {
  for (const reference of references) editor.replaceName(reference, name);
}

function writeSingle(editor: FileEditor, single: ValueForm, plan: ValuePlan): Outcome | undefined {
  const { value, holder } = single;
  const isInStatement = ({ start, assigned }: ExportReference): boolean => assigned || start === value.start;
  const others = editor.facts.exports.references.filter((reference) => !isInStatement(reference));
  const offsets = offsetsOf(others);
  const { semicolon } = editor;
  if (holder) {
    const name = editor.safeName(holder.name);
    if (!editor.names.isVisible(name, offsets)) return undefined;
    for (const edit of holder.edits) editor.rewrite(edit, edit.text);
    replaceAll(editor, others, name);
    return { name, exported: false };
  }

  let name = existingName(editor, value, offsets);
  const isDeclarable = value.form !== 'other' && !(plan.anonymous && value.ownName === undefined);
  const needsName = others.length > 0 || plan.alias || plan.names.length > 0;
  // `(0, function () {})` keeps the empty name that someone reads.
  const [open, close] =
    plan.anonymous &&
    value.ownName === undefined &&
    /^(async|function|class|\(|[\w$]+\s*=>)/.test(editor.slice(value))
      ? ['(0, ', ')']
      : value.needsParens
        ? ['(', ')']
        : ['', ''];
  let exported = true;
  if (name !== undefined) editor.rewrite(single, `export default ${name}${semicolon}`);
  else if (
    isDeclarable &&
    (value.ownName === undefined ? needsName : canLiftOwnName(editor, value, offsets))
  ) {
    name =
      value.ownName === undefined
        ? editor.names.claim(namesForExports(editor.plan.title, value.form === 'class'), offsets)
        : editor.names.claim([value.ownName]);
    declare(editor, single, value, 'export default ', name);
  } else if (needsName) {
    name = editor.names.claim(namesForExports(editor.plan.title, value.form === 'class'), offsets);
    surround(editor, single, value, `const ${name} = ${open}`, close + semicolon);
    exported = false;
  } else if (isDeclarable && value.ownName === undefined)
    surround(editor, single, value, 'export default ', '');
  else if (value.form === 'other' || open)
    surround(editor, single, value, `export default ${open}`, close + semicolon);
  else surround(editor, single, value, 'export default (', `)${semicolon}`);
  replaceAll(editor, others, name ?? '');
  return { name, exported };
}

/** `module.exports`, `exports` and `this` start as one object, and part ways if one of them is assigned. */
function writeVariables(editor: FileEditor, plan: ValuePlan): Outcome {
  const { references, pairedLinks, alwaysReplaced, redeclared } = editor.facts.exports;
  const { semicolon } = editor;
  if (references.length === 0 && !plan.alias && plan.names.length === 0) {
    editor.footer.push(`export default {}${semicolon}`);
    return { exported: true };
  }
  const via = (...kinds: ExportReference['via'][]): ExportReference[] =>
    references.filter((reference) => kinds.includes(reference.via));
  const isAssigned = (group: readonly ExportReference[]): boolean => group.some(({ assigned }) => assigned);
  const groups = !isAssigned(references)
    ? [references]
    : pairedLinks
      ? [via('module', 'exports'), via('this')]
      : [via('module'), via('exports'), via('this')];
  for (const link of pairedLinks ?? []) editor.replace(link, '');

  const annotation = isTypeScript(editor.plan.path) ? ': any' : '';
  const names = groups.map((group, index) => {
    if (index > 0 && group.length === 0) return undefined;
    const name = editor.names.claim(
      index === 0 ? namesForExports(editor.plan.title, false) : ['initialExports'],
      offsetsOf(group),
    );
    replaceAll(editor, group, name);
    return name;
  });
  const [main] = names;
  names.forEach((name, index) => {
    const group = groups[index] ?? [];
    const keyword = redeclared && group[0]?.via === 'exports' ? 'var' : isAssigned(group) ? 'let' : 'const';
    const initial = index > 0 ? ` = ${main}` : alwaysReplaced ? '' : ' = {}';
    if (name !== undefined) editor.prelude.push(`${keyword} ${name}${annotation}${initial}${semicolon}`);
  });
  return { name: main, exported: false };
}

/** Node gave importers a copy of each member that it could see, taken when the file had run. These lines do the same. */
function memberLines(editor: FileEditor, name: string, keys: readonly string[]): string[] {
  const { members } = editor.facts.exports;
  const [direct, copied, listed]: [string[], string[], string[]] = [[], [], []];
  for (const key of keys) {
    const value = members.get(key);
    const variable = value && existingName(editor, value, []);
    if (variable !== undefined) listed.push(exportItem(editor, variable, key));
    else if (editor.names.isUnused(key)) direct.push(editor.names.claim([key]));
    else {
      const local = editor.names.claim([`_${camelCase(key)}`]);
      copied.push(`${editor.key(key)}: ${local}`);
      listed.push(exportItem(editor, local, key));
    }
  }
  const from = ` = ${name}${editor.semicolon}`;
  return [
    direct.length > 0 ? editor.braces('export const ', direct, from) : [],
    copied.length > 0 ? editor.braces('const ', copied, from) : [],
    listed.length > 0 ? exportList(editor, listed) : [],
  ].flat();
}

/** In a declaration file, an alias carries both the type and the value of a member. */
function memberTypeLines(editor: FileEditor, name: string, keys: readonly string[]): string[] {
  const isDeclared = (key: string): boolean =>
    editor.facts.names.topLevel.has(key) ||
    new RegExp(
      `^(declare |export |abstract )*(function|class|interface|type|const|let|var|namespace|enum) ${namePattern(key)}\\b`,
      'm',
    ).test(editor.source);
  return keys
    .filter(isIdentifierName)
    .flatMap((key) =>
      isDeclared(key)
        ? [
            `import _${key} = ${name}.${key}${editor.semicolon}`,
            exportList(editor, [exportItem(editor, `_${key}`, key)]),
          ]
        : `export import ${key} = ${name}.${key}${editor.semicolon}`,
    );
}

export function writeDefaultExport(editor: FileEditor, plan: ValuePlan): void {
  const { single } = editor.facts.exports;
  const { name, exported } = (single && writeSingle(editor, single, plan)) ?? writeVariables(editor, plan);
  if (name === undefined) return;
  const lines = [
    ...(exported ? [] : [`export default ${name}${editor.semicolon}`]),
    ...(plan.alias ? [aliasLine(editor, name)] : []),
    ...(isDeclarationFile(editor.plan.path) ? memberTypeLines : memberLines)(editor, name, plan.names),
  ];
  if (lines.length === 0) return;
  // Right below `export default name;` if that ends the file, and as a paragraph of their own otherwise.
  const endsFile =
    exported && single?.value.form === 'other' && single.end === editor.facts.statements.at(-1)?.end;
  if (endsFile) editor.insert(editor.trailingCommentEnd(single.end), ['', ...lines].join(editor.lineBreak));
  else editor.footer.push(lines.join(editor.lineBreak));
}
