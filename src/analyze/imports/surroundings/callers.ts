// Who calls a function, and what each caller does with the promise that it gets.
import { isRelative } from '../../../base/paths.js';
import type { Facts } from '../../facts.js';
import { holderOf, invocationOf, isConditional } from '../../flow/timing.js';
import { bindingOf, isFree, type Owner, ownerOf, type Scopes } from '../../scope/scope.js';
import {
  callOf,
  dottedName,
  isCall,
  isCondition,
  isMember,
  isNamed,
  isTarget,
  isUnary,
  type Member,
  memberKey,
  memberOn,
  type Node,
  propertyKey,
  stringValue,
} from '../../syntax/ast.js';
import type { CallSite, FunctionUse, Pause } from './facts.js';
import { ancestorsOf, descendantsOf, isLoop, ownNodesOf } from './nodes.js';

const MAX_CALLERS = 6;
const UNKNOWN = { kind: 'unknown' } as const;

/** The whole of `call().then(a).catch(b)`. */
function chainFrom(call: Node): Node {
  const member = memberOn(call);
  const next = member && /^(then|catch|finally)$/.test(memberKey(member) ?? '') ? callOf(member) : undefined;
  return next ? chainFrom(next) : call;
}

/** `module.exports`, `exports` or a member of them, as a list of the keys after that. */
function exportPath(node: Node): string[] | undefined {
  if (isFree(node, 'exports')) return [];
  if (!isMember(node)) return undefined;
  const key = memberKey(node);
  if (key === 'exports' && isFree(node.object, 'module')) return [];
  const outer = exportPath(node.object);
  return outer && key !== undefined ? [...outer, key] : undefined;
}

function onlyDeclares(statement: Node): boolean {
  if (statement.type !== 'ExpressionStatement')
    return /^(FunctionDeclaration|EmptyStatement)$/.test(statement.type);
  const { expression } = statement;
  const isExport = expression.type === 'AssignmentExpression' && exportPath(expression.left) !== undefined;
  return isExport && !ownNodesOf(expression).some((node) => isCall(node) || node.type === 'NewExpression');
}

/** Whether nothing of the file runs after this statement. */
function endsFile(statement: Node): boolean {
  const { parent } = statement;
  if (parent.type === 'IfStatement') return endsFile(parent);
  if (parent.type !== 'Program' && parent.type !== 'BlockStatement') return false;
  const isLast = parent.body.every((other) => other.start <= statement.start || onlyDeclares(other));
  return isLast && (parent.type === 'Program' || endsFile(parent));
}

/** Whether the callee is a global, comes from a package, or is a member of a parameter, as in `t.test()`. */
function isForeign(callee: Node): boolean {
  if (isMember(callee)) return bindingOf(callee.object)?.kind === 'param' || isForeign(callee.object);
  if (isCall(callee))
    return isNamed(callee.callee, 'require') && !isRelative(stringValue(callee.arguments[0]) ?? '.');
  const [id] = bindingOf(callee)?.declarations ?? [];
  if (!id) return callee.type === 'Identifier';
  if (id.parent.parent.type === 'ImportDeclaration') return !isRelative(id.parent.parent.source.value);
  const { parent: declarator } = id.parent.type === 'ObjectProperty' ? id.parent.parent : id;
  const value = declarator.type === 'VariableDeclarator' ? declarator.init : undefined;
  return value !== undefined && value !== null && value.end <= callee.start && isForeign(value);
}

const asMember = (key: string | undefined): FunctionUse =>
  key === undefined ? UNKNOWN : { kind: 'member', key };

/** The class that another extends may call its methods. */
function memberOfClass(member: Node): FunctionUse {
  const { parent: owner } = member.parent;
  return 'superClass' in owner && owner.superClass ? UNKNOWN : asMember(propertyKey(member));
}

export class Callers {
  private readonly scopes: Scopes;
  private readonly mainChecks: Facts['mainChecks'];

  constructor(scopes: Scopes, mainChecks: Facts['mainChecks']) {
    this.scopes = scopes;
    this.mainChecks = mainChecks;
  }

  /** `owner` is the function that would wait at `node`. */
  pauseAt(node: Node, owner: Owner, depth = 0): Pause {
    const last = ownNodesOf(owner.node)
      .filter((one) => one.type === 'AwaitExpression' && one.end <= node.start && precedes(one, node, owner))
      .reduce<Node | undefined>((a, b) => (a && a.end > b.end ? a : b), undefined);
    return {
      stretch: { start: last?.end ?? owner.node.start, end: node.start },
      hasWaited: last !== undefined,
      uses: depth < MAX_CALLERS ? this.usesOf(owner.node, depth) : [UNKNOWN],
    };
  }

  callSite(call: Node, depth = 0): CallSite {
    const chain = chainFrom(call);
    const { parent } = chain;
    const owner = ownerOf(call, this.scopes);
    if (/^(AwaitExpression|ReturnStatement|ArrowFunctionExpression)$/.test(parent.type) && owner.parent)
      return { kind: 'passed-on', caller: this.pauseAt(call, owner, depth + 1) };
    const statement = isUnary(parent, 'void') ? parent.parent : parent;
    if (owner.parent || statement.type !== 'ExpressionStatement' || !endsFile(statement)) return UNKNOWN;
    return { kind: 'last', at: call.start, ifMain: this.runsOnlyAsMain(statement) };
  }

  /** `table[name]()` may be a call of any member. */
  usesOfMember(key: string): FunctionUse[] {
    return descendantsOf(this.scopes.program).flatMap((node): FunctionUse[] => {
      if (
        node.type === 'ObjectProperty' &&
        node.parent.type === 'ObjectPattern' &&
        propertyKey(node) === key
      ) {
        const places = bindingOf(node.value)?.references.map((reference) => reference.node);
        return places?.flatMap((place) => this.usesAt(place, 0)) ?? [UNKNOWN];
      }
      const mayBeIt = isMember(node) && !isTarget(node) && (memberKey(node) ?? key) === key;
      return mayBeIt ? this.usesOfAccess(node) : [];
    });
  }

  /** Of `table[name]`, which may be any data, only the calls count. */
  private usesOfAccess(member: Member): FunctionUse[] {
    const call = invocationOf(member);
    if (call) return [this.callSite(call)];
    if (isCondition(member)) return [];
    if (memberKey(member) !== undefined) return [UNKNOWN];
    const holder = member.parent.type === 'VariableDeclarator' ? bindingOf(member.parent.id) : undefined;
    const calls = holder?.references.flatMap(({ node }) => invocationOf(node) ?? []) ?? [];
    return calls.map((one) => this.callSite(one));
  }

  private runsOnlyAsMain(statement: Node): boolean {
    return [statement, ...ancestorsOf(statement)].some((branch) => {
      const { parent } = branch;
      if (parent.type !== 'IfStatement') return false;
      const check = this.mainChecks.find(
        ({ start, end }) => start === parent.test.start && end === parent.test.end,
      );
      return check !== undefined && branch === (check.negated ? parent.alternate : parent.consequent);
    });
  }

  private usesOf(fn: Node, depth: number): FunctionUse[] {
    if (fn.type === 'ClassMethod' || fn.parent.type === 'ClassProperty')
      return [memberOfClass(fn.type === 'ClassMethod' ? fn : fn.parent)];
    if (fn.type === 'ObjectMethod') return this.usesOfProperty(fn, depth);
    const ownName = fn.type === 'FunctionExpression' && fn.id ? bindingOf(fn.id) : undefined;
    const holder =
      fn.parent.type === 'VariableDeclarator' || fn.type === 'FunctionDeclaration' ? holderOf(fn) : undefined;
    const isEsExport = ancestorsOf(fn)
      .slice(0, 3)
      .some(({ type }) => type.startsWith('Export'));
    if (isEsExport || holder?.reassigned) return [UNKNOWN];
    const places = [holder, ownName].flatMap((binding) => binding?.references.map(({ node }) => node) ?? []);
    return [...(holder ? [] : [fn]), ...places].flatMap((place) => this.usesAt(place, depth));
  }

  private usesAt(place: Node, depth: number): FunctionUse[] {
    const { parent } = place;
    const call = invocationOf(place);
    if (call) return [this.callSite(call, depth)];
    if (isCall(parent) && parent.arguments.at(-1) === place) {
      const callee = isCall(parent.callee) ? parent.callee.callee : parent.callee;
      return [{ kind: 'callback', callee: dottedName(callee), isForeign: isForeign(callee) }];
    }
    if (parent.type === 'ObjectProperty') return this.usesOfProperty(parent, depth);
    const isStored = parent.type === 'AssignmentExpression' && parent.parent.type === 'ExpressionStatement';
    if (!isStored) return [UNKNOWN];
    const path = exportPath(parent.left);
    if (path && path.length <= 1) return this.usesOfExport(path[0], depth);
    return [asMember(isMember(parent.left) ? memberKey(parent.left) : undefined)];
  }

  /** A function in an object literal. Where that is an argument, the callee may call the function at any time. */
  private usesOfProperty(property: Node, depth: number): FunctionUse[] {
    const { parent: holder } = property.parent;
    const key = propertyKey(property);
    const isExported = holder.type === 'AssignmentExpression' && exportPath(holder.left)?.length === 0;
    if (isExported && key !== undefined) return this.usesOfExport(key, depth);
    return [holder.type === 'VariableDeclarator' ? asMember(key) : UNKNOWN];
  }

  /** The file itself may call its export too, as `exports.key()` or `this.key()`. */
  private usesOfExport(key: string | undefined, depth: number): FunctionUse[] {
    const meansIt = (node: Node): boolean =>
      isMember(node) &&
      !isTarget(node) &&
      (key === undefined
        ? exportPath(node)?.length === 0 && !memberOn(node)
        : memberKey(node) === key &&
          (node.object.type === 'ThisExpression' || exportPath(node) !== undefined));
    const own = descendantsOf(this.scopes.program)
      .filter(meansIt)
      .map((member) => {
        const call = invocationOf(member);
        return call ? this.callSite(call, depth) : UNKNOWN;
      });
    return [{ kind: 'exported', key }, ...own];
  }
}

/** Whether `earlier` has surely run by the time that `node` does. */
function precedes(earlier: Node, node: Node, owner: Owner): boolean {
  const around = new Set(ancestorsOf(node));
  const shared = ancestorsOf(earlier).find((one) => around.has(one)) ?? owner.node;
  const hasBranches =
    isLoop(shared) || /^(If|Try|Switch)Statement$|^ConditionalExpression$/.test(shared.type);
  const isInSequence = !hasBranches || (shared.type === 'IfStatement' && earlier.end <= shared.test.end);
  return isInSequence && !isConditional(earlier, { ...owner, node: shared, returns: [], awaitAt: undefined });
}
