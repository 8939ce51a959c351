// Reduces the file's body and each function to the steps that code outside could notice.
import { getOrCreate } from '../../base/collections.js';
import { isRelative } from '../../base/paths.js';
import {
  calleeName,
  callOf,
  callTaking,
  chainOn,
  dottedName,
  isCall,
  isDiscarded,
  isMember,
  isTarget,
  memberKey,
  memberOn,
  nameOf,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import type { Context } from '../context.js';
import type { Facts, Forward, ModuleRequest, FunctionSummary, StepDetail } from '../facts.js';
import type { TracedRequest } from '../imports/requests.js';
import { type Binding, bindingOf, constantValue, type Owner, ownerOf, type Scopes } from '../scope/scope.js';
import { holderOf, invocationOf, isConditional, momentOf } from './timing.js';
import { traceValue, type Use } from './trace.js';

/** Methods that call the function they are given before they return. */
const CALLS_AT_ONCE =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|findLast|sort|replace|replaceAll|from|each|times|Promise)$/;
/** Functions that are called for their effect, and leave their first argument as it is. */
const ONLY_READS = /^(console|assert|t)\.|^(assert|expect)$|(^|\.)_+(exportStar|export|reExport)$/;
const MUTATORS = /^(push|pop|shift|unshift|splice|set|add|delete|clear)$/;
const NOT_TRACED = new Set([
  'undefined',
  'NaN',
  'Infinity',
  'require',
  'module',
  'exports',
  '__dirname',
  '__filename',
]);

export interface FunctionSummaries extends Pick<
  Facts,
  'body' | 'summaries' | 'summariesByName' | 'forwards'
> {
  /** The earliest place in the body at which `node` may run, or `Infinity` if loading the file does not run it. */
  runsAt(node: Node): number;
}

/** The keys that a value is stored under where it stands. The module's own value is stored under `exports`. */
function storageNames(node: Node): string[] {
  const { parent } = node;
  switch (parent.type) {
    case 'ObjectProperty':
    case 'ClassProperty':
      return parent.value === node ? [accessorName(parent) ?? propertyKey(parent) ?? ''] : [];
    case 'AssignmentExpression':
      return parent.right === node
        ? [isMember(parent.left) ? (memberKey(parent.left) ?? '') : '', ...storageNames(parent)]
        : [];
    case 'ExportSpecifier': {
      const name = nameOf(parent.exported) ?? '';
      return [name === 'default' ? 'exports' : name];
    }
    case 'SpreadElement':
    case 'ExportDefaultDeclaration':
    case 'TSExportAssignment':
      return ['exports'];
    default:
      return [];
  }
}

/** `key` for the `get` of `Object.defineProperty(object, 'key', { get })`. */
function accessorName(property: Node): string | undefined {
  const call = property.parent.parent;
  return isCall(call) && calleeName(call) === 'defineProperty' ? stringValue(call.arguments[1]) : undefined;
}

/** `cache` of `cache[key]`, `cache.get(key)` or `(cache ??= make())`. */
function rootOf(node: Node): Node {
  if (node.type === 'AssignmentExpression' || node.type === 'LogicalExpression') return rootOf(node.left);
  if (isCall(node) && isMember(node.callee) && calleeName(node) === 'get') return rootOf(node.callee);
  return isMember(node) ? rootOf(node.object) : node;
}

/** Whether the callee is a function of this file, or comes straight from another file of the project. */
function isOwnCode(callee: Node): boolean {
  const root = rootOf(callee);
  const declared = bindingOf(root)?.declarations[0]?.parent;
  const declarator = declared?.type === 'ObjectProperty' ? declared.parent.parent : declared;
  const value = rootOf((declarator?.type === 'VariableDeclarator' ? declarator.init : declarator) ?? root);
  if (declared?.parent.type === 'ImportDeclaration') return isRelative(declared.parent.source.value);
  return isCall(value)
    ? calleeName(value) === 'require' && isRelative(stringValue(value.arguments[0]) ?? '')
    : root === callee && /^(Arrow)?Function/.test(value.type) && bindingOf(root)?.kind !== 'param';
}

const callsParameter = (owner: Owner): boolean =>
  'params' in owner.node &&
  owner.node.params.some((parameter) =>
    bindingOf(parameter)?.references.some(({ scope, node }) => scope.owner === owner && invocationOf(node)),
  );

class Builder {
  readonly summaries = new Map<Owner, FunctionSummary>();
  readonly byName = new Map<string, FunctionSummary[]>();
  readonly forwards = new Map<string, Forward[]>();
  private readonly scopes: Scopes;

  constructor(scopes: Scopes) {
    this.scopes = scopes;
  }

  summary(owner: Owner): FunctionSummary {
    return getOrCreate(this.summaries, owner, () => ({
      steps: [],
      getter: false,
      callsArgument: false,
      returnsState: false,
    }));
  }

  add(node: Node, detail: StepDetail, owner = ownerOf(node, this.scopes)): void {
    // Within a function, that it changes something matters, and not how often.
    if (
      detail.kind === 'mutate' &&
      owner.parent &&
      this.summary(owner).steps.some((step) => step.kind === 'mutate' && step.target === detail.target)
    )
      return;
    this.summary(owner).steps.push({
      start: node.start,
      end: node.end,
      conditional: isConditional(node, owner),
      ...detail,
    });
  }

  private summaryAt(node: Node): FunctionSummary | undefined {
    const owner = this.scopes.owners.get(constantValue(bindingOf(node)) ?? node);
    return owner && this.summary(owner);
  }

  use(origin: ModuleRequest | string, { node, site, path, action }: Use, resultOf?: string[]): void {
    const invoked = (action === 'call' || action === 'new') && 'arguments' in site;
    const isFunction = (argument: Node): boolean => this.summaryAt(argument) !== undefined;
    const callbacks =
      invoked && site.arguments.some(isFunction)
        ? site.arguments.flatMap((argument) => this.summaryAt(argument) ?? [])
        : undefined;
    const text = invoked ? stringValue(site.arguments[0]) : undefined;
    const names = action === 'read' ? storageNames(node) : [];
    const call = isCall(node.parent) && node.parent.callee !== node ? node.parent : undefined;
    // To store a value under a key is not to look into it, unless it is spread.
    const isStored = names.length > 0 && node.parent.type !== 'SpreadElement';
    const isHandedOver =
      call !== undefined &&
      (action === 'argument'
        ? !ONLY_READS.test(dottedName(call.callee))
        : action === 'read' && isOwnCode(call.callee));
    const owner = ownerOf(site, this.scopes);
    this.summary(owner).steps.push({
      start: site.start,
      end: site.end,
      conditional: isConditional(site, owner),
      kind: 'use',
      origin,
      path,
      action: isStored ? 'copy' : isHandedOver ? 'argument' : action === 'argument' ? 'read' : action,
      discarded: isDiscarded(isHandedOver ? call : site),
      resultOf,
      callbacks,
      text,
    });
    if (typeof origin === 'string' || resultOf) return;

    if (invoked)
      traceValue(
        site,
        (use) => (use.action === 'call' || use.action === 'write') && this.use(origin, use, path),
      );
    for (const name of names) getOrCreate(this.forwards, name, () => []).push({ request: origin, path });
    const extended =
      node.parent.type === 'ClassDeclaration' || node.parent.type === 'ClassExpression'
        ? this.scopes.owners.get(node.parent)
        : undefined;
    if (extended) this.add(site, { kind: 'use', origin, path, action: 'new', discarded: false }, extended);
  }

  /** Names the function, and adds a step to each place that runs it. */
  function(owner: Owner): void {
    const { node } = owner;
    const summary = this.summary(owner);
    const holder = holderOf(node);
    const isMethod = node.type === 'ObjectMethod' || node.type === 'ClassMethod';
    const names = isMethod ? [accessorName(node) ?? propertyKey(node) ?? ''] : [];
    if (
      holder?.declarations[0]?.parent.parent.type === 'ExportNamedDeclaration' ||
      node.parent.parent.parent?.type === 'ExportNamedDeclaration'
    )
      names.push(holder?.name ?? '');
    summary.getter =
      (isMethod && node.kind === 'get') || propertyKey(isMethod ? node : node.parent) === 'get';

    for (const place of [node, ...(holder?.references.map((reference) => reference.node) ?? [])]) {
      names.push(...storageNames(place));
      const call = invocationOf(place) ?? this.eagerCaller(place);
      if (call) this.add(call, { kind: 'invoke', summary });
      const subclass =
        'superClass' in place.parent && place.parent.superClass === place
          ? this.scopes.owners.get(place.parent)
          : undefined;
      if (subclass) this.add(place, { kind: 'invoke', summary }, subclass);
    }
    if (node.type === 'ClassMethod' && node.kind === 'constructor')
      this.add(node, { kind: 'invoke', summary }, this.scopes.owners.get(node.parent.parent));
    for (const name of new Set(names)) if (name) getOrCreate(this.byName, name, () => []).push(summary);

    summary.callsArgument = callsParameter(owner);
    const results =
      node.type === 'ArrowFunctionExpression' && node.body.type !== 'BlockStatement'
        ? [node.body]
        : owner.returns.map(({ argument }) => argument);
    summary.returnsState = results.some(
      (result) => result && bindingOf(rootOf(result))?.scope === this.scopes.top,
    );
    for (const self of owner.thisNodes) this.object(self, 'this');
  }

  /** The call that is given the function `node` and runs it before it returns. */
  private eagerCaller({ parent }: Node): Node | undefined {
    if (!isCall(parent) && parent.type !== 'NewExpression') return undefined;
    if (CALLS_AT_ONCE.test(calleeName(parent) ?? '')) return parent;
    const local = constantValue(bindingOf(parent.callee));
    const owner = local && this.scopes.owners.get(local);
    return owner && callsParameter(owner) ? parent : undefined;
  }

  /** Adds the steps for one mention of an object that outlives the call: its changes, and calls of its methods. */
  object(node: Node, target: 'variable' | 'this' | 'exports'): void {
    const end = chainOn(node);
    const call = end === node ? undefined : callOf(end);
    const name = call && calleeName(call);
    if (call && name) this.add(call, { kind: 'invoke-named', name });
    const handedOver = callTaking(end);
    const ownMethod = target !== 'variable' && end === node.parent;
    const changes = call ? !ownMethod && (isDiscarded(call) || MUTATORS.test(name ?? '')) : isTarget(end);
    if (
      changes ||
      (handedOver && dottedName(handedOver.callee).startsWith('Object.') && isDiscarded(handedOver))
    ) {
      this.add(end, { kind: 'mutate', target });
    }
  }

  /** A local of code that runs at load may hold an instance of anything, so its method calls are followed by name. */
  local({ references }: Binding): void {
    for (const { node } of references) {
      const call = callOf(memberOn(node) ?? node);
      const name = call && call.callee !== node ? calleeName(call) : undefined;
      if (call && name) this.add(call, { kind: 'invoke-named', name });
    }
  }

  variable({ references, kind }: Binding): void {
    for (const { node } of references)
      if (kind !== 'import' && (memberOn(node) || isTarget(node) || callTaking(node)))
        this.object(node, 'variable');
  }
}

function firstRuns(
  { steps }: FunctionSummary,
  byName: Map<string, FunctionSummary[]>,
): Map<FunctionSummary, number> {
  const first = new Map<FunctionSummary, number>();
  for (const top of steps) {
    const pending = [top];
    for (let step = pending.pop(); step; step = pending.pop()) {
      const called =
        step.kind === 'invoke'
          ? [step.summary]
          : step.kind === 'invoke-named'
            ? byName.get(step.name)
            : step.kind === 'use'
              ? step.callbacks
              : [];
      for (const summary of called ?? []) {
        if (first.has(summary) || (step.kind === 'use' && typeof step.origin === 'string')) continue;
        first.set(summary, top.end);
        for (const inner of summary.steps) pending.push(inner);
      }
    }
  }
  return first;
}

/** `exportsNodes` are the expressions that mean the exports object. */
export function summarizeFunctions(
  { scopes }: Context,
  requests: readonly TracedRequest[],
  exportsNodes: readonly Node[],
): FunctionSummaries {
  const builder = new Builder(scopes);
  const body = builder.summary(scopes.top.owner);
  const loaded = new Set<Binding | undefined>();
  for (const { request, node, uses } of requests) {
    if (request.via === 'require' || request.via === 'import') builder.add(node, { kind: 'load', request });
    for (const use of uses) builder.use(request, use);
    if (node.parent.type === 'VariableDeclarator') loaded.add(bindingOf(node.parent.id));
  }
  for (const [name, references] of scopes.free) {
    if (NOT_TRACED.has(name)) continue;
    for (const { node } of references) {
      if (isTarget(node)) builder.use(name, { node, site: node.parent, path: [], action: 'write' });
      else traceValue(node, (use) => builder.use(name, use));
    }
  }
  for (const owner of scopes.owners.values()) {
    if (owner.parent) builder.function(owner);
    for (const [index, node] of owner.throws.entries()) {
      const atLoad = momentOf(node, scopes).timing !== 'lazy';
      if (atLoad || index === 0) builder.add(node, { kind: 'throw', atLoad }, owner);
    }
    if (owner.awaitAt !== undefined)
      builder
        .summary(owner)
        .steps.push({ kind: 'promise', start: owner.awaitAt, end: owner.awaitAt, conditional: false });
  }
  for (const scope of scopes.all) {
    const isModuleLevel =
      scope === scopes.top ||
      (scope.hoists && scope.owner.parent === scopes.top.owner && invocationOf(scope.owner.node));
    if (isModuleLevel)
      for (const binding of scope.bindings?.values() ?? [])
        if (!loaded.has(binding)) builder.variable(binding);
    const { owner } = scope;
    const runsWithBody =
      !owner.parent ||
      (owner.parent === scopes.top.owner &&
        isCall(owner.node.parent) &&
        CALLS_AT_ONCE.test(calleeName(owner.node.parent) ?? ''));
    if (runsWithBody && !isModuleLevel)
      for (const binding of scope.bindings?.values() ?? []) builder.local(binding);
  }
  for (const node of exportsNodes) builder.object(node, 'exports');
  for (const call of scopes.promiseCalls) builder.add(call, { kind: 'promise' });

  const summaries = [...builder.summaries.values()].filter(({ steps }) => steps.length > 0);
  // A sorted copy also sheds the spare room that pushing left in each of these many arrays.
  for (const summary of summaries)
    summary.steps = summary.steps.toSorted((a, b) => a.end - b.end || b.start - a.start);
  let first: Map<FunctionSummary, number> | undefined;
  return {
    body,
    summaries,
    summariesByName: builder.byName,
    forwards: builder.forwards,
    runsAt(node) {
      const owner = ownerOf(node, scopes);
      first ??= firstRuns(body, builder.byName);
      return owner.parent ? (first.get(builder.summary(owner)) ?? Infinity) : node.end;
    },
  };
}
