// A function that is stored in a list, a table or an emitter may be run by whoever takes things out of that.
//   const parsers = { yaml: () => require('./yaml') };   parsers[format]();
// Such functions get the name of a method that no object has, and those who take them out are said to call it.
import { getOrCreate } from '../../base/collections.js';
import { type Binding, constantValue } from '../scope/scope.js';
import {
  assignmentTo,
  callOf,
  callTaking,
  chainOn,
  dottedName,
  isMember,
  isTarget,
  memberKey,
  memberOn,
  type Node,
} from '../syntax/ast.js';
import type { SummaryBuilder } from './summary-builder.js';

const STORES = /^(push|unshift|set|add|on|once)$/;
const TAKES_OUT = /^(forEach|map|flatMap|reduce|some|every|shift|pop|get|values|entries|emit)$/;

function itemsOf(literal: Node | undefined): Node[] {
  if (literal?.type === 'ArrayExpression') return literal.elements.flatMap((item) => item ?? []);
  if (literal?.type !== 'ObjectExpression') return [];
  return literal.properties.map((property) =>
    property.type === 'ObjectProperty' ? property.value : property,
  );
}

/** The values that this use of the variable puts into it. */
function storedBy(node: Node): Node[] {
  const end = chainOn(node);
  if (!isMember(end)) return [];
  const assigned = assignmentTo(end)?.right;
  if (assigned) return [assigned];
  return STORES.test(memberKey(end) ?? '') ? (callOf(end)?.arguments ?? []) : [];
}

function takesOut(node: Node): boolean {
  const member = memberOn(node);
  if (!member)
    return (
      node.parent.type === 'ForOfStatement' ||
      /^Object\.(values|entries)$/.test(dottedName(callTaking(node)?.callee ?? node))
    );
  const key = memberKey(member);
  return key === undefined ? !isTarget(member) : TAKES_OUT.test(key) && callOf(member) !== undefined;
}

export function addStoredFunctions(builder: SummaryBuilder, binding: Binding): void {
  const takers = binding.references.filter(({ node }) => takesOut(node));
  if (takers.length === 0) return;
  const values = [
    ...itemsOf(constantValue(binding)),
    ...binding.references.flatMap(({ node }) => storedBy(node)),
  ];
  const stored = values.flatMap((value) => builder.summaryAt(value) ?? []);
  if (stored.length === 0) return;
  const name = `${binding.name}[]`;
  const named = getOrCreate(builder.byName, name, () => []);
  for (const summary of stored) named.push(summary);
  for (const { node } of takers) builder.add(node.parent, { kind: 'invoke-named', name });
}
