// Follows the source of one file or function from top to bottom, and notes which values it makes. Nothing is run:
// a loop is read once, both branches of an open condition are read, and all that is not understood is `unknown`.
import { ANY_KEY } from '../../analyze/facts.js';
import { type Binding, bindingOf } from '../../analyze/scope/scope.js';
import {
  type Call,
  type FunctionNode,
  isCall,
  isFunctionExpression,
  isMember,
  type Member,
  memberKey,
  type Node,
  type NodeOf,
  propertyKey,
} from '../../analyze/syntax/ast.js';
import { getOrCreate } from '../../base/collections.js';
import { keyOf, Lazy, OBJECT_BUILDERS, primitive, resultOf, unknown, Value } from './values.js';

/** What a file gets from outside. */
export interface Surroundings {
  global(name: string): Lazy;
  imported(binding: Binding): Lazy;
  /** Reads a function's body, or gives up on it once enough has been read. */
  enter(read: () => Value): Value;
}

type Class = NodeOf<'ClassDeclaration' | 'ClassExpression'>;

/** `(function () {})()` or `(function () {}).call(this)` */
const isWrapperCall = ({ callee }: Call): boolean =>
  isFunctionExpression(isMember(callee) ? callee.object : callee);

export class Frame {
  private readonly node: Node;
  private readonly self: Lazy;
  private readonly outside: Surroundings;
  private readonly outer: Frame | undefined;
  private readonly variables = new Map<Binding, Lazy>();
  private result = primitive();

  constructor(node: Node, self: Lazy, outside: Surroundings, outer?: Frame) {
    this.node = node;
    this.self = self;
    this.outside = outside;
    this.outer = outer;
  }

  /** Returns whether the statement surely leaves the function. */
  execute(node: Node | null | undefined): boolean {
    switch (node?.type) {
      case 'Program':
      case 'BlockStatement':
        return node.body.some((statement) => this.execute(statement));
      case 'IfStatement':
        return this.branch(node);
      case 'TryStatement':
        return this.execute(node.block);
      case 'ReturnStatement':
        this.result = this.evaluate(node.argument);
        return true;
      default:
        if (node) this.perform(node);
        return false;
    }
  }

  evaluate(node: Node | null | undefined): Lazy {
    if (!node) return primitive();
    if (isMember(node)) return this.evaluate(node.object).member(this.keyOf(node));
    if (isCall(node)) return this.call(node);
    if (isFunctionExpression(node) || node.type === 'FunctionDeclaration') return this.function(node);
    if (node.type === 'ClassExpression' || node.type === 'ClassDeclaration') return this.class(node);
    if (/^(String|Numeric|Boolean|Null)Literal$/.test(node.type))
      return primitive('value' in node ? (node.value as Value['constant']) : null);
    return this.operand(node) ?? this.operation(node) ?? unknown();
  }

  private perform(node: Node): void {
    if (node.type === 'ExpressionStatement') this.discard(node.expression);
    else if (node.type === 'ClassDeclaration') this.class(node);
    else if (node.type === 'ExportNamedDeclaration') this.execute(node.declaration);
    else if (/^(For|While|DoWhile)/.test(node.type) && 'body' in node) this.execute(node.body as Node);
    else if (node.type === 'VariableDeclaration')
      for (const { id, init } of node.declarations) if (init) this.assign(id, this.evaluate(init));
  }

  private branch({ test, consequent, alternate }: NodeOf<'IfStatement'>): boolean {
    const truth = this.truthOf(test);
    if (truth !== undefined) return this.execute(truth ? consequent : alternate);
    return [consequent, alternate].map((side) => this.execute(side)).every(Boolean);
  }

  /** A condition never makes us read another file or a function. */
  private truthOf(test: Node): boolean | undefined {
    const condition = this.evaluate(test);
    return condition.isKnown ? condition.value.truth : undefined;
  }

  /** An expression that is there for its effect, such as `decorate(api);`. */
  private discard(node: Node): void {
    if (node.type === 'SequenceExpression') return node.expressions.forEach((one) => this.discard(one));
    const result = this.evaluate(node);
    if (result.isKnown || result.value.kind !== 'unknown' || !isCall(node)) return;
    // Code that cannot be followed may add to what it is handed.
    const [first] = node.arguments;
    const handed = first?.type === 'Identifier' ? this.evaluate(first) : undefined;
    if (handed?.isKnown) handed.value.members.set(ANY_KEY, unknown());
  }

  private operand(node: Node): Lazy | undefined {
    switch (node.type) {
      case 'Identifier': {
        const binding = bindingOf(node);
        return binding ? this.variable(binding) : this.outside.global(node.name);
      }
      case 'ThisExpression':
        return this.self;
      case 'ObjectExpression':
        return this.object(node);
      case 'NewExpression': {
        const instance = new Value('object');
        instance.instanceOf = this.evaluate(node.callee);
        instance.parent = instance.instanceOf.member('prototype');
        return new Lazy(instance);
      }
      default:
        return undefined;
    }
  }

  private operation(node: Node): Lazy | undefined {
    switch (node.type) {
      case 'AssignmentExpression':
        return this.assign(node.left, node.operator === '=' ? this.evaluate(node.right) : unknown());
      case 'SequenceExpression':
        return node.expressions.map((one) => this.evaluate(one)).at(-1);
      case 'ConditionalExpression': {
        const truth = this.truthOf(node.test);
        return truth === undefined ? undefined : this.evaluate(truth ? node.consequent : node.alternate);
      }
      case 'LogicalExpression':
        return this.logical(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression':
        return this.comparison(node);
      default:
        return undefined;
    }
  }

  private logical({ left, operator, right }: NodeOf<'LogicalExpression'>): Lazy | undefined {
    const first = this.evaluate(left);
    const truth = first.isKnown ? first.value.truth : undefined;
    if (truth === (operator !== '&&')) return first;
    const second = this.evaluate(right);
    // `this && this.helper || function () {}` is its fallback, as far as anything shows.
    return truth !== undefined || operator !== '&&' ? second : undefined;
  }

  private unary({ operator, argument }: NodeOf<'UnaryExpression'>): Lazy | undefined {
    const operand = this.evaluate(argument);
    if (operator === 'void') return primitive();
    if (!operand.isKnown || operand.value.kind === 'unknown') return undefined;
    const { kind, constant, truth } = operand.value;
    if (operator === '!') return primitive(!truth);
    return operator === 'typeof' ? primitive(kind === 'primitive' ? typeof constant : kind) : undefined;
  }

  /** Only the tests of a universal wrapper are decided, such as `typeof define === 'function'`. */
  private comparison({ left, operator, right }: NodeOf<'BinaryExpression'>): Lazy | undefined {
    if (!/^[!=]==?$/.test(operator)) return undefined;
    const [a, b] = [left, right]
      .map((side) => this.evaluate(side))
      .map((side) => side.isKnown && side.value.constant);
    return typeof a === 'string' && typeof b === 'string'
      ? primitive((a === b) === (operator[0] === '='))
      : undefined;
  }

  private keyOf(member: Member): string {
    const property = member.computed ? this.evaluate(member.property) : undefined;
    return memberKey(member) ?? (property?.isKnown ? keyOf(property) : ANY_KEY);
  }

  private homeOf(binding: Binding): Frame {
    return this.outer && this.node !== binding.scope.owner.node ? this.outer.homeOf(binding) : this;
  }

  variable(binding: Binding): Lazy {
    const home = this.homeOf(binding);
    return getOrCreate(home.variables, binding, () => {
      if (binding.kind === 'import') return this.outside.imported(binding);
      return binding.kind === 'function' ? home.evaluate(binding.declarations.at(-1)?.parent) : unknown();
    });
  }

  private assign(target: Node, value: Lazy): Lazy {
    const binding = bindingOf(target);
    if (binding) this.homeOf(binding).variables.set(binding, value);
    else if (target.type === 'Identifier')
      this.outside.global('globalThis').value.members.set(target.name, value);
    else if (isMember(target)) this.evaluate(target.object).value.members.set(this.keyOf(target), value);
    else if (target.type === 'AssignmentPattern') this.assign(target.left, value);
    else if (target.type === 'ObjectPattern')
      for (const property of target.properties)
        if (property.type === 'ObjectProperty')
          this.assign(property.value, value.member(propertyKey(property) ?? ANY_KEY));
    return value;
  }

  private object({ properties }: NodeOf<'ObjectExpression'>): Lazy {
    const object = new Lazy(new Value('object'));
    for (const property of properties) {
      if (property.type === 'SpreadElement') object.value.copyFrom(this.evaluate(property.argument).value);
      else this.define(object, property);
    }
    return object;
  }

  private define(object: Lazy, member: Node): void {
    let value: Lazy;
    if (member.type === 'ObjectProperty' || member.type === 'ClassProperty')
      value = this.evaluate(member.value);
    else if (member.type !== 'ObjectMethod' && member.type !== 'ClassMethod') return;
    else value = member.kind === 'get' ? resultOf(this.function(member), object) : this.function(member);
    object.value.members.set(propertyKey(member) ?? ANY_KEY, value);
  }

  private function(node: FunctionNode): Lazy {
    const made = new Lazy(new Value('function', { node }));
    made.value.call = (self, args) =>
      this.outside.enter(() => {
        const frame = new Frame(
          node,
          node.type === 'ArrowFunctionExpression' ? this.self : self,
          this.outside,
          this,
        );
        node.params.forEach((parameter, index) => frame.assign(parameter, args[index] ?? unknown()));
        if (node.body.type !== 'BlockStatement') return frame.evaluate(node.body).value;
        frame.execute(node.body);
        return node.async || node.generator ? new Value('object') : frame.result.value;
      });
    return 'id' in node && node.id ? this.assign(node.id, made) : made;
  }

  private class(node: Class): Lazy {
    const [made, prototype] = [new Lazy(new Value('function', { node })), new Lazy(new Value('object'))];
    made.value.members.set('prototype', prototype);
    made.value.parent = node.superClass ? this.evaluate(node.superClass) : undefined;
    prototype.value.parent = made.value.parent?.member('prototype');
    if (node.id) this.assign(node.id, made);
    for (const member of node.body.body) {
      if ('static' in member && member.static) this.define(made, member);
      else if (member.type === 'ClassMethod') this.define(prototype, member);
    }
    return made;
  }

  /** The function, its receiver and its arguments, also of `f.call(self, a)`. */
  private partsOf({ callee, arguments: written }: Call): { called: Lazy; self: Lazy; args: Lazy[] } {
    const head = this.evaluate(isMember(callee) ? callee.object : callee);
    const args = written.map((argument) => this.evaluate(argument));
    if (!isMember(callee)) return { called: head, self: unknown(), args };
    const key = this.keyOf(callee);
    return key === 'call'
      ? { called: head, self: args.shift() ?? unknown(), args }
      : { called: head.member(key), self: head, args };
  }

  private call(node: Call): Lazy {
    const { callee } = node;
    if (isMember(callee) && memberKey(callee) === 'bind') return new Lazy(new Value('function'));
    const { called, self, args } = this.partsOf(node);
    const build = called.isKnown ? OBJECT_BUILDERS.get(called.value.globalName ?? '') : undefined;
    const [object = unknown(), ...rest] = args;
    build?.(object, rest);
    const result = build ? object : new Lazy(() => called.value.call?.(self, args) ?? new Value('unknown'));
    // A wrapper is read at once, and so is the factory that it is given.
    const isFactory = bindingOf(callee)?.kind === 'param';
    return isWrapperCall(node) || isFactory ? new Lazy(result.value) : result;
  }
}
