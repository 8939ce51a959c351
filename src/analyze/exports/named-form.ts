// Finds out whether a file's exports are a fixed list of names, each set once while it loads.
import { isIdentifierName } from '../../base/identifiers.js';
import { rangeOf } from '../../base/range.js';
import type { NamedExport, NamedForm } from '../facts.js';
import { type Binding, bindingOf, isConstant } from '../scope/scope.js';
import {
  callOf,
  callTaking,
  dottedName,
  eachChild,
  isNamed,
  isTarget,
  isUnary,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  type NodeOf,
  propertyKey,
  statementRange,
  stringValue,
} from '../syntax/ast.js';
import { type Chain, chainOf, describeValue, type ExportContext, variableHolder } from './export-values.js';

const SPECIAL_KEYS = new Set(['__proto__', 'module.exports']);

/** The statement in which `node`, the exports object, is marked as a compiled ES module. */
export function esModuleMark(node: Node): Node | undefined {
  const call = callTaking(node);
  const member = memberNamed(node, '__esModule');
  if (
    call &&
    dottedName(call.callee) === 'Object.defineProperty' &&
    stringValue(call.arguments[1]) === '__esModule'
  )
    return call.parent;
  return member && isTarget(member) ? member.parent.parent : undefined;
}

/** The variable of a top-level `var alias = value;` that never changes. */
export function aliasFor(value: Node): Binding | undefined {
  const { parent } = value;
  const binding = parent.type === 'VariableDeclarator' ? bindingOf(parent.id) : undefined;
  const alone =
    parent.parent.type === 'VariableDeclaration' &&
    parent.parent.declarations.length === 1 &&
    parent.parent.parent.type === 'Program';
  return binding && alone && isConstant(binding) && binding.name !== 'exports' ? binding : undefined;
}

/** Only a method can say `super`. The text is searched first, to spare nearly all methods a walk. */
function usesSuper({ source }: ExportContext, method: Node): boolean {
  const holdsSuper = (node: Node): boolean => {
    let found = node.type === 'Super';
    eachChild(node, (child) => (found ||= holdsSuper(child)));
    return found;
  };
  return source.slice(method.start, method.end).includes('super') && holdsSuper(method);
}

function propertyExport(
  context: ExportContext,
  property: NodeOf<'ObjectExpression'>['properties'][number],
): NamedExport | undefined {
  const node =
    property.type === 'SpreadElement'
      ? property.argument
      : property.type === 'ObjectProperty'
        ? property.value
        : property;
  const value = describeValue(context, node);
  if (property.type === 'SpreadElement')
    return value.request && !value.request.require?.member
      ? { keys: [], value, ...rangeOf(property) }
      : undefined;

  const key = propertyKey(property);
  // A table with keys that are no names is data, and reads better as one object.
  if (key === undefined || !isIdentifierName(key)) return undefined;
  if (property.type === 'ObjectMethod' && (property.kind !== 'method' || usesSuper(context, property)))
    return undefined;
  // The copy of a variable that changes would need a second name for the same thing.
  if (isNamed(node, key) && !value.constant) return undefined;
  return { keys: [key], value, ...rangeOf(property) };
}

class Collector {
  readonly form: NamedForm = { entries: [], reads: [], obsolete: [] };
  private readonly context: ExportContext;
  private readonly chains = new Map<Node, { chain: Chain; keys: string[] }>();
  private readonly readNodes: { key: string; node: Node }[] = [];
  private compiled = false;

  constructor(context: ExportContext) {
    this.context = context;
  }

  private drop(statement: Node): true {
    this.form.obsolete.push(statementRange(statement, this.context.source));
    return true;
  }

  /** Takes in `module.exports = { … }`. */
  literal(chain: Chain): boolean {
    const { value, statement, variable, head } = chain;
    if (value.type !== 'ObjectExpression') return false;
    const alias = variable && variable.name !== 'exports' ? aliasFor(head) : undefined;
    if (variable && (!alias || !alias.references.every(({ node }) => this.mention(node)))) return false;
    if (value.properties.length === 0) return this.drop(statement);

    const entries = value.properties.flatMap((property) => propertyExport(this.context, property) ?? []);
    this.form.entries.push(...entries);
    this.form.literal = {
      statement: statementRange(statement, this.context.source),
      object: rangeOf(value),
      size: entries.length,
    };
    return entries.length === value.properties.length;
  }

  /** Takes in one mention of the exports object. Returns whether named exports can stand for it. */
  mention(node: Node): boolean {
    const mark = esModuleMark(node);
    if (mark)
      return (this.compiled =
        mark.type === 'ExpressionStatement' && mark.parent.type === 'Program' && this.drop(mark));
    const alias = aliasFor(node);
    if (alias)
      return (
        this.drop(node.parent.parent) && alias.references.every((reference) => this.mention(reference.node))
      );

    const member = memberOn(node);
    const key = member && memberKey(member);
    if (!member || key === undefined) return false;
    if (!isTarget(member)) return this.readNodes.push({ key, node: member }) > 0;
    const chain = chainOf(member);
    if (!chain) return false;
    const known = this.chains.get(chain.head) ?? { chain, keys: [] };
    known.keys[chain.targets.indexOf(member)] = key;
    this.chains.set(chain.head, known);
    return true;
  }

  private assignments(): boolean {
    const chains = [...this.chains.values()].sort((a, b) => a.chain.head.start - b.chain.head.start);
    for (const [index, { chain, keys }] of chains.entries()) {
      const holder = variableHolder(this.context, chain);
      if (Object.keys(keys).length < chain.targets.length || (chain.variable && !holder)) return false;
      // A compiler announces its exports with `exports.a = exports.b = void 0`.
      const announces =
        this.compiled &&
        isUnary(chain.value, 'void') &&
        keys.every((key) => chains.slice(index + 1).some((later) => later.keys.includes(key)));
      if (announces) this.drop(chain.statement);
      else
        this.form.entries.push({
          keys,
          value: describeValue(this.context, chain.value),
          holder,
          ...statementRange(chain.statement, this.context.source),
        });
    }
    return true;
  }

  finish(): NamedForm | undefined {
    if (!this.assignments()) return undefined;
    const { form, context } = this;
    const setAt = new Map<string, number>();
    for (const [index, { keys, end }] of form.entries.entries()) {
      for (const key of keys) {
        if (setAt.has(key) || SPECIAL_KEYS.has(key)) return undefined;
        setAt.set(key, form.literal && index < form.literal.size ? form.literal.object.end : end);
      }
    }
    for (const { key, node } of this.readNodes) {
      const runsAt = context.runsAt(node);
      if (!setAt.has(key) || runsAt < (setAt.get(key) ?? 0)) return undefined;
      form.reads.push({
        key,
        called: callOf(node) !== undefined,
        lazy: runsAt !== node.end,
        duringLoad: runsAt !== Infinity,
        ...rangeOf(node),
      });
    }
    return form;
  }
}

/** `replacement` is the one statement that sets `module.exports`, if there is one; `mentions` are all other mentions of that object. */
export function findNamedForm(
  context: ExportContext,
  replacement: Chain | undefined,
  mentions: readonly Node[],
): NamedForm | undefined {
  const collector = new Collector(context);
  if (replacement && !collector.literal(replacement)) return undefined;
  return mentions.every((node) => collector.mention(node)) ? collector.finish() : undefined;
}
