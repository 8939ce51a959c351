// The one walk over a file: links each node to its parent, resolves names, and sets aside the nodes that later questions start from.
import { obtain } from '../base/collections.js';
import { type FunctionNode, isTarget, type Node, type NodeOf } from './ast.js';
import { respell } from './estree.js';
import { type Binding, lookUp, type Owner, type Reference, type Scope, type Scopes, setBinding } from './scope.js';

const PATH_LIKE = /^\.\.?(\/|$)|^[^\n]{0,200}\.[cm]?[jt]sx?$/;
const LEGACY_LITERAL = /^0\d|\\(?:[1-9]|0\d)/;
const TYPE_ONLY =
  /^(TS(Type(?!Assertion)|Interface|Declare|ExpressionWithTypeArguments|IndexSignature|NamespaceExport)|Type(?!Cast)|Interface|Declare|Opaque|ClassImplements)/;

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === 'string';
const saysStrict = (node: Node): boolean => 'directives' in node && node.directives.some(({ value }) => value.value === 'use strict');
const newOwner = (node: Node, parent: Owner | undefined, strict: boolean): Owner => ({
  node,
  parent,
  strict,
  thisNodes: [],
  argumentsNodes: [],
  returns: [],
  throws: [],
  awaitAt: undefined,
});

function eachChild(node: Node, visit: (child: Node) => void): void {
  for (const key in node) {
    const value = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'parent') continue;
    if (isNode(value)) visit(value);
    else if (Array.isArray(value)) for (const child of value) if (isNode(child)) visit(child);
  }
}

class Walker {
  readonly result: Scopes;
  private readonly source: string;
  private readonly references: Reference[] = [];
  private scope: Scope;
  /** Whose `this` and `arguments` are in force. None in a class's static parts. */
  private receiver: Owner | undefined;

  constructor(program: NodeOf<'Program'>, source: string, strict: boolean) {
    respell(program);
    const owner = newOwner(program, undefined, strict || saysStrict(program));
    this.source = source;
    this.receiver = owner;
    this.scope = { start: 0, end: source.length, parent: undefined, owner, hoists: true, bindings: undefined };
    this.result = {
      program,
      top: this.scope,
      all: [this.scope],
      owners: new Map([[program, owner]]),
      free: new Map(),
      typeNames: new Set(),
      blockFunctions: [],
      moduleNodes: [],
      promiseCalls: [],
      strings: [],
      legacyLiterals: [],
      importMeta: false,
      quotes: { single: 0, double: 0 },
      semicolons: { with: 0, without: 0 },
    };
  }

  run(): Scopes {
    const { program, free } = this.result;
    // As its own parent, the program ends every climb without a test for nothing.
    program.parent = program;
    this.list(program.body, program);
    for (const reference of this.references) {
      const { node } = reference;
      const binding = lookUp(reference.scope, node.name);
      setBinding(node, binding);
      if (binding) {
        binding.references.push(reference);
        binding.reassigned ||= isTarget(node);
      } else {
        obtain(free, node.name, () => []).push(reference);
      }
    }
    return this.result;
  }

  private enter(node: Node, owner = this.scope.owner, hoists = false): Scope {
    const outer = this.scope;
    this.scope = { start: node.start, end: node.end, parent: outer, owner, hoists, bindings: undefined };
    this.result.all.push(this.scope);
    return outer;
  }

  private declare(id: NodeOf<'Identifier'>, parent: Node, kind: Binding['kind']): Binding {
    id.parent = parent;
    let scope = this.scope;
    while (kind === 'var' && !scope.hoists && scope.parent) scope = scope.parent;
    scope.bindings ??= new Map();
    let binding = scope.bindings.get(id.name);
    if (binding) binding.declarations.push(id);
    else scope.bindings.set(id.name, (binding = { name: id.name, kind, scope, declarations: [id], references: [], reassigned: false }));
    setBinding(id, binding);
    return binding;
  }

  private pattern(node: Node | null, parent: Node, kind: Binding['kind']): void {
    if (!node) return;
    respell(node);
    node.parent = parent;
    if (node.type === 'Identifier') this.declare(node, parent, kind);
    else if (node.type === 'ObjectPattern') for (const property of node.properties) this.pattern(property, node, kind);
    else if (node.type === 'ArrayPattern') for (const element of node.elements) this.pattern(element, node, kind);
    else if (node.type === 'RestElement') this.pattern(node.argument, node, kind);
    else if (node.type === 'TSParameterProperty') this.pattern(node.parameter, node, kind);
    else if (node.type === 'ObjectProperty') {
      if (node.computed) this.visit(node.key, node);
      this.pattern(node.value, node, kind);
    } else if (node.type === 'AssignmentPattern') {
      this.pattern(node.left, node, kind);
      this.visit(node.right, node);
    }
    this.annotations(node);
  }

  private annotations(node: Node): void {
    const typed = node as Partial<Record<'typeAnnotation' | 'returnType' | 'typeParameters', Node>> & { decorators?: Node[] };
    if (typed.typeAnnotation) this.type(typed.typeAnnotation, node);
    if (typed.returnType) this.type(typed.returnType, node);
    if (typed.typeParameters) this.type(typed.typeParameters, node);
    if (typed.decorators) this.list(typed.decorators, node);
  }

  private type(node: Node, parent: Node): void {
    node.parent = parent;
    if (node.type === 'Identifier') this.result.typeNames.add(node.name);
    else if (node.type === 'TSImportType') {
      respell(node);
      this.result.moduleNodes.push(node);
    }
    eachChild(node, (child) => this.type(child, node));
  }

  private list(nodes: readonly (Node | null)[], parent: Node): void {
    for (let index = 0; index < nodes.length; index++) this.visit(nodes[index], parent);
  }

  private block(node: NodeOf<'BlockStatement' | 'TSModuleBlock'>): void {
    const outer = this.enter(node, this.scope.owner, node.type === 'TSModuleBlock');
    this.list(node.body, node);
    this.scope = outer;
  }

  private function(node: FunctionNode): void {
    this.annotations(node);
    const named = node.type === 'FunctionExpression' && node.id;
    const outer = named ? this.enter(node) : this.scope;
    if (named) this.declare(named, node, 'own-name');

    const { owner: parent } = this.scope;
    const inClass = node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod';
    const owner = newOwner(node, parent, parent.strict || inClass || saysStrict(node.body));
    this.result.owners.set(node, owner);
    const { receiver } = this;
    if (node.type !== 'ArrowFunctionExpression') this.receiver = owner;
    this.enter(node, owner, true);
    for (const parameter of node.params) this.pattern(parameter, node, 'param');
    node.body.parent = node;
    if (node.body.type === 'BlockStatement') this.list(node.body.body, node.body);
    else this.visit(node.body, node);
    this.scope = outer;
    this.receiver = receiver;
  }

  private class(node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): void {
    if (node.id && node.type === 'ClassDeclaration') this.declare(node.id, node, 'class');
    const outer = this.enter(node);
    if (node.id && node.type === 'ClassExpression') this.declare(node.id, node, 'own-name');
    this.annotations(node);
    this.visit(node.superClass, node);
    for (const type of [node.superTypeParameters, ...(node.implements ?? [])]) if (type) this.type(type, node);
    const owner = newOwner(node, outer.owner, true);
    this.result.owners.set(node, owner);
    node.body.parent = node;
    this.list(node.body.body, node.body);
    this.scope = outer;
  }

  private classField(node: NodeOf<'ClassProperty' | 'ClassPrivateProperty' | 'ClassAccessorProperty' | 'StaticBlock'>): void {
    const { receiver } = this;
    if (node.type !== 'StaticBlock' && 'computed' in node && node.computed) this.visit(node.key, node);
    this.annotations(node);
    this.receiver = node.type === 'StaticBlock' || node.static ? undefined : this.result.owners.get(node.parent.parent);
    const outer = this.enter(node, this.receiver, true);
    this.list(node.type === 'StaticBlock' ? node.body : [node.value ?? null], node);
    this.scope = outer;
    this.receiver = receiver;
  }

  private countSemicolon(node: Node): void {
    if (this.source[node.end - 1] === ';') this.result.semicolons.with++;
    else this.result.semicolons.without++;
  }

  private string(node: NodeOf<'StringLiteral'>): void {
    const raw = this.source.slice(node.start, node.end);
    if (node.parent.type !== 'JSXAttribute') this.result.quotes[raw[0] === '"' ? 'double' : 'single']++;
    const escapes = raw.length !== node.value.length + 2 && node.parent.type !== 'JSXAttribute';
    if (PATH_LIKE.test(node.value) || (escapes && /[\r\n]/.test(raw))) this.result.strings.push(node);
    if (escapes && LEGACY_LITERAL.test(raw)) this.result.legacyLiterals.push(node);
  }

  private moduleDeclaration(node: NodeOf<'ImportDeclaration' | 'ExportNamedDeclaration' | 'ExportAllDeclaration'>): void {
    this.result.moduleNodes.push(node);
    if (node.source) this.result.quotes[this.source[node.source.start] === '"' ? 'double' : 'single']++;
    if (node.source) this.countSemicolon(node);
    if (node.type === 'ExportAllDeclaration') return;
    for (const specifier of node.specifiers) {
      specifier.parent = node;
      if (node.type === 'ImportDeclaration' && 'local' in specifier) this.declare(specifier.local, specifier, 'import');
      else if (!node.source && 'local' in specifier) this.visit(specifier.local, specifier);
    }
    if (node.type === 'ExportNamedDeclaration') this.visit(node.declaration, node);
  }

  private visit(node: Node | null | undefined, parent: Node): void {
    if (!node) return;
    respell(node);
    node.parent = parent;
    switch (node.type) {
      case 'Identifier':
        if (node.name === 'arguments' && this.receiver && !lookUp(this.scope, node.name)) this.receiver.argumentsNodes.push(node);
        else this.references.push({ node, scope: this.scope });
        return;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        this.visit(node.object, node);
        if (node.computed) this.visit(node.property, node);
        else if (node.property.type === 'Identifier' && node.property.name === 'then' && parent.type === 'CallExpression') {
          this.result.promiseCalls.push(parent);
        }
        return;
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        this.visit(node.callee, node);
        if (node.typeParameters) this.type(node.typeParameters, node);
        return this.list(node.arguments, node);
      case 'BlockStatement':
      case 'TSModuleBlock':
        return this.block(node);
      case 'StringLiteral':
        return this.string(node);
      case 'NumericLiteral':
        if (this.source[node.start] === '0' && LEGACY_LITERAL.test(this.source.slice(node.start, node.end)))
          this.result.legacyLiterals.push(node);
        return;
      case 'BooleanLiteral':
      case 'NullLiteral':
      case 'RegExpLiteral':
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'PrivateName':
      case 'Super':
        return;
      case 'ThisExpression':
        this.receiver?.thisNodes.push(node);
        return;
      case 'ExpressionStatement':
        this.countSemicolon(node);
        return this.visit(node.expression, node);
      case 'BinaryExpression':
      case 'LogicalExpression':
      case 'AssignmentExpression':
      case 'AssignmentPattern':
        this.visit(node.left, node);
        return this.visit(node.right, node);
      case 'IfStatement':
      case 'ConditionalExpression':
        this.visit(node.test, node);
        this.visit(node.consequent, node);
        return this.visit(node.alternate, node);
      case 'AwaitExpression':
        this.scope.owner.awaitAt ??= node.end;
        return this.visit(node.argument, node);
      case 'ReturnStatement':
        this.scope.owner.returns.push(node);
        return this.visit(node.argument, node);
      case 'ThrowStatement':
        this.scope.owner.throws.push(node);
        return this.visit(node.argument, node);
      case 'UnaryExpression':
      case 'UpdateExpression':
      case 'SpreadElement':
        return this.visit(node.argument, node);
      case 'ObjectExpression':
        return this.list(node.properties, node);
      case 'ArrayExpression':
        return this.list(node.elements, node);
      case 'ObjectProperty':
        if (node.computed || node.key.type !== 'Identifier') this.visit(node.key, node);
        return this.visit(node.value, node);
      case 'TemplateLiteral':
        this.result.strings.push(node);
        return this.list(node.expressions, node);
      case 'VariableDeclaration':
        if (node.declare) return this.type(node, parent);
        if (!parent.type.startsWith('For')) this.countSemicolon(node);
        for (const declarator of node.declarations) {
          declarator.parent = node;
          this.pattern(declarator.id, declarator, node.kind === 'var' || node.kind === 'let' ? node.kind : 'const');
          this.visit(declarator.init, declarator);
        }
        return;
      case 'FunctionDeclaration':
        if (node.id) {
          const binding = this.declare(node.id, node, 'function');
          if (!this.scope.hoists && !this.scope.owner.strict) this.result.blockFunctions.push(binding);
        }
        return this.function(node);
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        if (node.computed) this.visit(node.key, node);
        return this.function(node);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.function(node);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.class(node);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty':
      case 'StaticBlock':
        return this.classField(node);
      case 'SwitchCase':
        this.visit(node.test, node);
        return this.list(node.consequent, node);
      case 'WhileStatement':
        this.visit(node.test, node);
        return this.visit(node.body, node);
      case 'SequenceExpression':
        return this.list(node.expressions, node);
      case 'LabeledStatement':
        return this.visit(node.body, node);
      case 'ImportDeclaration':
      case 'ExportNamedDeclaration':
      case 'ExportAllDeclaration':
        return this.moduleDeclaration(node);
      case 'ExportDefaultDeclaration':
      case 'TSExportAssignment':
        this.result.moduleNodes.push(node);
        return this.visit(node.type === 'TSExportAssignment' ? node.expression : node.declaration, node);
      case 'TSImportEqualsDeclaration':
        this.result.moduleNodes.push(node);
        this.declare(node.id, node, 'import');
        this.countSemicolon(node);
        return this.visit(node.moduleReference, node);
      case 'TSQualifiedName':
        return this.visit(node.left, node);
      case 'Import':
        this.result.moduleNodes.push(parent);
        return;
      case 'MetaProperty':
        this.result.importMeta ||= node.meta.name === 'import';
        return;
      case 'JSXIdentifier':
        if (
          (parent.type === 'JSXOpeningElement' && /^[A-Z]/.test(node.name)) ||
          (parent.type === 'JSXMemberExpression' && parent.object === node)
        ) {
          this.references.push({ node: node as unknown as NodeOf<'Identifier'>, scope: this.scope });
        }
        return;
      default:
        return this.visitRarer(node);
    }
  }

  private visitRarer(node: Node): void {
    const outer = this.scope;
    switch (node.type) {
      case 'ForStatement':
        this.enter(node);
        this.list([node.init ?? null, node.test ?? null, node.update ?? null, node.body], node);
        break;
      case 'ForInStatement':
      case 'ForOfStatement':
        this.enter(node);
        this.list([node.left, node.right, node.body], node);
        break;
      case 'SwitchStatement':
        this.visit(node.discriminant, node);
        this.enter(node);
        this.list(node.cases, node);
        break;
      case 'CatchClause':
        this.enter(node);
        this.pattern(node.param ?? null, node, 'let');
        this.visit(node.body, node);
        break;
      case 'TSEnumDeclaration':
      case 'TSModuleDeclaration':
        if (node.id.type === 'Identifier' && !node.declare) this.declare(node.id, node, 'const');
        if (node.type === 'TSEnumDeclaration')
          this.list(
            node.members.map(({ initializer }) => initializer ?? null),
            node,
          );
        else if (node.declare) this.type(node, node.parent);
        else this.visit(node.body, node);
        break;
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSTypeAssertion':
      case 'TypeCastExpression':
        this.type(node.typeAnnotation, node);
        this.visit(node.expression, node);
        break;
      default:
        if (TYPE_ONLY.test(node.type)) this.type(node, node.parent);
        else eachChild(node, (child) => this.visit(child, node));
    }
    this.scope = outer;
  }
}

export const buildScopes = (program: NodeOf<'Program'>, source: string, strict: boolean): Scopes =>
  new Walker(program, source, strict).run();
