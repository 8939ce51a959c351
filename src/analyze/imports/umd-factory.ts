// With its tests decided, a universal wrapper only calls its factory. That becomes a hoisted declaration, so no text moves:
//
//     (function (root, factory) { module.exports = factory(); })(this, function () { … });
//     module.exports = factory();  function factory() { … }
import type { Context } from '../context.js';
import type { Guard } from '../facts.js';
import { bindingOf, type Scopes } from '../scope/scope.js';
import {
  type Call,
  eachChild,
  isCall,
  isUnary,
  type Node,
  type NodeOf,
  statementRange,
} from '../syntax/ast.js';
import { replaceChild } from './replace-child.js';

type FunctionExpression = NodeOf<'FunctionExpression'>;

interface Wrapper {
  call: Call;
  callee: FunctionExpression;
  /** The only statement of its body. */
  inner: Node;
  factory: FunctionExpression;
  /** The parameter that receives the factory. */
  parameter: NodeOf<'Identifier'>;
}

/** The call of `(function () {})();` or `!function () {}();`. */
function callIn(statement: Node): Call | undefined {
  const outer = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  const call = outer && isUnary(outer, '!') ? outer.argument : outer;
  return call && isCall(call) ? call : undefined;
}

function wrapperIn(statement: Node): Wrapper | undefined {
  const call = callIn(statement);
  if (call?.callee.type !== 'FunctionExpression') return undefined;
  const { callee } = call;
  const [inner, more] = callee.body.body;
  const factory = call.arguments.at(-1);
  const parameter = callee.params[call.arguments.length - 1];
  const hasOneStatement = inner?.type === 'ExpressionStatement' && !more;
  return hasOneStatement && factory?.type === 'FunctionExpression' && parameter?.type === 'Identifier'
    ? { call, callee, inner, factory, parameter }
    : undefined;
}

/** Whether the expression calls or assigns, so that it cannot be dropped. */
function hasEffect(node: Node): boolean {
  let found = /^((Optional)?Call|New|Assignment|Update|TaggedTemplate)Expression$/.test(node.type);
  eachChild(node, (child) => (found ||= hasEffect(child)));
  return found;
}

function canUnwrap({ call, callee, factory, parameter }: Wrapper, scopes: Scopes): boolean {
  const { thisNodes = [], argumentsNodes = [] } = scopes.owners.get(callee) ?? {};
  const isPlainFactory = !factory.id && !factory.async && !factory.generator;
  const usesOnlyFactory =
    thisNodes.length + argumentsNodes.length === 0 &&
    callee.params.every((other) => bindingOf(other)?.references.length === (other === parameter ? 1 : 0));
  const isNameFree = !scopes.top.bindings?.has(parameter.name) && !scopes.free.has(parameter.name);
  const dropsNothing = call.arguments.every((argument) => argument === factory || !hasEffect(argument));
  return isPlainFactory && usesOnlyFactory && isNameFree && dropsNothing;
}

export function unwrapFactory({ source, scopes }: Context): Guard | undefined {
  for (const statement of scopes.program.body) {
    const wrapper = wrapperIn(statement);
    if (!wrapper || !canUnwrap(wrapper, scopes)) continue;

    const { inner, factory, parameter } = wrapper;
    const paramsAt = source.indexOf('(', factory.start);
    const declaration = { ...factory, type: 'FunctionDeclaration', id: { ...parameter }, start: inner.end };
    replaceChild(statement, [inner, declaration as unknown as Node]);
    const edits = [
      { start: statement.start, end: inner.start, text: '' },
      { start: inner.end, end: paramsAt, text: `\n\nfunction ${parameter.name}` },
      { start: factory.end, end: statementRange(statement, source).end, text: '' },
    ];
    return { subject: 'exports', edits };
  }
  return undefined;
}
