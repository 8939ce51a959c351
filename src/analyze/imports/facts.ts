// Facts about the places where a file names another module.
import type { Edit } from '../../base/edits.js';
import type { Range } from '../../base/range.js';

/** `eager` runs exactly once while the file loads, `conditional` may run then, `lazy` runs when a function is called. */
export type Timing = 'eager' | 'conditional' | 'lazy';

/** What a file does with the value of a module. */
export interface Usage {
  reads: Set<string>;
  /** Keys called as `value.key()`, which hands the value over as `this`. */
  methods: Set<string>;
  /** Keys called with no receiver. The empty key is the value itself. */
  plainCalls: Set<string>;
  writes: Set<string>;
  /** The value itself is called, enumerated, indexed or passed on. */
  whole: boolean;
  called: boolean;
  /** The value is the first argument of a call, which may patch it. */
  handedOver: boolean;
  /** The whole value is at most called, enumerated, copied or indexed, so nobody can change it. */
  onlyInspected?: boolean;
}

export const noUsage = (): Usage => ({
  reads: new Set(),
  methods: new Set(),
  plainCalls: new Set(),
  writes: new Set(),
  whole: false,
  called: false,
  handedOver: false,
});

export interface Declaration extends Range {
  kind: string;
  declarators: Range[];
  topLevel: boolean;
}

/** `key` is absent where the variable holds the whole value. */
export interface BoundName {
  key?: string;
  local: string;
}

/** The variables of `const x = require()`, `const x = require().key` or `const { a, b: c } = require()`. */
export interface Declarator {
  declaration: Declaration;
  index: number;
  names: BoundName[];
  /** The pattern as written, where there is one. */
  pattern?: Range;
  /** An earlier declarator has declared the same names from the same module. */
  repeated: boolean;
}

/** A call such as `__importDefault(require('x'))`, which a compiler wrote for an import. */
export interface InteropCall extends Range {
  helper: string;
  kind: 'default' | 'namespace';
  /** Every use of the result, if each reads `.default`. */
  defaultReads?: Range[];
}

/** A path such as `paths.lib + '/shop'`: what another file exports under some keys, and constant text after it. */
export interface SharedPath {
  specifier: string;
  keys: string[];
  rest: string;
}

/** How a `require()` call stands in its surroundings. */
export interface RequireSite {
  /** The statement, if the call is all of it. */
  bare?: Range;
  /** Present if every declared variable is constant, so that an import can declare it. */
  declarator?: Declarator;
  /** `require('x').key`, where the member is only read. */
  member?: Range & {
    key: string;
    called: boolean;
    /** The statement, if it is `require('x').key();`. */ statement?: Range;
  };
  interop?: InteropCall;
  /** The call with its parentheses, as in `new (require('x'))()`. */
  outer: Range;
  /** The property key that the value is stored under. */
  storedAs?: string;
  /** The property `key: require('x')`, which a variable of that name can shorten. */
  property?: Range;
  /** The variable that the result of calling the value is stored in. */
  callResult?: string;
  /** The value is used with `new` or `extends`. */
  isClass?: boolean;
  /** The `module.` of `module.require('x')`. */
  receiver?: Range;
  sharedPath?: SharedPath;
}

export interface ImportedName extends BoundName {
  key: string;
  usedAsValue: boolean;
  usedAsType: boolean;
  readsDefault: boolean;
  /** It is spelled `{ default as name }`. */
  braced: boolean;
  typeOnly: boolean;
}

export const importsValue = ({ usedAsValue, typeOnly }: ImportedName): boolean => usedAsValue && !typeOnly;

/** An `import` declaration, or an `export … from`. */
export interface ImportSite {
  names: ImportedName[];
  namespace?: string;
  /** `export * from`. */
  star: boolean;
  reexport: boolean;
  hasAttributes: boolean;
}

/** A place where the file names another module. */
export interface ModuleRequest extends Range {
  via: 'require' | 'resolve' | 'import' | 'dynamic-import' | 'type' | 'mock';
  /** Absent if it is computed. */
  specifier?: string;
  /** The known beginning of a computed specifier. */
  prefix?: string;
  argument: Range;
  /** The argument is a plain string, not a path built from parts. */
  literal: boolean;
  timing: Timing;
  inTry: boolean;
  usage: Usage;
  require?: RequireSite;
  import?: ImportSite;
}

/** A test of the module system, decided as under Node. */
export interface Guard {
  subject: 'require' | 'exports' | 'location';
  edits: Edit[];
  /** Lines that lose the indentation of the branch around them. */
  dedent?: Range & { like: number };
}

/** `const require = createRequire(import.meta.url)`. */
export interface Bridge {
  statement: Range;
  /** The import of `createRequire`, if nothing else needs it. */
  importStatement?: Range;
}
