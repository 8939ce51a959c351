// Keeps an import meaning what it did while TypeScript compiled it to a require.
import { type ImportedName, importsValue, type ModuleRequest } from '../../src/analyze/facts.js';
import { isIdentifierName } from '../../src/base/identifiers.js';
import { isTypeScript } from '../../src/base/paths.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import { NAMESPACE, newRecord, wholeKey } from '../editor/imports.js';
import { namesForModule } from '../editor/names.js';

/** Declares names as members of the module's value. One that is a type too needs TypeScript's alias. */
function memberLines(editor: FileEditor, whole: string, members: readonly ImportedName[]): string[] {
  const { semicolon } = editor;
  const isAlias = ({ usedAsType, key }: ImportedName): boolean =>
    usedAsType && isTypeScript(editor.plan.path) && isIdentifierName(key) && /^([A-Z]|default$)/.test(key);
  const lines = members
    .filter(isAlias)
    .map(({ local, key }) => `import ${local} = ${whole}.${key}${semicolon}`);
  const plain = members.filter((name) => !isAlias(name));
  const [only] = plain;
  if (!only) return lines;
  if (only.key === 'default' && plain.length === 1)
    return [...lines, `const ${only.local} = ${whole}.default${semicolon}`];
  const entries = plain.map(({ key, local }) => (key === local ? key : `${editor.key(key)}: ${local}`));
  return [...lines, editor.braces('const ', entries, ` = ${whole}${semicolon}`)];
}

/** The default of a package whose declarations put it elsewhere than Node does. */
function castLines(
  { semicolon }: FileEditor,
  whole: string,
  { local, usedAsType }: ImportedName,
  isInner: boolean,
): string[] {
  const value = isInner
    ? `(${whole} as unknown as { default: typeof ${whole} }).default`
    : `${whole} as unknown as typeof ${whole}.default`;
  const type = usedAsType ? [`type ${local} = ${isInner ? whole : `${whole}.default`}${semicolon}`] : [];
  return [`const ${local} = ${value}${semicolon}`, ...type];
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

const newVariable = (editor: FileEditor, { specifier = '' }: ModuleRequest): string =>
  editor.names.claim(namesForModule(specifier, editor.plan.path));

/**
 * A compiled import read members off the required value, and took the inner default of a compiled module. A real one does neither.
 *
 *     import run, { hidden } from 'dep';  →  import dep from 'dep';  const { default: run, hidden } = dep;
 */
export function restoreInterop(editor: FileEditor, request: ModuleRequest, plan: RequestPlan): void {
  const {
    access,
    json,
    types: { innerDefault, misdeclaredDefault },
  } = plan;
  const specifier = editor.specifierOf(request, plan);
  const record = newRecord(specifier, plan.rank, { json, replaces: request });
  const { values, types } = splitNames(editor, request, plan);
  const cast = misdeclaredDefault ? values.find(({ key }) => key === 'default') : undefined;
  const isMember = (name: ImportedName): boolean =>
    name.key === 'default'
      ? innerDefault
      : !access.names.has(name.key) && (importsValue(name) || isTypeScript(editor.plan.path));
  const members = values.filter((name) => name !== cast && isMember(name));
  const direct = values.filter((name) => name !== cast && !isMember(name));

  const whole =
    request.import?.namespace ??
    direct.find(({ key }) => key === 'default')?.local ??
    newVariable(editor, request);
  const key = cast ? 'default' : wholeKey(plan);
  record.names.set(whole, key);
  const named = direct.filter(({ local }) => local !== whole);
  if (key === NAMESPACE) members.push(...named);
  else for (const name of named) record.names.set(name.local, name.key === 'default' ? key : name.key);
  record.commentsAbove.push(...typeImportLines(editor, types, specifier));
  editor.imports.push(record);
  editor.prelude.push(
    ...(cast ? castLines(editor, whole, cast, innerDefault) : []),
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
  const own = plan.types.innerDefault ? undefined : names.find(({ key }) => key === 'default');
  const whole = namespace ?? own?.local ?? newVariable(editor, request);
  const members = [...values, ...types.filter(({ usedAsType }) => usedAsType)].filter(
    ({ local }) => local !== whole,
  );
  const aliases = members
    .filter((name) => types.includes(name))
    .map(({ local, key }) => `import ${local} = ${whole}.${key}${editor.semicolon}`);
  const lines = [
    `import ${whole} = require(${editor.quote(request.specifier ?? '')})${editor.semicolon}`,
    ...aliases,
    ...memberLines(
      editor,
      whole,
      members.filter((name) => !types.includes(name)),
    ),
  ];
  editor.replace(request, lines.join(editor.lineBreak));
}
