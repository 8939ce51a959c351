// The one walk over a file: links each node to its parent, resolves names, and sets aside the nodes that later questions start from.
import { getOrCreate } from '../../base/collections.js';
import { eachChild, type FunctionNode, isTarget, type Node, type NodeOf } from '../syntax/ast.js';
import { toBabelNode } from '../syntax/estree.js';
import {
  type Binding,
  lookUp,
  type Owner,
  type Reference,
  type Scope,
  type Scopes,
  setBinding,
} from './scope.js';

const MAX_SAMPLED_BRACES = 40;

const saysStrict = (node: Node): boolean =>
  'directives' in node && node.directives.some(({ value }) => value.value === 'use strict');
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

export type Visitor<Visited = Node> = (walker: Walker, node: Visited, parent: Node) => void;

/** Keeps track of scopes and owners, and has its visitors say where to go next. */
export class Walker {
  readonly result: Scopes;
  readonly source: string;
  readonly references: Reference[] = [];
  scope: Scope;
  /** Whose `this` and `arguments` are in force. None in a class's static parts. */
  receiver: Owner | undefined;

  private readonly visitorFor: (type: string) => Visitor;

  constructor(
    program: NodeOf<'Program'>,
    source: string,
    strict: boolean,
    visitorFor: (type: string) => Visitor,
  ) {
    this.visitorFor = visitorFor;
    toBabelNode(program);
    const owner = newOwner(program, undefined, strict || saysStrict(program));
    this.source = source;
    this.receiver = owner;
    this.scope = {
      start: 0,
      end: source.length,
      parent: undefined,
      owner,
      hoists: true,
      bindings: undefined,
    };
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
      importMetaFields: new Set(),
      braces: [],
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
        getOrCreate(free, node.name, () => []).push(reference);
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

  declare(id: NodeOf<'Identifier'>, parent: Node, kind: Binding['kind']): Binding {
    id.parent = parent;
    let scope = this.scope;
    while (kind === 'var' && !scope.hoists && scope.parent) scope = scope.parent;
    scope.bindings ??= new Map();
    let binding = scope.bindings.get(id.name);
    if (binding) binding.declarations.push(id);
    else
      scope.bindings.set(
        id.name,
        (binding = { name: id.name, kind, scope, declarations: [id], references: [], reassigned: false }),
      );
    setBinding(id, binding);
    return binding;
  }

  pattern(node: Node | null, parent: Node, kind: Binding['kind']): void {
    if (!node) return;
    toBabelNode(node);
    node.parent = parent;
    if (node.type === 'Identifier') this.declare(node, parent, kind);
    else if (node.type === 'ObjectPattern') {
      this.sampleBraces(node);
      for (const property of node.properties) this.pattern(property, node, kind);
    } else if (node.type === 'ArrayPattern')
      for (const element of node.elements) this.pattern(element, node, kind);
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

  sampleBraces(node: Node): void {
    if (this.result.braces.length < MAX_SAMPLED_BRACES) this.result.braces.push(node);
  }

  private annotations(node: Node): void {
    const typed = node as Partial<Record<'typeAnnotation' | 'returnType' | 'typeParameters', Node>> & {
      decorators?: Node[];
    };
    if (typed.typeAnnotation) this.type(typed.typeAnnotation, node);
    if (typed.returnType) this.type(typed.returnType, node);
    if (typed.typeParameters) this.type(typed.typeParameters, node);
    if (typed.decorators) this.list(typed.decorators, node);
  }

  type(node: Node, parent: Node): void {
    node.parent = parent;
    if (node.type === 'Identifier') this.result.typeNames.add(node.name);
    else if (node.type === 'TSImportType') {
      toBabelNode(node);
      this.result.moduleNodes.push(node);
    }
    eachChild(node, (child) => this.type(child, node));
  }

  list(nodes: readonly (Node | null | undefined)[], parent: Node): void {
    for (let index = 0; index < nodes.length; index++) this.visit(nodes[index], parent);
  }

  /** Visits children that share a scope. */
  block(node: Node, children: readonly (Node | null | undefined)[]): void {
    const outer = this.enter(node, this.scope.owner, node.type === 'TSModuleBlock');
    this.list(children, node);
    this.scope = outer;
  }

  function(node: FunctionNode): void {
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

  class(node: NodeOf<'ClassDeclaration' | 'ClassExpression'>): void {
    if (node.id && node.type === 'ClassDeclaration') this.declare(node.id, node, 'class');
    const outer = this.enter(node);
    if (node.id && node.type === 'ClassExpression') this.declare(node.id, node, 'own-name');
    this.annotations(node);
    this.visit(node.superClass, node);
    for (const type of [node.superTypeParameters, ...(node.implements ?? [])])
      if (type) this.type(type, node);
    const owner = newOwner(node, outer.owner, true);
    this.result.owners.set(node, owner);
    node.body.parent = node;
    this.list(node.body.body, node.body);
    this.scope = outer;
  }

  classField(
    node: NodeOf<'ClassProperty' | 'ClassPrivateProperty' | 'ClassAccessorProperty' | 'StaticBlock'>,
  ): void {
    const { receiver } = this;
    if (node.type !== 'StaticBlock' && 'computed' in node && node.computed) this.visit(node.key, node);
    this.annotations(node);
    this.receiver =
      node.type === 'StaticBlock' || node.static ? undefined : this.result.owners.get(node.parent.parent);
    const outer = this.enter(node, this.receiver, true);
    this.list(node.type === 'StaticBlock' ? node.body : [node.value], node);
    this.scope = outer;
    this.receiver = receiver;
  }

  catchClause(node: NodeOf<'CatchClause'>): void {
    const outer = this.enter(node);
    this.pattern(node.param ?? null, node, 'let');
    this.visit(node.body, node);
    this.scope = outer;
  }

  visit(node: Node | null | undefined, parent: Node): void {
    if (!node) return;
    const type = toBabelNode(node);
    node.parent = parent;
    this.visitorFor(type)(this, node, parent);
  }
}
