// Sorts the uses of `require`, `module`, `__dirname` and `__filename` by what they are for.
import { rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import {
  bridgeBinding,
  type Context,
  keepBecause,
  redeclaredBinding,
  wrapperReferences,
} from '../context.js';
import type { Bridge, Facts } from '../facts.js';
import { bindingOf, constantValue, isFree } from '../scope/scope.js';
import {
  callOf,
  callTaking,
  chainOn,
  dottedName,
  identifierFact,
  isCondition,
  isMember,
  isNamed,
  isTarget,
  isUnary,
  type Member,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  statementRange,
  topStatement,
} from '../syntax/ast.js';
import { makeRequest, requireRequest, type TracedRequest, withoutResolve } from './requests.js';

export interface WrapperUses extends Pick<Facts, 'mainChecks' | 'locations' | 'requireApi' | 'readsParent'> {
  requests: TracedRequest[];
  /** Each `module.exports`. */
  moduleExports: Node[];
}

const EQUALITY = /^[!=]==?$/;

function otherOperand(node: Node): Node | undefined {
  const { parent } = node;
  return parent.type === 'BinaryExpression' && EQUALITY.test(parent.operator)
    ? parent.left === node
      ? parent.right
      : parent.left
    : undefined;
}

const isNegation = ({ parent }: Node): boolean =>
  parent.type === 'BinaryExpression' && parent.operator.startsWith('!');

const isMainModule = (node: Node | undefined): boolean =>
  node !== undefined &&
  isMember(node) &&
  ((isNamed(node.object, 'require') && memberKey(node) === 'main') ||
    (isFree(node.object, 'process') && memberKey(node) === 'mainModule'));

/** `!module.parent`, `module.parent === null` and the like, which are true in the script that was started. */
function parentCheck(parent: Node): Facts['mainChecks'][number] | undefined {
  if (isUnary(parent.parent, '!')) return { negated: false, ...rangeOf(parent.parent) };
  if (otherOperand(parent)?.type === 'NullLiteral')
    return { negated: isNegation(parent), ...rangeOf(parent.parent) };
  return isCondition(parent) ? { negated: true, ...rangeOf(parent) } : undefined;
}

function sortParentUse(member: Member, context: Context, uses: WrapperUses): void {
  const check = parentCheck(member);
  uses.readsParent ??= member.object.start;
  if (check) uses.mainChecks.push(check);
  else keepBecause(context, reason('usesModuleMember', { key: 'parent' }), member.object);
}

/** `module.filename` is `__filename` spelled out, and `module.path` is `__dirname`. */
const LOCATION_FIELDS = new Map<string | undefined, '__dirname' | '__filename'>([
  ['path', '__dirname'],
  ['filename', '__filename'],
]);

function sortModuleUse(context: Context, node: Node, uses: WrapperUses): void {
  if (isMainModule(otherOperand(node)))
    return void uses.mainChecks.push({ negated: isNegation(node), ...rangeOf(node.parent) });
  const member = memberOn(node);
  if (!member) return keepBecause(context, reason('passesModuleObject'), node);
  const key = memberKey(member);
  if (key === 'exports') return void uses.moduleExports.push(member);
  if (key === 'parent') return sortParentUse(member, context, uses);

  const call = key === 'require' ? callOf(member) : undefined;
  const location = isTarget(member) ? undefined : LOCATION_FIELDS.get(key);
  if (call) uses.requests.push(requireRequest(context, call));
  else if (location) uses.locations.push({ name: location, spelledOut: true, ...identifierFact(member) });
  else keepBecause(context, reason('usesModuleMember', { key }), node);
}

/** Whether `require.main` or `process.mainModule` is one half of a main check, which is recorded at `module`. */
const isComparedWithModule = (main: Node): boolean => isFree(otherOperand(main) ?? main, 'module');

const isRequiredAtOnce = (resolveCall: Node): boolean =>
  isNamed(callTaking(resolveCall)?.callee, 'require') && withoutResolve(resolveCall) !== resolveCall;

function sortRequireMember(context: Context, member: Member, uses: WrapperUses, cacheUses: Node[]): void {
  const key = memberKey(member) ?? '';
  const resolveCall = key === 'resolve' ? callOf(member) : undefined;
  if (resolveCall && isRequiredAtOnce(resolveCall)) return;
  if (resolveCall?.arguments.length === 1)
    return void uses.requests.push(makeRequest(context, 'resolve', resolveCall, resolveCall.arguments[0]));
  if (key === 'cache') return void cacheUses.push(member);
  if (key === 'main' && isComparedWithModule(member)) return;
  const entry = memberOn(member);
  uses.requireApi.push({
    member: key,
    at: member.object.start,
    action: entry && isTarget(entry) ? 'write' : 'read',
  });
}

function sortRequireUse(context: Context, node: Node, uses: WrapperUses, cacheUses: Node[]): void {
  // `new require('x')` is a common slip, and gives what the call gives.
  const call =
    node.parent.type === 'NewExpression' && node.parent.callee === node ? node.parent : callOf(node);
  const member = memberOn(node);
  if (isTarget(node)) keepBecause(context, reason('assignsWrapperVariable', { name: 'require' }), node);
  else if (call) uses.requests.push(requireRequest(context, call));
  else if (member) sortRequireMember(context, member, uses, cacheUses);
  else uses.requireApi.push({ member: '', at: node.start, action: 'read' });
}

function cacheUse(cache: Node, requests: TracedRequest[]): Facts['requireApi'][number] {
  const entry = memberOn(cache);
  const key = entry && (constantValue(bindingOf(entry.property)) ?? entry.property);
  const { request } = requests.find(({ node }) => node === key) ?? {};
  const end = chainOn(cache);
  const escapes =
    !entry &&
    (cache.parent.type === 'VariableDeclarator' ||
      (callTaking(cache) !== undefined &&
        !/^Object\.(keys|values|entries)$/.test(dottedName(callTaking(cache)?.callee ?? cache))));
  const action =
    isUnary(end.parent, 'delete') && end === entry ? 'delete' : isTarget(end) || escapes ? 'write' : 'read';
  return { member: 'cache', at: cache.start, action, request };
}

/** A module has no wrapper function, so it cannot share that function's variables or read its arguments. */
function findWrapperDependence(context: Context): void {
  const { scopes } = context;
  for (const name of ['module', 'require', '__dirname', '__filename']) {
    const [id] = redeclaredBinding(scopes, name)?.declarations ?? [];
    if (id && !scopes.importMeta) keepBecause(context, reason('redeclaresWrapperVariable', { name }), id);
  }
  const [topArguments] = scopes.top.owner.argumentsNodes;
  if (topArguments) keepBecause(context, reason('readsWrapperArguments'), topArguments);
}

export function findWrapperUses(context: Context): WrapperUses {
  const { scopes } = context;
  const uses: WrapperUses = {
    requests: [],
    moduleExports: [],
    mainChecks: [],
    locations: [],
    requireApi: [],
  };
  const cacheUses: Node[] = [];
  for (const node of wrapperReferences(scopes, 'module')) sortModuleUse(context, node, uses);
  for (const node of wrapperReferences(scopes, 'require')) sortRequireUse(context, node, uses, cacheUses);
  uses.requireApi.push(...cacheUses.map((cache) => cacheUse(cache, uses.requests)));

  for (const node of wrapperReferences(scopes, 'process')) {
    const main = memberNamed(node, 'mainModule');
    if (main && !isComparedWithModule(main))
      uses.requireApi.push({ member: 'mainModule', at: node.start, action: 'read' });
  }
  for (const name of ['__dirname', '__filename'] as const) {
    for (const node of wrapperReferences(scopes, name)) {
      if (isTarget(node)) keepBecause(context, reason('assignsWrapperVariable', { name }), node);
      uses.locations.push({ name, spelledOut: false, ...identifierFact(node) });
    }
  }
  findWrapperDependence(context);
  return uses;
}

export function findBridge({ scopes, source }: Context): Bridge | undefined {
  const [id] = bridgeBinding(scopes)?.declarations ?? [];
  if (!id) return undefined;
  const maker = scopes.top.bindings?.get('createRequire');
  const declaration = maker?.declarations[0]?.parent.parent;
  const soleUse =
    maker?.references.length === 1 &&
    declaration?.type === 'ImportDeclaration' &&
    declaration.specifiers.length === 1;
  return {
    statement: statementRange(topStatement(id), source),
    importStatement: soleUse ? rangeOf(declaration) : undefined,
  };
}
