// Writes the exports as one value: in place where one statement sets it, and through a variable otherwise.
import type { ExportReference, ExportValue, Holder, ValueForm } from '../../src/analyze/facts.js';
import { groupBy } from '../../src/base/collections.js';
import { isIdentifierName, isVariableName } from '../../src/base/identifiers.js';
import { isBlank } from '../../src/base/lines.js';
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
  namesForMember,
  needsParens,
  surround,
} from './export-values.js';

type ValuePlan = Extract<ExportPlan, { shape: 'value' }>;

/** The variable that holds the value, and whether it is exported yet. No name if none is needed. */
interface Outcome {
  name?: string;
  exported: boolean;
  /** The statement that set the value is gone. */
  moved?: boolean;
}

const offsetsOf = (references: readonly ExportReference[]): number[] => references.map(({ start }) => start);

function replaceAll(editor: FileEditor, references: readonly ExportReference[], name: string): void {
  for (const reference of references) editor.replaceName(reference, name);
}

/** The other mentions of the exports, which must come to mean the value. */
function otherMentions({ facts }: FileEditor, { value }: ValueForm): ExportReference[] {
  return facts.exports.references.filter(({ start, assigned }) => !assigned && start !== value.start);
}

/** `var app = module.exports = express();`  →  `var app = express();` */
function writeHeld(editor: FileEditor, holder: Holder, offsets: readonly number[]): Outcome | undefined {
  const name = editor.safeName(holder.name);
  if (!editor.names.isVisible(name, offsets)) return undefined;
  for (const edit of holder.edits) editor.rewrite(edit, edit.text);
  return { name, exported: false };
}

/** What stands around an expression. `(0, function () {})` keeps the empty name that someone reads. */
function bracketsFor(value: ExportValue, plan: ValuePlan): [open: string, close: string] {
  const wouldBeNamed = value.isArrow || (value.form !== 'other' && value.ownName === undefined);
  if (plan.anonymous && wouldBeNamed) return ['(0, ', ')'];
  return needsParens(value) ? ['(', ')'] : ['', ''];
}

/** `module.exports = function parse() {};`  →  `export default function parse() {}` */
function writeDeclaration(
  editor: FileEditor,
  single: ValueForm,
  needsName: boolean,
  offsets: readonly number[],
): Outcome | undefined {
  const { value } = single;
  const { ownName } = value;
  if (ownName === undefined && !needsName) {
    surround(editor, single, value, 'export default ', '');
    return { exported: true };
  }
  if (ownName !== undefined && !canLiftOwnName(editor, value, offsets)) return undefined;
  const name = ownName === undefined ? claimValueName(editor, value, offsets) : editor.names.claim([ownName]);
  declare(editor, single, value, 'export default ', name);
  return { name, exported: true };
}

const claimValueName = (editor: FileEditor, value: ExportValue, offsets: readonly number[]): string =>
  editor.names.claim(namesForExports(editor.plan.title, value.form === 'class'), offsets);

/**
 * Takes the export to where its value comes from, unless a comment would lose what it is about.
 *
 *     module.exports = area;  …  function area() {}      →   export default function area() {}
 *     const app = require('./app');  module.exports = app;   →   export { default } from './app.js';
 */
function moveDefault(editor: FileEditor, single: ValueForm, name: string, hasOtherUses: boolean): boolean {
  const { hoisted, exportableAt, usedOnce } = single.value.constant ?? {};
  // What follows an early `return` goes into a block, where nothing can be exported.
  if (editor.facts.strict.earlyReturn) return false;
  if (hoisted && exportableAt !== undefined && isBlank(editor.source.slice(single.end, exportableAt))) {
    editor.rewrite({ start: single.start, end: exportableAt }, 'export default ');
    return true;
  }
  if (editor.isCommented(single)) return false;
  if (hoisted && exportableAt !== undefined) editor.insert(exportableAt, 'export default ');
  else if (usedOnce && !hasOtherUses && editor.canReexport(name)) editor.reexport(name, ['default']);
  else return false;
  editor.remove(single);
  return true;
}

function writeValue(
  editor: FileEditor,
  single: ValueForm,
  plan: ValuePlan,
  offsets: readonly number[],
): Outcome {
  const { value } = single;
  const { semicolon } = editor;
  const existing = existingName(editor, value, offsets);
  const hasOtherUses = offsets.length > 0 || plan.alias || plan.names.length > 0;
  if (existing !== undefined) {
    const moved = moveDefault(editor, single, existing, hasOtherUses);
    if (!moved) editor.rewrite(single, `export default ${existing}${semicolon}`);
    return { name: existing, exported: true, moved };
  }
  const needsName = hasOtherUses || editor.avoids('anonymous-default');
  const isDeclarable = value.form !== 'other' && !(plan.anonymous && value.ownName === undefined);
  const declared = isDeclarable ? writeDeclaration(editor, single, needsName, offsets) : undefined;
  if (declared) return declared;

  const [open, close] = bracketsFor(value, plan);
  if (needsName) {
    const name = claimValueName(editor, value, offsets);
    surround(editor, single, value, `const ${name} = ${open}`, close + semicolon);
    return { name, exported: false };
  }
  // A function whose own name is taken at the top level stays an expression.
  if (isDeclarable) surround(editor, single, value, 'export default (', `)${semicolon}`);
  else surround(editor, single, value, `export default ${open}`, close + semicolon);
  return { exported: true };
}

function writeSingle(editor: FileEditor, single: ValueForm, plan: ValuePlan): Outcome | undefined {
  const others = otherMentions(editor, single);
  const offsets = offsetsOf(others);
  const outcome = single.holder
    ? writeHeld(editor, single.holder, offsets)
    : writeValue(editor, single, plan, offsets);
  if (outcome?.name !== undefined) replaceAll(editor, others, outcome.name);
  return outcome;
}

/** `module.exports`, `exports` and `this` start as one object, and part ways if one of them is assigned. */
function writeVariables(editor: FileEditor, plan: ValuePlan): Outcome {
  const { references, pairedLinks, alwaysReplaced, redeclared } = editor.facts.exports;
  const { semicolon } = editor;
  if (
    references.length === 0 &&
    !plan.alias &&
    plan.names.length === 0 &&
    !editor.avoids('anonymous-default')
  ) {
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
  const { members, references } = editor.facts.exports;
  const [direct, copied, listed]: [string[], string[], string[]] = [[], [], []];
  for (const key of keys) {
    const value = members.get(key);
    const isWhole = references.some(({ start, end }) => start === value?.start && end === value.end);
    const variable = isWhole ? name : value && existingName(editor, value, []);
    if (variable !== undefined) listed.push(exportItem(editor, variable, key));
    else if (editor.names.isUnused(key)) direct.push(editor.names.claim([key]));
    else {
      const local = editor.names.claim(namesForMember(editor, key));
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
  const { names, esExports } = editor.facts;
  const isDeclared = (key: string): boolean =>
    names.topLevel.has(key) || esExports.declaredNames.includes(key);
  const { semicolon } = editor;
  const members = groupBy(esExports.namespaceMembers, (member) => member.name);
  // `namespace lib { export { Stats }; }` passes on what the top level declares.
  const passedOn = (key: string): string | undefined => {
    const [member, second] = members.get(key) ?? [];
    return !second && member?.local !== undefined && isDeclared(member.local) ? member.local : undefined;
  };
  const listed = keys.flatMap((key) => (passedOn(key) ? exportItem(editor, passedOn(key) ?? key, key) : []));
  const aliased = keys
    .filter((key) => isIdentifierName(key) && !passedOn(key))
    .flatMap((key) => {
      const isInNamespace = members.has(key);
      const declaration = (local: string): string =>
        isInNamespace
          ? `import ${local} = ${name}.${key}${semicolon}`
          : `declare const ${local}: typeof ${name}.${key}${semicolon}`;
      return isDeclared(key) || !isVariableName(key)
        ? [declaration(`_${key}`), exportList(editor, [exportItem(editor, `_${key}`, key)])]
        : `export ${declaration(key)}`;
    });
  return [...aliased, ...(listed.length > 0 ? [exportList(editor, listed)] : [])];
}

export function writeDefaultExport(editor: FileEditor, plan: ValuePlan): void {
  const { single } = editor.facts.exports;
  const { name, exported, moved } =
    (single && writeSingle(editor, single, plan)) ?? writeVariables(editor, plan);
  if (name === undefined) return;
  const lines = [
    ...(exported ? [] : [`export default ${name}${editor.semicolon}`]),
    ...(plan.alias ? [aliasLine(editor, name)] : []),
    ...(isDeclarationFile(editor.plan.path) ? memberTypeLines : memberLines)(editor, name, plan.names),
  ];
  if (lines.length === 0) return;
  // Right below `export default name;` if that ends the file, and as a paragraph of their own otherwise.
  const endsFile =
    exported &&
    !moved &&
    single?.value.form === 'other' &&
    single.end === editor.facts.statements.at(-1)?.end;
  if (endsFile) editor.insert(editor.trailingCommentEnd(single.end), ['', ...lines].join(editor.lineBreak));
  else editor.footer.push(lines.join(editor.lineBreak));
}
