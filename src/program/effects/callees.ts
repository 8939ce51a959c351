// Finds the functions that a call into another module may run. It goes by the names that functions are stored under.
import type { Facts, Forward, FunctionSummary } from '../../analyze/facts.js';
import type { Module } from '../../graph/module.js';

const MAX_FORWARDS = 8;

export interface Callee {
  module: Module;
  summary: FunctionSummary;
}

/**
 * The members of other modules that the file hands on under `keys`.
 *   exports.a = require('./b').c;   →   a.d is c.d of ./b
 */
function forwardsOf({ forwards, requests }: Facts, keys: readonly string[]): Forward[] {
  const [first = 'exports', ...rest] = keys;
  const under = (name: string, tail: readonly string[]): Forward[] =>
    (forwards.get(name) ?? []).map(({ request, path }) => ({ request, path: [...path, ...tail] }));
  return [
    ...under(first, rest),
    ...(keys.length > 0 ? under('exports', keys) : []),
    ...requests
      .filter((request) => request.import?.reexport)
      .map((request) => ({ request, path: [...keys] })),
  ];
}

/** The functions that a call of `path` on the value of `module` may run. */
export function findCallees(module: Module, path: readonly string[], depth = 0): Callee[] {
  const { facts } = module;
  if (!facts) return [];
  const keys = /^(call|apply)$/.test(path.at(-1) ?? '') ? path.slice(0, -1) : path;
  const name = keys.at(-1) ?? 'exports';
  const own =
    facts.summariesByName.get(name) ??
    (name === 'default' ? facts.summariesByName.get('exports') : undefined);
  if (own) return own.map((summary) => ({ module, summary }));
  if (depth > MAX_FORWARDS) return [];
  return forwardsOf(facts, keys).flatMap(({ request, path: next }) => {
    const target = module.edgeOf(request)?.target;
    return target?.file ? findCallees(target, next, depth + 1) : [];
  });
}

/** Whether the member is only a helper that the module hands on, as in `exports.inherits = require('inherits')`. */
export function passesToHelper(module: Module | undefined, [key = 'exports']: readonly string[]): boolean {
  const forwards = module?.file ? module.facts?.forwards.get(key) : undefined;
  return forwards?.every(({ request }) => module?.edgeOf(request)?.traits.stateless) ?? false;
}

/** The modules of the project whose classes the body makes instances of. */
export const instantiatedBy = (module: Module): Module[] =>
  (module.facts?.body.steps ?? []).flatMap((step) => {
    const isNew = step.kind === 'use' && step.action === 'new';
    const target = isNew && typeof step.origin !== 'string' ? module.edgeOf(step.origin)?.target : undefined;
    return target?.file ? target : [];
  });
