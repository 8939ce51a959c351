// Paths that begin with a constant of another file:
//
//     exports.lib = path.join(__dirname, '../lib');        // paths.js
//     const shop = require(paths.lib + '/shop');           // main.js
import { isRelative } from '../../base/paths.js';
import { isPathCall, knownText } from '../paths/evaluate.js';
import { buildScopes } from '../scope/index.js';
import { bindingOf, constantValue, isFree } from '../scope/scope.js';
import {
  type Call,
  calleeName,
  isCall,
  isMember,
  isNamed,
  isTarget,
  memberKey,
  type Node,
  type NodeOf,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import { parse } from '../syntax/parse.js';
import type { SharedPath } from './facts.js';
import { descendantsOf } from './surroundings/nodes.js';

/** The first part of a path, and the constant text after it. */
interface Split {
  head: Node;
  rest: string;
}

function split(node: Node): Split | undefined {
  if (node.type === 'BinaryExpression' && node.operator === '+') {
    const [inner, text] = [split(node.left), stringValue(node.right)];
    return inner && text !== undefined ? { head: inner.head, rest: inner.rest + text } : undefined;
  }
  if (node.type === 'TemplateLiteral') return splitTemplate(node);
  return isCall(node) && isPathCall(node) ? splitJoined(node) : { head: node, rest: '' };
}

function splitTemplate({ expressions: [head, more], quasis }: NodeOf<'TemplateLiteral'>): Split | undefined {
  const [before, rest = ''] = quasis.map(({ value }) => value.cooked ?? '');
  return head && !more && before === '' ? { head, rest } : undefined;
}

function splitJoined(call: Call): Split | undefined {
  const [head, ...others] = call.arguments;
  const parts = others.map(stringValue);
  const restarts = calleeName(call) === 'resolve' && parts.some((part) => part?.startsWith('/'));
  return head && !restarts && !parts.includes(undefined)
    ? { head, rest: ['', ...parts].join('/') }
    : undefined;
}

/** The file and the keys that `paths.dir.lib` stands for. The variable must have some other use, or it would be left idle. */
function originOf(node: Node): Omit<SharedPath, 'rest'> | undefined {
  if (isMember(node)) {
    const [inner, key] = [originOf(node.object), memberKey(node)];
    return inner && key !== undefined ? { ...inner, keys: [...inner.keys, key] } : undefined;
  }
  const binding = bindingOf(node);
  const value = constantValue(binding);
  const specifier =
    value && isCall(value) && isNamed(value.callee, 'require') ? stringValue(value.arguments[0]) : undefined;
  const hasOtherUse = binding?.references.some((reference) => !isInRequire(reference.node));
  return specifier !== undefined && isRelative(specifier) && hasOtherUse
    ? { specifier, keys: [] }
    : undefined;
}

function isInRequire(node: Node): boolean {
  const { parent } = node;
  if (isCall(parent) && isNamed(parent.callee, 'require')) return true;
  return (
    /Expression$|^TemplateLiteral$/.test(parent.type) &&
    !parent.type.includes('Function') &&
    isInRequire(parent)
  );
}

export function findSharedPath(argument: Node): SharedPath | undefined {
  const { head, rest = '' } = split(argument) ?? {};
  const origin = head && originOf(head);
  return origin && origin.keys.length > 0 ? { ...origin, rest } : undefined;
}

const isModuleExports = (node: Node): boolean =>
  isMember(node) && isFree(node.object, 'module') && memberKey(node) === 'exports';

function isExportsObject(node: Node): boolean {
  const value = constantValue(bindingOf(node)) ?? node;
  if (value.type === 'AssignmentExpression') return isExportsObject(value.left);
  return isFree(value, 'exports') || isModuleExports(value);
}

function valueAt(node: Node | undefined, [key, ...rest]: readonly string[]): Node | undefined {
  const value = node && (constantValue(bindingOf(node)) ?? node);
  if (key === undefined || value?.type !== 'ObjectExpression') return key === undefined ? value : undefined;
  const property = value.properties.findLast((one) => (propertyKey(one) ?? key) === key);
  return property?.type === 'ObjectProperty' && !property.computed
    ? valueAt(property.value, rest)
    : undefined;
}

/** The path, relative to the file's folder, that the file exports under these keys and never changes. */
export function findExportedPath(source: string, file: string, keys: readonly string[]): string | undefined {
  const { program } = buildScopes(parse(source, file).program, source, false);
  const setsIt = (node: Node): boolean =>
    isMember(node) &&
    isTarget(node) &&
    (isModuleExports(node) || keys.includes(memberKey(node) ?? keys[0] ?? ''));
  const [target, other] = descendantsOf(program).filter(setsIt);
  const assignment = target?.parent;
  if (!target || other || !isMember(target) || assignment?.type !== 'AssignmentExpression') return undefined;
  if (assignment.operator !== '=' || assignment.parent.parent.type !== 'Program') return undefined;
  const isMemberOfExports = isExportsObject(target.object) && memberKey(target) === keys[0];
  if (!isMemberOfExports && !isModuleExports(target)) return undefined;
  const { text, complete, anchored } = knownText(
    valueAt(assignment.right, keys.slice(Number(isMemberOfExports))),
  );
  return complete && anchored ? text : undefined;
}
