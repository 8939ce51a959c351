// The shapes that `buildScopes` fills in, and look-ups in them.
import type { Range } from '../../base/range.js';
import type { Call, Node, NodeOf } from '../syntax/ast.js';

type Identifier = NodeOf<'Identifier'>;

/** Code that runs as one: the program, a function, or a class with its field initialisers. */
export interface Owner {
  node: Node;
  parent?: Owner;
  strict: boolean;
  thisNodes: Node[];
  argumentsNodes: Node[];
  returns: NodeOf<'ReturnStatement'>[];
  throws: Node[];
  /** Where it first awaits. */
  awaitAt?: number;
}

export interface Scope extends Range {
  parent?: Scope;
  owner: Owner;
  /** `var` declarations land here. */
  hoists: boolean;
  bindings?: Map<string, Binding>;
}

export interface Binding {
  name: string;
  kind: 'var' | 'let' | 'const' | 'function' | 'class' | 'param' | 'import' | 'own-name';
  scope: Scope;
  declarations: Identifier[];
  references: Reference[];
  /** It is assigned somewhere, beyond its declarations. */
  reassigned: boolean;
}

export interface Reference {
  node: Identifier;
  scope: Scope;
}

export interface Scopes {
  program: NodeOf<'Program'>;
  top: Scope;
  all: Scope[];
  owners: Map<Node, Owner>;
  /** References to undeclared names. */
  free: Map<string, Reference[]>;
  /** Names that types mention. */
  typeNames: Set<string>;
  /** Functions that sloppy code declares in a block. */
  blockFunctions: Binding[];
  /** Import and export declarations, `import()` calls and import types. */
  moduleNodes: Node[];
  /** Calls of `.then()`. */
  promiseCalls: Call[];
  /** Strings that look like a path, and every string or template that spans lines. */
  strings: Node[];
  /** Numbers and strings with a leading zero or an escaped digit. */
  legacyLiterals: Node[];
  importMeta: boolean;
  /** The members of `import.meta` that it names. */
  importMetaFields: Set<string>;
  /** The first object literals, object patterns and lists of imports or exports, which show the author's style. */
  braces: Node[];
  quotes: { single: number; double: number };
  semicolons: { with: number; without: number };
}

/** The binding that an identifier declares or refers to. None if it is free, or no identifier. */
export const bindingOf = (node: Node): Binding | undefined => (node as { binding?: Binding }).binding;

export function setBinding(node: Node, binding: Binding | undefined): void {
  (node as { binding?: Binding }).binding = binding;
}

export const isFree = (node: Node, name: string): boolean =>
  node.type === 'Identifier' && node.name === name && !bindingOf(node);

export function lookUp(scope: Scope | undefined, name: string): Binding | undefined {
  for (let at = scope; at; at = at.parent) {
    const binding = at.bindings?.get(name);
    if (binding) return binding;
  }
  return undefined;
}

export const isConstant = (binding: Binding): boolean =>
  !binding.reassigned && binding.declarations.length === 1;

/** The expression, function or class that a constant holds. */
export function constantValue(binding: Binding | undefined): Node | undefined {
  const id = binding?.declarations.at(-1);
  if (!binding || !id || binding.reassigned) return undefined;
  const { parent } = id;
  if (binding.kind === 'function' || binding.kind === 'class' || binding.kind === 'own-name') return parent;
  return parent.type === 'VariableDeclarator' && parent.id === id && isConstant(binding)
    ? (parent.init ?? undefined)
    : undefined;
}

/** The function or class that runs `child`, if `parent` is the one that says so. A key or a decorator runs outside. */
function runnerOf(parent: Node, child: Node): Node | undefined {
  switch (parent.type) {
    case 'Program':
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return parent;
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return parent.key === child || child.type === 'Decorator' ? undefined : parent;
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
      return !parent.static && parent.value === child ? parent.parent.parent : undefined;
    default:
      return undefined;
  }
}

/** The owner that runs `node`. */
export function ownerOf(node: Node, scopes: Scopes): Owner {
  for (let child = node; ; child = child.parent) {
    const runner = runnerOf(child.parent, child);
    if (runner) return scopes.owners.get(runner) ?? scopes.top.owner;
  }
}
