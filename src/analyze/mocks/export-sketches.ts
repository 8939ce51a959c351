// What kind of value each export of a file is, for whoever must write a stand-in of the same form.
import type { Range } from '../../base/range.js';
import type { ExportFacts } from '../exports/facts.js';
import { type Binding, bindingOf, constantValue, type Scopes } from '../scope/scope.js';
import {
  callOf,
  callTaking,
  chainOn,
  dottedName,
  eachChild,
  isTarget,
  isUnary,
  memberKey,
  memberOn,
  nameOf,
  type Node,
  type NodeOf,
  propertyKey,
} from '../syntax/ast.js';
import type { ValueSketch } from './facts.js';
import { reopen } from './reopen.js';

type Members = [key: string, value: ValueSketch][];

const UNKNOWN: ValueSketch = { kind: 'unknown' };
const MAX_DEPTH = 4;

/** `f.prototype…`, `f.key = …` or `Object.assign(f, …)`: the value may get members that its own source does not show. */
function addsMembers(reference: Node): boolean {
  const member = memberOn(reference);
  if (member) return memberKey(member) === 'prototype' || isTarget(chainOn(reference));
  const call = callTaking(reference);
  return (
    call !== undefined &&
    /^(Object|Reflect)\.(assign|define|set)|inherits$|mixin$/i.test(dottedName(call.callee))
  );
}

function isPrimitive(node: Node): boolean {
  if (isUnary(node, '-')) return isPrimitive(node.argument);
  return /^(String|Numeric|Boolean|Null)Literal$/.test(node.type);
}

class Sketcher {
  private readonly source: string;

  constructor(source: string) {
    this.source = source;
  }

  value(node: Node | null | undefined, depth = 0): ValueSketch {
    if (!node || depth > MAX_DEPTH) return UNKNOWN;
    if (isPrimitive(node)) return { kind: 'primitive', code: this.source.slice(node.start, node.end) };
    if (/^(Function(Declaration|Expression)|ArrowFunctionExpression)$/.test(node.type))
      return { kind: 'function' };
    switch (node.type) {
      case 'ObjectMethod':
        return node.kind === 'method' ? { kind: 'function' } : UNKNOWN;
      case 'ObjectProperty':
        return this.value(node.value, depth);
      case 'ArrayExpression':
        return { kind: 'array' };
      case 'ObjectExpression':
        return this.object(node, depth);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.value(node.expression, depth);
      default:
        return this.variable(bindingOf(node), depth);
    }
  }

  variable(binding: Binding | undefined, depth = 0): ValueSketch {
    const sketch = this.value(constantValue(binding), depth + 1);
    const grows = sketch.kind !== 'primitive' && binding?.references.some(({ node }) => addsMembers(node));
    return grows ? UNKNOWN : sketch;
  }

  private object({ properties }: NodeOf<'ObjectExpression'>, depth: number): ValueSketch {
    const members: Members = [];
    for (const property of properties) {
      const key = propertyKey(property);
      if (key === undefined) return UNKNOWN;
      members.push([key, this.value(property, depth + 1)]);
    }
    return { kind: 'object', members };
  }
}

/** The innermost node with that range. Of a shorthand property, that is its value, which comes after its key. */
function nodeAt(root: Node, { start, end }: Range): Node | undefined {
  let found: Node | undefined;
  eachChild(root, (child) => {
    if (child.start <= start && end <= child.end) found = nodeAt(child, { start, end }) ?? found;
  });
  return found ?? (root.start === start && root.end === end ? root : undefined);
}

function esMembers(sketcher: Sketcher, { program, top }: Scopes, names: Iterable<string>): Members {
  const specifiers = program.body.flatMap((node) =>
    node.type === 'ExportNamedDeclaration' ? node.specifiers : [],
  );
  const main = program.body.find((node) => node.type === 'ExportDefaultDeclaration')?.declaration;
  const types = program.body.flatMap((node) => {
    const declared = node.type === 'ExportNamedDeclaration' ? node.declaration : undefined;
    const isType = declared?.type === 'TSInterfaceDeclaration' || declared?.type === 'TSTypeAliasDeclaration';
    return isType && !top.bindings?.has(declared.id.name) ? declared.id.name : [];
  });
  const sketchOf = (name: string): ValueSketch => {
    if (name === 'default' && main)
      return sketcher.value(main.type === 'FunctionDeclaration' ? (main.id ?? main) : main);
    const listed = specifiers.find(({ exported }) => nameOf(exported) === name);
    const local = listed?.type === 'ExportSpecifier' ? listed.local.name : name;
    return sketcher.variable(top.bindings?.get(local));
  };
  return [...names].filter((name) => !types.includes(name)).map((name) => [name, sketchOf(name)]);
}

/** The sketch of each export by its key. A CommonJS value that is not a list of keys is `default`. */
export function sketchExports(
  source: string,
  file: string,
  { named, single, references }: ExportFacts,
  esNames: Iterable<string>,
): Members {
  const scopes = reopen(source, file);
  const sketcher = new Sketcher(source);
  const at = (range: Range): ValueSketch => sketcher.value(nodeAt(scopes.program, range));
  if (references.length === 0) return esMembers(sketcher, scopes, esNames);
  if (!named)
    return [['default', single && references.length === 1 && !single.holder ? at(single.value) : UNKNOWN]];
  // As in `exports.Client.prototype.open = …`.
  const growing = named.reads.filter((read) => {
    const node = nodeAt(scopes.program, read);
    return !node || (!callOf(node) && addsMembers(node));
  });
  return named.entries.flatMap(({ keys, value, holder }): Members => {
    const held = holder && scopes.top.bindings?.get(holder.name);
    const grows =
      growing.some(({ key }) => keys.includes(key)) || held?.references.some(({ node }) => addsMembers(node));
    return keys.length === 0 ? [['', UNKNOWN]] : keys.map((key) => [key, grows ? UNKNOWN : at(value)]);
  });
}
