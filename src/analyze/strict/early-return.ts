// A top-level `return` in a guard can be rewritten as a branch around the statements that it skips.
import { contains, type Range, rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause } from '../context.js';
import type { EarlyReturn } from '../facts.js';
import type { Scopes } from '../scope/scope.js';
import { isUnary, type Node, statementRange, withParens } from '../syntax/ast.js';

/** Whether code outside `rest` uses a name that a block around `rest` would hide. */
const hidesAName = ({ top }: Scopes, rest: Range): boolean =>
  [...(top.bindings?.values() ?? [])].some(
    ({ kind, declarations, references }) =>
      kind !== 'var' &&
      declarations.some(({ start }) => contains(rest, start)) &&
      references.some(({ node }) => !contains(rest, node.start)),
  );

/** The statements below the guard that can go into a block. */
function skippedRange({ scopes, source }: Context, guard: Node): Range | undefined {
  // The exports that an earlier transform put at the end stay outside the new block.
  const { body } = scopes.program;
  const end = body.findLastIndex(({ type }) => !type.startsWith('Export')) + 1;
  const after = body.slice(0, end).filter(({ start }) => start > guard.start);
  if (after.some(({ type }) => /^(Import|Export)/.test(type))) return undefined;
  // So do functions at the end, if the code above needs them.
  return [after.findLast(({ type }) => type !== 'FunctionDeclaration'), after.at(-1)]
    .filter((last) => last !== undefined)
    .map((last) => ({ start: statementRange(guard, source).end, end: statementRange(last, source).end }))
    .find((rest) => !hidesAName(scopes, rest));
}

function describe(context: Context): EarlyReturn | undefined {
  const { scopes, source } = context;
  const [statement, second] = scopes.top.owner.returns;
  if (!statement || second) return undefined;
  const { parent } = statement;
  const branch = parent.type === 'BlockStatement' && parent.body.at(-1) === statement ? parent : statement;
  const guard = branch.parent;
  if (guard.type !== 'IfStatement' || guard.alternate || guard.parent.type !== 'Program') return undefined;
  const rest = skippedRange(context, guard);
  // The text decides only the layout: a branch with a comment in it is not dropped.
  const holdsMore = /[^\s{};]/.test(source.slice(branch.start, branch.end).replace('return', ''));
  return (
    rest && {
      test: rangeOf(guard.test),
      branch: statementRange(branch, source),
      statement: statementRange(statement, source),
      alone: !statement.argument && (branch === statement || !holdsMore),
      negated: isUnary(guard.test, '!') ? withParens(guard.test.argument, source) : undefined,
      rest,
    }
  );
}

export function findEarlyReturn(context: Context): EarlyReturn | undefined {
  const [first] = context.scopes.top.owner.returns;
  const found = first && describe(context);
  if (first && !found) keepBecause(context, reason('returnsAtTopLevel'), first);
  return found;
}
