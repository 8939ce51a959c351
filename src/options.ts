// The options of a run, as users give them and as the pipeline reads them.
import { resolve } from 'node:path';
import { MigrationError } from './base/errors.js';
import { levenshtein } from './base/libraries.js';
import { type Reason, reason } from './diagnostics/index.js';

export const TARGETS = ['node18', 'node20', 'node22', 'node24', 'browser'] as const;

const MAX_WORKERS = 16;

/** The oldest runtime that the result must work on. */
export type Target = (typeof TARGETS)[number];

export interface Progress {
  phase: 'read' | 'plan' | 'transform' | 'check' | 'write' | 'format' | 'verify';
  /** Files done in this phase, or runs of the command made so far. */
  done: number;
  total: number;
  /** What is being tried, under `verify`, or what runs, under `format`. */
  note?: string;
}

export interface MigrateOptions {
  /** Files, folders or globs to convert. The rest of the project is read, and kept working. Needed unless the settings have them. */
  paths?: readonly string[];
  /** The folder that paths and globs start from. Default: the current one. */
  cwd?: string;
  /** Write nothing. With `verify`: convert, test, restore. */
  dry?: boolean;
  /** The same as `dry`. */
  dryRun?: boolean;
  /** The same as `dry`. */
  check?: boolean;
  /** Run only these: names of built-in transforms, or paths of jscodeshift transforms. */
  transforms?: readonly string[];
  /** Default: `node20`. */
  target?: Target;
  /** Globs of files that code outside the project loads, beyond the entry points. */
  public?: readonly string[];
  /** Globs of files to leave out, as if they were outside `paths`. */
  ignore?: readonly string[];
  /** Globs of files that stay CommonJS. */
  keep?: readonly string[];
  /** Write `node:` before the names of core modules. */
  nodePrefix?: boolean;
  /** Rename converted files to `.mjs` and leave `"type"` alone. */
  outExtension?: 'mjs';
  /** Leave no CommonJS behind where that changes only small things, and report each of them. */
  pure?: boolean;
  /** Run the project's installed formatter and lint fixes on the changed files, as part of the run. */
  format?: boolean;
  /**
   * A shell command that must pass before and after. Files that make it fail are kept. With `true`: the command in the
   * settings, or else the project's build, typecheck, lint and test scripts.
   */
  verify?: string | boolean;
  /** The longest that `verify` may take in all, in seconds. Default: 1800. */
  verifyTimeout?: number;
  /** The number of worker threads. The result is the same with any. Default: by the cores and the size of the project. */
  workers?: number;
  onProgress?: (progress: Progress) => void;
  /** Aborting stops the run and takes back whatever it has written. */
  signal?: AbortSignal;
}

const OPTION_NAMES = Object.keys({
  paths: true,
  cwd: true,
  dry: true,
  dryRun: true,
  check: true,
  transforms: true,
  target: true,
  public: true,
  ignore: true,
  keep: true,
  nodePrefix: true,
  outExtension: true,
  pure: true,
  format: true,
  verify: true,
  verifyTimeout: true,
  workers: true,
  onProgress: true,
  signal: true,
} satisfies Record<keyof MigrateOptions, true>);

const DEFAULTS = {
  paths: [],
  transforms: [],
  target: 'node20',
  public: [],
  ignore: [],
  keep: [],
  nodePrefix: false,
  pure: false,
  format: false,
  verifyTimeout: 1800,
} satisfies Partial<MigrateOptions>;

type Defaulted = keyof typeof DEFAULTS | 'cwd' | 'dry';

export interface Settings extends Omit<MigrateOptions, Defaulted>, Required<Pick<MigrateOptions, Defaulted>> {
  /** Whether `target` was given. If not, each package may have its own. */
  explicitTarget: boolean;
  /** Where the verify command runs, if it comes from the settings. */
  verifyFolder?: string;
}

function demand(holds: boolean, message: string): void {
  if (!holds) throw new MigrationError('usage', message);
}

/** The known name that a mistyped one most likely means. */
export function nearestName(name: string, known: readonly string[]): string {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  const nearest = levenshtein().closest(plain(name), known.map(plain));
  return known.find((one) => plain(one) === nearest) ?? nearest;
}

/** These cannot be errors, since programs that pass them have always run. */
export function unknownOptions(options: MigrateOptions): Reason[] {
  return Object.entries(options)
    .filter(([name, value]) => value !== undefined && !OPTION_NAMES.includes(name))
    .map(([name]) => reason('unknownOption', { name, nearest: nearestName(name, OPTION_NAMES) }));
}

function check(settings: Settings): void {
  const { paths, target, outExtension, verify, verifyTimeout, workers = 0 } = settings;
  for (const name of ['paths', 'transforms', 'public', 'ignore', 'keep'] as const) {
    const list = settings[name];
    demand(
      Array.isArray(list) && list.every((item) => typeof item === 'string' && item !== ''),
      `${name} must be a list of non-empty strings`,
    );
  }
  demand(paths.length > 0, 'give at least one file, folder or glob to convert');
  demand(TARGETS.includes(target), `unknown target ${target}: choose one of ${TARGETS.join(', ')}`);
  demand(outExtension === undefined || outExtension === 'mjs', 'the only output extension is mjs');
  demand(typeof verify !== 'string' || verify.trim() !== '', 'the verify command is empty');
  demand(verifyTimeout > 0, 'the verify timeout must be a positive number of seconds');
  demand(
    Number.isInteger(workers) && workers >= 0 && workers <= MAX_WORKERS,
    `workers must be a whole number from 0 to ${MAX_WORKERS}`,
  );
}

export function resolveOptions(options: MigrateOptions): Settings {
  const given = Object.entries(options).filter(([, value]) => value !== undefined && value !== null);
  const settings: Settings = {
    ...DEFAULTS,
    ...Object.fromEntries(given),
    explicitTarget: given.some(([name]) => name === 'target'),
    cwd: resolve(options.cwd ?? '.'),
    dry: Boolean(options.dry || options.dryRun || options.check),
  };
  check(settings);
  return settings;
}
