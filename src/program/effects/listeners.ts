// The callbacks that the project adds for each event, so that an `emit` during loading can be followed into them.
import type { UseStep } from '../../analyze/facts.js';
import { getOrCreate } from '../../base/collections.js';
import type { Module } from '../../graph/module.js';
import type { Callee } from './callees.js';

const LISTENS = /^(on|once|addListener|prependListener)$/;

/** `ready` of `bus.emit('ready')`. */
export const emittedEvent = ({ action, path, text }: UseStep): string | undefined =>
  action === 'call' && path.at(-1) === 'emit' ? text : undefined;

export function findListeners(modules: readonly Module[]): Map<string, Callee[]> {
  const listeners = new Map<string, Callee[]>();
  for (const module of modules) {
    for (const step of (module.facts?.summaries ?? []).flatMap(({ steps }) => steps)) {
      if (step.kind !== 'use' || step.text === undefined || !LISTENS.test(step.path.at(-1) ?? '')) continue;
      for (const summary of step.callbacks ?? [])
        getOrCreate(listeners, step.text, () => []).push({ module, summary });
    }
  }
  return listeners;
}
