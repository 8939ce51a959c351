// The effects of one step that show without following any call.
import { ANY_KEY, type Step, type UseStep } from '../../analyze/facts.js';
import { type Edge, isJson } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import { coreEffects, globalEffects, isInvocation } from './built-ins.js';
import { type Effect, read, write } from './effects.js';
import { writeByHandover } from './handovers.js';

/** What follows `state:` and `members:` in the scopes of the module that the edge finds. */
export const subjectOf = (edge: Edge): string =>
  edge.resolution.kind === 'file'
    ? (edge.target?.path ?? edge.resolution.path)
    : (edge.request.specifier ?? '');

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
  // `const { db } = config` holds the object, and sees its changes. `const { host } = config.db` does not.
  const holdsMember = action === 'copy' && path.length === 1;
  return [member, { whenMoved: holdsMember || (isDependency && !invokes), ...read(`state:${subject}`) }];
}

function useEffects(module: Module, step: UseStep): Effect[] {
  if (typeof step.origin === 'string') return globalEffects(step.origin, step);
  const edge = module.edgeOf(step.origin);
  if (edge?.resolution.kind === 'core') return coreEffects(edge.resolution.name, step);
  return edge && !step.resultOf ? moduleEffects(edge, step) : [];
}

export function directEffects(module: Module, step: Step): Effect[] {
  if (step.kind === 'promise') return [write('queue', 'promise')];
  if (step.kind !== 'use') return [];
  const implied = writeByHandover(module, step);
  if (!implied) return useEffects(module, step);
  // What is done to an argument may reach any depth of it.
  const deeper =
    typeof step.origin === 'string'
      ? []
      : useEffects(module, { ...implied, path: [...implied.path, ANY_KEY] });
  return [
    ...useEffects(module, step),
    ...useEffects(module, implied),
    ...deeper.filter(({ write }) => write),
  ];
}
