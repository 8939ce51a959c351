// Reads the requires and imports of a module. Sums up what they need from its exports.
import type { Usage } from '../../analyze/facts.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { avoids } from '../output/style.js';
import type { PlanState } from '../state.js';
import { type ExportUsage, hasExports, isInherited, isWrittenAsObject } from './export-plan.js';

export const noExportUsage = (): ExportUsage => ({
  object: false,
  changed: false,
  inspected: false,
  reads: new Set(),
  methods: new Set(),
  names: new Set(),
  allNames: false,
  byName: false,
  withDefault: false,
  unseen: false,
  required: false,
  requiredWhole: false,
});

export function mergeExportUsage(usage: ExportUsage, more: ExportUsage): void {
  for (const flag of [
    'object',
    'changed',
    'inspected',
    'allNames',
    'byName',
    'withDefault',
    'unseen',
    'required',
    'requiredWhole',
  ] as const)
    usage[flag] ||= more[flag];
  for (const list of ['reads', 'methods', 'names'] as const)
    for (const key of more[list]) usage[list].add(key);
}

export const inspects = ({ whole, called, onlyInspected = false }: Usage): boolean =>
  whole && onlyInspected && !called;

function addUsage(usage: ExportUsage, uses: Usage): void {
  const { whole, writes, reads, methods } = uses;
  usage.object ||= (whole && !inspects(uses)) || writes.size > 0;
  usage.changed ||= (whole && !uses.onlyInspected) || writes.size > 0;
  if (inspects(uses)) usage.inspected = usage.withDefault = true;
  for (const key of reads) usage.reads.add(key);
  for (const key of methods) usage.methods.add(key);
}

/** Whether a user keeps the whole of a literal that defines its members itself. It then stays one object, beside its names. */
export const holdsObject = (state: PlanState, edge: Edge): boolean =>
  keepsWhole(edge) && isWrittenAsObject(edge.target) && !avoids(state, edge.from, 'default-beside-names');

/** `const lib = require('./lib')` */
function keepsWhole({ request }: Edge): boolean {
  const [variable] = request.require?.declarator?.names ?? [];
  return variable !== undefined && variable.key === undefined;
}

/** `const { a } = require('./lib')`, `require('./lib').a` or `import { a } from './lib.js'` */
const takesNames = ({ request: { require: site, import: declaration } }: Edge): boolean =>
  Boolean(
    site?.member ?? site?.declarator?.pattern ?? declaration?.names.some(({ key }) => key !== 'default'),
  );

/** Where a lint rule wants a default beside a lone name, that is the only export if no user takes the name. */
export function addLintUsage(usage: ExportUsage, state: PlanState, module: Module): void {
  const [entry, second] = module.facts?.exports.named?.entries ?? [];
  const isLone = !second && entry?.keys.length === 1 && entry.keys[0] !== 'default';
  if (!isLone || !avoids(state, module, 'lone-named-export')) return;
  usage.withDefault = true;
  usage.object ||= !usage.byName && !usage.allNames && module.incoming.every(keepsWhole);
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
  usage.object ||= whole;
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

/** A compiler's helper, as in `__importDefault(require('./lib'))`, wraps what is not compiled itself as `{ default: value }`. */
function helperNeedsObject({ request: { usage, require: site }, target }: Edge): boolean {
  if (!site?.interop) return false;
  const unwraps = site.interop.kind === 'default' || usage.reads.has('default');
  return usage.whole || (unwraps && !target?.facts?.exports.compiled);
}

function addRequire(usage: ExportUsage, state: PlanState, edge: Edge, target: Module): void {
  const { usage: uses } = edge.request;
  addUsage(usage, uses);
  usage.requiredWhole ||= inspects(uses) && state.staysRequire(edge);
  usage.object ||= helperNeedsObject(edge);
  // Of a file that exports nothing, any key is as undefined in the namespace as it was in the empty object.
  usage.withDefault ||= hasExports(target)
    ? holdsObject(state, edge) && !state.staysRequire(edge)
    : uses.reads.has('default') || [...uses.reads].some(isInherited);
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
  // Names that nobody would take are not worth having beside the object.
  usage.object ||=
    usage.inspected && !module.incoming.some(takesNames) && !state.program.roles.public.has(module);
  return usage;
}
