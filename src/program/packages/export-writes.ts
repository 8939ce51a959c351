// Where a file sets its exports, and so whether one may change after an import has copied it.
import { momentOf } from '../../analyze/flow/timing.js';
import type { Scopes } from '../../analyze/scope/scope.js';
import {
  assignmentTo,
  callTaking,
  isTarget,
  isUnary,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
  topStatement,
} from '../../analyze/syntax/ast.js';
import type { Module } from '../../graph/module.js';
import { treeOf } from './trees.js';

/** Every use of the name, also where a universal wrapper declares it as a parameter. Node's lexer goes by the name too. */
const usesOfName = ({ free, all }: Scopes, name: string): Node[] =>
  [...(free.get(name) ?? []), ...all.flatMap(({ bindings }) => bindings?.get(name)?.references ?? [])].map(
    ({ node }) => node,
  );

const exportsObjects = (tree: Scopes): Node[] => [
  ...usesOfName(tree, 'exports'),
  ...usesOfName(tree, 'module').flatMap((node) => memberNamed(node, 'exports') ?? []),
];

/** Compilers open a file with `exports.a = exports.b = void 0;`. */
function isPlaceholder(target: Node): boolean {
  let value: Node | undefined = assignmentTo(target)?.right;
  while (value?.type === 'AssignmentExpression') value = value.right;
  return value !== undefined && isUnary(value, 'void');
}

/** Whether the file gives its exports this key by an assignment, by `Object.defineProperty` or in a literal. */
export const definesKey = (tree: Scopes, key: string): boolean =>
  exportsObjects(tree).some((object) => {
    const literal = assignmentTo(object)?.right;
    return (
      memberNamed(object, key) !== undefined ||
      stringValue(callTaking(object)?.arguments[1]) === key ||
      (literal?.type === 'ObjectExpression' && literal.properties.some((one) => propertyKey(one) === key))
    );
  });

/**
 * The keys that are assigned twice, or not just once while the file loads.
 *
 *     exports.level = 0;  exports.raise = () => { exports.level++; };  →  level
 */
export function unsettledKeys(tree: Scopes): Set<string> {
  const [assigned, unsettled] = [new Set<string>(), new Set<string>()];
  for (const member of exportsObjects(tree).flatMap((object) => memberOn(object) ?? [])) {
    const key = memberKey(member);
    if (key === undefined || !isTarget(member) || isPlaceholder(member)) continue;
    (assigned.has(key) || momentOf(member, tree).timing !== 'eager' ? unsettled : assigned).add(key);
  }
  return unsettled;
}

/** The keys that `unsettledKeys` may find, by the looks of the text: those assigned twice, or elsewhere than at the start of a line. */
export function maybeUnsettledKeys(text: string): Set<string> {
  const [assigned, suspects] = [new Set<string>(), new Set<string>()];
  for (const { 1: key = '', index } of text.matchAll(
    /exports\.([\w$]+)\s*(?:\+\+|--|[-+*|&?]*=(?!=|(?: exports\.[\w$]+ =)* void 0))/g,
  )) {
    const opensLine = /(^|[\r\n])(module\.)?$/.test(text.slice(Math.max(0, index - 8), index));
    (!opensLine || assigned.has(key) ? suspects : assigned).add(key);
  }
  return suspects;
}

/** Whether an ES module exports the name as `export let` or `export var` and assigns to it, so that an import of it may change. */
export function exportsVariable(module: Module, name: string): boolean {
  const binding = module.says(/\bexport\s+(let|var)\b/) ? treeOf(module)?.top.bindings?.get(name) : undefined;
  const [id] = binding?.declarations ?? [];
  return (
    binding?.reassigned === true && id !== undefined && topStatement(id).type === 'ExportNamedDeclaration'
  );
}
