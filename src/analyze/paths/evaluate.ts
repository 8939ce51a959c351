// Evaluates paths that are built from constants.
import { posix } from 'node:path';
import { isRelative } from '../../base/paths.js';
import { bindingOf, constantValue } from '../scope/scope.js';
import {
  type Call,
  calleeName,
  dottedName,
  isCall,
  isMember,
  isNamed,
  type Node,
  stringValue,
} from '../syntax/ast.js';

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

export const isPathCall = (node: Node): boolean =>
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

/** Only a path from the file's own folder is known. In `resolve`, a later absolute part would start anew. */
function joinFromHere(call: Call, parts: KnownText[]): KnownText {
  const restarts = calleeName(call) === 'resolve' && parts.slice(1).some(({ text }) => text.startsWith('/'));
  return parts[0]?.text.startsWith(HERE.slice(0, 2)) && !restarts ? concatenate(parts, '/') : UNKNOWN;
}

/** A declared `__dirname` is the stand-in that an ES module makes for it. */
const isOwnFolder = (node: Node): boolean =>
  isMember(node)
    ? node.object.type === 'MetaProperty' && isNamed(node.property, 'dirname')
    : isNamed(node, '__dirname') && bindingOf(node)?.kind !== 'param';

function evaluate(node: Node | undefined, depth: number): KnownText {
  if (!node || depth > MAX_DEPTH) return UNKNOWN;
  if (isOwnFolder(node)) return { text: HERE, complete: true };
  const inner = (child: Node | undefined): KnownText => evaluate(child, depth + 1);
  switch (node.type) {
    case 'StringLiteral':
      return { text: node.value, complete: true };
    case 'Identifier':
      return inner(constantValue(bindingOf(node)));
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
    case 'CallExpression':
      return isPathCall(node) ? joinFromHere(node, node.arguments.map(inner)) : UNKNOWN;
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
export function wholePath(node: Node): Node {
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

/** Stands for a part of a path that is not known. */
export const HOLE = '\u0001';

function sketch(node: Node | undefined, depth: number): string {
  const { text, complete } = evaluate(node, depth);
  if (complete) return text;
  if (!node || depth > MAX_DEPTH) return HOLE;
  const inner = (child: Node | undefined): string => sketch(child, depth + 1);
  if (node.type === 'Identifier') return inner(constantValue(bindingOf(node)));
  if (node.type === 'BinaryExpression' && node.operator === '+') return inner(node.left) + inner(node.right);
  if (node.type === 'TemplateLiteral')
    return node.quasis
      .map(({ value, tail }, at) => (value.cooked ?? '') + (tail ? '' : inner(node.expressions[at])))
      .join('');
  if (!isCall(node)) return HOLE;
  if (dottedName(node.callee) === 'process.cwd') return '.';
  return isPathCall(node) ? node.arguments.map(inner).join('/') : HOLE;
}

/**
 * A path with a `HOLE` for each unknown part. The working folder is `.`.
 *   join(root, 'plugins', `${name}.js`)  →  HOLE/plugins/HOLE.js
 */
export const sketchOf = (node: Node): string =>
  sketch(node, 0)
    .replaceAll(HERE, HOLE)
    .replace(/\/{2,}/g, '/');
