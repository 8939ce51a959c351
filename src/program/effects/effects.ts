// The state that loading can read or write, and what a use of a global or a core module does to it.
import { ANY_KEY, type UseStep } from '../../analyze/facts.js';

/**
 * Scopes: `env`, `cwd`, `fs`, `output`, `exit`, `loader`, `prototype`, `process`, `listeners`, `queue`, `global`,
 * `global.NAME` (the members of a global), `members:FILE` and `state:FILE`. `risk` stands for anything that may fail or differ at another time.
 */
export interface Effect {
  scope: string;
  /** Absent if it may be any. */
  key?: string;
  write: boolean;
  /** It counts only in a module that would be loaded earlier. */
  whenMoved?: boolean;
}

const known = (key: string | undefined): string | undefined => (key === ANY_KEY ? undefined : key);
export const read = (scope: string, key?: string): Effect => ({ scope, key: known(key), write: false });
export const write = (scope: string, key?: string): Effect => ({ scope, key: known(key), write: true });
export const RISK = read('risk');

/** Globals that every supported Node has, and that are safe to use at any time. */
const STANDARD = new Set(
  `Object Function Array String Number Boolean Symbol BigInt Math JSON RegExp Date Promise Proxy Reflect Intl Map Set WeakMap WeakSet WeakRef
  FinalizationRegistry Error TypeError RangeError SyntaxError ReferenceError EvalError URIError AggregateError ArrayBuffer SharedArrayBuffer DataView
  Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array Buffer
  URL URLSearchParams TextEncoder TextDecoder AbortController EventTarget Event parseInt parseFloat isNaN isFinite encodeURI decodeURI
  encodeURIComponent decodeURIComponent escape unescape structuredClone console setTimeout clearTimeout setInterval clearInterval setImmediate
  clearImmediate queueMicrotask performance`.split(/\s+/),
);
const QUEUES = new Map([
  ['setTimeout', 'timer'],
  ['setInterval', 'timer'],
  ['setImmediate', 'immediate'],
  ['queueMicrotask', 'promise'],
]);
const CHANGES_ARRAY = /^(push|pop|shift|unshift|splice)$/;
const PURE_CORE = /^(path|util|url|querystring|events|buffer|string_decoder|stream|os|constants|tty)(\/|$)/;

function processEffects({
  path: [member, key, inner],
  action,
  text,
}: Pick<UseStep, 'path' | 'action' | 'text'>): Effect[] {
  const calls = action === 'call';
  if (member === 'env') {
    if (action === 'write' && inner === undefined) return [write('env', key)];
    // A variable that is not set makes `process.env.KEY.trim()` throw.
    return action === 'copy' && key === undefined
      ? []
      : [read('env', key), ...(inner === undefined ? [] : [RISK])];
  }
  if (action === 'write' || (calls && CHANGES_ARRAY.test(key ?? '')))
    return [write(member === 'stdout' || member === 'stderr' ? 'output' : 'process', member)];
  if (!calls) return member === undefined ? [] : [read('process', member)];
  switch (member) {
    case 'exit':
    case 'abort':
      return [write('exit')];
    case 'chdir':
    case 'cwd':
      return [member === 'chdir' ? write('cwd') : read('cwd')];
    case 'stdout':
    case 'stderr':
    case 'emitWarning':
      return [write('output')];
    case 'nextTick':
      return [write('queue', 'tick')];
    case 'on':
    case 'once':
    case 'removeAllListeners':
      return [write('listeners', text)];
    case 'loadEnvFile':
      return [write('env')];
    default:
      return [read('process', member), RISK];
  }
}

export function globalEffects(name: string, step: Pick<UseStep, 'path' | 'action' | 'text'>): Effect[] {
  const { path, action } = step;
  const [key, inner] = path;
  if (name === 'global' || name === 'globalThis') {
    // Through the global object, a missing name is undefined and no error.
    return key === undefined
      ? []
      : globalEffects(key, { ...step, path: path.slice(1) }).filter(
          (effect) => effect !== RISK || path.length > 1,
        );
  }
  if (name === 'process' && (key !== undefined || action !== 'write')) return processEffects(step);
  if (action === 'write')
    return [
      key === undefined
        ? write('global', name)
        : key === 'prototype'
          ? write('prototype', name === 'Object' ? undefined : inner)
          : write(`global.${name}`, key),
    ];

  const effects = [read('global', name)];
  const calls = action === 'call' || action === 'new';
  if (calls && ((name === 'JSON' && key === 'parse') || name === 'URL')) effects.push(RISK);
  if (key !== undefined || !calls) effects.push(read(`global.${name}`, key));
  if (!STANDARD.has(name)) {
    if (action !== 'probe' || key !== undefined) effects.push(RISK);
    if (action === 'call' && key !== undefined && CHANGES_ARRAY.test(path.at(-1) ?? ''))
      effects.push(write(`global.${name}`));
  } else if (calls && name === 'console') effects.push(write('output'));
  else if (calls && QUEUES.has(name)) effects.push(write('queue', QUEUES.get(name)));
  else if (calls && (name === 'Date' || name === 'performance')) effects.push(read('env', 'TZ'), RISK);
  return effects;
}

export function coreEffects(name: string, step: UseStep): Effect[] {
  if (name === 'process' || name === 'console') return step.resultOf ? [] : globalEffects(name, step);
  const { path, action, resultOf } = step;
  const [key] = path;
  if (resultOf) return [];
  if (action === 'write') return [name === 'module' ? write('loader') : write(`members:${name}`, key)];
  const effects = key === undefined ? [] : [read(`members:${name}`, key)];
  if (action !== 'call' && action !== 'new') return effects;

  const method = path.at(-1) ?? '';
  if (name === 'path' && /^(resolve|relative)$/.test(method)) effects.push(read('cwd'));
  else if (name === 'module' && /^(_initPaths|register|registerHooks)$/.test(method))
    effects.push(write('loader'));
  else if (/^fs(\/|$)/.test(name))
    effects.push(
      /^(read|exists|l?stat|access|realpath|createRead)/.test(method) ? read('fs') : write('fs'),
      read('cwd'),
      RISK,
    );
  else if (name === 'child_process') effects.push(write('fs'), write('output'), read('env'), read('cwd'));
  else if (name === 'test') effects.push(write('queue', 'test'));
  else if (!PURE_CORE.test(name)) effects.push(RISK);
  return effects;
}

/** Whether it shows if `moved` happens before `earlier` and not after it. */
export function conflicts(earlier: Effect, moved: Effect): boolean {
  if (earlier.whenMoved) return false;
  if (earlier.scope === 'exit') return moved.write || moved === RISK;
  if (moved.scope === 'exit') return earlier.write && /^(output|fs|listeners)$/.test(earlier.scope);
  if (!earlier.write && !moved.write) return false;
  // A global under a computed key, often a symbol, is none of the standard ones.
  if (earlier.scope === 'global' && moved.scope === 'global' && STANDARD.has(earlier.key ?? moved.key ?? ''))
    return earlier.key === moved.key;
  return (
    earlier.scope === moved.scope &&
    (earlier.key === undefined || moved.key === undefined || earlier.key === moved.key)
  );
}

const PHRASES: Record<string, [reads: string, writes: string]> = {
  env: ['reads the environment', 'changes the environment'],
  cwd: ['depends on the working directory', 'changes the working directory'],
  fs: ['reads files', 'changes files'],
  output: ['prints', 'prints'],
  exit: ['may stop the program', 'may stop the program'],
  loader: ['changes how require works', 'changes how require works'],
  prototype: ['may use a patched prototype', 'patches a built-in prototype'],
  process: ['reads the state of the process', 'changes the state of the process'],
  listeners: ['may throw', 'adds a process listener'],
  queue: ['schedules work', 'schedules work'],
  global: ['reads a global', 'sets a global'],
  members: ['reads the exports of a module', 'changes the exports of a module'],
  state: ['uses the state of a module', 'changes the state of a module'],
  risk: [
    'runs code that may fail or depend on the moment',
    'runs code that may fail or depend on the moment',
  ],
};

export function describeEffect({ scope, key, write: writes }: Effect): string {
  const phrase = PHRASES[/^\w+/.exec(scope)?.[0] ?? '']?.[Number(writes)] ?? '';
  const subject = scope.startsWith('global.')
    ? scope.slice('global.'.length)
    : /^(env|global|prototype)$/.test(scope)
      ? key
      : undefined;
  return subject ? `${phrase} (${subject})` : phrase;
}
