// The effects of one step that show without following any call.
import type { Step, UseStep } from '../../analyze/facts.js';
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { coreEffects, globalEffects, isInvocation } from './built-ins.js';
import { type Effect, read, write } from './effects.js';

/** What follows `state:` and `members:` in the scopes of the module that the edge finds. */
export const subjectOf = (edge: Edge): string =>
  edge.resolution.kind === 'file'
    ? (edge.target?.path ?? edge.resolution.path)
    : (edge.request.specifier ?? '');

/** The request whose value the step uses. None for a global. */
export const edgeUsedBy = (module: Module, { origin }: UseStep): Edge | undefined =>
  typeof origin === 'string' ? undefined : module.edgeOf(origin);

function moduleEffects(edge: Edge, step: UseStep): Effect[] {
  const { path, action, discarded } = step;
  const subject = subjectOf(edge);
  const [key] = path;
  if (action === 'copy' && key === undefined) return [];
  if (action === 'write')
    return [path.length > 1 ? write(`state:${subject}`) : write(`members:${subject}`, key)];

  const invokes = isInvocation(step);
  const member = read(`members:${subject}`, invokes ? (key ?? '') : key);
  const isDependency = !edge.target?.file && !isJson(edge);
  // `extend(config);` is called for what it does to its argument.
  if (action === 'argument' && discarded && !isDependency)
    return [member, write(`state:${subject}`), write(`members:${subject}`)];
  return [
    member,
    { whenMoved: action === 'copy' || (isDependency && !invokes), ...read(`state:${subject}`) },
  ];
}

export function directEffects(module: Module, step: Step): Effect[] {
  if (step.kind === 'promise') return [write('queue', 'promise')];
  if (step.kind !== 'use') return [];
  if (typeof step.origin === 'string') return globalEffects(step.origin, step);
  const edge = module.edgeOf(step.origin);
  if (edge?.resolution.kind === 'core') return coreEffects(edge.resolution.name, step);
  return edge && !step.resultOf ? moduleEffects(edge, step) : [];
}

/** Where the module first assigns to `require.extensions`. */
export const loaderHookOf = ({ facts }: Module): { at: number } | undefined =>
  facts?.requireApi.find(({ member, action }) => member === 'extensions' && action === 'write');
