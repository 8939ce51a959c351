// The import syntax that stands for a required value.

/** The import syntax that gives what `require` gave. */
export interface Access {
  whole: 'default' | 'namespace' | 'module.exports';
  /** The keys in use that can be imported by name. */
  names: ReadonlySet<string>;
  /** Of these, the ones that may be called without their object. */
  receiverless: boolean;
  /** Whether the module is a compiled ES module, whose value has `__esModule`, if that is known. */
  compiled?: boolean;
}

export const DEFAULT_ONLY: Access = { whole: 'default', names: new Set(), receiverless: false };
