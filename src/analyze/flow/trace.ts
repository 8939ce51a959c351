// Follows a value through members and variables to each place where something is done with it.
import { type Binding, bindingOf } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  callTaking,
  dottedName,
  isCall,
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
import { type Action, ANY_KEY } from './facts.js';
import { parameterFor } from './timing.js';

export interface Use {
  /** The expression that is used: `lib.a.b` in `lib.a.b()`. */
  node: Node;
  /** The call or assignment that uses it, or else the node itself. */
  site: Node;
  path: string[];
  action: Action;
  /** The value only gets a second name, as in `const other = lib;`. For that it must exist, as for a probe. */
  aliased?: boolean;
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
      else if (!isTransparent(parent, node) && !(path.length === 0 && mayYield(parent, node))) break;
      node = parent;
    }
    if (!isTarget(node)) this.read(node, path);
    else if (path.length > from.length) this.visit({ node, site: node.parent, path, action: 'write' });
  }

  private read(node: Node, path: string[]): void {
    const { parent } = node;
    const invocation = invocationKind(node);
    if (invocation) return this.visit({ node, site: parent, path, action: invocation });
    const variable = receivingTarget(parent);
    if (variable) return this.target(variable, node, path);
    if (isUnary(parent, 'typeof') || isCondition(node))
      return this.visit({ node, site: node, path, action: 'probe' });
    if (parent.type === 'ExpressionStatement' && path.length === 0) return;

    const defined = definition(node);
    if (defined) {
      for (const key of defined.keys)
        this.visit({ node, site: defined.site, path: [...path, key], action: 'write' });
      return;
    }
    const call = callTaking(node);
    const parameter = parameterFor(node)?.binding;
    if (parameter) this.variable(parameter, path);
    this.visit({ node, site: call ?? node, path, action: call ? 'argument' : 'read' });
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
    else if (node !== id && !isCall(node))
      this.visit({ node, site: node, path, action: 'probe', aliased: true });
    if (binding) this.variable(binding, path);
  }

  private pattern({ properties }: NodeOf<'ObjectPattern'>, node: Node, path: string[]): void {
    for (const property of properties) {
      if (property.type === 'RestElement') this.visit({ node, site: node, path, action: 'read' });
      else this.target(property.value, node, [...path, propertyKey(property) ?? ANY_KEY]);
    }
  }
}

function invocationKind(node: Node): 'call' | 'new' | undefined {
  const { parent } = node;
  if (callOf(node) || (parent.type === 'TaggedTemplateExpression' && parent.tag === node)) return 'call';
  return parent.type === 'NewExpression' && parent.callee === node ? 'new' : undefined;
}

/** The local variable or pattern that takes the value: `x` of `const x = value` or of the statement `x = value;`. */
function receivingTarget(parent: Node): Node | undefined {
  // A default value, as in `function fill(env = process.env) {}`.
  if (parent.type === 'AssignmentPattern' && 'params' in parent.parent) return parent.left;
  if (parent.type === 'VariableDeclarator')
    return parent.parent.parent.type === 'ExportNamedDeclaration' ? undefined : parent.id;
  if (parent.type !== 'AssignmentExpression' || parent.operator !== '=' || !isDiscarded(parent))
    return undefined;
  return parent.left.type === 'ObjectPattern' || bindingOf(parent.left) ? parent.left : undefined;
}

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

/** Whether `parent` may have the value of `child`, as in `isServer ? child : other` or `child ?? other`. */
function mayYield(parent: Node, child: Node): boolean {
  if (parent.type === 'ConditionalExpression') return parent.test !== child;
  return parent.type === 'LogicalExpression' && parent.operator !== '&&' && !isCondition(child);
}

export const traceValue = (node: Node, visit: (use: Use) => void): void => new Tracer(visit).value(node, []);

export const traceVariable = (binding: Binding, path: string[], visit: (use: Use) => void): void =>
  new Tracer(visit).variable(binding, path);

/** Traces what a parameter, which may be a pattern, receives. */
export const traceParameter = (parameter: Node, visit: (use: Use) => void): void =>
  new Tracer(visit).target(parameter, parameter, []);
