// A second look at a file, for the few requires that cannot simply become imports. It parses the file again,
// so that all other files need not pay for these facts.
import { type Range, rangeOf } from '../../../base/range.js';
import type { Facts } from '../../facts.js';
import { buildScopes } from '../../scope/index.js';
import {
  type Binding,
  bindingOf,
  constantValue,
  type Owner,
  ownerOf,
  type Scopes,
} from '../../scope/scope.js';
import {
  calleeName,
  callOf,
  isCall,
  isFunctionExpression,
  isMember,
  memberKey,
  memberOn,
  type Node,
} from '../../syntax/ast.js';
import { parse } from '../../syntax/parse.js';
import { looksRequired } from '../requests.js';
import { Callers } from './callers.js';
import { describeComputedPath } from './computed-path.js';
import { findErrorUses } from './errors.js';
import type {
  CallSite,
  ComputedPath,
  ErrorUses,
  ForEachLoop,
  FunctionUse,
  TopStatement,
  WaitingFunction,
  WaitSite,
} from './facts.js';
import { forEachLoop, mapAround } from './loops.js';
import { ancestorsOf, descendantsOf, isFunction, isLoop, nodeAt } from './nodes.js';
import { partsSharedState } from './shared-state.js';
import { describeStatements } from './statements.js';

/** `await` is not allowed among parameters or directly in a class, and a generator runs at its caller's pace. */
function allowsAwait(node: Node, { node: owner }: Owner): boolean {
  if (ancestorsOf(node, owner).some(({ type }) => type === 'ClassBody')) return false;
  if (owner.type === 'Program') return true;
  if (!('params' in owner) || !('body' in owner) || owner.generator || node.start < owner.body.start)
    return false;
  return owner.async === true || isFunctionExpression(owner);
}

function variableOf(require: Node): Range | undefined {
  const { parent } = memberOn(require) ?? require;
  return parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier'
    ? rangeOf(parent.id)
    : undefined;
}

function useOf(require: Node): WaitSite['use'] {
  if (require.parent.type === 'ExpressionStatement') return 'discarded';
  return callOf(require) ? 'called' : memberOn(require) ? 'member' : 'other';
}

/** `for (const job of jobs) job();` and `jobs[name]();` */
function followsUnknownCall(require: Node, owner: Owner, since: number): boolean {
  const isDestructured = ({ declarations: [id] }: Binding): boolean => id?.parent.type === 'ObjectProperty';
  const isUnknown = (callee: Node): boolean => {
    if (isMember(callee)) return memberKey(callee) === undefined && !looksRequired(callee.object);
    const binding = bindingOf(callee);
    return (
      binding !== undefined &&
      binding.kind !== 'import' &&
      !constantValue(binding) &&
      !isDestructured(binding)
    );
  };
  const runsAtOnce = (node: Node): boolean =>
    !isFunction(node) || (isCall(node.parent) && calleeName(node.parent) === 'forEach');
  return descendantsOf(owner.node, runsAtOnce).some(
    (node) =>
      isCall(node) &&
      since <= node.start &&
      node.end <= require.start &&
      node.parent.type !== 'AwaitExpression' &&
      isUnknown(node.callee),
  );
}

function outermostLoop(require: Node, owner: Owner, loops: readonly ForEachLoop[]): Range | undefined {
  const statements = [
    ...ancestorsOf(require, owner.node).filter(isLoop),
    ...loops.map(({ statement }) => statement),
  ];
  const [outermost] = statements.sort((a, b) => a.start - b.start);
  return outermost && rangeOf(outermost);
}

function statementsBeside({ parent }: Node): readonly Node[] {
  if (parent.type === 'SwitchCase') return parent.consequent;
  return parent.type === 'Program' || parent.type === 'BlockStatement' ? parent.body : [];
}

export class Surroundings {
  private readonly source: string;
  private readonly scopes: Scopes;
  private readonly callers: Callers;

  constructor(source: string, file: string, mainChecks: Facts['mainChecks']) {
    this.source = source;
    this.scopes = buildScopes(parse(source, file).program, source, false);
    this.callers = new Callers(this.scopes, mainChecks);
  }

  /** Nothing where `await` cannot be written. */
  waitSite(call: Range): WaitSite | undefined {
    const require = nodeAt(this.scopes.program, call);
    if (!require || !isCall(require) || require.arguments.length !== 1) return undefined;
    const loops: ForEachLoop[] = [];
    let owner = ownerOf(require, this.scopes);
    const map = mapAround(require, owner);
    const callbackAt = owner.node.start;
    if (map) owner = ownerOf(map, this.scopes);
    for (;;) {
      if (!allowsAwait(require, owner)) return undefined;
      const loop = forEachLoop(owner, this.scopes, this.source);
      if (!loop) break;
      loops.push(loop);
      owner = ownerOf(owner.node, this.scopes);
    }
    const within =
      owner.parent && this.waitingFunction(require, owner, loops.length > 0 || map !== undefined);
    return {
      within,
      loops,
      map: map && { call: rangeOf(map), callbackAt },
      repeatsIn: outermostLoop(require, owner, loops),
      variable: variableOf(require),
      needsSemicolon: this.followsOpenStatement(require),
      use: useOf(require),
      followsUnknownCall: followsUnknownCall(require, owner, within?.stretch.start ?? 0),
      ...findErrorUses(require, this.scopes.program),
    };
  }

  errorUses(call: Range): ErrorUses {
    const node = nodeAt(this.scopes.program, call);
    return node ? findErrorUses(node, this.scopes.program) : { codeTests: [], inspectsError: true };
  }

  callSite(call: Range): CallSite {
    const node = nodeAt(this.scopes.program, call);
    return node ? this.callers.callSite(node) : { kind: 'unknown' };
  }

  /** What is done with each member of this name, of whatever object. */
  memberUses(key: string): FunctionUse[] {
    return this.callers.usesOfMember(key);
  }

  computedPath(argument: Range): ComputedPath | undefined {
    const node = nodeAt(this.scopes.program, argument);
    return node && describeComputedPath(node);
  }

  /** Whether a function at the top level, and no class or method, uses `this`. */
  hasFunctionUsingThis(): boolean {
    const { owners, top } = this.scopes;
    return [...owners.values()].some(
      ({ node, parent, thisNodes }) =>
        parent === top.owner &&
        node.type.startsWith('Function') &&
        node.parent.type !== 'ObjectProperty' &&
        thisNodes.length > 0,
    );
  }

  statements(): TopStatement[] {
    return describeStatements(this.scopes, this.source);
  }

  private waitingFunction(require: Node, owner: Owner, isInLoop: boolean): WaitingFunction {
    const { node } = owner;
    const pause = this.callers.pauseAt(require, owner);
    return {
      ...pause,
      lacksAsyncAt: 'async' in node && node.async ? undefined : node.start,
      parameters: 'params' in node ? node.params.length : 0,
      // The body of a loop is a function of its own as yet, whose uses of state are not looked into.
      partsSharedState: isInLoop || partsSharedState(require, owner, pause.stretch),
    };
  }

  /** Whether the node opens a statement, and the statement before has no semicolon. */
  private followsOpenStatement(node: Node): boolean {
    const statement = ancestorsOf(node).find(({ type }) => type === 'ExpressionStatement');
    if (statement?.start !== node.start) return false;
    const previous = statementsBeside(statement).findLast(({ end }) => end <= node.start);
    return previous !== undefined && this.source[previous.end - 1] !== ';';
  }
}
