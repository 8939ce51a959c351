// What well-known packages do that reading their source would not show, or only at great cost. Adapters supply the data.
import { getOrCreate } from '../base/collections.js';
import { isRelative } from '../base/paths.js';
import type { Package } from '../project/packages.js';

export interface Traits {
  /** What it changes for the modules that load after it. */
  changes?: 'env' | 'loader';
  /** What its hook into require is for. A `tracer` patches the packages that are required; a `compiler` rewrites files with these extensions. */
  hook?:
    | { kind: 'tracer' }
    | {
        kind: 'compiler';
        extensions: RegExp;
        /** Whether the package's config has it change what plain code does. */
        changesMeaning?: (owner: Package) => boolean;
      };
  /** It runs the text of the functions that it is given in another thread or process. */
  sendsFunctions?: boolean;
  /** It is a hook whose aliases we resolve ourselves, so nothing depends on when it is installed. */
  onlyAddsAliases?: boolean;
  /** By method, the subpath whose import does what a call with no arguments does: `{ config: '/config' }`. */
  sideEffectEntries?: Readonly<Record<string, string | undefined>>;
  /** It reaches into `require`, where it does not see imports. */
  mocksRequire?: RequireMocking;
  /** The core modules that it patches whenever it is used. */
  patchesCore?: readonly string[];
  /** Its calls change nothing but their arguments. */
  stateless?: boolean;
  /** A tool answers the import itself, whatever is installed. */
  virtual?: boolean;
}

export interface RequireMocking {
  /** `module`: it changes what the named file requires. `everything`: what any file gets that is loaded afterwards. */
  reach: 'module' | 'everything';
  /** Of a general test library, only these methods mock. */
  methods?: RegExp;
  /** The methods whose first argument names a module to replace, not one to load. The library's own value is `''`. */
  replaces?: RegExp;
}

export interface PackageTraits extends Traits {
  specifier: RegExp;
}

export type TraitsOf = (specifier: string | undefined) => Traits;

const NO_TRAITS: Traits = {};

/** A specifier has the traits of every entry that it matches. */
export function traitsFrom(entries: readonly PackageTraits[]): TraitsOf {
  const known = new Map<string, Traits>();
  const merge = (specifier: string): Traits =>
    Object.assign({}, ...entries.filter((entry) => entry.specifier.test(specifier))) as Traits;
  return (specifier) =>
    specifier === undefined || isRelative(specifier)
      ? NO_TRAITS
      : getOrCreate(known, specifier, () => merge(specifier));
}
