// The order and the moment in which modules load.
import { bridged, kept, message, requireCall } from '../entry.js';

export const codes = {
  'load-order-cycle': kept(
    'A cycle in which the order of loading matters',
    'Use the other module only inside functions, or move what both need into a third file.',
  ),
  'cycle-with-commonjs': kept(
    'A cycle that would mix the two loaders',
    'Lift the finding of the other file, or break the cycle.',
  ),
  'import-order': kept(
    'A compiled import that must run after other code',
    'Move the earlier code into a module of its own, and import that first.',
  ),
  'tick-order': kept(
    'nextTick and promises would swap their order',
    'Queue both callbacks the same way, or start them from one function.',
  ),
  'require-order': bridged(
    'An import would load it too early',
    'Move the earlier code into a module of its own, and import that first.',
  ),
  'compiler-hook': kept(
    'Compiled by a hook into require',
    'Compile in a build step, or preload a loader for ES modules with --import.',
  ),
  'require-hook': bridged(
    'A hook into require must see it',
    "Start the program with the hook's loader for ES modules, through --import, then import this.",
  ),
  'function-as-text': bridged(
    'Its function runs somewhere else, as text',
    'Move the function into a file of its own, and start the worker with that file.',
  ),
  'lazy-require': bridged(
    'Loaded only when needed',
    'Use await import() if the code can wait, or move the require to the top if it may always load.',
  ),
  'optional-require': bridged(
    'Its failure is caught',
    'Use await import() inside the try, and test for ERR_MODULE_NOT_FOUND.',
  ),
  'computed-require': bridged(
    'The path is computed',
    'Use await import() with a full file URL, or import the candidates and pick from a table.',
  ),
};

/** What a line, or the loading of a module, does that another could notice. */
export interface EffectDetails {
  kind: keyof typeof EFFECT_PHRASES;
  writes: boolean;
  /** The variable, global or method. */
  name?: string;
}

const EFFECT_PHRASES = {
  env: ['reads the environment', 'changes the environment'],
  cwd: ['depends on the working directory', 'changes the working directory'],
  fs: ['reads files', 'changes files'],
  output: ['prints', 'prints'],
  exit: ['may stop the program', 'may stop the program'],
  loader: ['requires a package', 'changes how require works'],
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
} as const;

function describeEffect({ kind, writes, name }: EffectDetails): string {
  const phrase = EFFECT_PHRASES[kind][writes ? 1 : 0];
  return name ? `${phrase} (${name})` : phrase;
}

/** The code above a require that an import of it would jump over. */
export interface OrderDetails {
  specifier: string | undefined;
  earlier: EffectDetails;
  /** Where that code is, as a line and as an offset in the file. */
  line: number;
  offset: number;
  /** The module that would notice or be noticed, and by what. Absent if any would. */
  moved?: { module: string | undefined; effect: EffectDetails };
}

function describeOrder({ earlier, line, moved }: OrderDetails): string {
  const other = moved ? `, and ${moved.module} ${describeEffect(moved.effect)} when it loads` : '';
  return `line ${line} ${describeEffect(earlier)}${other}.`;
}

const LATE_REQUIRE_PHRASES = {
  table: 'so do many others in this file',
  'unstable-core-module': 'this core module warns or is missing on some versions of Node',
  'not-installed': 'the package is not installed',
  caught: 'it may be missing',
  'no-script': 'it is no script',
  'large-package': 'it would load a large package at start-up',
  'json-ignored': 'git ignores the file, so it may be missing',
  'json-may-change': 'the file may change before then',
  'json-invalid': 'the file is not valid JSON',
};

const LATE_MODULE_PHRASES = {
  unreadable: 'cannot be analysed',
  generated: 'is generated, so it may be missing',
  'uses-loader': 'uses the loader',
  reloaded: 'is loaded again each time',
};

/** Why a lazy or conditional require cannot be loaded with its file. `module` is absent for a package that has no name. */
export type WhyLate =
  | { kind: keyof typeof LATE_REQUIRE_PHRASES }
  | { kind: 'would-fail'; specifier: string | undefined; file: string }
  | { kind: 'may-not-be-installed'; specifier: string | undefined }
  | { kind: keyof typeof LATE_MODULE_PHRASES; module: string | undefined }
  | { kind: 'effect'; module: string | undefined; effect: EffectDetails };

function describeLate(why: WhyLate): string {
  if (why.kind === 'would-fail') return `${requireCall(why.specifier)} in ${why.file} would fail`;
  if (why.kind === 'may-not-be-installed') return `${why.specifier} may not be installed`;
  if (!('module' in why)) return LATE_REQUIRE_PHRASES[why.kind];
  const phrase =
    why.kind === 'effect' ? `${describeEffect(why.effect)} when it loads` : LATE_MODULE_PHRASES[why.kind];
  return `${why.module ?? 'the package'} ${phrase}`;
}

export interface HookDetails {
  specifier: string | undefined;
  /** The file that installs the hook, or the module that is preloaded. */
  installer: string;
}

export interface LateDetails {
  specifier: string | undefined;
  timing: 'eager' | 'conditional' | 'lazy';
  why: WhyLate;
}

export const messages = {
  // Hoisting

  requireRunsInOrder: message(
    'require-order',
    (details: OrderDetails) => `${requireCall(details.specifier)} stays: ${describeOrder(details)}`,
  ),
  importRunsInOrder: message(
    'import-order',
    (details: OrderDetails) => `This import is compiled to run in place: ${describeOrder(details)}`,
  ),

  // Lazy and conditional requires

  requireRunsLate: message(
    'lazy-require',
    ({ specifier, timing, why }: LateDetails) =>
      `${requireCall(specifier)} stays: it runs ${timing === 'lazy' ? 'later' : 'only sometimes'}, and ${describeLate(why)}.`,
  ),
  requireIsCaught: message(
    'optional-require',
    ({ specifier }: Omit<LateDetails, 'timing'>) =>
      `${requireCall(specifier)} stays: an import would bypass the catch around it.`,
  ),
  requireWouldCloseCycle: message(
    'lazy-require',
    ({ specifier }: { specifier: string | undefined }) =>
      `${requireCall(specifier)} stays: it runs later, and an import would close a cycle.`,
  ),

  // Hooks, and code that runs elsewhere

  requirePassesTracer: message(
    'require-hook',
    ({ specifier, installer }: HookDetails) =>
      `${requireCall(specifier)} stays: ${installer} patches modules as they are required, and would not see an import.`,
  ),
  requirePassesCompiler: message(
    'require-hook',
    ({ specifier, installer }: HookDetails) =>
      `${requireCall(specifier)} stays: ${installer} compiles that file as it is required, and would not see an import.`,
  ),
  compiledByHook: message(
    'compiler-hook',
    ({ installer }: { installer: string }) =>
      `${installer} compiles this file as it is required, and would not see an import.`,
  ),
  requireRunsAsText: message(
    'function-as-text',
    ({ specifier }: { specifier: string | undefined }) =>
      `${requireCall(specifier)} stays: the text of its function may run in a worker, which cannot see the imports of this file.`,
  ),

  // Cycles

  packageLoadsCycle: message(
    'cycle-with-commonjs',
    ({ target }: { target: string }) =>
      `While this file loads, it has a package require ${target}, which leads back here.`,
  ),
  requireStaysInCycle: message(
    'cycle-with-commonjs',
    ({ specifier }: { specifier: string | undefined }) =>
      `${requireCall(specifier)} must stay a require, and it runs while the cycle that it belongs to is loading.`,
  ),
  inCycleWithKeptFile: message(
    'cycle-with-commonjs',
    ({ kept }: { kept: string }) => `The file is in a cycle with ${kept}, which stays CommonJS.`,
  ),
  usesUnfinishedModule: message(
    'load-order-cycle',
    ({ user, used }: { user: string; used: string }) =>
      `While ${user} loads, it uses ${used}, which may not have finished loading.`,
  ),
  holdsStaleExports: message(
    'load-order-cycle',
    ({ target }: { target: string }) =>
      `This may require ${target} before that file sets module.exports, and so hold an empty object where an import would not.`,
  ),

  // Entry points

  readsMainModule: message(
    'main-module',
    ({ reader }: { /** Absent if it is the file itself. */ reader: string | undefined }) =>
      `${reader ?? 'The file'} reads the main module, which an ES module entry does not set.`,
  ),
  queuesTickAndPromise: message(
    'tick-order',
    () =>
      'While it loads, the program queues both a nextTick and a promise callback. An ES module entry runs them in the other order.',
  ),

  // The check before writing

  loadsUnfinishedModule: message(
    'cycle-with-commonjs',
    ({ loader, target, unfinished }: { loader: string; target: string; unfinished: string }) =>
      `${loader} would load ${target} while ${unfinished === target ? 'that' : `${unfinished}, which that imports,`} is still loading. Node allows this only in CommonJS.`,
  ),
  waitsBelowRequire: message(
    'required-by-commonjs',
    ({ requirer }: { requirer: string }) =>
      `As an ES module the file would have a top-level await in its imports or its body, and ${requirer} could not require it.`,
  ),
  convertedFileDoesNotParse: message(
    'internal-error',
    ({ error }: { error: string }) => `The converted file would not parse: ${error}.`,
  ),
  editedFileDoesNotParse: message(
    'internal-error',
    ({ error }: { error: string }) => `The edited file would not parse: ${error}.`,
  ),
  importFindsNoFile: message(
    'internal-error',
    ({ specifier }: { specifier: string }) => `The import of ${specifier} would find no file.`,
  ),
  importedNameIsMissing: message(
    'internal-error',
    ({ importer, name, specifier }: { importer: string; name: string; specifier: string }) =>
      `${importer} would import ${name} from ${specifier}, which does not export it.`,
  ),
};
