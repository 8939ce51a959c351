// Finds the calls by which a test asks its runner to replace, restore or reload modules.
import { contains, rangeOf } from '../../base/range.js';
import type { Context } from '../context.js';
import { looksRequired, makeRequest } from '../imports/requests.js';
import { knownText } from '../paths/path-strings.js';
import { type Binding, bindingOf, constantValue, isConstant, type Reference } from '../scope/scope.js';
import {
  type Call,
  calleeName,
  callOf,
  isCall,
  isFunctionExpression,
  isMember,
  type Member,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
  statementRange,
  stringValue,
  withParens,
} from '../syntax/ast.js';
import type { MockCall, MockFactory } from './facts.js';

/** Runners share these words, and each tool's adapter knows which are its own. */
const REPLACES_MODULE = /^((un)?mock|(do|dont|set)Mock|(do|deep)Unmock|\w+_(un)?mockModule)$/;
const RETURNS_MODULE = /^((require|import)(Actual|Mock)|\w+MockFromModule)$/;
const CHANGES_LOADING = /^(resetModules|isolateModules(Async)?|(en|dis)ableAutomock)$/;
/** Every one of those methods has one of these in its name, so a file without them need not be searched. */
const MAY_MOCK = /mock|Actual|Modules/i;

/** `...runner.requireActual('./a')` in the mock of `./a`, also by way of a constant. */
function isActualSpread(property: Node, specifier: string | undefined): boolean {
  if (property.type !== 'SpreadElement') return false;
  const value = constantValue(bindingOf(property.argument)) ?? property.argument;
  return (
    isCall(value) && /Actual$/.test(calleeName(value) ?? '') && stringValue(value.arguments[0]) === specifier
  );
}

function variablesUsedIn({ scopes }: Context, factory: Node): MockFactory['variables'] {
  return [...(scopes.top.bindings?.values() ?? [])].flatMap(
    ({ name, kind, declarations: [id], references }) =>
      id && /^(var|let|const)$/.test(kind) && references.some(({ node }) => contains(factory, node.start))
        ? { name, constant: kind === 'const', ...rangeOf(id) }
        : [],
  );
}

function describeFactory(context: Context, node: Node, specifier: string | undefined): MockFactory {
  const known = {
    variables: variablesUsedIn(context, node),
    isConcise: false,
    spreadsActual: false,
    ...rangeOf(node),
  };
  if (!isFunctionExpression(node)) return known;
  const isConcise = node.body.type !== 'BlockStatement';
  const results = isConcise
    ? [node.body]
    : (context.scopes.owners.get(node)?.returns ?? []).flatMap(({ argument }) => argument ?? []);
  const [result, other] = results;
  const properties = result?.type === 'ObjectExpression' && !other ? result.properties : undefined;
  const keys = properties?.filter((property) => !isActualSpread(property, specifier)).map(propertyKey);
  return {
    ...known,
    results: results.length > 0 ? results.map((one) => withParens(one, context.source)) : undefined,
    isConcise,
    keys: keys?.every((key) => key !== undefined) ? keys : undefined,
    spreadsActual: keys?.length !== properties?.length,
  };
}

/** `import { x } from`, `const { x } = …`, `const x = require(…).x`, or a cast. A module's whole value is no runner's object. */
function isTakenByName(binding: Binding): boolean {
  const value = constantValue(binding);
  if (value) return value.type === 'TSAsExpression' || (isMember(value) && looksRequired(value));
  const type = binding.declarations[0]?.parent.type;
  return isConstant(binding) && (type === 'ImportSpecifier' || type === 'ObjectProperty');
}

function possibleReceivers({ scopes }: Context): Reference[] {
  const named = [...(scopes.top.bindings?.values() ?? [])].filter(isTakenByName);
  return [...[...scopes.free.values()].flat(), ...named.flatMap(({ references }) => references)];
}

const isTopStatement = ({ parent }: Node): boolean =>
  parent.type === 'ExpressionStatement' && parent.parent.type === 'Program';

/** The mocking calls that follow a receiver. Most return it, so they can be chained: `runner.mock('./a').mock('./b')`. */
function chainedCalls(receiver: Node): { call: Call; member: Member; method: string }[] {
  const member = memberOn(receiver);
  const call = member && callOf(member);
  const method = (member && memberKey(member)) ?? '';
  if (!member || !call) return [];
  if (RETURNS_MODULE.test(method)) return [{ call, member, method }];
  const isMocking = REPLACES_MODULE.test(method) || CHANGES_LOADING.test(method);
  return isMocking ? [{ call, member, method }, ...chainedCalls(call)] : [];
}

/** Libraries that stub objects have a `mock` too, so an argument of which nothing is known names no module. */
function requestOf(context: Context, call: Call, method: string): MockCall['request'] {
  const [argument] = call.arguments;
  const namesModule = !CHANGES_LOADING.test(method) && knownText(argument).text !== '';
  return namesModule ? makeRequest(context, 'mock', call, argument).request : undefined;
}

export function findMocks(context: Context): MockCall[] {
  if (!MAY_MOCK.test(context.source)) return [];
  const mocks: MockCall[] = [];
  for (const { node } of possibleReceivers(context)) {
    for (const { call, member, method } of chainedCalls(node)) {
      const [specifier, factory, options] = call.arguments;
      const isPlain = member.object === node && !options && isTopStatement(call);
      mocks.push({
        receiver: node.name,
        method,
        callee: rangeOf(member),
        request: requestOf(context, call, method),
        statement: isPlain ? statementRange(call.parent, context.source) : undefined,
        factory: factory && describeFactory(context, factory, stringValue(specifier)),
        within: mocks.find((outer) => outer.factory && contains(outer.factory, node.start)),
        ...rangeOf(call),
      });
    }
  }
  return mocks;
}
