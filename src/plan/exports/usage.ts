// Sums up what the users of a module need from its exports.
import type { ExportFacts, Usage } from '../../analyze/facts.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import type { ExportUsage } from './export-plan.js';

export const noExportUsage = (): ExportUsage => ({
  object: false,
  reads: new Set(),
  methods: new Set(),
  names: new Set(),
  allNames: false,
  withDefault: false,
  unseen: false,
  required: false,
});

export function mergeExportUsage(needs: ExportUsage, more: ExportUsage): void {
  for (const flag of ['object', 'allNames', 'withDefault', 'unseen', 'required'] as const)
    needs[flag] ||= more[flag];
  for (const list of ['reads', 'methods', 'names'] as const)
    for (const key of more[list]) needs[list].add(key);
}

function addUsage(needs: ExportUsage, { whole, writes, reads, methods }: Usage): void {
  needs.object ||= whole || writes.size > 0;
  for (const key of reads) needs.reads.add(key);
  for (const key of methods) needs.methods.add(key);
}

/**
 * Whether a user keeps the whole of a literal that defines its members itself. Both sides then think of it as one object,
 * so it stays one, beside its names. A literal of variables is only a list of exports.
 */
export function holdsObject({ request, target }: Edge): boolean {
  const { literal, entries = [] } = target?.facts?.exports.named ?? {};
  const [variable] = request.require?.declarator?.names ?? [];
  return (
    literal !== undefined &&
    variable !== undefined &&
    variable.key === undefined &&
    entries.every(({ value }) => !value.constant && !value.request)
  );
}

function addImport(needs: ExportUsage, { request, from }: Edge, exports: ExportFacts | undefined): void {
  const { names = [], namespace, star } = request.import ?? {};
  const isNamespace = request.via === 'dynamic-import' || namespace !== undefined;
  const interop = from.compilesImports && request.via === 'import';
  // Between two transforms, what was `require('x').default` still means that key.
  const isHalfway =
    from.format === 'commonjs' && from.facts?.esSyntax === true && request.via === 'import' && !interop;
  const hasDefaultKey = exports?.named?.entries.some(({ keys }) => keys.includes('default')) ?? false;
  const meansKey = (braced: boolean): boolean =>
    interop ? (exports?.compiled ?? false) : isHalfway && braced && hasDefaultKey;
  const takesWhole = names.some(
    ({ key, braced }) => (key === 'default' && !meansKey(braced)) || key === 'module.exports',
  );
  for (const { key, typeOnly, usedAsValue, braced } of names) {
    if (
      !typeOnly &&
      (usedAsValue || !interop) &&
      (key !== 'default' || meansKey(braced)) &&
      key !== 'module.exports'
    )
      needs.names.add(key);
  }
  needs.allNames ||= star === true;
  needs.withDefault ||= takesWhole;
  if (takesWhole || isNamespace) addUsage(needs, request.usage);
  if (!isNamespace || interop) return;
  for (const key of request.usage.reads) if (key !== 'default') needs.names.add(key);
  needs.object ||= request.usage.reads.has('default') && !meansKey(true);
  needs.allNames ||= request.usage.whole;
}

/** `passesOn` tells the edges that only hand the exports on, whose needs are those of their own users. */
export function gatherExportUsage(
  state: PlanState,
  module: Module,
  passesOn: (edge: Edge) => boolean,
): ExportUsage {
  const { roles } = state.program;
  const needs = noExportUsage();
  const exports = module.facts?.exports;
  for (const edge of module.incoming) {
    const { via, usage, require: site } = edge.request;
    if (passesOn(edge)) continue;
    needs.required ||= state.staysRequire(edge) && !site?.bare;
    if (via === 'import' || via === 'dynamic-import') addImport(needs, edge, exports);
    else if (via === 'require') addUsage(needs, usage);
    // A compiler's helper wraps what is not compiled itself, as `{ default: value }`.
    needs.object ||=
      site?.interop !== undefined &&
      !exports?.compiled &&
      (site.interop.kind === 'default' || usage.reads.has('default'));
    needs.withDefault ||= holdsObject(edge) && !state.staysRequire(edge);
    needs.withDefault ||= via === 'require' && !site?.bare && !exports?.references.length && !exports?.single;
  }

  const hasExports = exports !== undefined && (exports.references.length > 0 || exports.single !== undefined);
  const loaders = state.tools.loadersOf(module);
  const isPublic = roles.public.has(module) && (hasExports || !roles.scripts.has(module));
  const computed = roles.computed.get(module) ?? [];
  const isLoaded =
    module.incoming.some(({ request }) => request.via !== 'resolve' && request.via !== 'type') ||
    module.name.includes('__mocks__/');
  const byTool = hasExports && (!isLoaded || roles.handedOut.has(module) || loaders.length > 0);
  needs.allNames ||= isPublic || computed.some(({ request }) => request.via === 'dynamic-import');
  needs.unseen =
    isPublic ||
    (byTool && (loaders.length === 0 || loaders.some(({ how }) => how === 'require'))) ||
    (hasExports && computed.length > 0);
  needs.withDefault ||= needs.unseen || byTool;
  // What a tool loads is one value to it, where the file gives it as one.
  needs.object ||=
    hasExports &&
    (computed.length > 0 ||
      (byTool && !isPublic && exports.named?.literal !== undefined && !roles.scripts.has(module)));
  return needs;
}
