// Reduces the file's body and each function to the steps that code outside could notice.
import { COMMONJS_NAMES } from '../../base/identifiers.js';
import type { Context } from '../context.js';
import type { TracedRequest } from '../imports/requests.js';
import { type Binding, bindingOf, type Owner, ownerOf, type Scope, type Scopes } from '../scope/scope.js';
import { calleeName, isCall, isTarget, type Node } from '../syntax/ast.js';
import type { Forward, FunctionSummary, Step } from './facts.js';
import { CALLS_AT_ONCE, SummaryBuilder } from './summary-builder.js';
import { invocationOf, momentOf } from './timing.js';
import { traceValue } from './trace.js';

const NOT_TRACED = new Set(['undefined', 'NaN', 'Infinity', ...COMMONJS_NAMES]);

export interface FunctionSummaries {
  body: FunctionSummary;
  summaries: FunctionSummary[];
  summariesByName: Map<string, FunctionSummary[]>;
  forwards: Map<string, Forward[]>;
  /** The earliest place in the body at which `node` may run, or `Infinity` if loading the file does not run it. */
  runsAt(node: Node): number;
}

function addRequests(builder: SummaryBuilder, requests: readonly TracedRequest[]): void {
  for (const { request, node, uses } of requests) {
    if (request.via === 'require' || request.via === 'import') builder.add(node, { kind: 'load', request });
    for (const use of uses) builder.use(request, use);
  }
}

function addGlobals(builder: SummaryBuilder, { free }: Scopes): void {
  for (const [name, references] of free) {
    if (NOT_TRACED.has(name)) continue;
    for (const { node } of references) {
      if (isTarget(node)) builder.use(name, { node, site: node.parent, path: [], action: 'write' });
      else traceValue(node, (use) => builder.use(name, use));
    }
  }
}

function addOwner(builder: SummaryBuilder, scopes: Scopes, owner: Owner): void {
  const { parent, throws, awaitAt } = owner;
  if (parent) builder.function(owner);
  for (const [index, node] of throws.entries()) {
    const atLoad = momentOf(node, scopes).timing !== 'lazy';
    if (atLoad || index === 0) builder.add(node, { kind: 'throw', atLoad }, owner);
  }
  if (awaitAt !== undefined)
    builder.summary(owner).steps.push({ kind: 'promise', start: awaitAt, end: awaitAt, conditional: false });
}

/** The top level, or that of a wrapper such as `(function () { … })();`. Its variables live as long as the module. */
const isModuleLevel = (scope: Scope, { top }: Scopes): boolean =>
  scope === top ||
  (scope.hoists && scope.owner.parent === top.owner && invocationOf(scope.owner.node) !== undefined);

/** A block of the body, or of a callback such as that of a top-level `list.forEach(…)`. */
function runsWithBody({ owner: { parent, node } }: Scope, { top }: Scopes): boolean {
  if (!parent) return true;
  return parent === top.owner && isCall(node.parent) && CALLS_AT_ONCE.test(calleeName(node.parent) ?? '');
}

function addVariables(builder: SummaryBuilder, scopes: Scopes, requests: readonly TracedRequest[]): void {
  const holdsModule = new Set<Binding | undefined>();
  for (const { node } of requests)
    if (node.parent.type === 'VariableDeclarator') holdsModule.add(bindingOf(node.parent.id));

  for (const scope of scopes.all) {
    if (!scope.bindings) continue;
    if (isModuleLevel(scope, scopes)) {
      for (const binding of scope.bindings.values()) if (!holdsModule.has(binding)) builder.variable(binding);
    } else if (runsWithBody(scope, scopes)) {
      for (const binding of scope.bindings.values()) builder.local(binding);
    }
  }
}

/** The functions of the same file that a step may run. */
function calleesOf(step: Step, byName: ReadonlyMap<string, FunctionSummary[]>): readonly FunctionSummary[] {
  if (step.kind === 'invoke') return [step.summary];
  if (step.kind === 'invoke-named') return byName.get(step.name) ?? [];
  return step.kind === 'use' && typeof step.origin !== 'string' ? (step.callbacks ?? []) : [];
}

/** For each function that loading the file may run, the end of the first step of the body that leads to it. */
function firstRuns(
  body: FunctionSummary,
  byName: ReadonlyMap<string, FunctionSummary[]>,
): Map<FunctionSummary, number> {
  const first = new Map<FunctionSummary, number>();
  for (const top of body.steps) {
    const pending = [top];
    for (let step = pending.pop(); step; step = pending.pop()) {
      for (const summary of calleesOf(step, byName)) {
        if (first.has(summary)) continue;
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
  const builder = new SummaryBuilder(scopes);
  const body = builder.summary(scopes.top.owner);
  addRequests(builder, requests);
  addGlobals(builder, scopes);
  for (const owner of scopes.owners.values()) addOwner(builder, scopes, owner);
  addVariables(builder, scopes, requests);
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
