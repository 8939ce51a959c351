// Facts about what a file exports, in either syntax.
import type { Edit } from '../../base/edits.js';
import type { Range } from '../../base/range.js';
import type { ModuleRequest } from '../imports/facts.js';
import type { Identifier } from '../syntax/facts.js';

/** A top-level variable that never changes once it is set. */
export interface Constant {
  name: string;
  /** Where `export` can be put before its declaration. */
  exportableAt?: number;
  /** It holds a function or class. */
  isFunction?: boolean;
  /** It is a function declaration below the place that exports it. */
  hoisted?: boolean;
  /** The export is the only use of the variable. */
  usedOnce?: boolean;
}

export interface ExportValue extends Range {
  form: 'function' | 'class' | 'method' | 'other';
  /** The name of a function or class expression. */
  ownName?: string;
  /** Where a name goes in an anonymous function or class, or where a method's parameters begin. */
  nameAt?: number;
  /** `async function*` and the like, for a method. */
  keyword?: string;
  constant?: Constant;
  /** The value is a `require()` call, or one member of it. */
  request?: ModuleRequest;
  /** It is a function that uses its receiver, or is made by wrapping one. */
  usesThis: boolean;
  /** By its name or its prototype, it is meant for `new`. */
  isConstructor: boolean;
  /** The parameters of a function or method with a block, and where that block begins. */
  signature?: { parameters: Range[]; bodyAt: number };
  /** The body of an arrow function, if a formatter would move it to the next line rather than break it. */
  arrowBody?: Range;
  isSequence: boolean;
  isArrow: boolean;
  /** As in `function () {}.bind(this)`, which after `export default` would end at the brace. */
  opensWithDeclaration?: boolean;
}

/** A variable that holds an exported value already, and the edits that take the export out of its statement. */
export interface Holder extends Constant {
  edits: Edit[];
}

/** `exports.a = exports.b = value;`, or a property of the exported literal. A spread has no keys. */
export interface NamedExport extends Range {
  keys: string[];
  value: ExportValue;
  holder?: Holder;
}

export interface ExportReference extends Identifier {
  via: 'module' | 'exports' | 'this';
  assigned: boolean;
}

/** `exports.key`, where the file reads it. */
export interface OwnRead extends Range {
  key: string;
  called: boolean;
  /** It stands in a function. */
  lazy: boolean;
  /** It may run while the file loads. */
  duringLoad: boolean;
}

/** How the file can be written with named exports, as far as the file alone shows. */
export interface NamedForm {
  entries: NamedExport[];
  /** The statement `module.exports = { … }` and its literal, if the first entries are its properties. */
  literal?: { statement: Range; object: Range; size: number };
  reads: OwnRead[];
  /** Statements that only prepared the exports object. */
  obsolete: Range[];
}

/** The one top-level statement that gives the module its value. */
export interface ValueForm extends Range {
  value: ExportValue;
  holder?: Holder;
}

export interface ExportFacts {
  references: ExportReference[];
  named?: NamedForm;
  single?: ValueForm;
  /** Where `module.exports` is last replaced. */
  replacedAt?: number;
  /** `module.exports` is replaced on every path, and nothing reads the first object. */
  alwaysReplaced: boolean;
  /** `exports = ` in each `exports = module.exports = value`, if the two are only ever assigned together. */
  pairedLinks?: Range[];
  /** The file has its own `var exports`. */
  redeclared: boolean;
  /** It sets `__esModule`, as a compiled ES module does. */
  compiled: boolean;
  frozen: boolean;
  /** The values of the keys that the file sets once, at the top level. */
  members: Map<string, ExportValue>;
  /** Every key that the file is seen to set. */
  keys: string[];
}

export interface NamespaceMember {
  name: string;
  isType: boolean;
  /** What it stands for, if it is in an export list and declared outside the namespace. */
  local?: string;
}

/** What the file exports in ES syntax. */
export interface EsExports {
  names: Set<string>;
  /** The default is exported as `'module.exports'` too. */
  aliasesDefault: boolean;
  /** The statement that does only that. */
  aliasStatement?: Range;
  /** In `export { default, default as 'module.exports' } from`, the second name with its comma. */
  aliasSpecifier?: Range;
  /** In a declaration file, what the namespace of `export =` declares. */
  namespaceMembers: NamespaceMember[];
  /** The members of its type, where `export =` names a declared variable. */
  variableMembers: string[];
  /** In a file with `export =`, the values and types that the top level declares. */
  declaredNames: string[];
}
