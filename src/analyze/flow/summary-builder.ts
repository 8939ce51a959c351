// Turns single uses, functions and variables into the steps of function summaries.
import { getOrCreate } from '../../base/collections.js';
import type { Handover, Step, UseStep } from '../facts.js';
import type { ModuleRequest } from '../imports/facts.js';
import { type Binding, bindingOf, constantValue, type Owner, ownerOf, type Scopes } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  callTaking,
  isCall,
  isDiscarded,
  memberNamed,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
} from '../syntax/ast.js';
import {
  callReceiving,
  callsParameter,
  isTurnedIntoText,
  knownEagerCaller,
  onlyReads,
  summarizeParameters,
} from './calls.js';
import type { Action, Forward, FunctionSummary, StepDetail } from './facts.js';
import { holderOf, invocationOf, isConditional, parameterFor } from './timing.js';
import { traceValue, type Use } from './trace.js';
import { isOwnCode, keyOf, resultsOf, rootOf, storageNames } from './values.js';

/**
 * The call that is given the value and may change it: any call as its first argument, the project's own as any.
 *   patch(lib);   register(app, lib);
 */
function receivingCall({ node, action }: Use): Node | undefined {
  const call = node.parent;
  if (!isCall(call) || call.callee === node) return undefined;
  const mayChange = action === 'argument' ? !onlyReads(call) : action === 'read' && isOwnCode(call.callee);
  return mayChange ? call : undefined;
}

function actionOf(
  { node, action, aliased }: Use,
  storedUnder: readonly string[],
  isHandedOver: boolean,
): Action {
  // To store a value under a key is not to look into it, unless it is spread.
  if (aliased || (storedUnder.length > 0 && node.parent.type !== 'SpreadElement')) return 'copy';
  if (isHandedOver) return 'argument';
  return action === 'argument' ? 'read' : action;
}

/** The expression itself, and each use of the constant that holds it. */
const mentionsOf = (node: Node): Node[] => [
  node,
  ...(holderOf(node)?.references.map((reference) => reference.node) ?? []),
];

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

export class SummaryBuilder {
  readonly summaries = new Map<Owner, FunctionSummary>();
  readonly byName = new Map<string, FunctionSummary[]>();
  readonly forwards = new Map<string, Forward[]>();
  readonly scopes: Scopes;
  /** The uses that make a call, and the arguments that wait to learn what they are handed to, by the call. */
  private readonly calls = new Map<Node, UseStep>();
  private readonly handovers: [call: Node, handover: Handover][] = [];

  constructor(scopes: Scopes) {
    this.scopes = scopes;
  }

  summary(owner: Owner): FunctionSummary {
    return getOrCreate(this.summaries, owner, () => ({
      start: owner.node.start,
      end: owner.node.end,
      steps: [],
      methods: undefined,
      getter: false,
      hoisted: owner.node.type === 'FunctionDeclaration',
      callsArgument: false,
      returnsState: false,
      changedArguments: 0,
      argumentsAsText: 0,
      asText: false,
      wrapped: false,
    }));
  }

  add(node: Node, detail: StepDetail, owner = ownerOf(node, this.scopes)): void {
    const { steps } = this.summary(owner);
    // Within a function, that it changes something matters, and not how often.
    const isRepeated =
      detail.kind === 'mutate' &&
      owner.parent !== undefined &&
      steps.some(
        (step) => step.kind === 'mutate' && step.target === detail.target && step.key === detail.key,
      );
    if (!isRepeated)
      steps.push({ start: node.start, end: node.end, conditional: isConditional(node, owner), ...detail });
  }

  /** Notes that the code at `node` calls a method of this name. */
  addMethod(node: Node, name: string): void {
    const methods = (this.summary(ownerOf(node, this.scopes)).methods ??= []);
    if (!methods.includes(name)) methods.push(name);
  }

  /** The function that `node` is, or is a constant for. */
  private ownerAt(node: Node): Owner | undefined {
    return this.scopes.owners.get(constantValue(bindingOf(node)) ?? node);
  }

  summaryAt(node: Node): FunctionSummary | undefined {
    const owner = this.ownerAt(node);
    return owner && this.summary(owner);
  }

  private callbacksAmong(values: readonly Node[]): FunctionSummary[] | undefined {
    const hasAny = values.some((value) => this.summaryAt(value) !== undefined);
    return hasAny ? values.flatMap((value) => this.summaryAt(value) ?? []) : undefined;
  }

  /** Adds one use of a loaded module or a global. `resultOf` is the path whose call gave the value. */
  use(origin: ModuleRequest | string, use: Use, resultOf?: string[]): void {
    if (use.aliased && typeof origin === 'string') return;
    const { node, site, path, action } = use;
    const storedUnder = action === 'read' ? storageNames(node) : [];
    const isCalled = this.addUseStep(origin, use, storedUnder, resultOf).argumentCount !== undefined;
    if (typeof origin === 'string') return;
    // Each call of `make().a().b()` is taken to be on what `make` gave.
    if (isCalled && (!resultOf || memberOn(site))) this.useResult(origin, site, resultOf ?? path);
    if (resultOf) return;

    for (const name of storedUnder)
      getOrCreate(this.forwards, name, () => []).push({ request: origin, path });
    this.useAsSuperclass(origin, use);
  }

  private addUseStep(
    origin: ModuleRequest | string,
    use: Use,
    storedUnder: readonly string[],
    resultOf: string[] | undefined,
  ): UseStep {
    const { node, site, path, action } = use;
    const values =
      (action === 'call' || action === 'new') && 'arguments' in site ? site.arguments : undefined;
    const receiver = receivingCall(use);
    const owner = ownerOf(site, this.scopes);
    const callbacks = values && this.callbacksAmong(values);
    const step: UseStep & Step = {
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
      callbackArguments:
        callbacks &&
        values.reduce((bits, value, index) => (this.summaryAt(value) ? bits | (1 << index) : bits), 0),
      text: stringValue(values?.[0]),
      argumentCount: values?.length,
      handedTo: this.handoverOf(use),
      asText: isTurnedIntoText(node),
    };
    this.summary(owner).steps.push(step);
    if (values) this.calls.set(site, step);
    return step;
  }

  private handoverOf({ node, action }: Use): Handover | undefined {
    const nested = node.parent.type === 'ObjectProperty';
    const argument = nested ? node.parent.parent : node;
    const call = action === 'argument' || action === 'read' ? callReceiving(argument) : undefined;
    // The parameter of a function that is called where it stands is traced like a variable.
    if (!call || onlyReads(call) || parameterFor(node)) return undefined;
    const handover: Handover = {
      index: call.arguments.indexOf(argument),
      nested,
      discarded: isDiscarded(call),
      name: calleeName(call),
      local: this.summaryAt(call.callee),
    };
    this.handovers.push([call, handover]);
    return handover;
  }

  /** Once all uses are added, tells each argument which of them makes its call. */
  linkHandovers(): void {
    for (const [call, handover] of this.handovers) handover.call = this.calls.get(call);
  }

  /** `app.listen()` after `const app = require('./app')();`. */
  private useResult(origin: ModuleRequest, call: Node, path: string[]): void {
    traceValue(call, (use) => {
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
    const names = declaredNames(node, holderOf(node));
    for (const mention of mentionsOf(node)) {
      names.push(...storageNames(mention));
      this.invoke(mention, summary);
      summary.asText ||= isTurnedIntoText(mention) || this.isHandedOverAsText(mention);
    }
    if (names.length === 0) names.push(...mentionsOf(node).flatMap((mention) => this.wrap(mention, summary)));
    if (node.type === 'ClassMethod' && node.kind === 'constructor')
      this.add(node, { kind: 'invoke', summary }, this.scopes.owners.get(node.parent.parent));
    for (const name of new Set(names)) if (name) getOrCreate(this.byName, name, () => []).push(summary);

    summary.getter = isGetter(node);
    summarizeParameters(owner, this.scopes, summary);
    summary.returnsState = resultsOf(owner).some(
      (result) => bindingOf(rootOf(result))?.scope === this.scopes.top,
    );
  }

  /**
   * A call of what was made of a function is taken to run that function. Returns the names of what was made.
   *   const getParser = memoize(() => require('./parser'));   getParser();
   */
  private wrap(node: Node, summary: FunctionSummary): string[] {
    const call = callTaking(node) ?? callOf(memberNamed(node, 'bind') ?? node);
    if (!call || call.callee === node || knownEagerCaller(node)) return [];
    const mentions = mentionsOf(call);
    for (const mention of mentions) {
      const invocation = invocationOf(mention);
      if (invocation) this.add(invocation, { kind: 'invoke', summary });
    }
    summary.wrapped = true;
    return mentions.flatMap(storageNames);
  }

  /** `run(job)`, where `run` is a function of this file that turns its argument into text. */
  private isHandedOverAsText(mention: Node): boolean {
    const call = callReceiving(mention);
    const callee = call && this.ownerAt(call.callee);
    const parameter =
      callee && 'params' in callee.node ? callee.node.params[call.arguments.indexOf(mention)] : undefined;
    return (
      parameter !== undefined &&
      (bindingOf(parameter)?.references.some(({ node }) => isTurnedIntoText(node)) ?? false)
    );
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
  private eagerCaller(node: Node): Node | undefined {
    const call = callReceiving(node);
    const local = call && constantValue(bindingOf(call.callee));
    const owner = local && this.scopes.owners.get(local);
    return knownEagerCaller(node) ?? (owner && callsParameter(owner, this.scopes) ? call : undefined);
  }
}
