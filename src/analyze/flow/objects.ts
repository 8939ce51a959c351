// Adds the steps for the objects that outlive a call: their changes, and the calls of their methods.
import { type Binding, bindingOf, constantValue, type Scope, type Scopes } from '../scope/scope.js';
import {
  callOf,
  callTaking,
  chainOn,
  dottedName,
  isDiscarded,
  isTarget,
  memberKey,
  memberOn,
  type Node,
} from '../syntax/ast.js';
import { invokedKey, knownEagerCaller, methodsCalledOn, MUTATORS } from './calls.js';
import type { MutationTarget } from './facts.js';
import { addStoredFunctions } from './stored-functions.js';
import type { SummaryBuilder } from './summary-builder.js';
import { invocationOf } from './timing.js';
import { storageNames } from './values.js';

/** As in `Object.assign(object, more);`. */
function isChangedByObjectMethod(object: Node): boolean {
  const call = callTaking(object);
  return call !== undefined && dottedName(call.callee).startsWith('Object.') && isDiscarded(call);
}

function isChanged(node: Node, target: MutationTarget): boolean {
  const end = chainOn(node);
  const call = end === node ? undefined : callOf(end);
  if (!call) return isTarget(end) || isChangedByObjectMethod(end);
  // `this.start()` is followed by its name. `this.list.push(item)` is not, and counts as a change.
  const isOwnMethod = target !== 'variable' && end === node.parent;
  return !isOwnMethod && (isDiscarded(call) || MUTATORS.test(invokedKey(end) ?? ''));
}

function addChange(builder: SummaryBuilder, node: Node, target: MutationTarget): void {
  const member = memberOn(node);
  const key = member && target !== 'variable' ? memberKey(member) : undefined;
  if (isChanged(node, target)) builder.add(chainOn(node), { kind: 'mutate', target, key });
}

function addMethodCall(builder: SummaryBuilder, callee: Node): void {
  const name = invokedKey(callee);
  if (name) builder.add(callee.parent, { kind: 'invoke-named', name });
}

function addObject(builder: SummaryBuilder, node: Node, target: MutationTarget): void {
  addMethodCall(builder, chainOn(node));
  addChange(builder, node, target);
}

/** `config` of `module.exports = config;`, `const config = module.exports = {};` or `const config = exports;`. */
function holdsExports(binding: Binding, exportsNodes: ReadonlySet<Node>): boolean {
  const value = constantValue(binding);
  if (value && exportsNodes.has(value.type === 'AssignmentExpression' ? value.left : value)) return true;
  return binding.references.some(
    ({ node }) => node.parent.type !== 'SpreadElement' && storageNames(node).includes('exports'),
  );
}

function addVariable(builder: SummaryBuilder, binding: Binding, exportsNodes: ReadonlySet<Node>): void {
  if (binding.kind === 'import') return;
  const isExports = holdsExports(binding, exportsNodes);
  addStoredFunctions(builder, binding);
  for (const { node } of binding.references) {
    if (memberOn(node) || isTarget(node) || callTaking(node)) addObject(builder, node, 'variable');
    if (isExports && !isTarget(node)) addChange(builder, node, 'exports');
  }
}

/** The top level, or that of a wrapper such as `(function () { … })();`. Its variables live as long as the module. */
const isModuleLevel = (scope: Scope, { top }: Scopes): boolean =>
  scope === top ||
  (scope.hoists && scope.owner.parent === top.owner && invocationOf(scope.owner.node) !== undefined);

/** A block of the body, or of a callback such as that of a top-level `list.forEach(…)`. */
const runsWithBody = ({ owner: { parent, node } }: Scope, { top }: Scopes): boolean =>
  !parent || (parent === top.owner && knownEagerCaller(node) !== undefined);

function addMethodNames(builder: SummaryBuilder, node: Node): void {
  for (const name of methodsCalledOn(node)) builder.addMethod(node, name);
}

interface Known {
  holdsModule: ReadonlySet<Binding | undefined>;
  exported: ReadonlySet<Node>;
}

function addScope(
  builder: SummaryBuilder,
  scopes: Scopes,
  scope: Scope,
  { holdsModule, exported }: Known,
): void {
  const holdsState = isModuleLevel(scope, scopes);
  // A local of code that runs at load may hold an instance of anything, so its method calls are followed by name.
  const followsCalls = !holdsState && runsWithBody(scope, scopes);
  for (const binding of scope.bindings?.values() ?? []) {
    // The uses of a module are followed exactly.
    if (holdsModule.has(binding) && !followsCalls) continue;
    if (holdsState) addVariable(builder, binding, exported);
    for (const { node } of binding.references) {
      addMethodNames(builder, node);
      if (followsCalls) addMethodCall(builder, memberOn(node) ?? node);
    }
  }
}

/** `requests` are the nodes of the file's requests, and `exportsNodes` those that mean the exports object. */
export function addObjects(
  builder: SummaryBuilder,
  scopes: Scopes,
  requests: readonly Node[],
  exportsNodes: readonly Node[],
): void {
  const holdsModule = new Set(
    requests.map(({ parent }) => (parent.type === 'VariableDeclarator' ? bindingOf(parent.id) : undefined)),
  );
  const exported = new Set(exportsNodes);
  for (const { parent, thisNodes } of scopes.owners.values()) {
    for (const node of parent ? thisNodes : []) {
      addObject(builder, node, 'this');
      addMethodNames(builder, node);
    }
  }
  for (const scope of scopes.all)
    if (scope.bindings) addScope(builder, scopes, scope, { holdsModule, exported });
  for (const node of exportsNodes) addObject(builder, node, 'exports');
}
