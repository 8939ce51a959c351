// The options of a run, as users give them and as the pipeline reads them.
import { resolve } from 'node:path';
import { MigrationError } from './base/errors.js';

export const TARGETS = ['node18', 'node20', 'node22', 'node24', 'browser'] as const;

const MAX_WORKERS = 16;

/** The oldest runtime that the result must work on. */
export type Target = (typeof TARGETS)[number];

export interface Progress {
  phase: 'read' | 'plan' | 'transform' | 'check' | 'write' | 'verify';
  /** Files done in this phase, or runs of the command made so far. */
  done: number;
  total: number;
  /** What is being tried, under `verify`. */
  note?: string;
}

export interface MigrateOptions {
  /** Files, folders or globs to convert. The rest of the project is read, and kept working. */
  paths: readonly string[];
  /** The folder that paths and globs start from. Default: the current one. */
  cwd?: string;
  /** Write nothing. With `verify`: convert, test, restore. */
  dry?: boolean;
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
  /** A shell command that must pass before and after. Files that make it fail are kept. */
  verify?: string;
  /** The longest that `verify` may take in all, in seconds. Default: 1800. */
  verifyTimeout?: number;
  /** The number of worker threads. The result is the same with any. Default: by the cores and the size of the project. */
  workers?: number;
  onProgress?: (progress: Progress) => void;
  /** Aborting stops the run and takes back whatever it has written. */
  signal?: AbortSignal;
}

type Defaulted =
  'cwd' | 'dry' | 'transforms' | 'target' | 'public' | 'ignore' | 'keep' | 'nodePrefix' | 'verifyTimeout';

export type Settings = MigrateOptions & Required<Pick<MigrateOptions, Defaulted>>;

function demand(holds: boolean, message: string): void {
  if (!holds) throw new MigrationError('usage', message);
}

export function resolveOptions(options: MigrateOptions): Settings {
  const {
    cwd = '.',
    dry = false,
    transforms = [],
    target = 'node20',
    ignore = [],
    keep = [],
    nodePrefix = false,
    verifyTimeout = 1800,
  } = options;
  const lists = { paths: options.paths, transforms, public: options.public ?? [], ignore, keep };
  for (const [name, list] of Object.entries(lists)) {
    demand(
      Array.isArray(list) && list.every((item) => typeof item === 'string' && item !== ''),
      `${name} must be a list of non-empty strings`,
    );
  }
  demand(lists.paths.length > 0, 'give at least one file, folder or glob to convert');
  demand(TARGETS.includes(target), `unknown target ${target}: choose one of ${TARGETS.join(', ')}`);
  demand(
    options.outExtension === undefined || options.outExtension === 'mjs',
    'the only output extension is mjs',
  );
  demand(options.verify?.trim() !== '', 'the verify command is empty');
  demand(verifyTimeout > 0, 'the verify timeout must be a positive number of seconds');
  const { workers = 0 } = options;
  demand(
    Number.isInteger(workers) && workers >= 0 && workers <= MAX_WORKERS,
    `workers must be a whole number from 0 to ${MAX_WORKERS}`,
  );
  return { ...options, ...lists, cwd: resolve(cwd), dry, target, nodePrefix, verifyTimeout };
}
