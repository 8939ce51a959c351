// The places where a file reads members of a module that it holds in a variable. Few decisions ask, so this is no part of the facts.
import { type Range, rangeOf } from '../../base/range.js';
import { bindingOf, isConstant, type Scopes } from '../scope/scope.js';
import { callOf, chainOn, isTarget, memberKey, memberOn, type Node, statementRange } from '../syntax/ast.js';

/** `lib.key`. */
export interface MemberRead extends Range {
  key: string;
  called: boolean;
  /** Present where the read is all of a top-level `const local = lib.key;`. */
  declares?: { local: string; statement: Range };
}

function declaredBy(member: Node, source: string): MemberRead['declares'] {
  const declarator = member.parent;
  if (declarator.type !== 'VariableDeclarator' || declarator.parent.type !== 'VariableDeclaration')
    return undefined;
  const statement = declarator.parent;
  const binding = bindingOf(declarator.id);
  const isAlone = statement.parent.type === 'Program' && statement.declarations.length === 1;
  return isAlone && binding && isConstant(binding)
    ? { local: binding.name, statement: statementRange(statement, source) }
    : undefined;
}

/** Every use of the top-level variable, if each only reads one of its members. */
export function findMemberReads({ top }: Scopes, source: string, variable: string): MemberRead[] | undefined {
  const reads: MemberRead[] = [];
  for (const { node } of top.bindings?.get(variable)?.references ?? []) {
    const member = memberOn(node);
    const key = member && memberKey(member);
    if (!member || key === undefined || isTarget(chainOn(member))) return undefined;
    reads.push({
      ...rangeOf(member),
      key,
      called: callOf(member) !== undefined,
      declares: declaredBy(member, source),
    });
  }
  return reads;
}
