// Parses one file, once, and returns its facts.
import { COMMONJS_NAMES } from '../base/identifiers.js';
import { isTypeScript } from '../base/paths.js';
import { type Range, rangeList, rangeOf } from '../base/range.js';
import type { Context } from './context.js';
import { findEsExports } from './exports/es-exports.js';
import { analyzeExports, findExportNodes } from './exports/index.js';
import type { Facts, Names } from './facts.js';
import { summarizeFunctions } from './flow/function-summaries.js';
import { findBridge, findWrapperUses } from './imports/commonjs-variables.js';
import { findImports } from './imports/requests.js';
import { INTEROP_HELPERS } from './imports/require-sites.js';
import { decideGuards } from './imports/umd.js';
import { findMocks } from './mocks/index.js';
import { analyzePaths } from './paths/index.js';
import { buildScopes } from './scope/index.js';
import type { Scopes } from './scope/scope.js';
import { analyzeStrictness } from './strict/index.js';
import { findStyle } from './style/index.js';
import { statementRange, topStatement } from './syntax/ast.js';
import { parse, type Parsed } from './syntax/parse.js';

function findNames({ all, top, free, typeNames }: Scopes): Names {
  const inner = all.filter(({ parent, bindings }) => parent && bindings);
  const words = [''];
  for (const { bindings } of inner) {
    bindings?.forEach(({ name }) => words.push(name));
    words.push('\n');
  }
  return {
    topLevel: new Set(top.bindings?.keys()),
    globals: new Set([...free.keys(), ...typeNames]),
    innerScopes: rangeList(inner),
    innerNames: words.join(' '),
  };
}

function findHelpers({ scopes, source }: Context): Facts['helpers'] {
  const helpers: Facts['helpers'] = new Map();
  for (const name of INTEROP_HELPERS.keys()) {
    const { declarations: [id] = [], references = [] } = scopes.top.bindings?.get(name) ?? {};
    const statement = id && topStatement(id);
    const alone =
      statement?.type === 'FunctionDeclaration' ||
      (statement?.type === 'VariableDeclaration' && statement.declarations.length === 1);
    if (alone)
      helpers.set(name, {
        uses: references.filter(({ node }) => topStatement(node) !== statement).length,
        ...statementRange(statement, source),
      });
  }
  return helpers;
}

/** `// cjs2esm-keep`, which a reason may follow. */
function findKeepComment(source: string, comments: readonly Range[]): number | undefined {
  if (!source.includes('cjs2esm-keep')) return undefined;
  return comments.find(({ start, end }) =>
    /^\/[/*][\s*]*cjs2esm-keep(?![\w-])/.test(source.slice(start, end)),
  )?.start;
}

/** Throws what `parse` throws. */
export function analyze(
  source: string,
  file: string,
  { program, comments, moduleProblems }: Parsed = parse(source, file),
): Facts {
  const context: Context = {
    source,
    scopes: buildScopes(program, source, isTypeScript(file) || file.endsWith('.mjs')),
    keepReasons: [],
  };
  const style = findStyle(context);
  const mentionsCommonJs =
    [...COMMONJS_NAMES].some((name) => context.scopes.free.has(name)) ||
    context.scopes.top.bindings?.get('exports')?.kind === 'var';
  const guards = mentionsCommonJs ? decideGuards(context) : [];
  const { scopes } = context;

  const wrapper = findWrapperUses(context);
  const traced = [...wrapper.requests, ...findImports(context)];
  const mocks = findMocks(context);
  const requests = [
    ...traced.map(({ request }) => request),
    ...mocks.flatMap(({ request }) => request ?? []),
  ].sort((a, b) => a.start - b.start);
  const exportNodes = findExportNodes(context, wrapper.moduleExports);
  const { runsAt, body, summaries, summariesByName, forwards } = summarizeFunctions(
    context,
    traced,
    Object.values(exportNodes).flat(),
  );
  const requires = new Map(
    wrapper.requests.filter(({ request }) => request.require).map(({ node, request }) => [node, request]),
  );
  const exports = analyzeExports({ runsAt, requires, ...context }, exportNodes);

  const typeScriptForms =
    scopes.moduleNodes.some(({ type }) => type === 'TSExportAssignment') ||
    traced.some(({ request, node }) => request.require && !requires.has(node));
  const plain = typeScriptForms || (mentionsCommonJs && guards.length === 0);
  return {
    body,
    summaries,
    summariesByName,
    forwards,
    esSyntax: scopes.importMeta || scopes.moduleNodes.some(({ type }) => /^(Import|Export)/.test(type)),
    importMeta: scopes.importMeta,
    importMetaFields: scopes.importMetaFields,
    commonJs: plain ? 'plain' : mentionsCommonJs || exportNodes.this.length > 0 ? 'guarded' : 'none',
    requests,
    exports,
    esExports: findEsExports(scopes),
    guards,
    mainChecks: wrapper.mainChecks,
    locations: wrapper.locations,
    requireApi: wrapper.requireApi,
    readsParent: wrapper.readsParent,
    bridge: findBridge(context),
    helpers: findHelpers(context),
    strict: analyzeStrictness(context, moduleProblems),
    keepReasons: context.keepReasons.sort((a, b) => (a.at ?? 0) - (b.at ?? 0)),
    ...analyzePaths(context, traced, requests),
    mocks,
    statements: scopes.program.body.map((node) => ({
      isImport: node.type === 'ImportDeclaration',
      ...statementRange(node, source),
    })),
    comments: rangeList(comments),
    keepComment: findKeepComment(source, comments),
    verbatim: scopes.strings.filter(({ start, end }) => /[\r\n]/.test(source.slice(start, end))).map(rangeOf),
    names: findNames(scopes),
    style,
  };
}
