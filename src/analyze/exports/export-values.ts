// Reads the statements that assign to the exports, and the values in them.
import { cutsAround, type Edit } from '../../base/edits.js';
import { rangeOf } from '../../base/range.js';
import type { Context } from '../context.js';
import type { Constant, ExportValue, Holder, ModuleRequest } from '../facts.js';
import type { FunctionSummaries } from '../flow/function-summaries.js';
import { looksRequired } from '../imports/requests.js';
import { type Binding, bindingOf, constantValue, isConstant } from '../scope/scope.js';
import {
  eachChild,
  isFunctionExpression,
  isMember,
  isTarget,
  memberNamed,
  memberOn,
  nameOf,
  type Node,
  type NodeOf,
  withParens,
} from '../syntax/ast.js';

const MAX_WRAPPERS = 3;

export interface ExportContext extends Context {
  runsAt: FunctionSummaries['runsAt'];
  requires: Map<Node, ModuleRequest>;
}

/** `var variable = target = target = value;` at the top level. */
export interface Chain {
  statement: Node;
  variable?: Binding;
  /** The outermost assignment. */
  head: Node;
  targets: Node[];
  value: Node;
}

const isPlainAssignment = (node: Node): node is Node & { type: 'AssignmentExpression' } =>
  node.type === 'AssignmentExpression' && node.operator === '=';

/** The top-level chain that has `target` among its targets. */
export function chainOf(target: Node): Chain | undefined {
  let head = target.parent;
  if (!isPlainAssignment(head) || head.left !== target) return undefined;
  while (isPlainAssignment(head.parent) && head.parent.right === head) head = head.parent;

  const targets: Node[] = [];
  let value: Node = head;
  for (; isPlainAssignment(value); value = value.right) targets.push(value.left);
  const { parent } = head;
  const variable = parent.type === 'VariableDeclarator' ? bindingOf(parent.id) : undefined;
  const statement = variable ? parent.parent : parent;
  const isStatement = variable !== undefined || parent.type === 'ExpressionStatement';
  return isStatement && statement.parent.type === 'Program'
    ? { statement, variable, head, targets, value }
    : undefined;
}

function exportableAt(binding: Binding): number | undefined {
  const declared = binding.declarations.at(-1)?.parent;
  if (declared?.parent.type === 'Program' && binding.kind !== 'import') return declared.start;
  if (
    declared?.type !== 'VariableDeclarator' ||
    declared.parent.type !== 'VariableDeclaration' ||
    !isConstant(binding)
  )
    return undefined;
  const { declarations, parent, start } = declared.parent;
  return declarations.length === 1 && parent.type === 'Program' && !looksRequired(declared.init)
    ? start
    : undefined;
}

/** The top-level variable that `node` names, if it has its last value by then. */
function constantAt({ scopes }: ExportContext, node: Node): Constant | undefined {
  const binding = bindingOf(node);
  if (binding?.scope !== scopes.top || binding.name === 'exports') return undefined;
  const hoisted = binding.kind === 'function' || binding.kind === 'import';
  if (!hoisted && binding.declarations.some(({ start }) => start > node.start)) return undefined;
  const settled =
    !binding.reassigned ||
    binding.references.every(
      ({ node: other, scope }) =>
        !isTarget(other) || (scope.owner === scopes.top.owner && other.start < node.start),
    );
  if (!settled) return undefined;
  const at = binding.reassigned ? undefined : exportableAt(binding);
  return {
    name: binding.name,
    exportableAt: at,
    isFunction: /Function|Class/.test(constantValue(binding)?.type ?? ''),
    hoisted: at !== undefined && at > node.start,
    usedOnce: binding.references.length === 1,
  };
}

function usesThis(context: Context, node: Node, depth = 0): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  // A wrapper, as in `memoize(function () { return this.size; })`, usually hands its receiver on.
  if (value.type === 'CallExpression')
    return depth < MAX_WRAPPERS && value.arguments.some((inner) => usesThis(context, inner, depth + 1));
  const uses = value.type.startsWith('Class') ? [] : (context.scopes.owners.get(value)?.thisNodes ?? []);
  // `if (!(this instanceof Store)) return new Store();` comes out the same for any receiver.
  const isTested = uses.some(
    ({ parent }) => parent.type === 'BinaryExpression' && parent.operator === 'instanceof',
  );
  return uses.length > 0 && !isTested;
}

function isConstructor(node: Node): boolean {
  const binding = bindingOf(node);
  const value = constantValue(binding) ?? node;
  const holder = isPlainAssignment(node.parent) ? chainOf(node.parent.left)?.variable : undefined;
  const hasPrototype = [binding, holder].some((variable) =>
    variable?.references.some((reference) => memberNamed(reference.node, 'prototype')),
  );
  return hasPrototype || /^[A-Z]/.test(binding?.name ?? nameOf('id' in value ? value.id : undefined) ?? '');
}

/** The first token of an expression, as far as it is a node: `f` of `f(1).a + 2`. */
function leftmost(node: Node): Node {
  let first: Node | undefined;
  eachChild(node, (child) => {
    if (child.start === node.start) first ??= child;
  });
  return first ? leftmost(first) : node;
}

const isDeclarable = (node: Node): node is NodeOf<'FunctionExpression' | 'ClassExpression'> =>
  node.type === 'FunctionExpression' || node.type === 'ClassExpression';

function describeMethod({ source }: Context, node: NodeOf<'ObjectMethod'>): Partial<ExportValue> {
  return {
    form: 'method',
    keyword: `${node.async ? 'async ' : ''}function${node.generator ? '*' : ''}`,
    nameAt: node.computed ? source.indexOf(']', node.key.end) + 1 : node.key.end,
  };
}

function describeDeclarable(
  { source }: Context,
  node: NodeOf<'FunctionExpression' | 'ClassExpression'>,
): Partial<ExportValue> {
  const [keyword] =
    /^(?:class|(?:async\s+)?function(?:\s*\*)?)/.exec(source.slice(node.start, node.body.start)) ?? [];
  const form = node.type === 'ClassExpression' ? 'class' : 'function';
  return keyword ? { form, ownName: node.id?.name, nameAt: node.start + keyword.length } : {};
}

function describeExpression(context: ExportContext, node: Node): Partial<ExportValue> {
  const isLastMember = isMember(node) && !memberOn(node);
  const request = context.requires.get(isLastMember ? node.object : node);
  return {
    opensWithDeclaration: isDeclarable(leftmost(node)),
    constant: constantAt(context, node),
    request: isMember(node) && !request?.require?.member ? undefined : request,
  };
}

/** The places at which a formatter breaks the first line of a function. */
function describeLayout(node: Node): Pick<ExportValue, 'signature' | 'arrowBody'> {
  if (!isFunctionExpression(node) && node.type !== 'ObjectMethod') return {};
  const { body, params } = node;
  if (body.type !== 'BlockStatement')
    return /^(Object|Array|Arrow|Template|Tagged|JSX|Sequence)/.test(body.type)
      ? {}
      : { arrowBody: rangeOf(body) };
  // A lone pattern is broken inside its braces.
  const isHugged = params.length === 1 && params[0]?.type !== 'Identifier';
  return params.length === 0 || isHugged
    ? {}
    : { signature: { parameters: params.map(rangeOf), bodyAt: body.start } };
}

export function describeValue(context: ExportContext, node: Node): ExportValue {
  const details =
    node.type === 'ObjectMethod'
      ? describeMethod(context, node)
      : isDeclarable(node)
        ? describeDeclarable(context, node)
        : describeExpression(context, node);
  return {
    form: 'other',
    usesThis: usesThis(context, node),
    isConstructor: isConstructor(node),
    isSequence: node.type === 'SequenceExpression',
    isArrow: node.type === 'ArrowFunctionExpression',
    ...rangeOf(node),
    ...describeLayout(node),
    ...details,
  };
}

/** The edits that leave `var variable = value` of a chain. */
function unchain({ source }: Context, { head, value }: Chain): Edit[] {
  const outer = withParens(head, source);
  const inner = value.type === 'SequenceExpression' ? withParens(value, source) : value;
  return cutsAround(outer, inner);
}

export function variableHolder(context: Context, chain: Chain): Holder | undefined {
  const { variable } = chain;
  if (!variable || !isConstant(variable) || variable.name === 'exports') return undefined;
  return { name: variable.name, exportableAt: exportableAt(variable), edits: unchain(context, chain) };
}
