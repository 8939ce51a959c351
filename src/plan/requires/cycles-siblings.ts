// Parts that reach each other through their entry, while that is still loading, can import each other:
//   kit.js:    exports.text = require('./text'); exports.Sheet = require('./sheet');
//   sheet.js:  const kit = require('./kit'); const text = kit.text;   →   import text from './text.js';
// Reads a cycle that could not be converted as it is. Decides which requires give way to imports of siblings, if that ends the cycle.
import { ANY_KEY } from '../../analyze/facts.js';
import { findMemberReads, type MemberRead } from '../../analyze/flow/member-reads.js';
import { getOrCreate, groupBy, reachable } from '../../base/collections.js';
import { isTypeScript } from '../../base/paths.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { cyclesOf, loadGraphOf } from '../../program/load-graph.js';
import { treeOf } from '../../program/packages/trees.js';
import type { PlanState } from '../state.js';
import type { MemberUse } from './sibling-import.js';

export interface Sibling extends MemberUse {
  /** The entry's own require of that member. */
  source: Edge;
}

type Use = MemberUse & { called: boolean };

const decided = new WeakMap<PlanState, Map<Edge, Sibling[]>>();

export const siblingsOf = (state: PlanState): Map<Edge, Sibling[]> =>
  getOrCreate(decided, state, () => new Map());

/** Another transform would write `export` before the declaration of such a variable. */
function isExported({ facts }: Module, local: string): boolean {
  const values = [
    facts?.exports.single?.value,
    ...(facts?.exports.named?.entries ?? []).map(({ value }) => value),
  ];
  return values.some((value) => value?.constant?.name === local);
}

function mergeReads(module: Module, key: string, reads: readonly MemberRead[]): Use {
  const declaring = reads.find(({ declares }) => declares && !isExported(module, declares.local));
  return {
    key,
    called: reads.some(({ called }) => called),
    declares: declaring?.declares,
    reads: reads.filter((read) => read !== declaring),
  };
}

/** The members that the part takes from the entry, if it does nothing else with that. */
function usesOf({ from, request }: Edge): Use[] | undefined {
  const { declarator, interop } = request.require ?? {};
  const isAlone = declarator?.declaration.topLevel && declarator.declaration.declarators.length === 1;
  if (!declarator || !isAlone || declarator.repeated || interop || isTypeScript(from.path)) return undefined;
  const variable = declarator.names.find(({ key }) => key === undefined);
  if (!variable)
    return declarator.names.map(({ key = '', local }) => ({
      key,
      called: false,
      declares: { local },
      reads: [],
    }));
  const tree = treeOf(from);
  const reads = tree && findMemberReads(tree, from.text, variable.local);
  return reads && [...groupBy(reads, ({ key }) => key)].map(([key, own]) => mergeReads(from, key, own));
}

const isStoredWhole = ({ request: { require: site, timing }, target }: Edge, key: string): boolean =>
  site?.storedAs === key && !site.member && timing === 'eager' && target?.file !== undefined;

/** The require of `exports.key = require('./part');`, if nothing else ever sets that member. */
function sourceOf(entry: Module, key: string): Edge | undefined {
  const { summaries = [], body } = entry.facts ?? {};
  const [assignment, other] = summaries.flatMap(({ steps }) =>
    steps.filter((step) => step.kind === 'mutate' && step.target !== 'variable' && (step.key ?? key) === key),
  );
  const isSetOutside = entry.incoming.some(
    ({ request: { usage } }) => usage.writes.has(key) || usage.writes.has(ANY_KEY),
  );
  if (!assignment || other || isSetOutside || !body?.steps.includes(assignment)) return undefined;
  const next = entry.edges.find(({ request }) => request.start >= assignment.end);
  return next && isStoredWhole(next, key) ? next : undefined;
}

class Detour {
  private readonly state: PlanState;
  /** The members of the cycle that can be the first of it to load. */
  private readonly entries: readonly Module[];

  constructor(state: PlanState, members: readonly Module[]) {
    this.state = state;
    this.entries = loadGraphOf(state.program).entriesOf(members);
  }

  private becomesImport(edge: Edge): boolean {
    const { state } = this;
    return (
      state.isOpen(edge) && !state.bridges.has(edge) && !state.lifts.has(edge) && !state.tools.defers(edge)
    );
  }

  /** How far the entry has run when the part begins to load. Nothing if the part can be loaded some other way. */
  private reachedBefore(part: Module, entry: Module): number | undefined {
    const ways = reachable([part], ({ incoming }) =>
      incoming.map(({ from }) => from).filter((from) => from !== entry),
    );
    if (this.entries.some((module) => ways.has(module))) return undefined;
    return entry.edges.find(({ target }) => target && ways.has(target))?.request.start;
  }

  siblingsFor(edge: Edge): Sibling[] | undefined {
    const { from: part, target: entry } = edge;
    const reached =
      entry && entry !== part && this.becomesImport(edge) ? this.reachedBefore(part, entry) : undefined;
    if (!entry || reached === undefined || (entry.facts?.exports.replacedAt ?? 0) > reached) return undefined;
    const uses = usesOf(edge);
    const siblings = uses?.flatMap((use) => this.siblingFor(use, entry, reached) ?? []);
    return siblings?.length === uses?.length ? siblings : undefined;
  }

  private siblingFor({ called, ...use }: Use, entry: Module, reached: number): Sibling | undefined {
    const source = sourceOf(entry, use.key);
    if (!source || source.request.end > reached || !this.becomesImport(source)) return undefined;
    // `kit.make()` hands the entry over as `this`.
    const needsReceiver = called && source.target?.facts?.exports.single?.value.usesThis !== false;
    return needsReceiver ? undefined : { ...use, source };
  }
}

/** Returns whether the cycle is gone. */
export function reachSiblings(state: PlanState, members: readonly Module[]): boolean {
  if (!members.every((module) => state.converts(module))) return false;
  const loadGraph = loadGraphOf(state.program);
  const inside = new Set<Module | undefined>(members);
  const detour = new Detour(state, members);
  const found = new Map<Edge | undefined, Sibling[]>();
  const inner = members.flatMap(({ edges }) => edges.filter(({ target }) => inside.has(target)));
  for (const edge of inner) {
    const siblings = detour.siblingsFor(edge);
    if (siblings) found.set(edge, siblings);
  }
  const isHoisted = (edge: Edge): boolean => edge.request.timing !== 'eager' && !state.staysRequire(edge);
  const targets = (module: Module): Module[] =>
    [
      ...loadGraph.linksOf(module),
      ...module.edges.filter(isHoisted).map((edge) => ({ edge, target: edge.target })),
    ]
      .flatMap(({ edge, target }) => found.get(edge)?.map(({ source }) => source.target) ?? [target])
      .flatMap((target) => (target && inside.has(target) ? target : []));
  if (cyclesOf(members, targets).length > 0) return false;
  for (const [edge, siblings] of found) if (edge) siblingsOf(state).set(edge, siblings);
  return true;
}
