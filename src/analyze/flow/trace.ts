// Follows a value through members and variables to each place where something is done with it.
import {
  calleeName,
  callOf,
  callTaking,
  dottedName,
  isCondition,
  isDiscarded,
  isTarget,
  isUnary,
  memberKey,
  memberOn,
  type Node,
  type NodeOf,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import { type Action, ANY_KEY } from '../facts.js';
import { type Binding, bindingOf } from '../scope/scope.js';
import { parameterFor } from './timing.js';

export interface Use {
  /** The expression that is used: `lib.a.b` in `lib.a.b()`. */
  node: Node;
  /** The call or assignment that uses it, or else the node itself. */
  site: Node;
  path: string[];
  action: Action;
}

const DEFINERS =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf|freeze|seal)|Reflect\.(set|defineProperty|deleteProperty))$/;
/** As in `sinon.stub(lib, 'key')`. */
const STUBBERS = /^(stub|spy|spyOn|method|replaceProperty)$/;
const MAX_PATH = 6;

/** The call that changes `node` by taking it as its first argument, and the key that it sets. */
function definition(node: Node): { site: Node; keys: string[] } | undefined {
  const call = callTaking(node);
  const [, second, third] = call?.arguments ?? [];
  const stubs = call && STUBBERS.test(calleeName(call) ?? '') && stringValue(second) !== undefined;
  if (!call || !(stubs || DEFINERS.test(dottedName(call.callee)))) return undefined;
  if (second?.type === 'ObjectExpression' && !third)
    return { site: call, keys: second.properties.map((property) => propertyKey(property) ?? ANY_KEY) };
  return { site: call, keys: [stringValue(second) ?? ANY_KEY] };
}

class Tracer {
  private readonly visit: (use: Use) => void;
  private followed?: Set<Binding>;

  constructor(visit: (use: Use) => void) {
    this.visit = visit;
  }

  value(start: Node, from: string[]): void {
    let node = start;
    let path = from;
    for (;;) {
      const { parent } = node;
      const member = memberOn(node);
      if (member) path = path.length < MAX_PATH ? [...path, memberKey(member) ?? ANY_KEY] : path;
      else if (!isTransparent(parent, node)) break;
      node = parent;
    }
    const { parent } = node;
    const emit = (action: Action, site: Node = node, at = path): void =>
      this.visit({ node, site, path: at, action });

    if (isTarget(node)) return path.length > from.length ? emit('write', parent) : undefined;
    if (callOf(node) || (parent.type === 'TaggedTemplateExpression' && parent.tag === node))
      return emit('call', parent);
    if (parent.type === 'NewExpression' && parent.callee === node) return emit('new', parent);
    if (parent.type === 'VariableDeclarator' && parent.parent.parent.type !== 'ExportNamedDeclaration')
      return this.target(parent.id, node, path);
    if (
      parent.type === 'AssignmentExpression' &&
      parent.operator === '=' &&
      isDiscarded(parent) &&
      isLocalTarget(parent.left)
    ) {
      return this.target(parent.left, node, path);
    }
    if (isUnary(parent, 'typeof') || isCondition(node)) return emit('probe');
    if (parent.type === 'ExpressionStatement' && path.length === 0) return;

    const defined = definition(node);
    if (defined) return defined.keys.forEach((key) => emit('write', defined.site, [...path, key]));
    const call = callTaking(node);
    const parameter = parameterFor(node)?.binding;
    if (parameter) this.variable(parameter, path);
    emit(call ? 'argument' : 'read', call);
  }

  variable(binding: Binding, path: string[]): void {
    this.followed ??= new Set();
    if (this.followed.has(binding)) return;
    this.followed.add(binding);
    for (const { node } of binding.references) this.value(node, path);
  }

  target(id: Node, node: Node, path: string[]): void {
    const binding = bindingOf(id);
    if (id.type === 'ObjectPattern') return this.pattern(id, node, path);
    if (id.type === 'AssignmentPattern') return this.target(id.left, node, path);
    if (path.length > 0 || !binding)
      this.visit({ node, site: node, path, action: binding ? 'copy' : 'read' });
    if (binding) this.variable(binding, path);
  }

  private pattern({ properties }: NodeOf<'ObjectPattern'>, node: Node, path: string[]): void {
    for (const property of properties) {
      if (property.type === 'RestElement') this.visit({ node, site: node, path, action: 'read' });
      else this.target(property.value, node, [...path, propertyKey(property) ?? ANY_KEY]);
    }
  }
}

const isLocalTarget = (node: Node): boolean => node.type === 'ObjectPattern' || bindingOf(node) !== undefined;

/** Whether `parent` has the very value of `child`, as in `(0, lib.f)` or `lib as Lib`. */
function isTransparent(parent: Node, child: Node): boolean {
  switch (parent.type) {
    case 'SequenceExpression':
      return parent.expressions.at(-1) === child;
    case 'TSAsExpression':
    case 'TSNonNullExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
    case 'TypeCastExpression':
      return true;
    default:
      return false;
  }
}

export const traceValue = (node: Node, visit: (use: Use) => void): void => new Tracer(visit).value(node, []);

export const traceVariable = (binding: Binding, path: string[], visit: (use: Use) => void): void =>
  new Tracer(visit).variable(binding, path);

/** Traces what a parameter, which may be a pattern, receives. */
export const traceParameter = (parameter: Node, visit: (use: Use) => void): void =>
  new Tracer(visit).target(parameter, parameter, []);
