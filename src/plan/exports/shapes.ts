// Chooses the exports of each converted module from how it is used.
import type { ModuleRequest, NamedForm } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { components } from '../../base/components.js';
import { isIdentifierName } from '../../base/identifiers.js';
import { isDeclarationFile } from '../../base/paths.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { describedBy } from '../eligibility/declarations.js';
import type { PlanState } from '../state.js';
import type { ExportPlan, ExportShapes, ExportUsage } from './export-plan.js';
import { gatherExportUsage, mergeExportUsage, noExportUsage } from './usage.js';

const NONE: ExportPlan = { shape: 'none' };
const OBJECT_MEMBERS = new Set(Object.getOwnPropertyNames(Object.prototype));
/** Barrels of barrels each hold all the names below them, which must end somewhere. */
const MAX_GATHERED_NAMES = 1000;
const NO_NAMES: ReadonlySet<string> = new Set();

function suitsNames(
  form: NamedForm,
  compiled: boolean,
  needs: ExportUsage,
  names: ReadonlySet<string>,
): boolean {
  const usingThis = new Set(form.entries.flatMap(({ keys, value }) => (value.usesThis ? keys : [])));
  if (
    needs.object ||
    form.reads.some(({ key, called }) => called && usingThis.has(key)) ||
    [...needs.methods].some((key) => usingThis.has(key))
  )
    return false;
  if ([...needs.reads].some((key) => !names.has(key) && (OBJECT_MEMBERS.has(key) || key === '__esModule')))
    return false;
  if ([...needs.names].some((key) => !names.has(key))) return false;
  if (needs.withDefault && (compiled || names.has('default') || needs.reads.has('default'))) return false;
  // Unseen users may replace a member, and the module's own uses of it must then follow.
  return !(needs.unseen && (usingThis.size > 0 || form.reads.some(({ lazy }) => lazy)));
}

export class Shapes implements ExportShapes {
  private readonly state: PlanState;

  private readonly plans = new Map<Module, ExportPlan>();
  private readonly names = new Map<Module, ReadonlySet<string>>();
  /** Modules that get one default object whatever their users do. */
  private readonly demoted = new Set<Module>();
  /** Each converted module's place in an order that has users last. Members of a cycle share one. */
  private readonly ranks = new Map<Module | undefined, number>();

  constructor(state: PlanState) {
    this.state = state;

    const next = (module: Module): Module[] =>
      [
        ...module.edges.flatMap(({ target, request }) =>
          target && request.timing === 'eager' ? target : [],
        ),
        ...state.tools.standInsOf(module),
      ].filter((one) => state.converts(one));
    const groups = components(state.converting(), next);
    groups.forEach((members, rank) => members.forEach((module) => this.ranks.set(module, rank)));
    for (let size = -1; size < this.demoted.size;) {
      size = this.demoted.size;
      this.choose(groups.flat());
    }
    for (const module of groups.flat())
      if (isDeclarationFile(module.path)) this.plans.set(module, this.declarationPlan(module));
  }

  planOf(module: Module): ExportPlan {
    return this.plans.get(module) ?? NONE;
  }

  /** The names of a module whose exports are named, and otherwise none. */
  namesOf(module: Module | undefined): ReadonlySet<string> | undefined {
    return module && this.names.get(module);
  }

  /** The requires of a module that become `export … from`. */
  reexportsOf(module: Module): ModuleRequest[] {
    const plan = this.planOf(module);
    if (plan.shape === 'forward') return [plan.request];
    if (plan.shape !== 'named' || plan.withDefault) return [];
    const { entries = [], reads = [] } = module.facts?.exports.named ?? {};
    return entries.flatMap(({ keys, value: { request }, holder }) => {
      const edge =
        request && !holder && !reads.some(({ key }) => keys.includes(key))
          ? module.edgeOf(request)
          : undefined;
      return edge &&
        this.canReexport(edge) &&
        (!edge.request.require?.member || this.namesOf(edge.target)?.has(edge.request.require.member.key))
        ? edge.request
        : [];
    });
  }

  /** A re-export stays where it stands, so no require that moves to the top may come after it. */
  private canReexport(edge: Edge): boolean {
    const { state } = this;
    const { from, target, request } = edge;
    const values = from.facts?.exports.named?.entries.map(({ value }) => value.request) ?? [];
    const overtaken = from.edges.some(
      (other) =>
        other.request.start > request.start &&
        other.request.timing === 'eager' &&
        other.target &&
        state.isOpen(other) &&
        !values.includes(other.request),
    );
    return (
      state.converts(target) &&
      !state.staysRequire(edge) &&
      !overtaken &&
      this.ranks.get(target) !== this.ranks.get(from) &&
      !this.state.tools.defers(edge)
    );
  }

  /** The edge of `module.exports = require('./other')`, if that is all that the module does with its exports. */
  private forwardOf(module: Module): Edge | undefined {
    const { single, references = [] } = module.facts?.exports ?? {};
    const request = single?.value.request;
    const edge =
      request && !single.holder && !request.require?.member && references.every(({ assigned }) => assigned)
        ? module.edgeOf(request)
        : undefined;
    const hasValue = Boolean(edge?.target?.facts?.exports.references.length);
    return edge && hasValue && !this.demoted.has(module) && this.canReexport(edge) ? edge : undefined;
  }

  private spreadsOf(module: Module): Edge[] {
    const entries = this.demoted.has(module) ? [] : (module.facts?.exports.named?.entries ?? []);
    return entries.flatMap(({ keys, value }) =>
      keys.length === 0 && value.request ? (module.edgeOf(value.request) ?? []) : [],
    );
  }

  private choose(modules: readonly Module[]): void {
    const all = new Map<Module, ExportUsage>();
    const needsOf = (module: Module): ExportUsage => getOrCreate(all, module, noExportUsage);
    const passesOn = (edge: Edge): boolean =>
      this.state.converts(edge.from) &&
      (this.forwardOf(edge.from) === edge || this.spreadsOf(edge.from).includes(edge));
    for (const module of modules.toReversed()) {
      const needs = needsOf(module);
      mergeExportUsage(needs, gatherExportUsage(this.state, module, passesOn));
      needs.object ||= this.demoted.has(module) || this.state.tools.needsObject(module, needs);
      if (needs.object && this.spreadsOf(module).length > 0) this.demoted.add(module);
      for (const other of [this.forwardOf(module)?.target ?? [], this.state.tools.standInsOf(module)].flat())
        mergeExportUsage(needsOf(other), needs);
      for (const { target } of this.spreadsOf(module))
        if (target) for (const key of needs.methods) needsOf(target).methods.add(key);
    }
    this.names.clear();
    for (const module of modules) {
      const plan = this.chooseOne(module, needsOf(module));
      this.plans.set(module, plan);
      if (plan.shape !== 'named' && this.spreadsOf(module).length > 0) this.demoted.add(module);
      const pair = [module, ...this.state.tools.standInsOf(module)];
      const lacks = (one: Module): boolean =>
        !this.names.has(one) || [...needsOf(module).reads].some((key) => !this.names.get(one)?.has(key));
      if (pair.length > 1 && pair.some(lacks)) for (const one of pair) this.demoted.add(one);
    }
  }

  private chooseOne(module: Module, needs: ExportUsage): ExportPlan {
    const { exports, esExports } = module.facts ?? {};
    if (!exports || !esExports) return NONE;
    const hasExports = exports.references.length > 0 || exports.single !== undefined;
    if (
      !hasExports &&
      (esExports.names.size > 0 ||
        module.facts?.requests.some((request) => request.import?.reexport) ||
        (!needs.withDefault && !needs.object && needs.names.size === 0))
    )
      return NONE;

    const alias = needs.unseen || needs.required;
    const forward = this.forwardOf(module);
    const forwarded = this.namesOf(forward?.target);
    if (forward && forwarded) {
      this.names.set(module, forwarded);
      return {
        shape: 'forward',
        request: forward.request,
        star: true,
        withDefault: needs.withDefault || forwarded.has('default'),
        alias: needs.unseen,
      };
    }
    const names = hasExports ? this.namedExports(module, needs) : undefined;
    if (names) {
      this.names.set(module, names);
      return { shape: 'named', withDefault: needs.withDefault, alias: needs.unseen };
    }

    const offered = needs.allNames ? this.state.program.exportNames.namesOf(module.path) : NO_NAMES;
    const extra = [...new Set([...offered, ...needs.names])].filter(
      (name) => name !== 'default' && !esExports.names.has(name),
    );
    if (forward)
      return { shape: 'forward', request: forward.request, star: extra.length > 0, withDefault: true, alias };
    return { shape: 'value', alias, names: extra, anonymous: needs.reads.has('name') };
  }

  private namedExports(module: Module, needs: ExportUsage): Set<string> | undefined {
    const { named, compiled = false } = module.facts?.exports ?? {};
    if (!named || (named.entries.length === 0 && !compiled)) return undefined;
    const keys = named.entries.flatMap((entry) => entry.keys);
    const spreads = this.spreadsOf(module);
    if (spreads.length < named.entries.filter((entry) => entry.keys.length === 0).length) return undefined;
    for (const edge of spreads) {
      const plan = edge.target && this.planOf(edge.target);
      const names = this.namesOf(edge.target);
      // `export *` leaves out a default, and would pass on a 'module.exports'.
      if (
        !names ||
        names.has('default') ||
        needs.withDefault ||
        !this.canReexport(edge) ||
        (plan && 'alias' in plan && plan.alias)
      )
        return undefined;
      if (keys.length + names.size > MAX_GATHERED_NAMES) return undefined;
      keys.push(...names);
    }
    const names = new Set(keys);
    const clashes = names.size < keys.length || keys.some((key) => module.facts?.esExports.names.has(key));
    return !clashes && suitsNames(named, compiled, needs, names) ? names : undefined;
  }

  /** A declaration file describes what its script now exports. */
  private declarationPlan(module: Module): ExportPlan {
    const script = describedBy(this.state, module);
    const plan = script ? this.planOf(script) : undefined;
    const alias = plan ? 'alias' in plan && plan.alias : true;
    const { exports, esExports } = module.facts ?? {};
    const withDefault =
      plan?.shape === 'value' || (plan !== undefined && 'withDefault' in plan && plan.withDefault);
    const values = this.namesOf(script) ?? new Set(plan?.shape === 'value' ? plan.names : []);
    if (!exports?.single) {
      const names = [...values].filter((name) => esExports?.names.has(name) && isIdentifierName(name));
      return withDefault && names.length > 0 && !esExports?.names.has('default')
        ? { shape: 'declared-default', names }
        : NONE;
    }
    const members =
      esExports?.namespaceMembers.filter(
        ({ name, isType }) => name !== 'default' && (isType || !script || values.has(name)),
      ) ?? [];
    return { shape: 'value', alias, names: [...new Set(members.map(({ name }) => name))], anonymous: false };
  }
}
