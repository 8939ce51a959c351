// The state that loading can read or write, and when the order of two such accesses shows.
import { ANY_KEY, type UseStep } from '../../analyze/facts.js';
import type { EffectDetails } from '../../diagnostics/catalogue/order.js';
import type { Edge } from '../../graph/edge.js';
import type { Module } from '../../graph/module.js';
import type { Hook } from './hooks.js';

/**
 * Scopes: `env`, `cwd`, `fs`, `output`, `exit`, `loader`, `prototype`, `process`, `listeners`, `package`, `queue`, `global`,
 * `global.NAME` (the members of a global), `members:FILE` and `state:FILE`.
 * `risk` stands for anything that may fail or differ at another time.
 */
export interface Effect {
  scope: string;
  /** Absent if it may be any. */
  key?: string;
  write: boolean;
  /** It counts only in a module that would be loaded earlier. */
  whenMoved?: boolean;
  /** For `loader`, the hook that is installed, if its kind is known. */
  hook?: Hook;
  /** For `package`, the call whose reads are worked out only if something may have changed them. */
  call?: { target: Module; path: readonly string[] };
}

/** A call of code that is not followed, whose result is kept. */
export interface KeptCall {
  /** The scope that it changes, if it changes anything. */
  scope: string;
  target: Module | undefined;
  step: UseStep;
}

/** What some code does when it runs. */
export interface Activity {
  effects: Effect[];
  /** The requires that run. */
  requests: Edge[];
  /** The requests whose value is evaluated. */
  touches: Edge[];
  keptCalls: KeptCall[];
}

const known = (key: string | undefined): string | undefined => (key === ANY_KEY ? undefined : key);
export const read = (scope: string, key?: string): Effect => ({ scope, key: known(key), write: false });
export const write = (scope: string, key?: string): Effect => ({ scope, key: known(key), write: true });
export const RISK = read('risk');
export const installs = (hook: Hook | undefined): Effect => ({ ...write('loader', hook?.kind), hook });

/** Globals that every supported Node has, and that are safe to use at any time. */
export const STANDARD_GLOBALS: ReadonlySet<string> = new Set(
  `Object Function Array String Number Boolean Symbol BigInt Math JSON RegExp Date Promise Proxy Reflect Intl Map Set WeakMap WeakSet WeakRef
  FinalizationRegistry Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError ArrayBuffer SharedArrayBuffer DataView
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array Buffer
  URL URLSearchParams TextEncoder TextDecoder AbortController EventTarget Event parseInt parseFloat isNaN isFinite encodeURI decodeURI
  encodeURIComponent decodeURIComponent escape unescape structuredClone console setTimeout clearTimeout setInterval clearInterval setImmediate
  clearImmediate queueMicrotask performance`.split(/\s+/),
);

function mayBeSameKey(a: Effect, b: Effect): boolean {
  // A global under a computed key, often a symbol, is none of the standard ones.
  if (a.scope === 'global' && STANDARD_GLOBALS.has(a.key ?? b.key ?? '')) return a.key === b.key;
  return a.key === undefined || b.key === undefined || a.key === b.key;
}

/** Whether it shows if `moved` happens before `earlier` and not after it. */
export function conflicts(earlier: Effect, moved: Effect): boolean {
  if (earlier.whenMoved) return false;
  // `if (!token) process.exit(1); require('./start');`: what follows an exit may never have been meant to run.
  if (earlier.scope === 'exit') return moved.write || moved === RISK;
  // A handler for uncaught exceptions is often put first so that it sees what loading throws.
  if (moved === RISK) return earlier.scope === 'listeners' && earlier.key === 'uncaughtException';
  if (moved.scope === 'exit') return earlier.write && /^(output|fs|listeners)$/.test(earlier.scope);
  return (earlier.write || moved.write) && earlier.scope === moved.scope && mayBeSameKey(earlier, moved);
}

/** The effect as a finding gives it. */
export function effectDetails({ scope, key, write: writes }: Effect): EffectDetails {
  const kind = /^\w+/.exec(scope)?.[0] as EffectDetails['kind'];
  if (scope.startsWith('global.')) return { kind, writes, name: scope.slice('global.'.length) };
  return { kind, writes, name: /^(env|global|prototype)$/.test(scope) ? key : undefined };
}
