// Reads the requires and imports of a module. Sums up what they need from its exports.
import type { Usage } from '../../analyze/facts.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { PlanState } from '../state.js';
import { type ExportUsage, hasExports } from './export-plan.js';
import { addOutsideUsage } from './outside-usage.js';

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

export function mergeExportUsage(usage: ExportUsage, more: ExportUsage): void {
  for (const flag of ['object', 'allNames', 'withDefault', 'unseen', 'required'] as const)
    usage[flag] ||= more[flag];
  for (const list of ['reads', 'methods', 'names'] as const)
    for (const key of more[list]) usage[list].add(key);
}

function addUsage(usage: ExportUsage, { whole, writes, reads, methods }: Usage): void {
  usage.object ||= whole || writes.size > 0;
  for (const key of reads) usage.reads.add(key);
  for (const key of methods) usage.methods.add(key);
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

/** Whether the import is compiled to a require, and so gets the interop of the compiler. */
const isCompiled = ({ request, from }: Edge): boolean => from.compilesImports && request.via === 'import';

/** Whether an import of `default` means `exports.default`, and not the whole value. */
function meansDefaultKey(edge: Edge, braced: boolean): boolean {
  const { request, from, target } = edge;
  const exports = target?.facts?.exports;
  if (isCompiled(edge)) return exports?.compiled ?? false;
  // Between two transforms, `import { default as x }` stands for what was `require('x').default`.
  const isHalfway = from.format === 'commonjs' && from.facts?.esSyntax === true && request.via === 'import';
  return (
    isHalfway && braced && (exports?.named?.entries.some(({ keys }) => keys.includes('default')) ?? false)
  );
}

/** `import * as lib` and `import()`, whose members Node took from what it could see of the exports. */
function addNamespace(usage: ExportUsage, edge: Edge): void {
  const { reads, whole } = edge.request.usage;
  addUsage(usage, edge.request.usage);
  if (isCompiled(edge)) return;
  for (const key of reads) if (key !== 'default') usage.names.add(key);
  usage.object ||= reads.has('default') && !meansDefaultKey(edge, true);
  usage.allNames ||= whole;
}

function addImport(usage: ExportUsage, edge: Edge): void {
  const { request } = edge;
  const { names = [], namespace, star = false } = request.import ?? {};
  for (const { key, typeOnly, usedAsValue, braced } of names) {
    if (key === 'module.exports' || (key === 'default' && !meansDefaultKey(edge, braced))) {
      usage.withDefault = true;
      addUsage(usage, request.usage);
    } else if (!typeOnly && (usedAsValue || !isCompiled(edge))) usage.names.add(key);
  }
  usage.allNames ||= star;
  if (request.via === 'dynamic-import' || namespace !== undefined) addNamespace(usage, edge);
}

function addRequire(usage: ExportUsage, state: PlanState, edge: Edge, target: Module): void {
  const { usage: uses, require: site } = edge.request;
  addUsage(usage, uses);
  // A compiler's helper wraps what is not compiled itself, as `{ default: value }`.
  const unwraps =
    site?.interop !== undefined && (site.interop.kind === 'default' || uses.reads.has('default'));
  usage.object ||= unwraps && !target.facts?.exports.compiled;
  usage.withDefault ||= hasExports(target) ? holdsObject(edge) && !state.staysRequire(edge) : !site?.bare;
}

/** `passesOn` tells the edges that only hand the exports on, whose needs are those of their own users. */
export function gatherExportUsage(
  state: PlanState,
  module: Module,
  passesOn: (edge: Edge) => boolean,
): ExportUsage {
  const usage = noExportUsage();
  for (const edge of module.incoming) {
    const { via, require: site } = edge.request;
    if (passesOn(edge)) continue;
    usage.required ||= state.staysRequire(edge) && !site?.bare;
    if (via === 'import' || via === 'dynamic-import') addImport(usage, edge);
    else if (via === 'require') addRequire(usage, state, edge, module);
  }
  addOutsideUsage(usage, state, module);
  return usage;
}
