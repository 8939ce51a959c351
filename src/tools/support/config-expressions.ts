// Works out what an expression in a config stands for, from its tree alone.
import { dirname, resolve } from 'node:path';
import { type Binding, bindingOf, isFree, ownerOf, type Scopes } from '../../analyze/scope/scope.js';
import {
  assignmentTo,
  calleeName,
  callOf,
  chainOn,
  dottedName,
  isCall,
  isFunctionExpression,
  isMember,
  memberKey,
  nameOf,
  type Node,
  type NodeOf,
  propertyKey,
  stringValue,
} from '../../analyze/syntax/ast.js';
import { type Range, rangeOf } from '../../base/range.js';
import {
  brackets,
  computed,
  emptyObject,
  joined,
  memberOf,
  pathCall,
  spreadInto,
  unknownAt,
} from './config-operations.js';
import { type ConfigObject, type ConfigValue, itemsOf, stringOf, type Unknown } from './config-value.js';

type CallNode = NodeOf<'CallExpression' | 'OptionalCallExpression' | 'NewExpression'>;

/** Calls that give back what they are given: `defineConfig({ … })`, `Object.freeze({ … })`. */
const IDENTITY = /^(define\w*(Config|Project|Workspace)|freeze)$/;
/** Calls that give back their objects, with more: `merge(base, { … })`, `withPlugin({ … })`, `createJestConfig({ … })`. */
const WIDENING = /^(\w*[mM]erge(Config)?|with[A-Z]\w*|create\w*Config)$/;

export class Evaluator {
  private readonly bindings = new Map<Binding, ConfigValue | undefined>();
  private readonly running = new Set<Node>();

  constructor(
    private readonly file: string,
    private readonly scopes: Scopes,
  ) {}

  valueOf(node: Node): ConfigValue {
    switch (node.type) {
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BooleanLiteral':
        return { kind: 'scalar', ...rangeOf(node), value: node.value };
      case 'NullLiteral':
        return { kind: 'scalar', ...rangeOf(node), value: null };
      case 'RegExpLiteral':
        return this.pattern(node);
      case 'ObjectExpression':
        return this.object(node);
      case 'ArrayExpression':
        return this.list(node, node.elements, rangeOf(node));
      case 'Identifier':
        return this.identifier(node);
      default:
        return this.operation(node);
    }
  }

  /** What a function gives: a config may be one. `(config) => { config.set({ … }); }` gives that object. */
  resultOf(node: Node): ConfigValue {
    const owner = this.scopes.owners.get(node);
    if (!owner || !('params' in node) || !('body' in node) || this.running.has(node)) return unknownAt(node);
    const body = node.body as Node;
    const returned =
      body.type === 'BlockStatement' ? owner.returns.flatMap(({ argument }) => argument ?? []) : [body];
    const results = returned.length > 0 ? returned : settingsHandedTo(node.params[0] as Node | undefined);
    this.running.add(node);
    const values = results.map((result) => this.valueOf(result));
    this.running.delete(node);
    return values.length === 1 && values[0] ? values[0] : unknownAt(node, { alternatives: values });
  }

  /** Like `valueOf`, but a function stands for its result. */
  configOf(node: Node): ConfigValue {
    const declared = this.functionAt(node);
    return declared ? this.resultOf(declared) : this.valueOf(node);
  }

  /** Carries out `config.a.b = value`. Under a condition, the setting may be either. */
  assign(root: ConfigValue, keys: readonly string[], assignment: NodeOf<'AssignmentExpression'>): void {
    const object = keys.slice(0, -1).reduce((at, key) => memberOf(at, key, assignment), root);
    const key = keys.at(-1);
    if (object.kind !== 'object' || key === undefined) return;
    const { left, right } = assignment;
    const assigned = this.valueOf(right);
    const earlier = object.entries.get(key)?.value;
    const value = this.isUnconditional(assignment)
      ? assigned
      : unknownAt(right, { alternatives: earlier ? [earlier, assigned] : [assigned] });
    object.entries.set(key, { value, key: rangeOf(left), written: rangeOf(right) });
  }

  private isUnconditional(expression: Node): boolean {
    const block = expression.parent.parent;
    const owner = ownerOf(expression, this.scopes).node;
    return block === owner || (block.type === 'BlockStatement' && block.parent === owner);
  }

  private functionAt(node: Node): Node | undefined {
    const declaration = bindingOf(node)?.declarations[0]?.parent;
    const value = declaration?.type === 'VariableDeclarator' ? declaration.init : (declaration ?? node);
    if (!value || bindingOf(node)?.kind === 'param') return undefined;
    return isFunctionExpression(value) || value.type === 'FunctionDeclaration' ? value : undefined;
  }

  private operation(node: Node): ConfigValue {
    if (isCall(node) || node.type === 'NewExpression') return this.call(node);
    if (isMember(node)) return this.member(node);
    if (/^TS(As|Satisfies|NonNull)Expression$/.test(node.type))
      return this.valueOf((node as NodeOf<'TSAsExpression'>).expression);
    const either = (...sides: Node[]): Unknown =>
      unknownAt(node, { alternatives: sides.map((side) => this.valueOf(side)) });
    switch (node.type) {
      case 'AwaitExpression':
        return this.valueOf(node.argument);
      case 'AssignmentExpression':
        return this.valueOf(node.right);
      case 'ConditionalExpression':
        return either(node.consequent, node.alternate);
      case 'LogicalExpression':
        return either(node.left, node.right);
      case 'TemplateLiteral':
        return this.template(node);
      case 'BinaryExpression':
        return node.operator === '+'
          ? joined(node, [stringOf(this.valueOf(node.left)), stringOf(this.valueOf(node.right))])
          : unknownAt(node);
      default:
        return unknownAt(node);
    }
  }

  private pattern(node: NodeOf<'RegExpLiteral'>): ConfigValue {
    const { pattern, flags } = (node as { regex?: { pattern: string; flags: string } }).regex ?? node;
    try {
      return { kind: 'scalar', ...rangeOf(node), value: new RegExp(pattern, flags) };
    } catch {
      return unknownAt(node);
    }
  }

  private template(node: NodeOf<'TemplateLiteral'>): ConfigValue {
    const plain = stringValue(node);
    if (plain !== undefined) return { kind: 'scalar', ...rangeOf(node), value: plain };
    const parts = node.quasis.flatMap(({ value }, index) => {
      const expression = node.expressions[index];
      return [value.cooked ?? undefined, expression ? stringOf(this.valueOf(expression)) : ''];
    });
    return joined(node, parts);
  }

  private member(node: NodeOf<'MemberExpression' | 'OptionalMemberExpression'>): ConfigValue {
    const key = memberKey(node);
    if (node.object.type !== 'MetaProperty') return memberOf(this.valueOf(node.object), key, node);
    if (key === 'dirname') return computed(node, dirname(this.file));
    // The URL is given as a path, which is what `fileURLToPath` and `new URL` go on to make of it.
    return key === 'filename' || key === 'url' ? computed(node, this.file) : unknownAt(node);
  }

  private object(node: NodeOf<'ObjectExpression'>): ConfigObject {
    const members = node.properties.map(rangeOf);
    const object = { ...emptyObject(node), container: brackets(node, members) };
    for (const property of node.properties) {
      if (property.type === 'SpreadElement') {
        spreadInto(object, this.valueOf(property.argument));
        continue;
      }
      const key = propertyKey(property) ?? stringOf(this.valueOf(property.key));
      const written = property.type === 'ObjectProperty' ? property.value : property;
      if (key === undefined) object.unknown.push(unknownAt(property));
      else
        object.entries.set(key, {
          value: this.valueOf(written),
          key: rangeOf(property.key),
          written: rangeOf(written),
        });
    }
    return object;
  }

  private list(node: Node, elements: readonly (Node | null)[], inside: Range): ConfigValue {
    const written = elements.filter((element) => element !== null);
    const items = written.flatMap((element) => {
      if (element.type !== 'SpreadElement') return this.valueOf(element);
      const spread = this.valueOf(element.argument);
      return spread.kind === 'list' ? spread.items : spread;
    });
    return { kind: 'list', ...rangeOf(node), items, container: brackets(inside, written.map(rangeOf)) };
  }

  private identifier(node: NodeOf<'Identifier'>): ConfigValue {
    const binding = bindingOf(node);
    if (isFree(node, '__dirname')) return computed(node, dirname(this.file));
    if (isFree(node, '__filename')) return computed(node, this.file);
    const [id] = binding?.declarations ?? [];
    if (!binding || !id || binding.reassigned) return unknownAt(node);
    if (!this.bindings.has(binding)) {
      this.bindings.set(binding, undefined);
      const value = this.declared(id);
      for (const reference of binding.references) this.applyChange(value, reference.node);
      this.bindings.set(binding, value);
    }
    const value = this.bindings.get(binding) ?? unknownAt(node);
    return value.kind === 'unknown' ? unknownAt(node, value) : value;
  }

  /** The value that a name, or a pattern, is declared with. */
  private declared(id: Node): ConfigValue {
    const { parent } = id;
    if (parent.type === 'VariableDeclarator') return parent.init ? this.valueOf(parent.init) : unknownAt(id);
    if (parent.type === 'ObjectProperty')
      return memberOf(this.declared(parent.parent), propertyKey(parent), id);
    if (parent.parent.type !== 'ImportDeclaration') return unknownAt(id);
    const whole = unknownAt(id, { from: { specifier: parent.parent.source.value, members: [] } });
    return parent.type === 'ImportSpecifier' ? memberOf(whole, nameOf(parent.imported), id) : whole;
  }

  /** Follows `config.a = 1` and `config.list.push(2)`. */
  private applyChange(value: ConfigValue, reference: Node): void {
    const chain = chainOn(reference);
    const keys = keysOf(chain);
    const assignment = assignmentTo(chain);
    if (assignment) return this.assign(value, keys, assignment);
    const call = keys.at(-1) === 'push' ? callOf(chain) : undefined;
    const list = keys.slice(0, -1).reduce((at, key) => memberOf(at, key, chain), value);
    if (!call || list.kind !== 'list') return;
    const added = call.arguments.map((argument) => this.valueOf(argument));
    list.items.push(...(this.isUnconditional(call) ? added : [unknownAt(call, { alternatives: added })]));
  }

  private call(node: CallNode): ConfigValue {
    const [first] = node.arguments;
    const name = calleeName(node) ?? '';
    const specifier = stringValue(first);
    if (specifier !== undefined && (dottedName(node.callee) === 'require' || node.callee.type === 'Import'))
      return unknownAt(node, { from: { specifier, members: [] } });
    if (specifier !== undefined && isResolve(node.callee)) return this.resolved(node, specifier);
    const own = this.functionAt(node.callee);
    if (own) return this.resultOf(own);
    return this.listMethod(node, name) ?? this.wrapped(node, name) ?? this.foreignCall(node, name);
  }

  private resolved(at: Range, specifier: string): ConfigValue {
    return computed(at, specifier.startsWith('.') ? resolve(dirname(this.file), specifier) : specifier);
  }

  /** `['./a'].map(require.resolve)`, `[a].concat([b])` and `[a].filter(Boolean)`. */
  private listMethod(node: CallNode, name: string): ConfigValue | undefined {
    const [first] = node.arguments;
    if (!first || !isMember(node.callee) || !/^(map|concat|filter)$/.test(name)) return undefined;
    const list = this.valueOf(node.callee.object);
    if (name === 'concat') {
      const parts = [list, ...node.arguments.map((argument) => this.valueOf(argument))];
      const last = parts.at(-1);
      const container = last?.kind === 'list' ? last.container : undefined;
      return { kind: 'list', ...rangeOf(node), items: parts.flatMap(itemsOf), container };
    }
    if (list.kind !== 'list') return undefined;
    if (name === 'filter') return dottedName(first) === 'Boolean' ? list : undefined;
    const resolveItem = (item: ConfigValue): ConfigValue =>
      item.kind === 'scalar' ? this.resolved(item, String(item.value)) : item;
    return isResolve(first) ? { ...list, items: list.items.map(resolveItem) } : undefined;
  }

  private wrapped(node: CallNode, name: string): ConfigValue | undefined {
    const [first, second] = node.arguments;
    if (!first) return undefined;
    // `defineConfig(a, b)` and `tseslint.config(a, b)` make a list of their arguments.
    const listsArguments = IDENTITY.test(name)
      ? second !== undefined || first.type === 'SpreadElement'
      : name === 'config' && /eslint/.test(this.specifierOf(node.callee) ?? '');
    if (listsArguments) return this.list(node, node.arguments, { start: node.callee.end, end: node.end });
    if (IDENTITY.test(name)) return this.configOf(first);
    const isAssign = dottedName(node.callee) === 'Object.assign';
    if (!isAssign && !WIDENING.test(name)) return undefined;
    const merged = emptyObject(node);
    for (const part of node.arguments.map((argument) => this.configOf(argument))) {
      spreadInto(merged, part);
      if (part.kind === 'object') merged.container = part.container;
    }
    if (!isAssign) merged.unknown.push(unknownAt(node.callee));
    return merged;
  }

  private specifierOf(callee: Node): string | undefined {
    const value = this.valueOf(callee);
    return value.kind === 'unknown' ? value.from?.specifier : undefined;
  }

  private foreignCall(node: CallNode, name: string): ConfigValue {
    const callee = this.valueOf(node.callee);
    const from = callee.kind === 'unknown' ? callee.from : undefined;
    const args = node.arguments.map((argument) => this.valueOf(argument));
    // The tool runs in the folder of its config, as a rule.
    if (dottedName(node.callee) === 'process.cwd') return computed(node, dirname(this.file));
    const isCore = name === 'URL' || /^(node:)?(path|url)$/.test(from?.specifier ?? '');
    const strings = args.flatMap((argument) => stringOf(argument) ?? []);
    const path =
      isCore && strings.length === args.length
        ? pathCall(from?.members.at(-1) ?? name, strings, dirname(this.file))
        : undefined;
    return path === undefined ? unknownAt(node, { from, args }) : computed(node, path);
  }
}

const isResolve = (callee: Node): boolean =>
  dottedName(callee) === 'require.resolve' ||
  (isMember(callee) && callee.object.type === 'MetaProperty' && memberKey(callee) === 'resolve');

/** `['a', 'b']` of `config.a.b`. */
export const keysOf = (chain: Node): string[] =>
  isMember(chain) ? [...keysOf(chain.object), memberKey(chain) ?? ''] : [];

/** The objects in `parameter.set({ … })` and `parameter.initConfig({ … })`. */
function settingsHandedTo(parameter: Node | undefined): Node[] {
  const references = (parameter && bindingOf(parameter)?.references) ?? [];
  return references.flatMap(({ node }) => {
    const call = callOf(chainOn(node));
    return call && /^(set|initConfig)$/.test(calleeName(call) ?? '') ? (call.arguments[0] ?? []) : [];
  });
}
