// What a use of a global or of a core module reads and writes.
import type { UseStep } from '../../analyze/facts.js';
import { type Effect, installs, read, RISK, STANDARD_GLOBALS, write } from './effects.js';
import { hookOfAssignment } from './hooks.js';

type Use = Pick<UseStep, 'path' | 'action' | 'text'>;

const QUEUES = new Map([
  ['setTimeout', 'timer'],
  ['setInterval', 'timer'],
  ['setImmediate', 'immediate'],
  ['queueMicrotask', 'promise'],
]);
const CHANGES_ARRAY = /^(push|pop|shift|unshift|splice)$/;
const PURE_CORE = /^(path|util|url|querystring|events|buffer|string_decoder|stream|os|constants|tty)(\/|$)/;
const READS_FILES = /^(read|exists|l?stat|access|realpath|createRead)/;

/** By the member of `process` that is called, or whose method is. */
const PROCESS_CALLS = new Map([
  ['exit', write('exit')],
  ['abort', write('exit')],
  ['chdir', write('cwd')],
  ['cwd', read('cwd')],
  ['stdout', write('output')],
  ['stderr', write('output')],
  ['emitWarning', write('output')],
  ['nextTick', write('queue', 'tick')],
  ['loadEnvFile', write('env')],
]);

export const isInvocation = ({ action }: Pick<UseStep, 'action'>): boolean =>
  action === 'call' || action === 'new';

function environmentEffects({ path: [, variable, member], action }: Use): Effect[] {
  if (action === 'write' && member === undefined) return [write('env', variable)];
  if (action === 'copy' && variable === undefined) return [];
  // A variable that is not set makes `process.env.KEY.trim()` throw.
  return member === undefined ? [read('env', variable)] : [read('env', variable), RISK];
}

function processEffects(use: Use): Effect[] {
  const { path, action, text } = use;
  const [member, key = ''] = path;
  if (member === 'env') return environmentEffects(use);
  if (action === 'write' || (action === 'call' && CHANGES_ARRAY.test(key)))
    return [write(member === 'stdout' || member === 'stderr' ? 'output' : 'process', member)];
  if (action !== 'call') return member === undefined ? [] : [read('process', member)];
  if (/^(on|once|removeAllListeners)$/.test(member ?? '')) return [write('listeners', text)];
  const known = PROCESS_CALLS.get(member ?? '');
  return known ? [known] : [read('process', member), RISK];
}

/** `name = …`, `name.key = …` or `name.prototype.method = …`. */
function assignmentEffect(name: string, [key, method]: readonly string[]): Effect {
  if (key === undefined) return write('global', name);
  if (key === 'prototype') return write('prototype', name === 'Object' ? undefined : method);
  return write(`global.${name}`, key);
}

/** A global that is not Node's may be missing, which only `typeof name` survives. */
function unknownGlobalEffects(name: string, { path, action }: Use): Effect[] {
  const mayThrow = action !== 'probe' || path.length > 0;
  const changesList = action === 'call' && CHANGES_ARRAY.test(path.at(-1) ?? '');
  return [...(mayThrow ? [RISK] : []), ...(changesList ? [write(`global.${name}`)] : [])];
}

function standardCallEffects(name: string): Effect[] {
  if (name === 'console') return [write('output')];
  if (QUEUES.has(name)) return [write('queue', QUEUES.get(name))];
  if (name === 'Intl') return [read('env', 'TZ'), read('env', 'LANG')];
  return name === 'Date' || name === 'performance' ? [read('env', 'TZ'), RISK] : [];
}

/** Through the global object, a missing name is undefined and no error. */
function globalObjectEffects({ path: [name, ...path], action, text }: Use): Effect[] {
  if (name === undefined) return [];
  return globalEffects(name, { path, action, text }).filter((effect) => effect !== RISK || path.length > 0);
}

const rejectsBadInput = (name: string, key: string | undefined): boolean =>
  name === 'URL' || (name === 'JSON' && key === 'parse');

export function globalEffects(name: string, use: Use): Effect[] {
  const { path, action } = use;
  const [key] = path;
  if (name === 'global' || name === 'globalThis') return globalObjectEffects(use);
  if (name === 'process' && (key !== undefined || action !== 'write')) return processEffects(use);
  if (action === 'write') return [assignmentEffect(name, path)];

  const effects = [read('global', name)];
  const invokes = isInvocation(use);
  if (invokes && rejectsBadInput(name, key)) effects.push(RISK);
  if (key !== undefined || !invokes) effects.push(read(`global.${name}`, key));
  if (!STANDARD_GLOBALS.has(name)) effects.push(...unknownGlobalEffects(name, use));
  else if (invokes) effects.push(...standardCallEffects(name));
  return effects;
}

function coreCallEffects(name: string, method: string): Effect[] {
  if (name === 'path' && /^(resolve|relative)$/.test(method)) return [read('cwd')];
  if (name === 'module' && /^(_initPaths|register|registerHooks)$/.test(method)) return [write('loader')];
  if (/^fs(\/|$)/.test(name)) return [READS_FILES.test(method) ? read('fs') : write('fs'), read('cwd'), RISK];
  if (name === 'child_process') return [write('fs'), write('output'), read('env'), read('cwd')];
  if (name === 'test') return [write('queue', 'test')];
  return PURE_CORE.test(name) ? [] : [RISK];
}

export function coreEffects(name: string, step: UseStep): Effect[] {
  const { path, action, resultOf } = step;
  const [key] = path;
  if (resultOf) return [];
  if (name === 'process' || name === 'console') return globalEffects(name, step);
  if (action === 'write')
    return [name === 'module' ? installs(hookOfAssignment(path)) : write(`members:${name}`, key)];
  const effects = key === undefined ? [] : [read(`members:${name}`, key)];
  return isInvocation(step) ? [...effects, ...coreCallEffects(name, path.at(-1) ?? '')] : effects;
}
