// Reduces the file's body and each function to the steps that code outside could notice.
import { COMMONJS_NAMES } from '../../base/identifiers.js';
import type { Context } from '../context.js';
import type { TracedRequest } from '../imports/requests.js';
import { type Owner, ownerOf, type Scopes } from '../scope/scope.js';
import { isTarget, type Node } from '../syntax/ast.js';
import type { Forward, FunctionSummary, Step } from './facts.js';
import { addObjects } from './objects.js';
import { SummaryBuilder } from './summary-builder.js';
import { isInevitable, momentOf } from './timing.js';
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

function addRequests(builder: SummaryBuilder, scopes: Scopes, requests: readonly TracedRequest[]): void {
  for (const { request, node, uses } of requests) {
    if (request.via === 'require' || request.via === 'import')
      builder.add(node, {
        kind: 'load',
        request,
        inevitable: request.timing === 'eager' || isInevitable(node, scopes),
      });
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
  addRequests(builder, scopes, requests);
  addGlobals(builder, scopes);
  builder.linkHandovers();
  for (const owner of scopes.owners.values()) addOwner(builder, scopes, owner);
  addObjects(
    builder,
    scopes,
    requests.map(({ node }) => node),
    exportsNodes,
  );
  for (const call of scopes.promiseCalls) builder.add(call, { kind: 'promise' });

  const summaries = [...builder.summaries.values()].filter(({ steps, asText }) => steps.length > 0 || asText);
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
