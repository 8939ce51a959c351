// What a file does with the entries of a folder that it lists.
import { type Binding, bindingOf, constantValue } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  eachChild,
  isCall,
  isMember,
  memberOn,
  type Node,
  stringValue,
} from '../syntax/ast.js';

const MANIFEST = 'package.json';
const SCRIPT_EXTENSION = /[cm]?[jt]sx?$/;
const MAX_DEPTH = 6;

/** The variable for the parameter at `index` of a function, which may be given by its name. */
export function parameterAt(callee: Node | undefined, index: number): Binding | undefined {
  const target = callee && (constantValue(bindingOf(callee)) ?? callee);
  const parameter =
    target && 'params' in target && Array.isArray(target.params) ? target.params[index] : undefined;
  return parameter && bindingOf(parameter.type === 'AssignmentPattern' ? parameter.left : parameter);
}

const usesOf = (binding: Binding | undefined): Node[] => binding?.references.map(({ node }) => node) ?? [];

/** The places where the first variable to hold each entry of a list is used. */
function entryUses(list: Node, depth: number): Node[] {
  const { parent } = list;
  const onward = (nodes: Node[]): Node[] =>
    depth < MAX_DEPTH ? nodes.flatMap((node) => entryUses(node, depth + 1)) : [];
  if (parent.type === 'AwaitExpression') return onward([parent]);
  if (parent.type === 'VariableDeclarator') return onward(usesOf(bindingOf(parent.id)));
  if (parent.type === 'ForOfStatement' && parent.left.type === 'VariableDeclaration')
    return parent.left.declarations.flatMap(({ id }) => usesOf(bindingOf(id)));
  const member = memberOn(list);
  const call = member && callOf(member);
  if (!call) return [];
  const parameter = usesOf(parameterAt(call.arguments[0], calleeName(call) === 'reduce' ? 1 : 0));
  return calleeName(call) === 'then' ? onward(parameter) : [...parameter, ...onward([call])];
}

function matchesManifest(pattern: string, flags: string): boolean {
  try {
    return new RegExp(pattern, flags).test(MANIFEST);
  } catch {
    return true;
  }
}

/** Whether a constant of a test takes scripts, and not package.json. `indexOf('.js')` takes both. */
function selectsScripts(node: Node): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (value.type === 'RegExpLiteral') {
    // ESTree has the two in a field of their own.
    const { pattern, flags } = (value as { regex?: typeof value }).regex ?? value;
    return /[jt\]]s/.test(pattern) && !matchesManifest(pattern, flags);
  }
  const text = stringValue(value);
  const searches = isCall(node.parent) && /^(indexOf|includes|match)$/.test(calleeName(node.parent) ?? '');
  return text !== undefined && SCRIPT_EXTENSION.test(text) && !(searches && MANIFEST.includes(text));
}

/** Whether the use of an entry is a test such as `name.endsWith('.js')`, `extname(name) === '.js'` or `/\.js$/.test(name)`. */
function testsExtension(use: Node): boolean {
  for (let at = use.parent; isMember(at) || isCall(at) || at.type === 'BinaryExpression'; at = at.parent) {
    const isTest =
      at.type === 'BinaryExpression'
        ? /^[!=]==?$/.test(at.operator)
        : isCall(at) && /^(endsWith|test|exec|match|indexOf|includes)$/.test(calleeName(at) ?? '');
    let found = false;
    if (isTest) eachChild(at, (child) => (found ||= selectsScripts(isMember(child) ? child.object : child)));
    if (found) return true;
  }
  return false;
}

/** `list` is the value of a call such as `readdirSync(folder)`, or the call of `readdir(folder, callback)`. */
export function skipsManifest(list: Node): boolean {
  const inCallback = isCall(list) ? usesOf(parameterAt(list.arguments.at(-1), 1)) : [];
  return [list, ...inCallback].flatMap((node) => entryUses(node, 0)).some(testsExtension);
}
