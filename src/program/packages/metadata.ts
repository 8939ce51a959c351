// With `emitDecoratorMetadata`, the types of a decorated member are read as values when its class is defined.
import type { Node } from '../../analyze/syntax/ast.js';
import type { Module } from '../../graph/module.js';
import type { Project } from '../../project/index.js';
import { emitsMetadata } from '../../project/tsconfig.js';
import { findNodes, treeOf } from './trees.js';

const NONE: ReadonlySet<string> = new Set();

const isDecorated = (node: Node): boolean =>
  Boolean('decorators' in node && node.decorators?.length) ||
  (node.type === 'TSParameterProperty' && isDecorated(node.parameter));

/** `Pool` of `pool: Pool` and of `pool: Pool | null`. Of `Promise<Pool>` or `Pool[]`, only the outer type is recorded. */
function namesIn(node: Node | null | undefined): string[] {
  if (!node) return [];
  if (node.type === 'TSParameterProperty') return namesIn(node.parameter);
  if (node.type === 'AssignmentPattern') return namesIn(node.left);
  if (node.type === 'TSUnionType') return node.types.flatMap(namesIn);
  if (node.type === 'TSTypeReference') return node.typeName.type === 'Identifier' ? [node.typeName.name] : [];
  return 'typeAnnotation' in node ? namesIn(node.typeAnnotation) : [];
}

function recordedTypes(member: Node, owner: Node): string[] {
  if (member.type === 'ClassProperty' || member.type === 'ClassAccessorProperty')
    return isDecorated(member) ? namesIn(member) : [];
  if (member.type !== 'ClassMethod') return [];
  const records =
    isDecorated(member.kind === 'constructor' ? owner : member) || member.params.some(isDecorated);
  return records ? [...member.params, member.returnType].flatMap(namesIn) : [];
}

const known = new WeakMap<Module, ReadonlySet<string>>();

/** The names that the file uses as types, and that its compiled form reads. */
export function metadataNames(project: Project, module: Module): ReadonlySet<string> {
  if (!module.compilesImports || !emitsMetadata(project.tsconfigOf(module.path))) return NONE;
  if (!known.has(module)) {
    const tree = module.says(/@[\w$]+[\s(]/) ? treeOf(module) : undefined;
    const bodies = tree ? findNodes(tree.program, ({ type }) => type === 'ClassBody') : [];
    const members = bodies.flatMap((node) => (node.type === 'ClassBody' ? node.body : []));
    known.set(module, new Set(members.flatMap((member) => recordedTypes(member, member.parent.parent))));
  }
  return known.get(module) ?? NONE;
}
