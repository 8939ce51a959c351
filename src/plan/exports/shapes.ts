// Reads how each converted module is used. Decides its exports: names, one value, or those of another module.
import type { ExportValue, Facts, ModuleRequest, NamedExport, NamedForm } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import { isDeclarationFile } from '../../base/paths.js';
import { reason } from '../../diagnostics/index.js';
import type { Edge, Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import { planDeclarations } from './declarations.js';
import {
  type ExportPlan,
  type ExportShapes,
  type ExportUsage,
  hasAlias,
  hasExports,
  isInherited,
  NO_EXPORTS,
} from './export-plan.js';
import { memberNamesOf } from './loaders.js';
import { addOutsideUsage, aliasOpponentOf, canBeReadByDefault } from './outside-usage.js';
import { Reexports } from './reexports.js';
import { addLintUsage, gatherExportUsage, mergeExportUsage, noExportUsage } from './usage.js';

/** Barrels of barrels each hold all the names below them, which must end somewhere. */
const MAX_GATHERED_NAMES = 1000;

/** As in `exports.init = require('./init')`, the function may come from another file. */
function usesThis(module: Module, value: ExportValue): boolean {
  if (!value.request) return value.usesThis;
  const { single, members } = module.edgeOf(value.request)?.target?.facts?.exports ?? {};
  const key = value.request.require?.member?.key;
  return (key === undefined ? single?.value : members?.get(key))?.usesThis ?? false;
}

/** Whether one of these keys, or one that the file itself calls, is a function that needs the exports as `this`. */
function needsReceiver(module: Module, { entries, reads }: NamedForm, usage: ExportUsage): boolean {
  const called = new Set([...usage.methods, ...reads.flatMap(({ key, called }) => (called ? key : []))]);
  return entries.some(
    ({ keys, value }) =>
      usesThis(module, value) &&
      (((usage.unseen || usage.inspected) && !value.isConstructor) || keys.some((key) => called.has(key))),
  );
}

/**
 * Whether the members can be declared one by one and gathered at the end. The file's own functions then read them
 * from that object, so none of them may run before it exists.
 *
 *     exports.a = 1;  exports.b = () => exports.a;   →   const a = 1;  const b = () => api.a;  const api = { a, b };
 */
function canGather(module: Module, { exports, esExports }: Facts, names: readonly string[]): boolean {
  const { named, single, compiled } = exports;
  if (!named || named.literal || named.entries.length === 0 || single?.holder || compiled) return false;
  const keys = named.entries.flatMap((entry) => entry.keys);
  const usingThis = named.entries.flatMap((entry) => (usesThis(module, entry.value) ? entry.keys : []));
  const needsObjectEarly = named.reads.some(
    ({ key, called, lazy, duringLoad }) => duringLoad && (lazy || (called && usingThis.includes(key))),
  );
  return !needsObjectEarly && esExports.names.size === 0 && names.every((name) => keys.includes(name));
}

/** Whether named exports give each user what the object did. */
function suitsNames(
  module: Module,
  form: NamedForm,
  usage: ExportUsage,
  names: ReadonlySet<string>,
): boolean {
  const readsInherited = [...usage.reads].some((key) => !names.has(key) && isInherited(key));
  const lacksName = [...usage.names].some((key) => !names.has(key));
  const defaultIsTaken = module.facts?.exports.compiled || names.has('default') || usage.reads.has('default');
  // Unseen users may replace a member, and the module's own uses of it must then follow.
  const mustFollowChanges = usage.unseen && form.reads.some(({ lazy }) => lazy);
  return !(
    usage.object ||
    needsReceiver(module, form, usage) ||
    readsInherited ||
    lacksName ||
    (usage.withDefault && defaultIsTaken) ||
    mustFollowChanges
  );
}

/** Whether a file that never mentions its exports must give the empty object that it had. */
function needsEmptyObject({ esExports, requests }: Facts, usage: ExportUsage): boolean {
  const hasEsExports = esExports.names.size > 0 || requests.some((request) => request.import?.reexport);
  return !hasEsExports && (usage.withDefault || usage.object || usage.names.size > 0);
}

export class Shapes implements ExportShapes {
  private readonly state: PlanState;
  private readonly reexports: Reexports;
  private readonly plans = new Map<Module, ExportPlan>();
  private readonly names = new Map<Module, ReadonlySet<string>>();
  /** Modules that get one default object whatever their users do. */
  private readonly demoted = new Set<Module>();

  constructor(state: PlanState) {
    this.state = state;
    this.reexports = new Reexports(state);
    for (let size = -1; size < this.demoted.size;) {
      size = this.demoted.size;
      this.chooseAll(this.gatherUsage());
    }
    for (const module of this.reexports.order) {
      if (isDeclarationFile(module.path)) this.plans.set(module, planDeclarations(state, this, module));
      const tool = state.isPure(module) ? undefined : aliasOpponentOf(state, module)?.tool;
      if (tool !== undefined) state.note(module, { ...reason('formDroppedForTool', { tool }), tool });
    }
  }

  planOf(module: Module): ExportPlan {
    return this.plans.get(module) ?? NO_EXPORTS;
  }

  namesOf(module: Module | undefined): ReadonlySet<string> | undefined {
    return module && this.names.get(module);
  }

  /** The requires of a module that become `export … from`. */
  reexportsOf(module: Module): ModuleRequest[] {
    const plan = this.planOf(module);
    if (plan.shape === 'forward') return [plan.request];
    const form = module.facts?.exports.named;
    if (plan.shape !== 'named' || plan.withDefault || !form) return [];
    return this.lastReexports(module, form);
  }

  /** An exported require that becomes an import moves to the top, so those above it cannot stay where they are. */
  private lastReexports(module: Module, form: NamedForm): ModuleRequest[] {
    const loading = form.entries.filter(({ value }) => value.request && module.edgeOf(value.request)?.target);
    const requests = loading.map((entry) => this.reexportOf(module, form, entry));
    return requests.slice(requests.lastIndexOf(undefined) + 1).flatMap((request) => request ?? []);
  }

  /** `exports.a = require('./b').c`  →  `export { c as a } from './b.js'`, unless the file reads `a` itself. */
  private reexportOf(
    module: Module,
    form: NamedForm,
    { keys, value, holder }: NamedExport,
  ): ModuleRequest | undefined {
    const isRead = holder !== undefined || form.reads.some(({ key }) => keys.includes(key));
    const edge = value.request && !isRead ? module.edgeOf(value.request) : undefined;
    if (!edge || !this.reexports.allows(edge)) return undefined;
    const member = edge.request.require?.member;
    return !member || this.namesOf(edge.target)?.has(member.key) ? edge.request : undefined;
  }

  private forwardOf(module: Module): Edge | undefined {
    return this.demoted.has(module) ? undefined : this.reexports.forwardOf(module);
  }

  private spreadsOf(module: Module): Edge[] {
    return this.demoted.has(module) ? [] : this.reexports.spreadsOf(module);
  }

  /** Users come first, since a module that only hands exports on passes its users' needs down. */
  private gatherUsage(): (module: Module) => ExportUsage {
    const { state } = this;
    const all = new Map<Module, ExportUsage>();
    const standIns = new Set(this.reexports.order.flatMap((module) => state.tools.standInsOf(module)));
    const usageOf = (module: Module): ExportUsage => getOrCreate(all, module, noExportUsage);
    const passesOn = (edge: Edge): boolean =>
      state.converts(edge.from) &&
      (this.forwardOf(edge.from) === edge || this.spreadsOf(edge.from).includes(edge));
    for (const module of this.reexports.order.toReversed()) {
      const usage = usageOf(module);
      mergeExportUsage(usage, gatherExportUsage(state, module, passesOn));
      addOutsideUsage(usage, state, module, standIns.has(module));
      addLintUsage(usage, state, module);
      usage.changed ||= state.tools.needsObject(module, usage);
      usage.object ||= usage.changed || this.demoted.has(module);
      if (usage.object && this.spreadsOf(module).length > 0) this.demoted.add(module);
      for (const other of [this.forwardOf(module)?.target ?? [], state.tools.standInsOf(module)].flat())
        mergeExportUsage(usageOf(other), usage);
      for (const { target } of this.spreadsOf(module))
        if (target) for (const key of usage.methods) usageOf(target).methods.add(key);
    }
    return usageOf;
  }

  private chooseAll(usageOf: (module: Module) => ExportUsage): void {
    this.names.clear();
    for (const module of this.reexports.order) {
      const usage = usageOf(module);
      const plan = module.facts ? this.choose(module, module.facts, usage) : NO_EXPORTS;
      this.plans.set(module, plan);
      if (plan.shape !== 'named' && this.spreadsOf(module).length > 0) this.demoted.add(module);

      // A module and its stand-ins have named exports together or not at all.
      const alike = [module, ...this.state.tools.standInsOf(module)];
      const lacksName = (one: Module): boolean =>
        !this.names.has(one) || [...usage.reads].some((key) => !this.names.get(one)?.has(key));
      if (alike.length > 1 && alike.some(lacksName)) for (const one of alike) this.demoted.add(one);
    }
  }

  private choose(module: Module, facts: Facts, usage: ExportUsage): ExportPlan {
    if (!hasExports(module) && !needsEmptyObject(facts, usage)) return NO_EXPORTS;
    const forward = this.forwardOf(module);
    if (forward) return this.planForward(forward, usage);
    const names = hasExports(module) ? this.namedExports(module, facts, usage) : undefined;
    if (names) {
      this.names.set(module, names);
      return { shape: 'named', withDefault: usage.withDefault, alias: usage.requiredWhole };
    }
    const beside = this.namesBesideValue(module, usage);
    const readByDefault = canBeReadByDefault(this.state, module, usage);
    return {
      shape: 'value',
      alias: !readByDefault && (usage.requiredWhole || usage.required),
      readByDefault,
      names: beside,
      anonymous: usage.reads.has('name'),
      gathers: canGather(module, facts, beside),
      steady: this.steadyNames(module, facts, usage, beside),
    };
  }

  /** The members that are set once, of a value that nobody changes or can call with itself as `this`. */
  private steadyNames(
    module: Module,
    { exports }: Facts,
    usage: ExportUsage,
    names: readonly string[],
  ): string[] {
    const values = [...exports.members.values()];
    const hasMethods =
      values.length < exports.keys.length ||
      values.some((value) => usesThis(module, value) && !value.isConstructor);
    if (usage.changed || hasMethods || this.demoted.has(module) || this.reexports.isInCycle(module))
      return [];
    return names.filter((name) => exports.members.has(name));
  }

  private planForward({ from, target, request }: Edge, usage: ExportUsage): ExportPlan {
    const names = this.namesOf(target);
    if (!names) {
      const star = usage.byName || this.namesBesideValue(from, usage).length > 0;
      return {
        shape: 'forward',
        request,
        star,
        withDefault: true,
        alias: usage.requiredWhole || usage.required,
      };
    }
    this.names.set(from, names);
    const withDefault = usage.withDefault || names.has('default');
    return { shape: 'forward', request, star: true, withDefault, alias: usage.requiredWhole };
  }

  /** The members that importers take by name, from a module that exports one value. */
  private namesBesideValue(module: Module, usage: ExportUsage): string[] {
    const offered = usage.allNames ? this.state.program.exportNames.namesOf(module.path) : [];
    const members = usage.byName ? memberNamesOf(this.state, module) : [];
    return [...new Set([...offered, ...members, ...usage.names])].filter(
      (name) => name !== 'default' && !module.facts?.esExports.names.has(name),
    );
  }

  private namedExports(
    module: Module,
    { exports, esExports }: Facts,
    usage: ExportUsage,
  ): Set<string> | undefined {
    const { named } = exports;
    if (!named || (named.entries.length === 0 && !exports.compiled)) return undefined;
    const keys = named.entries.flatMap((entry) => entry.keys);
    const spreads = this.spreadsOf(module);
    if (spreads.length < named.entries.filter((entry) => entry.keys.length === 0).length) return undefined;
    const inPlace = spreads.length > 0 && !usage.withDefault ? this.lastReexports(module, named) : [];
    for (const edge of spreads) {
      const spread = inPlace.includes(edge.request) ? this.namesOfStar(edge) : undefined;
      if (!spread || keys.length + spread.size > MAX_GATHERED_NAMES) return undefined;
      keys.push(...spread);
    }
    const names = new Set(keys);
    const clashes = names.size < keys.length || keys.some((key) => esExports.names.has(key));
    return !clashes && suitsNames(module, named, usage, names) ? names : undefined;
  }

  /** What `export *` gives in place of a spread. It leaves out a default, and would pass on a 'module.exports'. */
  private namesOfStar(edge: Edge): ReadonlySet<string> | undefined {
    const { target } = edge;
    const names = this.namesOf(target);
    if (!target || !names || names.has('default') || hasAlias(this.planOf(target))) return undefined;
    return names;
  }
}
