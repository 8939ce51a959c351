// Tells whether a function is called with a receiver, from the place where it is called or handed over.
import { packageNameOf } from '../../base/paths.js';
import { holderOf } from '../flow/timing.js';
import { bindingOf, constantValue, isFree, type Owner } from '../scope/scope.js';
import {
  type Call,
  calleeName,
  callOf,
  callTaking,
  chainOn,
  dottedName,
  isCall,
  isMember,
  isNamed,
  isTarget,
  memberKey,
  memberNamed,
  memberOn,
  type Node,
  stringValue,
} from '../syntax/ast.js';
import { isNodeGlobal } from './globals.js';

/** `never`: `this` is the global object. `maybe`: it is that, unless the callee is not the one that its name suggests. */
export type Receiver = 'never' | 'maybe';

/** By method, the position of the `thisArg` that may follow its callback. */
const THIS_ARGUMENTS: [method: RegExp, position: number][] = [
  [/^(forEach|map|flatMap|filter|some|every|find(Last)?(Index)?)$/, 1],
  [/^from(Async)?$/, 2],
  [/^(then|catch|finally|reduce(Right)?|sort|toSorted|replace(All)?)$/, Infinity],
];
const SCHEDULERS = /^(process\.nextTick|queueMicrotask)$/;
/** Core modules whose functions call back with no receiver. */
const CALLS_BACK_BARE = /^(assert|child_process|crypto|dns|fs|stream|zlib)$/;
/** An emitter calls its listeners on itself, and so does a timer. */
const GIVES_RECEIVER =
  /^(on|once|add(Event)?Listener|prepend(Once)?Listener|set(Timeout|Interval|Immediate))$/;

const isNothing = (node: Node | undefined): boolean =>
  !node || node.type === 'NullLiteral' || isNamed(node, 'undefined');

/** The call in `f.call(…)`, `f.apply(…)` or `f.bind(…)`, given `f`. */
export function explicitCall(place: Node): Call | undefined {
  const member = memberOn(place);
  return member && /^(call|apply|bind)$/.test(memberKey(member) ?? '') ? callOf(member) : undefined;
}

function isCalledBare(place: Node): boolean {
  const explicit = explicitCall(place);
  return explicit ? isNothing(explicit.arguments[0]) : callOf(place) !== undefined;
}

/** `fs` of `fs.readFile` and of `readFile`, whether that is required or imported. */
function moduleOf(callee: Node): string | undefined {
  if (isMember(callee)) return moduleOf(callee.object);
  if (isCall(callee)) return isNamed(callee.callee, 'require') ? stringValue(callee.arguments[0]) : undefined;
  let declaration = bindingOf(callee)?.declarations[0]?.parent;
  if (declaration?.type === 'ObjectProperty') declaration = declaration.parent.parent;
  if (declaration?.parent.type === 'ImportDeclaration') return declaration.parent.source.value;
  const value = declaration?.type === 'VariableDeclarator' ? declaration.init : undefined;
  return value && value.type !== 'Identifier' && !isMember(value) ? moduleOf(value) : undefined;
}

/** The core module that `node` is, or is a part of. */
export function coreModuleOf(node: Node): string | undefined {
  const specifier = moduleOf(node);
  return specifier && packageNameOf(specifier.replace(/^node:/, ''));
}

/** `function each(callback) { callback(); }` */
function callsParameterBare(callee: Node, position: number): boolean | undefined {
  const own = callee.type === 'Identifier' ? constantValue(bindingOf(callee)) : callee;
  const parameter = own && 'params' in own ? (own.params[position] as Node | undefined) : undefined;
  return parameter && bindingOf(parameter)?.references.some(({ node }) => isCalledBare(node));
}

/** `this.timeout(500)`, `this.options.depth` and `$(this)` would not work on the global object. */
const needsReceiver = ({ thisNodes }: Owner): boolean =>
  thisNodes.some((node) => {
    const member = memberOn(node);
    if (!member) return callTaking(node)?.callee.type === 'Identifier';
    const isOwnKey = thisNodes
      .map(memberOn)
      .some((other) => other && isTarget(other) && memberKey(other) === memberKey(member));
    const isGlobal = isOwnKey || isNodeGlobal(memberKey(member) ?? '');
    return !isGlobal && (callOf(member) ?? memberOn(member)) !== undefined;
  });

/**
 * A callback for code that we cannot see, whose author may have taken its `this` for that of the method around it:
 *
 *     Job.prototype.run = function () { queue.push(task, function () { this.done = true; }); };
 */
function mayHaveLostThis(owner: Owner): boolean {
  const writes = owner.thisNodes.map(memberOn).some((member) => member && isTarget(member));
  const around = owner.parent?.node;
  const isInMethod =
    around?.type === 'ObjectMethod' ||
    (around?.parent.type === 'AssignmentExpression' &&
      dottedName(around.parent.left).includes('.prototype.')) ||
    (owner.parent?.parent !== undefined && owner.parent.thisNodes.some((node) => !callOf(chainOn(node))));
  const [first] = 'params' in owner.node ? owner.node.params : [];
  const takesError = first?.type === 'Identifier' && /^err(or)?$/.test(first.name);
  return isInMethod || (takesError && writes);
}

/** It is handed over as a class, as in `util.inherits(Job, EventEmitter)`. */
function isConstructor({ node }: Owner): boolean {
  const holder = holderOf(node);
  const isUsedAsOne = (place: Node): boolean =>
    memberNamed(place, 'prototype') !== undefined ||
    (place.parent.type === 'NewExpression' && place.parent.callee === place);
  return (
    holder !== undefined &&
    (/^[A-Z]/.test(holder.name) || holder.references.some((reference) => isUsedAsOne(reference.node)))
  );
}

function mayCallBare(call: Call, owner: Owner): boolean {
  if (isConstructor(owner) || needsReceiver(owner) || GIVES_RECEIVER.test(calleeName(call) ?? ''))
    return false;
  return CALLS_BACK_BARE.test(coreModuleOf(call.callee) ?? '') || mayHaveLostThis(owner);
}

function receiverOfCallback(call: Call, position: number, owner: Owner): Receiver | undefined {
  const { callee } = call;
  const name = calleeName(call) ?? '';
  if (SCHEDULERS.test(dottedName(callee))) return 'never';
  const isBare = callsParameterBare(callee, position);
  if (isBare !== undefined) return isBare ? 'maybe' : undefined;
  const thisPosition = isMember(callee)
    ? THIS_ARGUMENTS.find(([method]) => method.test(name))?.[1]
    : undefined;
  if (thisPosition !== undefined) {
    if (!isNothing(call.arguments[thisPosition])) return undefined;
    if (isMember(callee) && callee.object.type === 'ArrayExpression') return 'never';
    return needsReceiver(owner) ? undefined : 'maybe';
  }
  return mayCallBare(call, owner) ? 'maybe' : undefined;
}

/** Whether the function of `owner`, which `place` gives, lacks a receiver there. Nothing if there is no sign of that. */
export function receiverAt(place: Node, owner: Owner): Receiver | undefined {
  if (isCalledBare(place)) return 'never';
  const { parent } = place;
  if (parent.type === 'NewExpression')
    return isFree(parent.callee, 'Promise') && parent.arguments[0] === place ? 'never' : undefined;
  const position = isCall(parent) ? (parent.arguments as Node[]).indexOf(place) : -1;
  return isCall(parent) && position >= 0 ? receiverOfCallback(parent, position, owner) : undefined;
}
