// Reads: the types that JSDoc comments import, and the exports that their targets end with.
// Decides: the edits that keep those types found. They change nothing but comments.
import { type ModuleRequest, noUsage } from '../../analyze/facts.js';
import type { Edit } from '../../base/edits.js';
import { isRelative, isTypeScript } from '../../base/paths.js';
import { type Range, rangeAt } from '../../base/range.js';
import type { Edge, Module } from '../../graph/module.js';
import type { OutputContext } from '../output/context.js';
import { finalSpecifier } from '../output/specifiers.js';

/** `{typeof import('./a').b}`, or `@import { A } from './a'`. */
const IMPORTED_TYPE =
  /(?:(?<value>\btypeof\s+)?\bimport\(\s*|@import\s[^'"@]*\sfrom\s*)(['"])(?<specifier>[^'"\r\n]+)\2(?<call>\s*\))?(?<member>\s*[.[])?/g;

const typeRequest = (specifier: string, range: Range): ModuleRequest => ({
  ...range,
  via: 'type',
  specifier,
  argument: range,
  literal: true,
  timing: 'lazy',
  inTry: false,
  usage: noUsage(),
});

/** An `@example` shows code, where a type stands in the braces after a tag. */
const isInType = (comment: string, at: number): boolean =>
  /^@(import\b|\w+\s*\{)/.test(comment.slice(comment.lastIndexOf('@', at)));

/** Whether what `module.exports` was ends as the default export. An earlier transform may have made it that already. */
function valueBecomesDefault({ state, shapes }: OutputContext, target: Module, asValue: boolean): boolean {
  const plan = shapes.planOf(target);
  if (!state.converts(target) || plan.shape === 'named') return false;
  if (plan.shape === 'forward') return !plan.star;
  const { names, aliasesDefault } = target.facts?.esExports ?? {};
  const isHalfway = !isTypeScript(target.path) && names?.has('default') === true;
  return plan.shape === 'value' || (isHalfway && (!asValue || aliasesDefault === true || names.size === 1));
}

/** The edge that an import of the same specifier would be, if it finds a file of the project. */
function edgeOf({ state }: OutputContext, module: Module, specifier: string, range: Range): Edge | undefined {
  const edge = isRelative(specifier)
    ? state.program.graph.connect(module, typeRequest(specifier, range))
    : undefined;
  return edge?.resolution.kind === 'file' ? edge : undefined;
}

/** `@typedef {import('./parser')} Parser`  →  `@typedef {import('./parser.js').default} Parser` */
function editsOf(context: OutputContext, module: Module, offset: number, match: RegExpExecArray): Edit[] {
  const { state, renames } = context;
  const { specifier = '', value, call, member } = match.groups ?? {};
  const start = offset + match.index + match[0].lastIndexOf(specifier + match[2]);
  const range = { start, end: start + specifier.length };
  const edge = edgeOf(context, module, specifier, range);
  if (!edge) return [];
  const { target } = edge;
  const text = finalSpecifier(
    state.program.project,
    edge,
    state.converts(module),
    target && renames.get(target.path)?.to,
  );
  const namesWhole = call !== undefined && member === undefined;
  const needsDefault = namesWhole && target && valueBecomesDefault(context, target, value !== undefined);
  const after = offset + match.index + match[0].length;
  return [
    ...(text && text !== specifier ? [{ ...range, text }] : []),
    ...(needsDefault ? [{ start: after, end: after, text: '.default' }] : []),
  ];
}

export function planDocTypes(context: OutputContext, module: Module): Edit[] {
  const { text, facts } = module;
  if (!facts || isTypeScript(module.path) || !/\bimport\(|@import\s/.test(text)) return [];
  const comments = Array.from(
    { length: facts.comments.length / 2 },
    (_, index) => rangeAt(facts.comments, index) ?? [],
  ).flat();
  return comments.flatMap(({ start, end }) => {
    const comment = text.startsWith('/**', start) ? text.slice(start, end) : '';
    const matches = [...comment.matchAll(IMPORTED_TYPE)].filter(({ index }) => isInType(comment, index));
    return matches.flatMap((match) => editsOf(context, module, start, match));
  });
}
