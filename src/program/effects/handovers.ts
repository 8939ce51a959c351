// What happens to a shared object that is handed to a function.
//   applyDefaults(process.env, { PORT: '80' });   →   changes the environment, if `applyDefaults` assigns to its parameter
import { ANY_KEY, type FunctionSummary, type Handover, type UseStep } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';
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

/** A function that cannot be read changes its argument if it is called for its effect. Node's own do not. */
function mayChange(module: Module, handover: Handover): boolean {
  const { call, discarded, index, name = '' } = handover;
  const receivers = receiversOf(module, handover).filter(({ wrapped }) => !wrapped);
  if (receivers.length > 0) return isSeenToChange(receivers, handover);
  const edge = call && edgeUsedBy(module, call);
  if (call && (!edge || edge.resolution.kind === 'core')) return false;
  return discarded || edge?.target?.file !== undefined || (index === 0 && FILLS_FIRST.test(name));
}

/** The assignment that handing the value over amounts to, if it does. */
export function writeByHandover(module: Module, step: UseStep): UseStep | undefined {
  const { handedTo, origin, path } = step;
  if (!handedTo || !module.file || step.resultOf) return undefined;
  const resolution = edgeUsedBy(module, step)?.resolution;
  const builtIn =
    resolution?.kind === 'core' ? resolution.name : typeof origin === 'string' ? origin : undefined;
  const isShared = builtIn !== undefined && SHARED_OBJECT.test([builtIn, ...path].join('.'));
  // Other values are handed over all the time, so there the change must be seen.
  const changes = isShared
    ? mayChange(module, handedTo)
    : resolution && isSeenToChange(receiversOf(module, handedTo), handedTo);
  return changes ? { ...step, action: 'write', path: [...path, ANY_KEY] } : undefined;
}
