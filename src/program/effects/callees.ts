// Finds the functions that a call into another module may run. It goes by the names that functions are stored under.
import type { Facts, Forward, FunctionSummary, UseStep } from '../../analyze/facts.js';
import type { Edge, Module } from '../../graph/module.js';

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

/** The request whose value the step uses. None for a global. */
export const edgeUsedBy = (module: Module, { origin }: UseStep): Edge | undefined =>
  typeof origin === 'string' ? undefined : module.edgeOf(origin);

const withoutCall = (path: readonly string[]): readonly string[] =>
  /^(call|apply)$/.test(path.at(-1) ?? '') ? path.slice(0, -1) : path;

/** The functions that a call of `path` on the value of `module` may run. Of a dependency, only the one file is read, unless `intoPackage`. */
export function findCallees(
  module: Module,
  path: readonly string[],
  { intoPackage = false, depth = 0 } = {},
): Callee[] {
  const { facts } = module;
  if (!facts) return [];
  const keys = withoutCall(path);
  const name = keys.at(-1) ?? 'exports';
  const own =
    facts.summariesByName.get(name) ??
    (name === 'default' ? facts.summariesByName.get('exports') : undefined);
  if (own) return own.map((summary) => ({ module, summary }));
  if (depth > MAX_FORWARDS) return [];
  return forwardsOf(facts, keys).flatMap(({ request, path: next }) => {
    const target = module.edgeOf(request)?.target;
    const isRead = target && (target.file || (intoPackage && target.package === module.package));
    return isRead ? findCallees(target, next, { intoPackage, depth: depth + 1 }) : [];
  });
}

/** The members of packages that the file hands on under `path`, as with `module.exports = require('mongoose')`. */
export function forwardedPackages(module: Module, path: readonly string[]): { edge: Edge; path: string[] }[] {
  return (module.facts ? forwardsOf(module.facts, withoutCall(path)) : []).flatMap((forward) => {
    const edge = module.edgeOf(forward.request);
    return edge?.target && !edge.target.file ? { edge, path: forward.path } : [];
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
