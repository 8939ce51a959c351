// What happens to a shared object that is handed to a function.
//   applyDefaults(process.env, { PORT: '80' });   →   changes the environment, if `applyDefaults` assigns to its parameter
import { ANY_KEY, type FunctionSummary, type Handover, type UseStep } from '../../analyze/facts.js';
import type { Edge, Module } from '../../graph/module.js';
import { edgeUsedBy, findCallees } from './callees.js';

/** The globals whose members other modules read as they load. */
const SHARED_OBJECT = /^((global\.|globalThis\.)?process\.env|global|globalThis|console|\w+\.prototype)$/;
/** Functions that fill their first argument and return it, so that keeping the result says nothing. */
const FILLS_FIRST = /^(assign|extend|merge|defaults|mixin|populate)/i;

/** The functions of the project that the call may run. */
export function receiversOf(module: Module, { local, call }: Handover): FunctionSummary[] {
  if (local) return [local];
  const target = call && edgeUsedBy(module, call)?.target;
  return call && target?.file ? findCallees(target, call.path).map(({ summary }) => summary) : [];
}

const isSeenToChange = (receivers: readonly FunctionSummary[], { index }: Handover): boolean =>
  receivers.some(({ changedArguments }) => changedArguments & (1 << index));

const fillsArgument = ({ index, name = '' }: Handover): boolean => index === 0 && FILLS_FIRST.test(name);

/** A function that cannot be read changes its argument if it is called for its effect. Node's own do not. */
function mayChange(module: Module, handover: Handover): boolean {
  const { call, discarded, nested } = handover;
  const receivers = receiversOf(module, handover).filter(({ wrapped }) => !wrapped);
  if (receivers.length > 0 && !nested) return isSeenToChange(receivers, handover);
  const edge = call && edgeUsedBy(module, call);
  const isBuiltIn = call !== undefined && (!edge || edge.resolution.kind === 'core');
  const isOwn = receivers.length > 0 || edge?.target?.file !== undefined;
  return !isBuiltIn && (nested ? discarded && isOwn : discarded || isOwn || fillsArgument(handover));
}

/** Modules are handed over all the time, so the change must be seen, unless a package is called only to work on one of the project. */
function changesModule(module: Module, { target }: Edge, handover: Handover): boolean {
  const { call, discarded } = handover;
  const callee = call && !call.resultOf && discarded && target?.file ? edgeUsedBy(module, call) : undefined;
  const isPackageCommand = callee?.target !== undefined && !callee.target.file && !callee.traits.stateless;
  return isPackageCommand || isSeenToChange(receiversOf(module, handover), handover);
}

/** The assignment that handing the value over amounts to, if it does. */
export function writeByHandover(module: Module, step: UseStep): UseStep | undefined {
  const { handedTo, origin, path } = step;
  if (!handedTo || !module.file || step.resultOf) return undefined;
  const edge = edgeUsedBy(module, step);
  const resolution = edge?.resolution;
  const builtIn =
    resolution?.kind === 'core' ? resolution.name : typeof origin === 'string' ? origin : undefined;
  const isShared = builtIn !== undefined && SHARED_OBJECT.test([builtIn, ...path].join('.'));
  const changes = isShared
    ? mayChange(module, handedTo)
    : edge && !handedTo.nested && changesModule(module, edge, handedTo);
  return changes ? { ...step, action: 'write', path: [...path, ANY_KEY] } : undefined;
}
