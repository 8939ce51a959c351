import { type ImportedName, importsValue, type Load } from '../src/analyze/facts.js';
import { isIdentifierName } from '../src/base/identifiers.js';
import { setJson } from '../src/base/json.js';
import { isTypeScript } from '../src/base/paths.js';
import type { LoadPlan } from '../src/plan/plan.js';
import { withTsNodeLoader } from '../src/tools/typescript.js';
import { deferImport } from './support/deferred-import.js';
import type { Draft } from './support/draft.js';
import { NAMESPACE, newRecord } from './support/imports.js';
import { rewriteScripts } from './support/manifest.js';
import { namesForModule } from './support/names.js';
import { wholeKey } from './support/require-rewriter.js';
import type { TextChange, Transform } from './support/transform.js';

/** Declares a name as a member of the module's value. One that is a type too needs TypeScript's alias. */
function declareMembers(draft: Draft, whole: string, members: readonly ImportedName[]): void {
  const isAlias = ({ usedAsType, key }: ImportedName): boolean =>
    usedAsType && isTypeScript(draft.plan.path) && isIdentifierName(key) && /^([A-Z]|default$)/.test(key);
  const plain = members.filter((name) => !isAlias(name));
  const [only] = plain;
  for (const { local, key } of members.filter(isAlias)) draft.prelude.push(`import ${local} = ${whole}.${key}${draft.semicolon}`);
  if (only?.key === 'default' && plain.length === 1) draft.prelude.push(`const ${only.local} = ${whole}.default${draft.semicolon}`);
  else if (only)
    draft.prelude.push(
      draft.braces(
        'const ',
        plain.map(({ key, local }) => (key === local ? key : `${draft.key(key)}: ${local}`)),
        ` = ${whole}${draft.semicolon}`,
      ),
    );
}

/**
 * A compiled import read members off the required value, and took the inner default of a compiled module. A real one does neither.
 *
 *     import run, { hidden } from 'dep';  →  import dep from 'dep';  const { default: run, hidden } = dep;
 */
function restoreInterop(draft: Draft, load: Load, plan: LoadPlan): void {
  const { names = [], namespace } = load.import ?? {};
  const { access, compiledImport, json } = plan;
  const specifier = draft.specifierOf(load, plan);
  const record = newRecord(specifier, plan.rank, { json, replaces: load });
  const meansInner = ({ key, readsDefault }: ImportedName): boolean =>
    key === 'default' && compiledImport === true && access.compiled === true && !readsDefault;
  const members = names.filter(
    (name) => importsValue(name) && (meansInner(name) || (name.key !== 'default' && !access.names.has(name.key))),
  );
  const types = names.filter(({ usedAsValue, typeOnly }) => typeOnly || (!usedAsValue && isTypeScript(draft.plan.path)));
  const direct = names.filter((name) => !members.includes(name) && !types.includes(name));

  const whole =
    namespace ??
    direct.find(({ key }) => key === 'default')?.local ??
    draft.names.claim(namesForModule(load.specifier ?? '', draft.plan.path));
  record.names.set(whole, wholeKey(plan));
  const named = direct.filter(({ local }) => local !== whole);
  if (wholeKey(plan) === NAMESPACE) members.push(...named);
  else for (const { local, key } of named) record.names.set(local, key === 'default' ? wholeKey(plan) : key);
  const typeList = types.map(({ key, local }) => (key === local ? key : `${draft.key(key)} as ${local}`));
  if (types.length > 0)
    record.commentsAbove.push(draft.braces('import type ', typeList, ` from ${draft.quote(specifier)}${draft.semicolon}`));
  draft.imports.push(record);
  declareMembers(draft, whole, members);
}

export const typescript: Transform = {
  name: 'typescript',
  description: 'Keep compiled imports meaning the same, and have tsconfig emit ES modules',
  file(draft) {
    for (const [load, plan] of draft.plan.loads) {
      if (plan.form === 'await' && load.via === 'import' && !draft.plan.mocks) deferImport(draft, load, plan);
      else if (plan.needsInterop && plan.form !== 'await') restoreInterop(draft, load, plan);
    }
  },
  project: ({ typescript: { options, tsNodeUsers } }) => [
    ...[...options].map(([file, changes]): TextChange => ({
      file,
      rewrite: (text = '') =>
        Object.entries(changes).reduce((edited, [name, value]) => setJson(edited, ['compilerOptions', name], value), text),
    })),
    ...tsNodeUsers.map((file) => rewriteScripts(file, withTsNodeLoader)),
  ],
};
