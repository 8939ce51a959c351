// A top-level `return` in a guard can be rewritten as a branch around the statements that it skips.
import { contains, rangeOf } from '../../base/range.js';
import { isUnary, statementRange, withParens } from '../syntax/ast.js';
import { type Context, obstruct } from '../context.js';
import type { EarlyReturn } from '../facts.js';

function describe({ scopes, source }: Context): EarlyReturn | undefined {
  const [statement, second] = scopes.top.owner.returns;
  if (!statement || second) return undefined;
  const branch =
    statement.parent.type === 'BlockStatement' && statement.parent.body.at(-1) === statement
      ? statement.parent
      : statement;
  const guard = branch.parent;
  if (guard.type !== 'IfStatement' || guard.alternate || guard.parent.type !== 'Program') return undefined;

  // The exports that an earlier transform put at the end stay outside the new block.
  const { body } = scopes.program;
  const end = body.findLastIndex(({ type }) => !type.startsWith('Export')) + 1;
  const after = body.slice(0, end).filter(({ start }) => start > guard.start);
  if (after.some(({ type }) => /^(Import|Export)/.test(type))) return undefined;
  // So do functions at the end, if the code above needs them.
  for (const last of [after.findLast(({ type }) => type !== 'FunctionDeclaration'), after.at(-1)]) {
    const rest = {
      start: statementRange(guard, source).end,
      end: last ? statementRange(last, source).end : guard.end,
    };
    const leaks = [...(scopes.top.bindings?.values() ?? [])].some(
      ({ kind, declarations, references }) =>
        kind !== 'var' &&
        declarations.some(({ start }) => contains(rest, start)) &&
        references.some(({ node }) => !contains(rest, node.start)),
    );
    if (leaks || !last) continue;
    return {
      test: rangeOf(guard.test),
      branch: statementRange(branch, source),
      statement: statementRange(statement, source),
      alone:
        !statement.argument &&
        (branch === statement ||
          !/[^\s{};]/.test(source.slice(branch.start, branch.end).replace('return', ''))),
      negated: isUnary(guard.test, '!') ? withParens(guard.test.argument, source) : undefined,
      rest,
    };
  }
  return undefined;
}

export function findEarlyReturn(context: Context): EarlyReturn | undefined {
  const [first] = context.scopes.top.owner.returns;
  const found = first && describe(context);
  if (first && !found) obstruct(context, 'top-level-return', first, 'returns at the top level');
  return found;
}
