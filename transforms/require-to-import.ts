import type { Load } from '../src/analyze/facts.js';
import type { LoadPlan } from '../src/plan/plan.js';
import type { Draft } from './support/draft.js';
import { RequireRewriter } from './support/require-rewriter.js';
import type { Transform } from './support/transform.js';

/** `require.resolve('./a')` gives a path, where `import.meta.resolve` would give a URL. */
function resolveByUrl(draft: Draft, load: Load, { specifier = '' }: LoadPlan): void {
  const toPath = draft.coreFunction('url', 'fileURLToPath', [load.start]);
  const isShadowed = draft.facts.names.topLevel.has('URL') || !draft.names.isVisible('URL', [load.start]);
  draft.replace(load, `${toPath}(new ${isShadowed ? 'globalThis.' : ''}URL(${draft.quote(specifier)}, import.meta.url))`, true);
}

/** Finds the started script as Node did, so the check holds through a symlink, a folder or a missing extension. */
function declareMainCheck(draft: Draft): string {
  const { semicolon, indent, lineBreak } = draft.facts.style;
  const name = draft.names.claim(
    ['isMain', 'isMainModule'],
    draft.facts.mainChecks.map(({ start }) => start),
  );
  const core = (module: string, member: string): string => draft.coreFunction(module, member);
  const endings = draft.plan.startEndings.map((ending) => draft.quote(ending)).join(', ');
  const isFile = `${core('fs', 'statSync')}(file, { throwIfNoEntry: false })?.isFile()`;
  const lines = [
    '/** Whether Node was started with this file, also through a symlink or without its extension. */',
    `function ${name}() {`,
    `\tif (!${core('path', 'isAbsolute')}(process.argv[1] ?? ${draft.quote('')})) return false${semicolon}`,
    `\tconst started = [${endings}]`,
    '\t\t.map((ending) => process.argv[1] + ending)',
    `\t\t.find((file) => ${isFile})${semicolon}`,
    `\treturn started !== undefined && ${core('fs', 'realpathSync')}(started) === ${core('url', 'fileURLToPath')}(import.meta.url)${semicolon}`,
    '}',
  ];
  draft.footer.push(lines.join(lineBreak).replaceAll('\t', indent));
  return `${name}()`;
}

function rewriteMainChecks(draft: Draft): void {
  const { mainChecks } = draft.facts;
  if (mainChecks.length === 0) return;
  const test = draft.plan.hasImportMetaFields ? 'import.meta.main' : declareMainCheck(draft);
  for (const check of mainChecks) draft.replace(check, check.negated !== draft.invertsMainCheck(check) ? `!${test}` : test);
}

function updateBridge(draft: Draft): void {
  const { facts, plan } = draft;
  const isImportEquals = (load: Load): boolean => load.require?.declarator?.declaration.kind === 'import';
  const staying = [...plan.loads].flatMap(([load, { form }]) =>
    (form === 'bridge' || form === 'stay') && /^(require|resolve)$/.test(load.via) && !isImportEquals(load) ? load : [],
  );
  const needed = staying.length > 0 || facts.requireApi.some(({ member }) => member !== 'mainModule');
  if (facts.bridge && !needed && [...plan.loads.values()].some(({ form }) => form === 'import')) {
    draft.remove(facts.bridge.statement);
    if (facts.bridge.importStatement) draft.remove(facts.bridge.importStatement);
  }
  if (facts.bridge || !needed || !plan.converts) return;
  draft.prelude.push(`const require = ${draft.coreFunction('module', 'createRequire')}(import.meta.url)${draft.semicolon}`);
  for (const { start } of staying) {
    const [prefix] = /^module\s*\.\s*/.exec(draft.source.slice(start, start + 40)) ?? [];
    if (prefix) draft.replace({ start, end: start + prefix.length }, '');
  }
}

export const requireToImport: Transform = {
  name: 'require-to-import',
  description: 'Turn require() into import, or bridge it with createRequire where an import would differ',
  file(draft) {
    const loads = [...draft.plan.loads];
    new RequireRewriter(draft).rewrite(loads.filter(([{ via }, { form }]) => via === 'require' && (form === 'import' || form === 'await')));
    for (const [load, plan] of loads) if (plan.form === 'url') resolveByUrl(draft, load, plan);
    updateBridge(draft);
    if (!draft.plan.converts) return;
    draft.decideGuards('require');
    rewriteMainChecks(draft);
  },
};
