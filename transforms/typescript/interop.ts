// Keeps an import meaning what it did while TypeScript compiled it to a require.
import { type ImportedName, importsValue, type ModuleRequest } from '../../src/analyze/facts.js';
import { isIdentifierName } from '../../src/base/identifiers.js';
import { isTypeScript } from '../../src/base/paths.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { TypePlan } from '../../src/plan/packages/type-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { NAMESPACE, newRecord, wholeKey } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';

/** Declares names as members of the module's value. One that is a type too needs TypeScript's alias. */
function memberLines(editor: FileEditor, whole: string, members: readonly ImportedName[]): string[] {
  const { semicolon } = editor;
  const isAlias = ({ usedAsType, key }: ImportedName): boolean =>
    usedAsType && isTypeScript(editor.plan.path) && isIdentifierName(key) && /^[A-Z]/.test(key);
  const lines = members
    .filter(isAlias)
    .map(({ local, key }) => `import ${local} = ${whole}.${key}${semicolon}`);
  const entries = members
    .filter((name) => !isAlias(name))
    .map(({ key, local }) => (key === local ? key : `${editor.key(key)}: ${local}`));
  return entries.length > 0 ? [...lines, editor.braces('const ', entries, ` = ${whole}${semicolon}`)] : lines;
}

/** Declares the default import anew, as a value and as a type. Babel cannot parse the alias `import x = whole.default`. */
function defaultLines(
  editor: FileEditor,
  whole: string,
  name: ImportedName | undefined,
  plan: TypePlan,
): string[] {
  if (!name) return [];
  const { innerDefault, misdeclaredDefault, defaultTypeUses } = plan;
  const cast = innerDefault
    ? `(${whole} as unknown as { default: typeof ${whole} }).default`
    : `${whole} as unknown as typeof ${whole}.default`;
  const type = innerDefault && misdeclaredDefault ? whole : `${whole}.default`;
  for (const use of defaultTypeUses) editor.replace(use, type);
  const lines = [
    `const ${name.local} = ${misdeclaredDefault ? cast : `${whole}.default`}`,
    ...(name.usedAsType && defaultTypeUses.length === 0 ? [`type ${name.local} = ${type}`] : []),
  ];
  return lines.map((line) => line + editor.semicolon);
}

/** The names that the compiled file reads, and those that are only types. */
function splitNames(
  editor: FileEditor,
  request: ModuleRequest,
  { types }: RequestPlan,
): Record<'values' | 'types', ImportedName[]> {
  const names = request.import?.names ?? [];
  const isValue = ({ local, typeOnly, usedAsValue }: ImportedName): boolean =>
    !typeOnly &&
    !types.onlyTypes.has(local) &&
    (usedAsValue || types.metadata.has(local) || !isTypeScript(editor.plan.path));
  return { values: names.filter(isValue), types: names.filter((name) => !isValue(name)) };
}

function typeImportLines(editor: FileEditor, names: readonly ImportedName[], specifier: string): string[] {
  const entries = names.map(({ key, local }) => (key === local ? key : `${editor.key(key)} as ${local}`));
  return names.length > 0
    ? [editor.braces('import type ', entries, ` from ${editor.quote(specifier)}${editor.semicolon}`)]
    : [];
}

const movedDefault = (names: readonly ImportedName[], plan: TypePlan): ImportedName | undefined =>
  plan.innerDefault || plan.misdeclaredDefault ? names.find(({ key }) => key === 'default') : undefined;

const newVariable = (editor: FileEditor, { specifier = '' }: ModuleRequest): string =>
  editor.names.claim(namesForModule(specifier, editor.plan.path));

/**
 * A compiled import read members off the required value, and took the inner default of a compiled module. A real one does neither.
 *
 *     import run, { hidden } from 'dep';  →  import dep from 'dep';  const run = dep.default;  const { hidden } = dep;
 */
export function restoreInterop(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  const specifier = editor.specifierOf(request, plan);
  const record = newRecord(specifier, plan.rank, { json: plan.json, replaces: request });
  const { values, types } = splitNames(editor, request, plan);
  const moved = movedDefault(values, plan.types);
  const key = moved ? 'default' : wholeKey(plan);
  const isMember = (name: ImportedName): boolean =>
    name.key !== 'default' && (key === NAMESPACE || !plan.access.names.has(name.key));
  const members = values.filter(
    (name) => isMember(name) && (importsValue(name) || isTypeScript(editor.plan.path)),
  );

  const namespace = request.import?.namespace;
  if (namespace !== undefined) record.names.set(namespace, key);
  const keyOfDefault = ({ local }: ImportedName): string => (plan.types.defaultHasName ? local : key);
  for (const name of values.filter((one) => one !== moved && !members.includes(one)))
    record.names.set(name.local, name.key === 'default' ? keyOfDefault(name) : name.key);
  record.commentsAbove.push(...typeImportLines(editor, types, specifier));
  editor.imports.push(record);
  if (!moved && members.length === 0) return;

  const whole = [...record.names].find(([, of]) => of === key)?.[0] ?? newVariable(editor, request);
  record.names.set(whole, key);
  editor.prelude.push(
    ...defaultLines(editor, whole, moved, plan.types),
    ...memberLines(editor, whole, members),
  );
}

/**
 * TypeScript compiles this form to `createRequire` in an ES module, and types it as the require build.
 *
 *     import Socket, { Server } from 'ws';  →  import Socket = require('ws');  import Server = Socket.Server;
 */
export function requireInstead(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  const { names = [], namespace } = request.import ?? {};
  const { values, types } = splitNames(editor, request, plan);
  const own = names.find(({ key }) => key === 'default');
  const moved = movedDefault(names, plan.types);
  const whole = namespace ?? (moved ? undefined : own?.local) ?? newVariable(editor, request);
  const aliases = types.filter((name) => name !== own && name.usedAsType);
  const lines = [
    `import ${whole} = require(${editor.quote(request.specifier ?? '')})${editor.semicolon}`,
    ...aliases.map(({ local, key }) => `import ${local} = ${whole}.${key}${editor.semicolon}`),
    ...defaultLines(editor, whole, moved, plan.types),
    ...memberLines(
      editor,
      whole,
      values.filter((name) => name !== own),
    ),
  ];
  editor.replace(request, lines.join(editor.lineBreak));
}
