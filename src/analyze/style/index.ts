// Finds how the author of a file writes, so that new code can look the same. What the file does not show is left out.
import { groupBy } from '../../base/collections.js';
import { indentAt, isBlank, lineBreakOf, lineStart } from '../../base/lines.js';
import type { Range } from '../../base/range.js';
import type { Context } from '../context.js';
import { withoutGaps } from '../facts.js';
import type { Node } from '../syntax/ast.js';
import type { Style } from './facts.js';

/** A few examples show a habit as well as all would. */
const MAX_SAMPLED_FUNCTIONS = 40;

/** What most votes say. Nothing if there are none. */
function majority(yes: number, no: number): boolean | undefined {
  return yes + no === 0 ? undefined : yes >= no;
}

const vote = (votes: readonly boolean[]): boolean | undefined =>
  majority(votes.filter(Boolean).length, votes.filter((one) => !one).length);

/** The items between the braces of a literal, a pattern or a list of imports. */
function itemsOf(node: Node): readonly Node[] {
  if ('properties' in node) return node.properties;
  return 'specifiers' in node
    ? (node.specifiers ?? []).filter(({ type }) => /^(Im|Ex)portSpecifier$/.test(type))
    : [];
}

const opensLine = (source: string, { start }: Range): boolean =>
  isBlank(source.slice(lineStart(source, start), start));

function findBraceHabits({ source, scopes }: Context): Partial<Style> {
  const spacings: boolean[] = [];
  const commas: boolean[] = [];
  for (const items of scopes.braces.map(itemsOf)) {
    const [first, last] = [items[0], items.at(-1)];
    if (!first || !last) continue;
    const gap = /\{( ?)$/.exec(source.slice(Math.max(0, first.start - 2), first.start));
    if (gap) spacings.push(gap[1] === ' ');
    else if (last.type !== 'RestElement' && opensLine(source, first)) commas.push(source[last.end] === ',');
  }
  return { bracketSpacing: vote(spacings), trailingComma: vote(commas) };
}

/** The step by which `inner` is indented from `outer`, if it begins a line. */
function indentBetween(source: string, outer: Range, inner: Range | undefined): string | undefined {
  if (!inner || !opensLine(source, inner)) return undefined;
  const step = indentAt(source, inner.start).slice(indentAt(source, outer.start).length);
  return /^(\t| {2,8})$/.test(step) ? step : undefined;
}

function firstInside(node: Node): Node | undefined {
  const body = 'body' in node && !Array.isArray(node.body) ? node.body : undefined;
  return body?.type === 'BlockStatement' || body?.type === 'ClassBody' ? body.body[0] : itemsOf(node)[0];
}

function findIndent(source: string, nodes: readonly Node[]): string | undefined {
  const steps = nodes.flatMap((node) => indentBetween(source, node, firstInside(node)) ?? []);
  return [...groupBy(steps, (step) => step)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** For `function name (` or a method `name (`, whether the space is there. */
function spaceAfterName(source: string, node: Node): boolean | [] {
  const isMethod = (node.type === 'ObjectMethod' || node.type === 'ClassMethod') && !node.computed;
  const name = isMethod ? node.key : node.type.startsWith('Function') && 'id' in node ? node.id : undefined;
  const gap = name && /^( ?)\(/.exec(source.slice(name.end, name.end + 2));
  return gap ? gap[1] === ' ' : [];
}

export function findStyle(context: Context): Partial<Style> {
  const { source, scopes } = context;
  const { quotes, semicolons } = scopes;
  const functions: Node[] = [];
  for (const node of scopes.owners.keys()) if (functions.push(node) > MAX_SAMPLED_FUNCTIONS) break;
  const singleQuotes = majority(quotes.single, quotes.double);
  const endsStatements = majority(semicolons.with, semicolons.without);
  return withoutGaps({
    quote: singleQuotes === undefined ? undefined : singleQuotes ? "'" : '"',
    semicolon: endsStatements === undefined ? undefined : endsStatements ? ';' : '',
    indent: findIndent(source, [...functions, ...scopes.braces]),
    lineBreak: /[\r\n]/.test(source) ? lineBreakOf(source) : undefined,
    spaceBeforeParameters: vote(functions.flatMap((node) => spaceAfterName(source, node))),
    ...findBraceHabits(context),
  });
}
