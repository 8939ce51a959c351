// Decides tests such as `typeof module === 'object'` as Node would, and cuts the dead branches out of the tree.
import { cutsAround } from '../../base/edits.js';
import { type Range, rangeOf } from '../../base/range.js';
import { reason } from '../../diagnostics/index.js';
import { type Context, keepBecause, wrapperReferences } from '../context.js';
import type { Guard } from '../facts.js';
import { bindingOf } from '../scope/scope.js';
import { buildScopes } from '../scope/index.js';
import {
  assignmentTo,
  isCondition,
  isListed,
  isMember,
  isNamed,
  isUnary,
  memberKey,
  memberOn,
  type Node,
  type NodeOf,
  statementRange,
  stringValue,
  withParens,
} from '../syntax/ast.js';
import { replaceChild } from './replace-child.js';
import { unwrapFactory } from './umd-factory.js';

const PROBED: Record<string, { type: string; subject: Guard['subject'] }> = {
  module: { type: 'object', subject: 'exports' },
  exports: { type: 'object', subject: 'exports' },
  define: { type: 'undefined', subject: 'exports' },
  require: { type: 'function', subject: 'require' },
  __dirname: { type: 'string', subject: 'location' },
  __filename: { type: 'string', subject: 'location' },
};

/** The test that a variable of the module system stands in, if it stands in one. */
function probeAround(node: Node): Node | undefined {
  const subject = memberOn(node) ?? node;
  return isUnary(subject.parent, 'typeof') || subject.parent.type === 'BinaryExpression'
    ? subject.parent
    : isCondition(subject)
      ? subject
      : undefined;
}

/** Whether `left && right` or `left || right` goes on to its right side, given the truth of its left. */
const goesOn = (operator: string, left: boolean): boolean =>
  operator !== '??' && left === (operator === '&&');

class ConstantFolder {
  readonly guards: Guard[] = [];
  private readonly source: string;
  private readonly probed: Set<Node>;
  /** From here on `module.exports` may be anything. */
  private readonly replacedAt: number;
  private subject: Guard['subject'] = 'exports';

  constructor({ source, scopes }: Context) {
    this.source = source;
    this.probed = new Set(Object.keys(PROBED).flatMap((name) => wrapperReferences(scopes, name)));
    const targets = [
      ...wrapperReferences(scopes, 'module').map(memberOn),
      ...wrapperReferences(scopes, 'exports'),
    ];
    this.replacedAt = Math.min(...targets.map((target) => (target && assignmentTo(target)?.end) ?? Infinity));
  }

  /** Folds the first test that can be decided. Returns whether there was one. */
  foldOne(): boolean {
    for (const node of [...this.probed].sort((a, b) => a.start - b.start)) {
      const probe = probeAround(node);
      if (!probe || (this.text(probe) ?? this.truth(probe)) === undefined || node.type !== 'Identifier')
        continue;
      this.subject = PROBED[node.name]?.subject ?? 'exports';
      this.fold(probe);
      return true;
    }
    return false;
  }

  private typeOf(node: Node): string | undefined {
    const unreplaced = node.start < this.replacedAt;
    if (node.type === 'Identifier' && this.probed.has(node))
      return node.name !== 'exports' || unreplaced ? PROBED[node.name]?.type : undefined;
    const isExports =
      isMember(node) && memberKey(node) === 'exports' && this.typeOf(node.object) === 'object';
    return isExports && unreplaced ? 'object' : undefined;
  }

  private text(node: Node): string | undefined {
    return isUnary(node, 'typeof') ? this.typeOf(node.argument) : stringValue(node);
  }

  private equality(left: Node, right: Node): boolean | undefined {
    if (this.typeOf(left) === 'object') {
      if (right.type === 'NullLiteral') return false;
      return this.typeOf(right) === 'object' && !isNamed(left, 'module') && !isNamed(right, 'module')
        ? true
        : undefined;
    }
    const [a, b] = [this.text(left), this.text(right)];
    return a === undefined || b === undefined ? undefined : a === b;
  }

  private truth(node: Node): boolean | undefined {
    switch (node.type) {
      case 'BooleanLiteral':
        return node.value;
      case 'UnaryExpression': {
        const truth = node.operator === '!' ? this.truth(node.argument) : undefined;
        return truth === undefined ? undefined : !truth;
      }
      case 'BinaryExpression':
        return this.comparison(node);
      case 'LogicalExpression':
        return this.logic(node);
      default: {
        // Old wrappers test `exports.nodeType`, in case `exports` is an element with that id.
        if (isMember(node) && memberKey(node) === 'nodeType' && this.typeOf(node.object) === 'object')
          return false;
        const type = this.typeOf(node);
        return type === undefined || type === 'undefined' ? undefined : true;
      }
    }
  }

  private comparison({ operator, left, right }: NodeOf<'BinaryExpression'>): boolean | undefined {
    const equal = /^[!=]==?$/.test(operator) ? this.equality(left, right) : undefined;
    return equal === undefined ? undefined : equal === operator.startsWith('=');
  }

  private logic({ operator, left, right }: NodeOf<'LogicalExpression'>): boolean | undefined {
    const first = operator === '??' ? undefined : this.truth(left);
    return first !== undefined && goesOn(operator, first) ? this.truth(right) : first;
  }

  private fold(probe: Node): void {
    let known = probe;
    while (/^(Unary|Binary|Logical)Expression$/.test(known.parent.type) && this.isDecided(known.parent))
      known = known.parent;
    const truth = this.truth(known);
    const { parent } = known;
    if (truth === undefined) return this.print(known, 'StringLiteral', this.text(known) ?? '');

    if (parent.type === 'IfStatement')
      return this.keepStatement(parent, truth ? parent.consequent : parent.alternate);
    if (parent.type === 'ConditionalExpression' && parent.test === known)
      return this.keep(parent, truth ? parent.consequent : parent.alternate);
    if (parent.type === 'LogicalExpression' && goesOn(parent.operator, truth)) {
      if (parent.left === known) return this.keep(parent, parent.right);
      if (isCondition(parent)) return this.keep(parent, parent.left);
    }
    if (parent.type === 'ExpressionStatement') return this.keepStatement(parent, undefined);
    this.print(known, 'BooleanLiteral', truth);
  }

  /** `typeof exports === 'object' && exports` is true, but where its value is used that value must stay. */
  private isDecided(node: Node): boolean {
    if (this.truth(node) === undefined) return false;
    if (node.type !== 'LogicalExpression' || isCondition(node)) return true;
    const decider = this.truth(node.left) === (node.operator === '&&') ? node.right : node.left;
    const continues =
      node.parent.type === 'LogicalExpression' &&
      node.parent.left === node &&
      this.truth(node) === (node.parent.operator === '&&');
    return (
      continues ||
      (decider.type !== 'Identifier' &&
        !isMember(decider) &&
        (decider.type !== 'LogicalExpression' || this.isDecided(decider)))
    );
  }

  private record(edits: Guard['edits'], dedent?: Guard['dedent']): void {
    this.guards.push({ subject: this.subject, edits, dedent });
  }

  private print(node: Node, type: string, value: string | boolean): void {
    const text = typeof value === 'string' ? `'${value}'` : String(value);
    this.record([{ text, ...rangeOf(node) }]);
    replaceChild(node, [{ type, value, ...rangeOf(node) } as unknown as Node]);
  }

  private cutAround(outer: Range, inner: Range, dedent?: Guard['dedent']): void {
    this.record(cutsAround(outer, inner), dedent);
  }

  private keep(outer: Node, inner: Node): void {
    const own = withParens(inner, this.source);
    const opensStatement = outer.parent.type === 'ExpressionStatement' && outer.parent.start === outer.start;
    // As a whole statement, `(a = b)` needs its parentheses no more, but a function or an object would.
    const bare =
      outer.parent.type === 'ExpressionStatement' &&
      inner.type === 'AssignmentExpression' &&
      isMember(inner.left);
    this.cutAround(outer, bare ? inner : own);
    if (opensStatement && /^(function\b|class\b|\{)/.test(this.source.slice(own.start, own.start + 9))) {
      this.record([
        { start: own.start, end: own.start, text: '(' },
        { start: own.end, end: own.end, text: ')' },
      ]);
    }
    replaceChild(outer, [inner]);
  }

  private keepStatement(outer: Node, branch: Node | null | undefined): void {
    const whole = statementRange(outer, this.source);
    const inner = branch?.type === 'BlockStatement' ? branch.body : branch ? [branch] : [];
    const [first, last] = [inner[0], inner.at(-1)];
    if (!branch || !first || !last) return this.drop(outer, whole);

    const opens =
      branch.type === 'BlockStatement' &&
      isListed(outer) &&
      !inner.some((node) => declaresInBlock(node) && clashes(node));
    if (!opens) {
      this.cutAround(whole, branch);
      return replaceChild(outer, [branch]);
    }
    const text = this.source.slice(branch.start + 1, branch.end - 1);
    const body = {
      start: branch.end - 1 - text.trimStart().length,
      end: branch.start + 1 + text.trimEnd().length,
    };
    this.cutAround(whole, body, { ...body, like: outer.start });
    replaceChild(outer, inner);
  }

  private drop(statement: Node, range: Range): void {
    const { parent } = statement;
    if (parent.type === 'IfStatement' && parent.alternate === statement) {
      this.record([{ start: parent.consequent.end, end: range.end, text: '' }]);
      parent.alternate = null;
    } else {
      this.record([{ ...range, text: isListed(statement) ? '' : ';' }]);
      replaceChild(
        statement,
        isListed(statement) ? [] : [{ type: 'EmptyStatement', ...range } as unknown as Node],
      );
    }
  }
}

const declaresInBlock = (node: Node): boolean =>
  (node.type === 'VariableDeclaration' && node.kind !== 'var') ||
  node.type === 'FunctionDeclaration' ||
  node.type === 'ClassDeclaration';

/** Whether a name that the block declares could mean something else once the braces are gone. */
function clashes(node: Node): boolean {
  const ids =
    node.type === 'VariableDeclaration'
      ? node.declarations.map(({ id }) => id)
      : [(node as NodeOf<'FunctionDeclaration'>).id];
  return ids.some((id) => {
    const binding = id ? bindingOf(id) : undefined;
    for (let scope = binding?.scope.parent; binding && scope; scope = scope.parent)
      if (scope.bindings?.has(binding.name)) return true;
    return !binding;
  });
}

/** Changes the tree, and `context.scopes` with it, so that all later analysis sees only the code that Node runs. */
export function decideGuards(context: Context): Guard[] {
  const guards: Guard[] = [];
  const { free } = context.scopes;
  if (!Object.keys(PROBED).some((name) => wrapperReferences(context.scopes, name).some(probeAround)))
    return guards;
  const rebuild = (): void => {
    context.scopes = buildScopes(context.scopes.program, context.source, context.scopes.top.owner.strict);
  };
  for (let folder = new ConstantFolder(context); folder.foldOne(); folder = new ConstantFolder(context)) {
    guards.push(...folder.guards);
    rebuild();
  }
  for (const [name, [first]] of guards.length > 0 ? context.scopes.free : []) {
    if (first && !free.has(name)) keepBecause(context, reason('declaredInDeadBranch', { name }), first.node);
  }
  const unwrapped = guards.length > 0 ? unwrapFactory(context) : undefined;
  if (unwrapped) {
    guards.push(unwrapped);
    rebuild();
  }
  return guards;
}
