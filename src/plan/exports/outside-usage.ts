// Reads who loads a module other than by its name: consumers, tools and computed paths. Adds what they need from its exports.
import type { NamedExport } from '../../analyze/facts.js';
import { isTypeScript } from '../../base/paths.js';
import type { Edge, Module } from '../../graph/module.js';
import { isPublished } from '../../program/roles/index.js';
import type { Reader, ToolReader } from '../../tools/reader.js';
import type { PlanState } from '../state.js';
import { type ExportUsage, hasExports, isWrittenAsObject } from './export-plan.js';

export const isSeenLoaded = ({ incoming }: Module): boolean =>
  incoming.some(({ request }) => request.via !== 'resolve' && request.via !== 'type');

/** Whether nothing accounts for a file's exports: no import, no consumer, no computed path and no tool. */
export function hasNoKnownReader({ program: { roles }, tools }: PlanState, module: Module): boolean {
  const isReached = isSeenLoaded(module) || roles.public.has(module) || roles.computed.has(module);
  return !isReached && tools.loadersOf(module).length === 0 && !tools.bundlerOf(module);
}

/** Whether `--pure` takes a file that nothing is seen to load to have no reader at all. */
export const isTakenAsUnused = (state: PlanState, module: Module): boolean =>
  state.isPure(module) && !isPublished(module.package) && !state.program.roles.handedOut.has(module);

/**
 * The reader that cannot parse `'module.exports'`, for a file that can do without: nothing is seen to load it, and
 * `require` of its named exports would give the same keys.
 */
export function aliasOpponentOf(state: PlanState, module: Module): ToolReader | undefined {
  const { named, compiled } = module.facts?.exports ?? {};
  const isPlain = named?.entries.every(
    ({ keys, value }) => !value.usesThis && keys.length > 0 && !keys.includes('default'),
  );
  if (!isPlain || compiled || named?.entries.length === 0 || state.program.roles.handedOut.has(module))
    return undefined;
  return hasNoKnownReader(state, module) ? state.tools.limitOn(module, 'string-export-names') : undefined;
}

/** Whether a computed load of the module goes through `require`. The path that `require.resolve` gives may too. */
const mayRequire = (state: PlanState, edge: Edge): boolean =>
  edge.request.via === 'resolve' || state.staysRequire(edge);

/** Whether code that we cannot see into may require the module. */
export function isRequiredUnseen(state: PlanState, module: Module): boolean {
  const { roles } = state.program;
  const loaders = state.tools.loadersOf(module);
  return (
    (roles.public.has(module) && !state.isPure(module)) ||
    (roles.computed.get(module) ?? []).some((edge) => mayRequire(state, edge)) ||
    loaders.some(({ how }) => how === 'require') ||
    (roles.handedOut.has(module) && loaders.length === 0)
  );
}

/**
 * Whether the requires that stay can read `.default`, for a file whose linter cannot parse `'module.exports'`.
 * All of them must be in files that this run rewrites.
 */
export function canBeReadByDefault(state: PlanState, module: Module, usage: ExportUsage): boolean {
  if (usage.unseen || !usage.required || !state.limitOn(module, 'string-export-names')) return false;
  // `require('./a').default()` would get the namespace as `this`.
  const needsNoReceiver = module.facts?.strict.exportedThis.has('') === true;
  const canEdit = ({ from, request }: Edge): boolean =>
    state.converts(from) &&
    request.via === 'require' &&
    !request.require?.interop &&
    !isTypeScript(from.path);
  const staying = module.incoming.filter((edge) => state.staysRequire(edge));
  return !needsNoReceiver && !isRequiredUnseen(state, module) && staying.length > 0 && staying.every(canEdit);
}

/** What a tool loads is one value to it, where the file gives it as one. */
function addWholeValue(usage: ExportUsage, state: PlanState, module: Module, how: Reader['how']): void {
  const { roles } = state.program;
  const isLiteral = module.facts?.exports.named?.literal !== undefined;
  usage.withDefault = true;
  usage.object ||= isLiteral && !roles.public.has(module) && !roles.scripts.has(module);
  if (how === 'require') usage.unseen = usage.requiredWhole = true;
}

function addReader(usage: ExportUsage, state: PlanState, module: Module, reader: Reader): void {
  const { how, exports } = reader;
  if (exports === 'by-name') {
    usage.byName = true;
    // The namespace that `require` gives has the names too.
    usage.required ||= how === 'require';
  } else if (exports === 'default-only') {
    usage.object = usage.withDefault = true;
    usage.required ||= how === 'require';
  } else if (how === 'bundle' && exports === undefined) {
    // A bundler gave an importer the value as the default, and each member by name.
    usage.byName = usage.withDefault = true;
  } else addWholeValue(usage, state, module, how);
}

function addComputed(usage: ExportUsage, state: PlanState, edge: Edge): void {
  const { via, import: site } = edge.request;
  usage.object = usage.changed = usage.withDefault = usage.unseen = true;
  usage.requiredWhole ||= mayRequire(state, edge);
  usage.allNames ||= via === 'dynamic-import' || site?.namespace !== undefined || site?.star === true;
  for (const { key, typeOnly } of site?.names ?? []) if (key !== 'default' && !typeOnly) usage.names.add(key);
}

function addConsumers(usage: ExportUsage, state: PlanState, module: Module): void {
  const isPure = state.isPure(module);
  // A program, or a file that is loaded for its effects, has no value that a consumer could want.
  if (!hasExports(module) && (isPure || state.program.roles.scripts.has(module))) return;
  usage.allNames = usage.unseen = usage.withDefault = true;
  usage.requiredWhole ||= !isPure;
}

/** `isStandIn`: a test runner loads the module in place of another, whose users' needs it gets. */
export function addOutsideUsage(
  usage: ExportUsage,
  state: PlanState,
  module: Module,
  isStandIn: boolean,
): void {
  const { roles } = state.program;
  if (roles.public.has(module)) addConsumers(usage, state, module);
  if (!hasExports(module)) return;
  const computed = roles.computed.get(module) ?? [];
  for (const edge of computed) addComputed(usage, state, edge);
  const loaders = state.tools.loadersOf(module);
  for (const loader of loaders) addReader(usage, state, module, loader);

  const isAccountedFor = isSeenLoaded(module) || isStandIn || computed.length > 0 || roles.public.has(module);
  if (loaders.length === 0 && (!isAccountedFor || roles.handedOut.has(module)))
    addUnknownReader(usage, state, module);
}

function addUnknownReader(usage: ExportUsage, state: PlanState, module: Module): void {
  const bundler = state.tools.bundlerOf(module);
  if (bundler) addReader(usage, state, module, bundler);
  else if (isTakenAsUnused(state, module)) usage.object ||= isWrittenAsObject(module);
  else if (!aliasOpponentOf(state, module)) addEitherLoader(usage, state, module);
}

/** An unknown reader may require the file, or import it and look for a function by name, as hosts do once it is an ES module. */
function addEitherLoader(usage: ExportUsage, state: PlanState, module: Module): void {
  const { literal, entries = [] } = module.facts?.exports.named ?? {};
  const isFunction = ({ value }: NamedExport): boolean =>
    value.form !== 'other' || value.isArrow || value.constant?.isFunction === true;
  addWholeValue(usage, state, module, 'require');
  // A literal of data is read as one value, and names would only clutter it.
  if (literal) usage.byName ||= entries.every(isFunction);
  else usage.allNames = true;
}
