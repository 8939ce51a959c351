// What ties each statement of a file's body to the others, and to the file.
import { getOrCreate } from '../../../base/collections.js';
import type { Scopes } from '../../scope/scope.js';
import { callOf, type Node, statementRange, topStatement } from '../../syntax/ast.js';
import type { TopStatement } from './facts.js';
import { descendantsOf } from './nodes.js';

function boundToFile({ free, top }: Scopes): Node[] {
  const mentions = (name: string): Node[] => free.get(name)?.map(({ node }) => node) ?? [];
  return [
    ...['module', 'exports', '__filename', 'eval'].flatMap(mentions),
    ...mentions('require').filter((node) => !callOf(node)),
    ...top.owner.thisNodes,
    ...top.owner.returns,
  ];
}

export function describeStatements(scopes: Scopes, source: string): TopStatement[] {
  const names = { declares: new Map<Node, string[]>(), uses: new Map<Node, string[]>() };
  for (const { name, declarations, references } of scopes.top.bindings?.values() ?? []) {
    for (const id of declarations) getOrCreate(names.declares, topStatement(id), () => []).push(name);
    for (const { node } of references) getOrCreate(names.uses, topStatement(node), () => []).push(name);
  }
  const bound = new Set(boundToFile(scopes).map(topStatement));
  const isModuleSyntax = ({ type }: Node): boolean => /^(MetaProperty$|Import|Export)/.test(type);
  return scopes.program.body.map((statement) => ({
    declares: names.declares.get(statement) ?? [],
    uses: names.uses.get(statement) ?? [],
    isBoundToFile: bound.has(statement) || descendantsOf(statement).some(isModuleSyntax),
    ...statementRange(statement, source),
  }));
}
