// Finds the declarations and literals that a module forbids, and how each can be respelled.
import type { Edit } from '../../base/edits.js';
import { COMMONJS_NAMES, RESERVED_IN_MODULES } from '../../base/identifiers.js';
import { contains, type Range, rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import type { StrictFacts } from '../facts.js';
import { type Binding, lookUp, type Scope } from '../scope/scope.js';
import {
  identifierFact,
  isListed,
  isTarget,
  isUnary,
  memberKey,
  memberOn,
  type Node,
  statementRange,
} from '../syntax/ast.js';
import type { SyntaxProblem } from '../syntax/parse.js';
import { findEarlyReturn } from './early-return.js';
import { isReadOnlyBuiltIn } from './globals.js';
import { checkSloppyRuntime } from './sloppy-runtime.js';

/** Babel's names for the errors that the repairs here remove. */
const REPAIRED = /^(StrictOctalLiteral|StrictNumericEscape)$/;
const ABOUT_NAMES = /^(UnexpectedReservedWord|Await|Yield|LetIn|StrictEvalArgumentsBinding|VarRedeclaration)/;

/** `0755` becomes `0o755`, and `'\033'` becomes `'\x1b'`. */
function modernLiteral(node: Node, source: string): Edit {
  const raw = source.slice(node.start, node.end);
  if (node.type === 'NumericLiteral') {
    const text = /^0[0-7]+$/.test(raw) ? `0o${raw.replace(/^0+(?=\d)/, '')}` : raw.replace(/^0+(?=\d)/, '');
    return { text, ...rangeOf(node) };
  }
  const text = raw.replace(
    /\\(?:([0-3][0-7]{0,2}|[4-7][0-7]?)|([89])|[^])/g,
    (escape, octal?: string, digit?: string, at = 0) => {
      if (octal === undefined) return digit ?? escape;
      return octal === '0' && !/\d/.test(raw.charAt(at + 2))
        ? escape
        : `\\x${parseInt(octal, 8).toString(16).padStart(2, '0')}`;
    },
  );
  return { text, ...rangeOf(node) };
}

/** Whether the name of a function that is declared in a block means that function outside the block too, and is used there. */
function escapesBlock({ scopes }: Context, { name, scope }: Binding, outer: Binding | undefined): boolean {
  let home: Scope = scope;
  while (!home.hoists && home.parent) home = home.parent;
  const isShadowed =
    outer !== undefined &&
    contains(home, outer.scope.start) &&
    (outer.scope !== home || (outer.kind !== 'var' && outer.kind !== 'function'));
  const uses = outer?.references ?? scopes.free.get(name) ?? [];
  return !isShadowed && uses.some(({ node }) => contains(home, node.start) && !isTarget(node));
}

/**
 * In sloppy code a function in a block is also a `var` of the function around it. Where that is used, it becomes just that:
 *
 *     if (a) { function f() {} }  f();
 *     if (a) { var f = function f() {}; }  f();
 */
function repairBlockFunction(context: Context, binding: Binding): Edit[] {
  const { name, scope, declarations, references } = binding;
  const outer = lookUp(scope.parent, name);
  const declaration = declarations[0]?.parent;
  if (!declaration || !escapesBlock(context, binding, outer)) return [];

  const usedEarly = references.some(({ node }) => node.start < declaration.start);
  if (usedEarly || declarations.length > 1 || !isListed(declaration) || outer?.kind === 'function') {
    keepBecause(context, reason('functionEscapesBlock', { name }), declaration);
    return [];
  }
  const { start, end } = declaration;
  return [
    { start, end: start, text: `var ${name} = ` },
    { start: end, end, text: ';' },
  ];
}

function findOverridden({ scopes }: Context): Node[] {
  return [...(scopes.top.bindings?.values() ?? [])].flatMap(({ declarations }) => {
    const allFunctions =
      declarations.length > 1 && declarations.every(({ parent }) => parent.type === 'FunctionDeclaration');
    return allFunctions ? declarations.slice(0, -1).map(({ parent }) => parent) : [];
  });
}

function findReserved({ scopes }: Context): StrictFacts['reserved'] {
  const reserved: StrictFacts['reserved'] = [];
  for (const scope of scopes.all) {
    for (const { name, declarations, references } of scope.bindings?.values() ?? []) {
      if (!RESERVED_IN_MODULES.has(name)) continue;
      reserved.push({
        name,
        topLevel: scope === scopes.top,
        sites: [...declarations, ...references.map(({ node }) => node)].map(identifierFact),
      });
    }
  }
  return reserved;
}

function findUndeclared(context: Context): StrictFacts['undeclared'] {
  const undeclared: StrictFacts['undeclared'] = new Map();
  // `x += 1` and `x++` read first, so they never create a variable.
  const creates = (node: Node): boolean =>
    isTarget(node) &&
    node.parent.type !== 'UpdateExpression' &&
    !isUnary(node.parent, 'delete') &&
    !('operator' in node.parent && node.parent.operator !== '=');
  for (const [name, references] of context.scopes.free) {
    const isDefined = COMMONJS_NAMES.has(name) || isReadOnlyBuiltIn('globalThis', name);
    const sites = isDefined
      ? []
      : references.filter(({ node, scope }) => !scope.owner.strict && creates(node));
    if (!sites[0]) continue;
    undeclared.set(name, {
      sites: sites.map(({ node }) => identifierFact(node)),
      read: references.length > sites.length,
    });
  }
  return undeclared;
}

/** A universal wrapper hands the global object in under one of these names, so variables count too. */
const GLOBAL_OBJECTS = ['global', 'globalThis', 'window', 'self', 'root'];

function findGlobalKeys({ scopes }: Context): Set<string> {
  const references = GLOBAL_OBJECTS.flatMap((name) => scopes.free.get(name) ?? []);
  for (const { bindings } of scopes.all)
    for (const name of bindings ? GLOBAL_OBJECTS : [])
      references.push(...(bindings?.get(name)?.references ?? []));
  const members = references.flatMap(({ node }) => memberOn(node) ?? []);
  return new Set(members.flatMap((member) => memberKey(member) ?? []));
}

function findArgumentAssignment({ scopes }: Context): number | undefined {
  for (const { owner, bindings } of scopes.all) {
    for (const { kind, references } of owner.strict ? [] : (bindings?.values() ?? [])) {
      const found =
        kind === 'param'
          ? references.map(({ node }) => memberOn(node)).find((member) => member && isTarget(member))
          : undefined;
      if (found) return found.start;
    }
  }
  return undefined;
}

function findDirective({ scopes, source }: Context): Range | undefined {
  const directive = scopes.program.directives.find(({ value }) => value.value === 'use strict');
  return directive && statementRange(directive, source);
}

/** Keeps the file for each error that it would have as a module, unless a repair removes that. */
function checkSyntax(
  context: Context,
  problems: readonly SyntaxProblem[],
  { reserved, overridden }: { reserved: StrictFacts['reserved']; overridden: Node[] },
): void {
  const { scopes } = context;
  const mended = new Set([
    ...reserved.flatMap(({ sites }) => sites.flatMap(({ start, end }) => [start, end])),
    ...overridden
      .flatMap((node) =>
        node.type === 'FunctionDeclaration'
          ? (scopes.top.bindings?.get(node.id?.name ?? '')?.declarations ?? [])
          : [],
      )
      .map(({ start }) => start),
  ]);
  // A reserved name can derail the parse as a module, so that the error lies beside the name.
  const derailed = reserved.some(({ name }) => /^(await|yield|let)$/.test(name));
  for (const { at, reason: error, message } of problems) {
    const repaired =
      REPAIRED.test(error) ||
      (ABOUT_NAMES.test(error) && mended.has(at)) ||
      (derailed && problems.length === 1);
    if (!repaired && error !== 'ModuleExportUndefined')
      keepBecause(
        context,
        error === 'StrictWith' ? reason('withStatement') : reason('errorInModules', { error: message }),
        { start: at },
      );
  }
}

export function analyzeStrictness(context: Context, problems: readonly SyntaxProblem[]): StrictFacts {
  const { scopes, source } = context;
  const overridden = findOverridden(context);
  const reserved = problems.length > 0 ? findReserved(context) : [];
  if (problems.length > 0) checkSyntax(context, problems, { reserved, overridden });
  const runtime = checkSloppyRuntime(context);
  return {
    sloppy: !scopes.top.owner.strict,
    directive: findDirective(context),
    respellings: [
      ...scopes.legacyLiterals
        .map((node) => modernLiteral(node, source))
        .filter(({ start, end, text }) => text !== source.slice(start, end)),
      ...scopes.blockFunctions.flatMap((binding) => repairBlockFunction(context, binding)),
      ...runtime.respellings,
    ],
    overridden: overridden.map(rangeOf),
    reserved,
    undeclared: findUndeclared(context),
    globalKeys: findGlobalKeys(context),
    exportedThis: runtime.exportedThis,
    assignsToArgument: findArgumentAssignment(context),
    earlyReturn: findEarlyReturn(context),
  };
}
