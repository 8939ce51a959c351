// The import syntax that stands for a required value.
import type { Range } from '../../base/range.js';

/** The import syntax that gives what `require` gave. */
export interface Access {
  whole: 'default' | 'namespace' | 'module.exports';
  /** The keys in use that can be imported by name. */
  names: ReadonlySet<string>;
  /** Of these, the ones that may be called without their object. */
  receiverless: boolean;
  /** Whether the module is a compiled ES module, whose value has `__esModule`, if that is known. */
  compiled?: boolean;
  /** Of `names`, those that are exported under another name. */
  respelled?: ReadonlyMap<string, string>;
  /** Reads of `variable.key` that the whole does not answer, by the export that takes their place. */
  movedReads?: { variable: string; byExport: ReadonlyMap<string, readonly Range[]>; keepsVariable: boolean };
  /** The variable has the name and the value of a global, so nothing is imported. */
  isGlobal?: boolean;
}

export const DEFAULT_ONLY: Access = { whole: 'default', names: new Set(), receiverless: false };
