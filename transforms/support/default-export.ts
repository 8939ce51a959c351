// Writes the exports as one value: in place where one statement sets it, and through a variable otherwise.
import type { ExportReference, ValueForm } from '../../src/analyze/facts.js';
import { camelCase, isIdentifierName, namePattern } from '../../src/base/identifiers.js';
import { isDeclarationFile, isTypeScript } from '../../src/base/paths.js';
import type { ExportPlan } from '../../src/plan/plan.js';
import type { Draft } from './draft.js';
import { aliasLine, canLiftOwnName, declare, existingName, exportItem, exportList, surround } from './export-values.js';
import { namesForExports } from './names.js';

type ValuePlan = Extract<ExportPlan, { shape: 'value' }>;

/** The variable that holds the value, and whether it is exported yet. No name if none is needed. */
interface Outcome {
  name?: string;
  exported: boolean;
}

const offsetsOf = (references: readonly ExportReference[]): number[] => references.map(({ start }) => start);

function replaceAll(draft: Draft, references: readonly ExportReference[], name: string): void {
  for (const reference of references) draft.replaceName(reference, name);
}

function writeSingle(draft: Draft, single: ValueForm, plan: ValuePlan): Outcome | undefined {
  const { value, holder } = single;
  const isInStatement = ({ start, assigned }: ExportReference): boolean => assigned || start === value.start;
  const others = draft.facts.exports.references.filter((reference) => !isInStatement(reference));
  const offsets = offsetsOf(others);
  const { semicolon } = draft;
  if (holder) {
    const name = draft.safeName(holder.name);
    if (!draft.names.isVisible(name, offsets)) return undefined;
    for (const edit of holder.edits) draft.rewrite(edit, edit.text);
    replaceAll(draft, others, name);
    return { name, exported: false };
  }

  let name = existingName(draft, value, offsets);
  const isDeclarable = value.form !== 'other' && !(plan.anonymous && value.ownName === undefined);
  const needsName = others.length > 0 || plan.alias || plan.names.length > 0;
  // `(0, function () {})` keeps the empty name that someone reads.
  const [open, close] =
    plan.anonymous && value.ownName === undefined && /^(async|function|class|\(|[\w$]+\s*=>)/.test(draft.slice(value))
      ? ['(0, ', ')']
      : value.needsParens
        ? ['(', ')']
        : ['', ''];
  let exported = true;
  if (name !== undefined) draft.rewrite(single, `export default ${name}${semicolon}`);
  else if (isDeclarable && (value.ownName === undefined ? needsName : canLiftOwnName(draft, value, offsets))) {
    name =
      value.ownName === undefined
        ? draft.names.claim(namesForExports(draft.plan.title, value.form === 'class'), offsets)
        : draft.names.claim([value.ownName]);
    declare(draft, single, value, 'export default ', name);
  } else if (needsName) {
    name = draft.names.claim(namesForExports(draft.plan.title, value.form === 'class'), offsets);
    surround(draft, single, value, `const ${name} = ${open}`, close + semicolon);
    exported = false;
  } else if (isDeclarable && value.ownName === undefined) surround(draft, single, value, 'export default ', '');
  else if (value.form === 'other' || open) surround(draft, single, value, `export default ${open}`, close + semicolon);
  else surround(draft, single, value, 'export default (', `)${semicolon}`);
  replaceAll(draft, others, name ?? '');
  return { name, exported };
}

/** `module.exports`, `exports` and `this` start as one object, and part ways if one of them is assigned. */
function writeVariables(draft: Draft, plan: ValuePlan): Outcome {
  const { references, pairedLinks, alwaysReplaced, redeclared } = draft.facts.exports;
  const { semicolon } = draft;
  if (references.length === 0 && !plan.alias && plan.names.length === 0) {
    draft.footer.push(`export default {}${semicolon}`);
    return { exported: true };
  }
  const via = (...kinds: ExportReference['via'][]): ExportReference[] => references.filter((reference) => kinds.includes(reference.via));
  const isAssigned = (group: readonly ExportReference[]): boolean => group.some(({ assigned }) => assigned);
  const groups = !isAssigned(references)
    ? [references]
    : pairedLinks
      ? [via('module', 'exports'), via('this')]
      : [via('module'), via('exports'), via('this')];
  for (const link of pairedLinks ?? []) draft.replace(link, '');

  const annotation = isTypeScript(draft.plan.path) ? ': any' : '';
  const names = groups.map((group, index) => {
    if (index > 0 && group.length === 0) return undefined;
    const name = draft.names.claim(index === 0 ? namesForExports(draft.plan.title, false) : ['initialExports'], offsetsOf(group));
    replaceAll(draft, group, name);
    return name;
  });
  const [main] = names;
  names.forEach((name, index) => {
    const group = groups[index] ?? [];
    const keyword = redeclared && group[0]?.via === 'exports' ? 'var' : isAssigned(group) ? 'let' : 'const';
    const initial = index > 0 ? ` = ${main}` : alwaysReplaced ? '' : ' = {}';
    if (name !== undefined) draft.prelude.push(`${keyword} ${name}${annotation}${initial}${semicolon}`);
  });
  return { name: main, exported: false };
}

/** Node gave importers a copy of each member that it could see, taken when the file had run. These lines do the same. */
function memberLines(draft: Draft, name: string, keys: readonly string[]): string[] {
  const { members } = draft.facts.exports;
  const [direct, copied, listed]: [string[], string[], string[]] = [[], [], []];
  for (const key of keys) {
    const value = members.get(key);
    const variable = value && existingName(draft, value, []);
    if (variable !== undefined) listed.push(exportItem(draft, variable, key));
    else if (draft.names.isUnused(key)) direct.push(draft.names.claim([key]));
    else {
      const local = draft.names.claim([`_${camelCase(key)}`]);
      copied.push(`${draft.key(key)}: ${local}`);
      listed.push(exportItem(draft, local, key));
    }
  }
  const from = ` = ${name}${draft.semicolon}`;
  return [
    direct.length > 0 ? draft.braces('export const ', direct, from) : [],
    copied.length > 0 ? draft.braces('const ', copied, from) : [],
    listed.length > 0 ? exportList(draft, listed) : [],
  ].flat();
}

/** In a declaration file, an alias carries both the type and the value of a member. */
function memberTypeLines(draft: Draft, name: string, keys: readonly string[]): string[] {
  const isDeclared = (key: string): boolean =>
    draft.facts.names.topLevel.has(key) ||
    new RegExp(
      `^(declare |export |abstract )*(function|class|interface|type|const|let|var|namespace|enum) ${namePattern(key)}\\b`,
      'm',
    ).test(draft.source);
  return keys
    .filter(isIdentifierName)
    .flatMap((key) =>
      isDeclared(key)
        ? [`import _${key} = ${name}.${key}${draft.semicolon}`, exportList(draft, [exportItem(draft, `_${key}`, key)])]
        : `export import ${key} = ${name}.${key}${draft.semicolon}`,
    );
}

export function writeDefaultExport(draft: Draft, plan: ValuePlan): void {
  const { single } = draft.facts.exports;
  const { name, exported } = (single && writeSingle(draft, single, plan)) ?? writeVariables(draft, plan);
  if (name === undefined) return;
  const lines = [
    ...(exported ? [] : [`export default ${name}${draft.semicolon}`]),
    ...(plan.alias ? [aliasLine(draft, name)] : []),
    ...(isDeclarationFile(draft.plan.path) ? memberTypeLines : memberLines)(draft, name, plan.names),
  ];
  if (lines.length === 0) return;
  // Right below `export default name;` if that ends the file, and as a paragraph of their own otherwise.
  const endsFile = exported && single?.value.form === 'other' && single.end === draft.facts.statements.at(-1)?.end;
  if (endsFile) draft.insert(draft.trailingCommentEnd(single.end), ['', ...lines].join(draft.lineBreak));
  else draft.footer.push(lines.join(draft.lineBreak));
}
