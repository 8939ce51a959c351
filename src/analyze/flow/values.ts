// Where a value comes from and where it is stored, as far as the syntax around it shows.
import { isRelative } from '../../base/paths.js';
import { bindingOf, type Owner } from '../scope/scope.js';
import {
  calleeName,
  isCall,
  isMember,
  memberKey,
  nameOf,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';

/** The key of a property or method. For the `get` of `Object.defineProperty(object, 'key', { get })`, that is `key`. */
export function keyOf(property: Node): string {
  const call = property.parent.parent;
  const isAccessor = isCall(call) && calleeName(call) === 'defineProperty';
  return (isAccessor ? stringValue(call.arguments[1]) : undefined) ?? propertyKey(property) ?? '';
}

const assignedKey = (target: Node): string => (isMember(target) ? (memberKey(target) ?? '') : '');

/**
 * The keys that a value is stored under where it stands. The module's own value is stored under `exports`.
 *   exports.a = lib.b = value;   →   b, a
 */
export function storageNames(node: Node): string[] {
  const { parent } = node;
  switch (parent.type) {
    case 'ObjectProperty':
    case 'ClassProperty':
      return parent.value === node ? [keyOf(parent)] : [];
    case 'AssignmentExpression':
      return parent.right === node ? [assignedKey(parent.left), ...storageNames(parent)] : [];
    case 'ExportSpecifier': {
      const name = nameOf(parent.exported) ?? '';
      return [name === 'default' ? 'exports' : name];
    }
    case 'SpreadElement':
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return ['exports'];
    default:
      return [];
  }
}

/** `cache` of `cache[key]`, `cache.get(key)` or `(cache ??= make())`. */
export function rootOf(node: Node): Node {
  if (node.type === 'AssignmentExpression' || node.type === 'LogicalExpression') return rootOf(node.left);
  if (isCall(node) && isMember(node.callee) && calleeName(node) === 'get') return rootOf(node.callee);
  return isMember(node) ? rootOf(node.object) : node;
}

/** The function, or the initial value, that a declaration gives its variable. */
function declaredValue(declaration: Node | undefined): Node | undefined {
  const declarator = declaration?.type === 'ObjectProperty' ? declaration.parent.parent : declaration;
  return declarator?.type === 'VariableDeclarator' ? (declarator.init ?? undefined) : declarator;
}

/** Whether the callee is a function of this file, or comes straight from another file of the project. */
export function isOwnCode(callee: Node): boolean {
  const root = rootOf(callee);
  const binding = bindingOf(root);
  const declaration = binding?.declarations[0]?.parent;
  if (declaration?.parent.type === 'ImportDeclaration') return isRelative(declaration.parent.source.value);

  const value = rootOf(declaredValue(declaration) ?? root);
  if (isCall(value))
    return calleeName(value) === 'require' && isRelative(stringValue(value.arguments[0]) ?? '');
  return root === callee && /^(Arrow)?Function/.test(value.type) && binding?.kind !== 'param';
}

/** The expressions that a function may return. */
export function resultsOf({ node, returns }: Owner): Node[] {
  const isConcise = node.type === 'ArrowFunctionExpression' && node.body.type !== 'BlockStatement';
  return isConcise ? [node.body] : returns.flatMap(({ argument }) => argument ?? []);
}
