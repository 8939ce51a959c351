// Evaluates paths that are built from constants, and finds the strings that may name a file.
import { posix } from 'node:path';
import { isRelative } from '../../base/paths.js';
import { calleeName, callTaking, isCall, isMember, isNamed, type Node, stringValue } from '../syntax/ast.js';
import type { Context } from '../context.js';
import type { PathString } from './facts.js';
import { bindingOf, constantValue, isFree } from '../scope/scope.js';

/** Stands for the file's own folder while a path is evaluated. It is deep enough for `..` never to reach the root. */
const HERE = '/\0'.repeat(40);
const MAX_DEPTH = 12;

/** `complete` is false if `text` is only how the value begins. */
export interface KnownText {
  text: string;
  complete: boolean;
}

const UNKNOWN: KnownText = { text: '', complete: false };

function isPathModule(node: Node): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (isCall(value))
    return isNamed(value.callee, 'require') && /^(node:)?path$/.test(stringValue(value.arguments[0]) ?? '');
  const declaration = bindingOf(node)?.declarations[0]?.parent.parent;
  if (declaration?.type === 'ImportDeclaration') return /^(node:)?path$/.test(declaration.source.value);
  if (declaration?.type === 'ObjectPattern' && declaration.parent.type === 'VariableDeclarator') {
    return declaration.parent.init ? isPathModule(declaration.parent.init) : false;
  }
  return isMember(value) && isPathModule(value.object);
}

const isPathCall = (node: Node): boolean =>
  isCall(node) &&
  /^(join|resolve)$/.test(calleeName(node) ?? '') &&
  isPathModule(isMember(node.callee) ? node.callee.object : node.callee);

function concatenate(parts: KnownText[], separator: string): KnownText {
  const open = parts.findIndex(({ complete }) => !complete);
  return {
    text: parts
      .slice(0, open < 0 ? undefined : open + 1)
      .map(({ text }) => text)
      .join(separator),
    complete: open < 0,
  };
}

function evaluate(node: Node | undefined, depth: number): KnownText {
  if (!node || depth > MAX_DEPTH) return UNKNOWN;
  const inner = (child: Node | undefined): KnownText => evaluate(child, depth + 1);
  switch (node.type) {
    case 'StringLiteral':
      return { text: node.value, complete: true };
    case 'Identifier':
      // A declared `__dirname` is the stand-in that an ES module makes for it.
      if (node.name === '__dirname' && bindingOf(node)?.kind !== 'param')
        return { text: HERE, complete: true };
      return inner(constantValue(bindingOf(node)));
    case 'MemberExpression':
      return node.object.type === 'MetaProperty' && isNamed(node.property, 'dirname')
        ? { text: HERE, complete: true }
        : UNKNOWN;
    case 'BinaryExpression':
      return node.operator === '+' ? concatenate([inner(node.left), inner(node.right)], '') : UNKNOWN;
    case 'TemplateLiteral':
      return concatenate(
        node.quasis.flatMap(({ value, tail }, index) => [
          { text: value.cooked ?? '', complete: true },
          ...(tail ? [] : [inner(node.expressions[index])]),
        ]),
        '',
      );
    case 'CallExpression': {
      if (!isPathCall(node)) return UNKNOWN;
      const parts = node.arguments.map(inner);
      const restarts =
        calleeName(node) === 'resolve' && parts.slice(1).some(({ text }) => text.startsWith('/'));
      return parts[0]?.text.startsWith(HERE.slice(0, 2)) && !restarts ? concatenate(parts, '/') : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}

/** The text of an expression, as far as it is known. A path from the file's own folder comes back relative, and `anchored`. */
export function knownText(node: Node | undefined): KnownText & { anchored: boolean } {
  const { text, complete } = evaluate(node, 0);
  if (!text.startsWith(`${HERE}/`) && text !== HERE)
    return { anchored: false, ...(text.includes('\0') ? UNKNOWN : { text, complete }) };
  const relative = posix.relative(HERE, text);
  const path = isRelative(relative) ? relative : `./${relative}`;
  return { text: text.endsWith('/') && !path.endsWith('/') ? `${path}/` : path, complete, anchored: true };
}

/** The largest expression that builds one path with `node` in it. */
function wholePath(node: Node): Node {
  let at = node;
  while (
    at.parent.type === 'TemplateLiteral' ||
    (at.parent.type === 'BinaryExpression' && at.parent.operator === '+') ||
    isPathCall(at.parent)
  ) {
    at = at.parent;
  }
  return at;
}

function lastLiteral(node: Node): Node | undefined {
  if (node.type === 'BinaryExpression') return lastLiteral(node.right);
  const last = isCall(node) ? node.arguments.at(-1) : undefined;
  return last
    ? lastLiteral(last)
    : node.type === 'StringLiteral' || node.type === 'TemplateLiteral'
      ? node
      : undefined;
}

/** The range of each is the literal in which the path ends. `specifiers` are the arguments that are known as loads already. */
export function findPathStrings({ scopes }: Context, specifiers: ReadonlySet<number>): PathString[] {
  const anchors = (
    scopes.free.get('__dirname') ??
    scopes.top.bindings?.get('__dirname')?.references ??
    []
  ).map(({ node }) => node);
  const literals = scopes.strings.filter(
    (node) => node.type === 'StringLiteral' || node.end - node.start < 200,
  );
  const found: PathString[] = [];
  for (const whole of new Set([...anchors, ...literals].map(wholePath))) {
    if (specifiers.has(whole.start)) continue;
    const literal = isFree(whole, '__dirname') ? whole : lastLiteral(whole);
    const known = knownText(whole);
    const path = known.complete ? known.text : isCall(whole) ? joinedTail(whole.arguments) : undefined;
    if (!literal || !path || !(known.anchored || isRelative(path) || /\.[cm]?[jt]sx?$/.test(path))) continue;
    const call = callTaking(whole) ?? (whole.parent.type === 'NewExpression' ? whole.parent : undefined);
    const callee = call && (calleeName(call) ?? '()');
    // A bundle calls a `require` of its own, whose paths are no files.
    if (callee !== 'require')
      found.push({
        start: literal.start,
        end: literal.end,
        path,
        anchored: known.complete && (known.anchored || callee === 'URL'),
        callee,
      });
  }
  return found;
}

/** `lib/a.js` of `join(root, 'lib', 'a.js')`. */
function joinedTail(parts: Node[]): string {
  const from = parts.findLastIndex((part) => stringValue(part) === undefined) + 1;
  return parts.slice(from).map(stringValue).join('/');
}
