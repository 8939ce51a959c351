import type { ModuleRequest } from '../../src/analyze/facts.js';
import type { RequestPlan } from '../../src/plan/output/request-plan.js';
import type { FileEditor } from '../editor/file-editor.js';
import type { Transform } from '../transform.js';
import { RequireRewriter } from './require-rewriter.js';

/** `require.resolve('./a')` gives a path, where `import.meta.resolve` would give a URL. */
function resolveByUrl(editor: FileEditor, request: ModuleRequest, { specifier = '' }: RequestPlan): void {
  const toPath = editor.coreFunction('url', 'fileURLToPath', [request.start]);
  const isShadowed =
    editor.facts.names.topLevel.has('URL') || !editor.names.isVisible('URL', [request.start]);
  editor.replace(
    request,
    `${toPath}(new ${isShadowed ? 'globalThis.' : ''}URL(${editor.quote(specifier)}, import.meta.url))`,
    true,
  );
}

/** Finds the started script as Node did, so the check holds through a symlink, a folder or a missing extension. */
function declareMainCheck(editor: FileEditor): string {
  const { semicolon, indent, lineBreak } = editor.facts.style;
  const name = editor.names.claim(
    ['isMain', 'isMainModule'],
    editor.facts.mainChecks.map(({ start }) => start),
  );
  const core = (module: string, member: string): string => editor.coreFunction(module, member);
  const endings = editor.plan.startEndings.map((ending) => editor.quote(ending)).join(', ');
  const isFile = `${core('fs', 'statSync')}(file, { throwIfNoEntry: false })?.isFile()`;
  const lines = [
    '/** Whether Node was started with this file, also through a symlink or without its extension. */',
    `function ${name}() {`,
    `\tif (!${core('path', 'isAbsolute')}(process.argv[1] ?? ${editor.quote('')})) return false${semicolon}`,
    `\tconst started = [${endings}]`,
    '\t\t.map((ending) => process.argv[1] + ending)',
    `\t\t.find((file) => ${isFile})${semicolon}`,
    `\treturn started !== undefined && ${core('fs', 'realpathSync')}(started) === ${core('url', 'fileURLToPath')}(import.meta.url)${semicolon}`,
    '}',
  ];
  editor.footer.push(lines.join(lineBreak).replaceAll('\t', indent));
  return `${name}()`;
}

function rewriteMainChecks(editor: FileEditor): void {
  const { mainChecks } = editor.facts;
  if (mainChecks.length === 0) return;
  const test = editor.plan.hasImportMetaFields ? 'import.meta.main' : declareMainCheck(editor);
  for (const check of mainChecks)
    editor.replace(check, check.negated !== editor.invertsMainCheck(check) ? `!${test}` : test);
}

function updateBridge(editor: FileEditor): void {
  const { facts, plan } = editor;
  const isImportEquals = (request: ModuleRequest): boolean =>
    request.require?.declarator?.declaration.kind === 'import';
  const staying = [...plan.requests].flatMap(([request, { form }]) =>
    (form === 'bridge' || form === 'stay') &&
    /^(require|resolve)$/.test(request.via) &&
    !isImportEquals(request)
      ? request
      : [],
  );
  const needed = staying.length > 0 || facts.requireApi.some(({ member }) => member !== 'mainModule');
  if (facts.bridge && !needed && [...plan.requests.values()].some(({ form }) => form === 'import')) {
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
    const requests = [...editor.plan.requests];
    new RequireRewriter(editor).rewrite(
      requests.filter(([{ via }, { form }]) => via === 'require' && (form === 'import' || form === 'await')),
    );
    for (const [request, plan] of requests) if (plan.form === 'url') resolveByUrl(editor, request, plan);
    updateBridge(editor);
    if (!editor.plan.converts) return;
    editor.decideGuards('require');
    rewriteMainChecks(editor);
  },
};
