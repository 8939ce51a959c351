// What a file does with `module.exports`, `exports` and top-level `this`.
import { type Range, rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause, redeclaredBinding, wrapperReferences } from '../context.js';
import type { ExportFacts, ExportReference, ExportValue, ValueForm } from '../facts.js';
import { momentOf, parameterFor } from '../flow/timing.js';
import { bindingOf, constantValue, type Scopes } from '../scope/scope.js';
import {
  assignmentTo,
  calleeName,
  callTaking,
  identifierFact,
  isCall,
  isLockCall,
  isMember,
  isTarget,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
  statementRange,
} from '../syntax/ast.js';
import { type Chain, chainOf, describeValue, type ExportContext, variableHolder } from './export-values.js';
import { aliasFor, esModuleMark, findNamedForm } from './named-form.js';

export interface ExportNodes {
  module: Node[];
  exports: Node[];
  this: Node[];
}

/** A compiler's `(this && this.__helper) || function () {}`. */
function looksForHelper(node: Node): boolean {
  const test = (memberOn(node) ?? node).parent;
  if (test.type !== 'LogicalExpression' || test.left.type !== 'ThisExpression' || !isMember(test.right))
    return false;
  return memberKey(test.right)?.startsWith('__') ?? false;
}

/** `(function (root) {})(this)` or `(function () {}).call(this)`, where the function ignores what it is given. */
function isIgnoredArgument(node: Node, { owners }: Scopes): boolean {
  let argument = node;
  while (argument.parent.type === 'ConditionalExpression' || argument.parent.type === 'LogicalExpression')
    argument = argument.parent;
  const call = argument.parent;
  if (!isCall(call)) return false;
  const parameter = parameterFor(argument);
  if (parameter)
    return !parameter.binding?.references.length && !owners.get(call.callee)?.argumentsNodes.length;
  if (call.arguments[0] !== argument || calleeName(call) !== 'call' || !isMember(call.callee)) return false;
  return owners.get(call.callee.object)?.thisNodes.length === 0;
}

export function findExportNodes({ scopes }: Context, moduleExports: Node[]): ExportNodes {
  return {
    module: moduleExports,
    exports: wrapperReferences(scopes, 'exports'),
    this: scopes.top.owner.thisNodes.filter(
      (node) => !looksForHelper(node) && !isIgnoredArgument(node, scopes),
    ),
  };
}

/** The `exports = ` of each `exports = module.exports = value`, if neither is ever assigned without the other. */
function pairedLinks({ source }: Context, nodes: ExportNodes): Range[] | undefined {
  const replaced = nodes.module.filter(isTarget);
  const links = nodes.exports.filter(isTarget).flatMap((node) => {
    const assignment = assignmentTo(node);
    const partner = [assignment?.right, assignment?.parent].find(
      (other) => other?.type === 'AssignmentExpression' && replaced.includes(other.left),
    );
    const link =
      assignment && partner ? /^exports\s*=\s*/.exec(source.slice(node.start, assignment.right.start)) : null;
    return link ? { start: node.start, end: node.start + link[0].length } : [undefined];
  });
  return links.length === replaced.length && links.every((link) => link !== undefined) ? links : undefined;
}

function assignsOnEveryPath(statement: Node | null | undefined, targets: readonly Node[]): boolean {
  if (statement?.type === 'BlockStatement')
    return statement.body.some((inner) => assignsOnEveryPath(inner, targets));
  if (statement?.type === 'IfStatement')
    return (
      assignsOnEveryPath(statement.consequent, targets) && assignsOnEveryPath(statement.alternate, targets)
    );
  return (
    statement?.type === 'ExpressionStatement' && targets.some(({ parent }) => parent === statement.expression)
  );
}

function isAlwaysReplaced({ scopes }: Context, nodes: ExportNodes): boolean {
  if (nodes.exports.length + nodes.this.length > 0 || !nodes.module.every(assignmentTo)) return false;
  if (nodes.module.some((node) => momentOf(node, scopes).timing === 'eager')) return true;
  return (
    scopes.top.owner.returns.length === 0 &&
    scopes.program.body.some((statement) => assignsOnEveryPath(statement, nodes.module))
  );
}

interface Replacement {
  chain: Chain;
  /** All other mentions of the exports. */
  mentions: Node[];
  /** The chain has a target other than the exports, as in `window.lib = module.exports = lib`. */
  foreign: boolean;
}

/** The one top-level statement that replaces `module.exports`, if everything else means the new value. */
function soleReplacement(context: ExportContext, nodes: ExportNodes): Replacement | undefined {
  const [target, second] = nodes.module.filter(isTarget);
  const chain = target && !second && nodes.this.length === 0 ? chainOf(target) : undefined;
  if (!target || !chain || momentOf(target, context.scopes).timing !== 'eager') return undefined;

  const redeclared = redeclaredBinding(context.scopes, 'exports');
  const own = chain.targets.filter((node) => node === target || nodes.exports.includes(node));
  const followsAlong = own.length > 1 || (redeclared !== undefined && chain.variable === redeclared);
  if (redeclared && (chain.variable !== redeclared || redeclared.declarations.length > 1)) return undefined;
  const mentions = [...nodes.module, ...nodes.exports].filter((node) => !own.includes(node));
  if (
    (nodes.exports.length > 0 && !followsAlong) ||
    mentions.some((node) => isTarget(node) || context.runsAt(node) < chain.head.end)
  )
    return undefined;
  return { chain, mentions, foreign: own.length < chain.targets.length };
}

function valueForm(
  context: ExportContext,
  { chain, foreign }: Replacement,
  nodes: ExportNodes,
): ValueForm | undefined {
  const value = describeValue(context, chain.value);
  const form = { value, ...statementRange(chain.statement, context.source) };
  if (foreign) {
    // `kinds.Sprite = module.exports = Sprite` only loses its links to the exports.
    const own = chain.targets.filter((node) => nodes.module.includes(node) || nodes.exports.includes(node));
    const edits = own.flatMap((node) => {
      const { right } = assignmentTo(node) ?? {};
      return right && !right.extra?.parenthesized ? { start: node.start, end: right.start, text: '' } : [];
    });
    return value.constant && !chain.variable && edits.length === own.length
      ? { ...form, holder: { name: value.constant.name, edits } }
      : undefined;
  }
  if (!chain.variable) return form;
  const alone = chain.statement.type === 'VariableDeclaration' && chain.statement.declarations.length === 1;
  if (chain.variable.name === 'exports') return alone ? form : undefined;
  const holder = variableHolder(context, chain);
  return holder && { ...form, holder };
}

/** `var lib = exports;` before any other mention can become `var lib = {};`. */
function initialForm(context: ExportContext, mentions: readonly Node[]): ValueForm | undefined {
  const node = mentions.find(aliasFor);
  const alias = node && aliasFor(node);
  if (!node || !alias || mentions.some((other) => context.runsAt(other) < node.end)) return undefined;
  const value = describeValue(context, node);
  return { value, holder: { name: alias.name, edits: [{ text: '{}', ...rangeOf(node) }] }, ...rangeOf(node) };
}

/** TypeScript's `export = value`. */
function exportAssignment(context: ExportContext): ValueForm | undefined {
  const node = context.scopes.moduleNodes.find(({ type }) => type === 'TSExportAssignment');
  if (node?.type !== 'TSExportAssignment') return undefined;
  const value = describeValue(context, node.expression);
  // In a declaration file the name is declared with `declare`, which makes no binding.
  if (node.expression.type === 'Identifier' && !bindingOf(node.expression))
    value.constant = { name: node.expression.name };
  return { value, ...statementRange(node, context.source) };
}

function findMembers(
  context: ExportContext,
  mentions: readonly Node[],
  value: Node | undefined,
): Pick<ExportFacts, 'members' | 'keys'> {
  const holder = value && bindingOf(value);
  const literal = constantValue(holder) ?? value;
  const members = [...mentions, ...(holder?.references.map(({ node }) => node) ?? [])]
    .flatMap((node) => memberOn(node) ?? [])
    .filter(isTarget);
  const stored = [
    ...(literal?.type === 'ObjectExpression' ? literal.properties : []).map((node) => ({
      key: propertyKey(node),
      node: node.type === 'ObjectProperty' ? node.value : undefined,
    })),
    ...members.map((member) => ({ key: memberKey(member), node: chainOf(member)?.value })),
  ];
  const keys = [...new Set(stored.flatMap(({ key }) => key ?? []))];
  const values = new Map<string, ExportValue>();
  const seen = new Set<string>();
  for (const { key, node } of stored) {
    if (key === undefined) return { members: new Map(), keys };
    if (node && !seen.has(key)) values.set(key, describeValue(context, node));
    else values.delete(key);
    seen.add(key);
  }
  return { members: values, keys };
}

function isFrozen(value: Node | undefined, mentions: readonly Node[]): boolean {
  const holder = value && bindingOf(value);
  return (
    isLockCall(constantValue(holder) ?? value) ||
    [...mentions, ...(holder?.references.map(({ node }) => node) ?? [])].some((node) =>
      isLockCall(callTaking(node)),
    )
  );
}

function findReferences(nodes: ExportNodes, redeclarations: readonly Node[]): ExportReference[] {
  const reference =
    (via: ExportReference['via']) =>
    (node: Node): ExportReference => ({
      via,
      assigned: isTarget(node) || redeclarations.includes(node),
      ...identifierFact(node),
    });
  return [
    ...nodes.module.map(reference('module')),
    ...[...nodes.exports, ...redeclarations].map(reference('exports')),
    ...nodes.this.map(reference('this')),
  ];
}

/** Where `module.exports` is last replaced. An ES module cannot do so once it has loaded. */
function findLastReplacement(context: ExportContext, nodes: ExportNodes): number | undefined {
  const offsets = nodes.module.filter(isTarget).map((node) => {
    const { timing, offset } = momentOf(node.parent, context.scopes);
    if (timing === 'lazy') keepBecause(context, reason('replacesExportsLate'), node);
    else if (node.parent.type === 'UnaryExpression') keepBecause(context, reason('deletesExports'), node);
    return offset;
  });
  return offsets.length > 0 ? Math.max(...offsets) : undefined;
}

type Forms = Pick<ExportFacts, 'named' | 'single' | 'frozen' | 'members' | 'keys'>;

/** The forms of a file that says `module.exports = value` once. */
function formsOfReplaced(context: ExportContext, replacement: Replacement, nodes: ExportNodes): Forms {
  const { chain, mentions, foreign } = replacement;
  const canBeNamed = !foreign && context.scopes.top.owner.returns.length === 0;
  return {
    named: canBeNamed ? findNamedForm(context, chain, mentions) : undefined,
    single: valueForm(context, replacement, nodes),
    frozen: isFrozen(chain.value, mentions),
    ...findMembers(context, mentions, chain.value),
  };
}

function findForms(context: ExportContext, nodes: ExportNodes): Forms {
  const { scopes } = context;
  const replacement = soleReplacement(context, nodes);
  if (replacement) return formsOfReplaced(context, replacement, nodes);

  const mentions = [...nodes.module, ...nodes.exports, ...nodes.this];
  const frozen = isFrozen(undefined, mentions);
  const keepsFirstObject =
    !mentions.some(isTarget) &&
    !redeclaredBinding(scopes, 'exports') &&
    scopes.top.owner.returns.length === 0;
  if (!keepsFirstObject) return { frozen, members: new Map(), keys: [] };
  return {
    named: findNamedForm(context, undefined, mentions),
    single: initialForm(context, mentions),
    frozen,
    ...findMembers(context, mentions, undefined),
  };
}

export function analyzeExports(context: ExportContext, nodes: ExportNodes): ExportFacts {
  const redeclarations = redeclaredBinding(context.scopes, 'exports')?.declarations ?? [];
  const replacedAt = findLastReplacement(context, nodes);
  const { named, single, frozen, members, keys } = findForms(context, nodes);
  const assigned = exportAssignment(context);
  return {
    references: findReferences(nodes, redeclarations),
    named: assigned ? undefined : named,
    single: assigned ?? single,
    replacedAt: replacedAt ?? assigned?.end,
    alwaysReplaced: replacedAt !== undefined && isAlwaysReplaced(context, nodes),
    pairedLinks: redeclarations.length > 0 ? undefined : pairedLinks(context, nodes),
    redeclared: redeclarations.length > 0,
    compiled: [...nodes.module, ...nodes.exports, ...nodes.this].some(esModuleMark),
    frozen,
    members,
    keys,
  };
}
