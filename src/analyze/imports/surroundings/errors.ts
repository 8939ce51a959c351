// A failed import has another code and another message than a failed require. Finds the code that would notice.
import { rangeOf } from '../../../base/range.js';
import { bindingOf } from '../../scope/scope.js';
import { memberNamed, type Node, type NodeOf, stringValue } from '../../syntax/ast.js';
import type { CodeTest, ErrorUses } from './facts.js';
import { ancestorsOf, descendantsOf } from './nodes.js';

const isNotFoundCode = (node: Node): boolean => stringValue(node) === 'MODULE_NOT_FOUND';

/** The comparison in `error.code === 'MODULE_NOT_FOUND'`, given `error`. */
function comparisonOf(error: Node): NodeOf<'BinaryExpression'> | undefined {
  const test = memberNamed(error, 'code')?.parent;
  const isComparison = test?.type === 'BinaryExpression' && /^[!=]==?$/.test(test.operator);
  return isComparison && [test.left, test.right].some(isNotFoundCode) ? test : undefined;
}

function describeTest(test: NodeOf<'BinaryExpression'>): CodeTest {
  const { parent } = test;
  const isOperand = parent.type === 'LogicalExpression' && !test.extra?.parenthesized;
  return {
    negated: test.operator.startsWith('!'),
    operandOf: isOperand ? parent.operator : undefined,
    ...rangeOf(test),
  };
}

/** `error` in `throw error` or in `error && error.code`. */
const isOnlyPassedOn = ({ parent }: Node): boolean =>
  parent.type === 'ThrowStatement' || (parent.type === 'LogicalExpression' && parent.operator !== '??');

function handlersOf(require: Node): NodeOf<'CatchClause'>[] {
  return ancestorsOf(require).flatMap((block) => {
    const { parent } = block;
    return parent.type === 'TryStatement' && parent.block === block ? (parent.handler ?? []) : [];
  });
}

export function findErrorUses(require: Node, program: Node): ErrorUses {
  const parameters = handlersOf(require).flatMap(({ param }) => param ?? []);
  const mentions = parameters.flatMap((param) => bindingOf(param)?.references.map(({ node }) => node) ?? []);
  const tests = mentions.flatMap((error) => comparisonOf(error) ?? []);
  const isCaughtCode = (code: Node): boolean =>
    ancestorsOf(code).some(({ type }) => type === 'CatchClause') && code.parent.type === 'BinaryExpression';
  return {
    codeTests: tests.map(describeTest),
    inspectsError:
      parameters.some(({ type }) => type !== 'Identifier') ||
      mentions.some((error) => !comparisonOf(error) && !isOnlyPassedOn(error)) ||
      descendantsOf(program).some((node) => isNotFoundCode(node) && !isCaughtCode(node)),
  };
}
