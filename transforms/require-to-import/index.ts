import type { ModuleRequest } from '../../src/analyze/facts.js';
import { applyEdits } from '../../src/base/edits.js';
import { contains } from '../../src/base/range.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FilePlan } from '../../src/plan/plan.js';
import type { SetUp } from '../../src/plan/requires/lifts/lift.js';
import { dirnameToImportMeta } from '../dirname-to-import-meta.js';
import { FileEditor } from '../editor/file-editor.js';
import { importMembersByName } from '../package-members.js';
import { importSiblings } from '../sibling-imports.js';
import type { TextChange, Transform } from '../transform.js';
import { AwaitedImports } from './awaited-imports.js';
import { JsonReads } from './json-reads.js';
import { resolveByUrl } from './locations.js';
import { rewriteMainChecks } from './main-check.js';
import { dropPathVariables } from './path-variables.js';
import { RequireRewriter } from './require-rewriter.js';
import { importSetUp, isMoved, planSetUpFile } from './set-up.js';

function rewriteRequires(editor: FileEditor, unused: ReadonlySet<string>): void {
  const requests = [...editor.plan.requests].filter(([request]) => !isMoved(editor.plan, request));
  const becomesDeclaration = ([{ via }, { form, siblings }]: [ModuleRequest, RequestPlan]): boolean =>
    via === 'require' && (form === 'import' || form === 'await') && !siblings;
  new RequireRewriter(editor, unused).rewrite(requests.filter(becomesDeclaration));
  importMembersByName(editor);
  const [awaited, json] = [new AwaitedImports(editor), new JsonReads(editor)];
  // All requires of one file gave one object, so one read at the top serves them all.
  const readAtTop = new Set(
    requests.flatMap(([, { lift, specifier }]) =>
      lift?.kind === 'read-json' && lift.atTop ? [specifier] : [],
    ),
  );
  for (const [request, plan] of requests) {
    const { form, lift } = plan;
    if (plan.siblings) importSiblings(editor, request, plan.siblings, plan.rank);
    else if (form === 'url' || lift?.kind === 'resolve') resolveByUrl(editor, request, plan);
    else if (lift?.kind === 'await') awaited.rewrite(request, plan, lift);
    else if (lift?.kind === 'read-json') {
      if (lift.path) json.computed(request, lift.path);
      else if (readAtTop.has(plan.specifier)) json.atTop(request, plan);
      else json.inPlace(request, plan);
    }
  }
}

/** The new file is written in its final form, whichever transforms run. */
function createSetUp(file: FilePlan, setUp: SetUp): TextChange {
  const active = new Set([
    'require-to-import',
    'exports-to-export',
    'dirname-to-import-meta',
    'add-extensions',
  ]);
  const plan = planSetUpFile(file, setUp, active);
  const editor = new FileEditor(plan, active);
  rewriteRequires(editor, setUp.unusedInSetUp);
  dirnameToImportMeta.file?.(editor);
  const text = applyEdits(plan.source, editor.finish());
  return { file: setUp.path, rewrite: () => text };
}

/** The calls of `require` that are still there after the run. TypeScript makes its own for `import x = require()`. */
function stayingRequires({ requests, stubbing }: FilePlan): ModuleRequest[] {
  const isReplaced = ({ start, require: site }: ModuleRequest): boolean =>
    site?.declarator?.declaration.kind === 'import' ||
    stubbing?.statements.some((statement) => contains(statement, start)) === true;
  return [...requests].flatMap(([request, { form }]) =>
    (form === 'bridge' || form === 'stay') && /^(require|resolve)$/.test(request.via) && !isReplaced(request)
      ? request
      : [],
  );
}

function updateBridge(editor: FileEditor): void {
  const { facts, plan } = editor;
  const staying = stayingRequires(plan);
  const needed = staying.length > 0 || facts.requireApi.some(({ member }) => member !== 'mainModule');
  if (
    facts.bridge &&
    !needed &&
    [...plan.requests.values()].some(({ form }) => form !== 'stay' && form !== 'bridge')
  ) {
    editor.remove(facts.bridge.statement);
    if (facts.bridge.importStatement) editor.remove(facts.bridge.importStatement);
  }
  if (facts.bridge || !needed || !plan.converts) return;
  editor.prelude.push(
    `const require = ${editor.coreFunction('module', 'createRequire')}(import.meta.url)${editor.semicolon}`,
  );
  // module.require('x')  →  require('x')
  for (const { require: site } of staying) if (site?.receiver) editor.replace(site.receiver, '');
}

export const requireToImport: Transform = {
  name: 'require-to-import',
  description: 'Turn require() into import, or bridge it with createRequire where an import would differ',
  file(editor) {
    const { setUp } = editor.plan;
    rewriteRequires(editor, setUp ? setUp.unusedInFile : dropPathVariables(editor));
    if (setUp) importSetUp(editor, setUp);
    updateBridge(editor);
    if (!editor.plan.converts) return;
    editor.decideGuards('require');
    rewriteMainChecks(editor);
  },
  project: ({ files }) => files.flatMap((file) => (file.setUp ? createSetUp(file, file.setUp) : [])),
};
