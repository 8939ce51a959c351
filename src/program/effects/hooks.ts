// Recognises the code that installs a hook into `require`.
import type { UseStep } from '../../analyze/facts.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Traits, TraitsOf } from '../../graph/traits.js';

export type Hook = NonNullable<Traits['hook']>;

const TRACER: Hook = { kind: 'tracer' };
/** A hook that somebody wrote by hand may do anything to the text of a script. */
export const OWN_COMPILER: Hook = { kind: 'compiler', extensions: /\.c?js$/, changesMeaning: () => true };

const STARTS_HOOK = /init|start|register|setup|enable|instrument|hook/i;

/** The hook of the package that the edge finds: by its adapter, or as that of a package that it is built on. */
export function hookOfPackage({ from, target, traits }: Edge, traitsOf: TraitsOf): Hook | undefined {
  if (traits.hook || !target || target.file || !from.file) return traits.hook;
  const names = Object.keys(target.package.manifest.dependencies ?? {});
  return names.some((name) => traitsOf(name).hook?.kind === 'tracer') ? TRACER : undefined;
}

/** Whether a call into a package that has a hook installs it: `tracer.init()`, and not `tracer.trace()`. */
export const startsHook = ({ action, path }: UseStep): boolean =>
  action === 'new' || (action === 'call' && STARTS_HOOK.test(path.at(-1) ?? 'start'));

/** The hook that an assignment to this path of the core module `module` installs. */
export function hookOfAssignment(path: readonly string[]): Hook | undefined {
  const member = path.join('.').replace(/^Module\./, '');
  if (/^(_load|prototype\.require)$/.test(member)) return TRACER;
  return /^(prototype\._compile|_extensions\.\.js)$/.test(member) ? OWN_COMPILER : undefined;
}

/** Where the module first assigns to `require.extensions`. */
export const loaderHookOf = ({ facts }: Module): { at: number } | undefined =>
  facts?.requireApi.find(({ member, action }) => member === 'extensions' && action === 'write');
