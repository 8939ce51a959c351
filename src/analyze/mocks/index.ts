// Finds the calls by which a jest test reaches into module loading.
import { contains, rangeOf } from '../../base/range.js';
import {
  callOf,
  isFunctionExpression,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
  statementRange,
  withParens,
} from '../syntax/ast.js';
import type { Context } from '../context.js';
import type { MockCall } from '../facts.js';
import { makeRequest } from '../imports/requests.js';

const TAKES_MODULE =
  /^(mock|doMock|unmock|dontMock|deepUnmock|setMock|requireActual|requireMock|createMockFromModule|genMockFromModule|unstable_mockModule)$/;
const CHANGES_LOADING = /^(resetModules|isolateModules|isolateModulesAsync|enableAutomock|disableAutomock)$/;

function describeFactory(node: Node, source: string): MockCall['factory'] {
  if (!isFunctionExpression(node)) return rangeOf(node);
  const [only, more] = node.body.type === 'BlockStatement' ? node.body.body : [];
  const result =
    node.body.type !== 'BlockStatement'
      ? node.body
      : only?.type === 'ReturnStatement' && !more
        ? only.argument
        : undefined;
  const keys = result?.type === 'ObjectExpression' ? result.properties.map(propertyKey) : undefined;
  return {
    body: node.body.type === 'BlockStatement' ? undefined : withParens(node.body, source),
    keys: keys?.every((key) => key !== undefined) ? keys : undefined,
    ...rangeOf(node),
  };
}

export function findMocks(context: Context): MockCall[] {
  const { scopes, source } = context;
  const mocks: MockCall[] = [];
  for (const { node } of scopes.free.get('jest') ?? scopes.top.bindings?.get('jest')?.references ?? []) {
    // Most methods return `jest`, so calls can be chained.
    for (
      let member = memberOn(node), call = member && callOf(member);
      member && call;
      member = memberOn(call), call = member && callOf(member)
    ) {
      const method = memberKey(member) ?? '';
      if (!TAKES_MODULE.test(method) && !CHANGES_LOADING.test(method)) break;
      const [specifier, factory, options] = call.arguments;
      const plain =
        member.object === node &&
        !options &&
        call.parent.type === 'ExpressionStatement' &&
        call.parent.parent.type === 'Program';
      mocks.push({
        method,
        callee: rangeOf(member),
        request: TAKES_MODULE.test(method)
          ? makeRequest(context, 'mock', call, specifier).request
          : undefined,
        statement: plain ? statementRange(call.parent, source) : undefined,
        factory: factory && describeFactory(factory, source),
        within: mocks.find((outer) => outer.factory && contains(outer.factory, node.start)),
        ...rangeOf(call),
      });
      if (/^(require|create|gen)/.test(method)) break;
    }
  }
  return mocks;
}
