// Turns single uses, functions and variables into the steps of function summaries.
import { getOrCreate } from '../../base/collections.js';
import type { ModuleRequest } from '../imports/facts.js';
import { type Binding, bindingOf, constantValue, type Owner, ownerOf, type Scopes } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  callTaking,
  chainOn,
  dottedName,
  isCall,
  isDiscarded,
  isTarget,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import type { Action, Forward, FunctionSummary, MutationTarget, StepDetail } from './facts.js';
import { holderOf, invocationOf, isConditional } from './timing.js';
import { traceValue, type Use } from './trace.js';
import { callsParameter, isOwnCode, keyOf, resultsOf, rootOf, storageNames } from './values.js';

/** Methods that call the function they are given before they return. */
export const CALLS_AT_ONCE =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find|findIndex|findLast|sort|replace|replaceAll|from|each|times|Promise)$/;
/** Functions that are called for their effect, and leave their first argument as it is. */
const ONLY_READS = /^(console|assert|t)\.|^(assert|expect)$|(^|\.)_+(exportStar|export|reExport)$/;
const MUTATORS = /^(push|pop|shift|unshift|splice|set|add|delete|clear)$/;

/**
 * The call that is given the value and may change it: any call as its first argument, the project's own as any.
 *   patch(lib);   register(app, lib);
 */
function receivingCall({ node, action }: Use): Node | undefined {
  const call = node.parent;
  if (!isCall(call) || call.callee === node) return undefined;
  const mayChange =
    action === 'argument'
      ? !ONLY_READS.test(dottedName(call.callee))
      : action === 'read' && isOwnCode(call.callee);
  return mayChange ? call : undefined;
}

function actionOf({ node, action }: Use, storedUnder: readonly string[], isHandedOver: boolean): Action {
  // To store a value under a key is not to look into it, unless it is spread.
  if (storedUnder.length > 0 && node.parent.type !== 'SpreadElement') return 'copy';
  if (isHandedOver) return 'argument';
  return action === 'argument' ? 'read' : action;
}

const isMethod = (node: Node): boolean => node.type === 'ObjectMethod' || node.type === 'ClassMethod';

function isGetter(node: Node): boolean {
  if (!isMethod(node)) return propertyKey(node.parent) === 'get';
  return ('kind' in node && node.kind === 'get') || propertyKey(node) === 'get';
}

/** The names that a function has by its declaration alone: `{ name() {} }` or `export function name() {}`. */
function declaredNames(node: Node, holder: Binding | undefined): string[] {
  const isExported =
    holder?.declarations[0]?.parent.parent.type === 'ExportNamedDeclaration' ||
    node.parent.parent.parent?.type === 'ExportNamedDeclaration';
  return [...(isMethod(node) ? [keyOf(node)] : []), ...(isExported ? [holder?.name ?? ''] : [])];
}

/** As in `Object.assign(object, more);`. */
function isChangedByObjectMethod(object: Node): boolean {
  const call = callTaking(object);
  return call !== undefined && dottedName(call.callee).startsWith('Object.') && isDiscarded(call);
}

export class SummaryBuilder {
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
    const { steps } = this.summary(owner);
    // Within a function, that it changes something matters, and not how often.
    const isRepeated =
      detail.kind === 'mutate' &&
      owner.parent !== undefined &&
      steps.some((step) => step.kind === 'mutate' && step.target === detail.target);
    if (!isRepeated)
      steps.push({ start: node.start, end: node.end, conditional: isConditional(node, owner), ...detail });
  }

  /** The summary of the function that `node` is, or is a constant for. */
  private summaryAt(node: Node): FunctionSummary | undefined {
    const owner = this.scopes.owners.get(constantValue(bindingOf(node)) ?? node);
    return owner && this.summary(owner);
  }

  private callbacksAmong(values: readonly Node[]): FunctionSummary[] | undefined {
    const hasAny = values.some((value) => this.summaryAt(value) !== undefined);
    return hasAny ? values.flatMap((value) => this.summaryAt(value) ?? []) : undefined;
  }

  /** Adds one use of a loaded module or a global. `resultOf` is the path whose call gave the value. */
  use(origin: ModuleRequest | string, use: Use, resultOf?: string[]): void {
    const { node, site, path, action } = use;
    const values =
      (action === 'call' || action === 'new') && 'arguments' in site ? site.arguments : undefined;
    const storedUnder = action === 'read' ? storageNames(node) : [];
    const receiver = receivingCall(use);
    const owner = ownerOf(site, this.scopes);
    const callbacks = values && this.callbacksAmong(values);
    this.summary(owner).steps.push({
      start: site.start,
      end: site.end,
      conditional: isConditional(site, owner),
      kind: 'use',
      origin,
      path,
      action: actionOf(use, storedUnder, receiver !== undefined),
      discarded: isDiscarded(receiver ?? site),
      resultOf,
      callbacks,
      text: stringValue(values?.[0]),
    });
    if (typeof origin === 'string' || resultOf) return;

    if (values) this.useResult(origin, use);
    for (const name of storedUnder)
      getOrCreate(this.forwards, name, () => []).push({ request: origin, path });
    this.useAsSuperclass(origin, use);
  }

  /** `app.listen()` after `const app = require('./app')();`. */
  private useResult(origin: ModuleRequest, { site, path }: Use): void {
    traceValue(site, (use) => {
      if (use.action === 'call' || use.action === 'write') this.use(origin, use, path);
    });
  }

  /** Each `new` of `class extends lib.Base {}` runs the constructor of `lib.Base`. */
  private useAsSuperclass(origin: ModuleRequest, { node: { parent }, site, path }: Use): void {
    const isClass = parent.type === 'ClassDeclaration' || parent.type === 'ClassExpression';
    const subclass = isClass ? this.scopes.owners.get(parent) : undefined;
    if (subclass) this.add(site, { kind: 'use', origin, path, action: 'new', discarded: false }, subclass);
  }

  /** Names the function, and adds a step to each place that runs it. */
  function(owner: Owner): void {
    const { node } = owner;
    const summary = this.summary(owner);
    const holder = holderOf(node);
    const names = declaredNames(node, holder);
    for (const mention of [node, ...(holder?.references.map((reference) => reference.node) ?? [])]) {
      names.push(...storageNames(mention));
      this.invoke(mention, summary);
    }
    if (node.type === 'ClassMethod' && node.kind === 'constructor')
      this.add(node, { kind: 'invoke', summary }, this.scopes.owners.get(node.parent.parent));
    for (const name of new Set(names)) if (name) getOrCreate(this.byName, name, () => []).push(summary);

    summary.getter = isGetter(node);
    summary.callsArgument = callsParameter(owner);
    summary.returnsState = resultsOf(owner).some(
      (result) => bindingOf(rootOf(result))?.scope === this.scopes.top,
    );
    for (const self of owner.thisNodes) this.object(self, 'this');
  }

  /** Adds a step if this mention of a function runs it: as a call, a callback that runs at once, or a superclass. */
  private invoke(mention: Node, summary: FunctionSummary): void {
    const call = invocationOf(mention) ?? this.eagerCaller(mention);
    if (call) this.add(call, { kind: 'invoke', summary });
    const { parent } = mention;
    const subclass =
      'superClass' in parent && parent.superClass === mention && this.scopes.owners.get(parent);
    if (subclass) this.add(mention, { kind: 'invoke', summary }, subclass);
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
  object(node: Node, target: MutationTarget): void {
    const end = chainOn(node);
    const call = end === node ? undefined : callOf(end);
    const name = call && calleeName(call);
    if (call && name) this.add(call, { kind: 'invoke-named', name });
    // `this.start()` is followed by its name. `this.list.push(item)` is not, and counts as a change.
    const isOwnMethod = target !== 'variable' && end === node.parent;
    const changes = call ? !isOwnMethod && (isDiscarded(call) || MUTATORS.test(name ?? '')) : isTarget(end);
    if (changes || isChangedByObjectMethod(end)) this.add(end, { kind: 'mutate', target });
  }

  /** A local of code that runs at load may hold an instance of anything, so its method calls are followed by name. */
  local({ references }: Binding): void {
    for (const { node } of references) {
      const call = callOf(memberOn(node) ?? node);
      const name = call && call.callee !== node ? calleeName(call) : undefined;
      if (call && name) this.add(call, { kind: 'invoke-named', name });
    }
  }

  /** Adds the changes to a variable of the module. */
  variable({ references, kind }: Binding): void {
    if (kind === 'import') return;
    for (const { node } of references)
      if (memberOn(node) || isTarget(node) || callTaking(node)) this.object(node, 'variable');
  }
}
