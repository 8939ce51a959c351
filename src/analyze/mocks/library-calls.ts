// What a file does with a library that loads modules for it: `load('../lib/a', { './b': stub })`.
import { type Range, rangeOf } from '../../base/range.js';
import { knownText } from '../paths/path-strings.js';
import { type Binding, bindingOf, constantValue, ownerOf, type Scopes } from '../scope/scope.js';
import {
  type Call,
  calleeName,
  callOf,
  callTaking,
  chainOn,
  dottedName,
  eachChild,
  isCall,
  isFunctionExpression,
  isMember,
  isNamed,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  propertyKey,
  statementRange,
  stringValue,
} from '../syntax/ast.js';
import type { Host, LibraryCall, LibraryUse, Stub } from './facts.js';
import { reopen } from './reopen.js';

function descendants(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) eachChild(node, (child) => nodes.push(child));
  return nodes;
}

/** `stubs.read = …` and `stub(stubs, 'read')` change the object, and a library that copied it would not see that. */
const mayChange = (reference: Node): boolean =>
  memberOn(reference) ? isTarget(chainOn(reference)) : (callTaking(reference)?.arguments.length ?? 0) > 1;

function describeStub(property: Node): Stub | undefined {
  const key = propertyKey(property);
  if (key === undefined || property.type !== 'ObjectProperty') return undefined;
  const binding = bindingOf(property.value);
  const value = constantValue(binding) ?? property.value;
  const isFunction = isFunctionExpression(value) || /^(FunctionDeclaration|Class)/.test(value.type);
  const isPrimitive = value.type.endsWith('Literal') || isNamed(value, 'undefined');
  return {
    key,
    keyRange: rangeOf(property.key),
    shorthand: property.shorthand,
    value: isPrimitive ? 'other' : isFunction ? 'function' : 'object',
    members:
      value.type === 'ObjectExpression' ? value.properties.flatMap((one) => propertyKey(one) ?? []) : [],
    settled: binding ? !binding.references.some(({ node }) => mayChange(node)) : !isMember(value),
  };
}

function describeStubs(argument: Node | undefined): Stub[] | undefined {
  if (!argument) return [];
  const binding = bindingOf(argument);
  const value = binding?.references.length === 1 ? constantValue(binding) : argument;
  const stubs = value?.type === 'ObjectExpression' ? value.properties.map(describeStub) : undefined;
  return stubs?.every((stub) => stub !== undefined) ? stubs : undefined;
}

function hostOf(call: Node, scopes: Scopes): Host | undefined {
  const { node, parent } = ownerOf(call, scopes);
  if (!parent) return undefined;
  const taker =
    isFunctionExpression(node) && !node.generator && isCall(node.parent) ? node.parent : undefined;
  return {
    start: node.start,
    isAsync: 'async' in node && node.async === true,
    parameters: 'params' in node && Array.isArray(node.params) ? node.params.length : 0,
    passedTo:
      taker &&
      dottedName(taker.callee)
        .replace(/\.(only|skip|serial)$/, '')
        .replace(/.*\./, ''),
  };
}

function describeCall(call: Call, method: string, modes: string[], scopes: Scopes): LibraryCall {
  const [first = call, second] = call.arguments;
  const resolved =
    isCall(first) && dottedName(first.callee) === 'require.resolve' ? first.arguments[0] : first;
  const { text, complete } = knownText(resolved);
  return {
    method,
    callee: rangeOf(call.callee),
    modes,
    argument: rangeOf(first),
    specifier: complete ? text : undefined,
    stubs: describeStubs(second),
    host: hostOf(call, scopes),
    isContinued: Boolean(memberOn(call) ?? callOf(call)) || call.parent.type === 'NewExpression',
    ...rangeOf(call),
  };
}

/** Follows a library's value through variables, and through the calls that choose a mode and return it. */
class Follower {
  readonly calls: LibraryCall[] = [];
  readonly statements: Node[] = [];
  /** Modes that are chosen by a statement of their own, and so hold for all calls. */
  readonly modes: string[] = [];
  escapes = false;
  private readonly scopes: Scopes;
  private readonly followed = new Set<Binding>();

  constructor(scopes: Scopes) {
    this.scopes = scopes;
  }

  value(node: Node, modes: string[]): void {
    const member = memberOn(node);
    const method = (member && memberKey(member)) ?? '';
    const call = callOf(member ?? node);
    const { parent } = node;
    if (call && call.arguments.length > 0) this.calls.push(describeCall(call, method, modes, this.scopes));
    else if (call && member) this.value(call, [...modes, method]);
    else if (parent.type === 'ExpressionStatement') {
      this.modes.push(...modes);
      this.statements.push(parent);
    } else if (parent.type === 'VariableDeclarator' && bindingOf(parent.id)) {
      this.statements.push(parent.parent);
      this.variable(bindingOf(parent.id), modes);
    } else this.escapes = true;
  }

  variable(binding: Binding | undefined, modes: string[]): void {
    if (!binding || this.followed.has(binding)) return;
    this.followed.add(binding);
    for (const { node } of binding.references) this.value(node, modes);
  }
}

const isOwnStatement = (node: Node): boolean =>
  node.parent.type === 'Program' && (node.type !== 'VariableDeclaration' || node.declarations.length === 1);

const optionsIn = (nodes: readonly Node[]): string[] =>
  nodes.flatMap((node) => stringValue(node) ?? []).filter((text) => /^@\w+$/.test(text));

/** `request` is where the file requires or imports the library. */
export function findLibraryUse(source: string, file: string, request: Range): LibraryUse {
  const scopes = reopen(source, file);
  const nodes = descendants(scopes.program);
  const follower = new Follower(scopes);
  const load = nodes.findLast(({ start, end }) => start === request.start && end === request.end);
  if (load?.type === 'ImportDeclaration')
    for (const { local } of load.specifiers) follower.variable(bindingOf(local), []);
  else if (load?.type === 'TSImportEqualsDeclaration') follower.variable(bindingOf(load.id), []);
  else if (load) follower.value(load, []);
  const { calls, statements, modes, escapes } = follower;
  return {
    calls: calls.map((call) => ({ ...call, modes: [...call.modes, ...modes] })),
    escapes: escapes || !load,
    statements: statements.every(isOwnStatement)
      ? statements.map((node) => statementRange(node, source))
      : undefined,
    options: optionsIn(nodes),
  };
}

/** For a library whose object is also handed to callbacks: the calls of those methods with a path, on whatever object. */
export function findMethodCalls(source: string, file: string, methods: RegExp): LibraryUse {
  const scopes = reopen(source, file);
  const calls = descendants(scopes.program)
    .filter(isCall)
    .filter((call) => methods.test(calleeName(call) ?? '') && call.arguments.length > 0)
    .map((call) => describeCall(call, calleeName(call) ?? '', [], scopes));
  return { calls: calls.filter(({ specifier }) => specifier !== undefined), escapes: false, options: [] };
}

/** Whether the file goes through all of `require.cache`, and does not only name entries of it. */
export function listsRequireCache(source: string, file: string): boolean {
  return (reopen(source, file).free.get('require') ?? []).some(({ node }) => {
    const cache = memberNamed(node, 'cache');
    return cache !== undefined && !memberOn(cache);
  });
}
