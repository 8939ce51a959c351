// Parses one file, once, and returns its facts.
import { COMMONJS_NAMES } from '../base/identifiers.js';
import { lineBreakOf } from '../base/lines.js';
import { isTypeScript } from '../base/paths.js';
import { rangeList, rangeOf } from '../base/range.js';
import { statementRange, topStatement } from './ast.js';
import type { Context } from './context.js';
import { findEsExports } from './es-exports.js';
import { analyzeExports, findExportNodes } from './exports.js';
import type { Facts, Names, Style } from './facts.js';
import { decideGuards } from './guards.js';
import { findImports } from './loads.js';
import { findMocks } from './mocks.js';
import { parse, type Parsed } from './parse.js';
import { findPathStrings } from './path-strings.js';
import { INTEROP_HELPERS } from './require-sites.js';
import { buildRoutines } from './routines.js';
import type { Scopes } from './scope.js';
import { analyzeStrictness } from './strict.js';
import { buildScopes } from './walk.js';
import { findBridge, findWrapperUses } from './wrapper.js';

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

function findStyle({ source, scopes: { quotes, semicolons } }: Context): Style {
  return {
    quote: quotes.double > quotes.single ? '"' : "'",
    semicolon: semicolons.without > semicolons.with ? '' : ';',
    indent: /[{[(][\r\n]+(\t| {2,8})[^\s*]/.exec(source)?.[1] ?? '  ',
    lineBreak: lineBreakOf(source),
  };
}

function findHelpers({ scopes, source }: Context): Facts['helpers'] {
  const helpers: Facts['helpers'] = new Map();
  for (const name of INTEROP_HELPERS.keys()) {
    const { declarations: [id] = [], references = [] } = scopes.top.bindings?.get(name) ?? {};
    const statement = id && topStatement(id);
    const alone =
      statement?.type === 'FunctionDeclaration' || (statement?.type === 'VariableDeclaration' && statement.declarations.length === 1);
    if (alone)
      helpers.set(name, {
        uses: references.filter(({ node }) => topStatement(node) !== statement).length,
        ...statementRange(statement, source),
      });
  }
  return helpers;
}

/** Throws what `parse` throws. */
export function analyze(source: string, file: string, { program, comments, moduleProblems }: Parsed = parse(source, file)): Facts {
  const context: Context = { source, scopes: buildScopes(program, source, isTypeScript(file) || file.endsWith('.mjs')), obstacles: [] };
  const style = findStyle(context);
  const mentionsCommonJs =
    [...COMMONJS_NAMES].some((name) => context.scopes.free.has(name)) || context.scopes.top.bindings?.get('exports')?.kind === 'var';
  const guards = mentionsCommonJs ? decideGuards(context) : [];
  const { scopes } = context;

  const wrapper = findWrapperUses(context);
  const traced = [...wrapper.loads, ...findImports(context)];
  const mocks = findMocks(context);
  const loads = [...traced.map(({ load }) => load), ...mocks.flatMap(({ load }) => load ?? [])].sort((a, b) => a.start - b.start);
  const exportNodes = findExportNodes(context, wrapper.moduleExports);
  const { runsAt, body, routines, routinesByName, forwards } = buildRoutines(context, traced, Object.values(exportNodes).flat());
  const requires = new Map(wrapper.loads.filter(({ load }) => load.require).map(({ node, load }) => [node, load]));
  const exports = analyzeExports({ runsAt, requires, ...context }, exportNodes);

  const typeScriptForms =
    scopes.moduleNodes.some(({ type }) => type === 'TSExportAssignment') ||
    traced.some(({ load, node }) => load.require && !requires.has(node));
  const plain = typeScriptForms || (mentionsCommonJs && guards.length === 0);
  return {
    body,
    routines,
    routinesByName,
    forwards,
    esSyntax: scopes.importMeta || scopes.moduleNodes.some(({ type }) => /^(Import|Export)/.test(type)),
    importMeta: scopes.importMeta,
    commonJs: plain ? 'plain' : mentionsCommonJs || exportNodes.this.length > 0 ? 'guarded' : 'none',
    loads,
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
    obstacles: context.obstacles.sort((a, b) => a.at - b.at),
    pathStrings: findPathStrings(
      context,
      new Set(loads.filter(({ specifier }) => specifier !== undefined).map(({ argument }) => argument.start)),
    ),
    mocks,
    statements: scopes.program.body.map((node) => ({ isImport: node.type === 'ImportDeclaration', ...statementRange(node, source) })),
    comments: rangeList(comments),
    verbatim: scopes.strings.filter(({ start, end }) => /[\r\n]/.test(source.slice(start, end))).map(rangeOf),
    names: findNames(scopes),
    style,
  };
}
