// What analysis learns of one file: plain data with source ranges, and no syntax tree.
import type { Edit } from '../base/edits.js';
import type { Range, RangeList } from '../base/range.js';

/** Stands in a key path for a key that is computed at run time. */
export const ANY_KEY = '\0';

/** `eager` runs exactly once while the file loads, `conditional` may run then, `lazy` runs when a function is called. */
export type Timing = 'eager' | 'conditional' | 'lazy';

export interface Identifier extends Range {
  /** It is both key and value, as in `{ name }`, so a replacement must spell the key out. */
  shorthand: boolean;
}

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

/** How a `require()` call stands in its surroundings. */
export interface RequireSite {
  /** The statement, if the call is all of it. */
  bare?: Range;
  /** Present if every declared variable is constant, so that an import can declare it. */
  declarator?: Declarator;
  /** `require('x').key`, where the member is only read. */
  member?: Range & { key: string; called: boolean; /** The statement, if it is `require('x').key();`. */ statement?: Range };
  interop?: InteropCall;
  /** The call with its parentheses, as in `new (require('x'))()`. */
  outer: Range;
  /** The property key that the value is stored under. */
  storedAs?: string;
  /** The property `key: require('x')`, which a variable of that name can shorten. */
  property?: Range;
  /** The variable that the result of calling the value is stored in. */
  callResult?: string;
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
export interface Load extends Range {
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

export type Action = 'copy' | 'read' | 'probe' | 'call' | 'new' | 'write' | 'argument';

/** One use of a loaded module or a global, followed through the variables that hold it. */
export interface UseStep {
  kind: 'use';
  /** A load of the file, or the name of a global. */
  origin: Load | string;
  path: string[];
  action: Action;
  discarded: boolean;
  /** The use is of what a call returned, and this is the path that was called. */
  resultOf?: string[];
  callbacks?: Routine[];
  /** The first argument, if it is a string. */
  text?: string;
}

export type StepDetail =
  | UseStep
  | { kind: 'load'; load: Load }
  | { kind: 'invoke'; routine: Routine }
  | { kind: 'invoke-named'; name: string }
  | { kind: 'mutate'; target: 'variable' | 'this' | 'exports' }
  /** `atLoad` if the file's own loading runs it, and not only a call that may come then. */
  | { kind: 'throw'; atLoad: boolean }
  | { kind: 'promise' };

/** `start` locates a step; steps run in the order of `end`. */
export type Step = StepDetail & Range & { conditional: boolean };

/** The file's body, or one of its functions or classes, reduced to what the outside could notice. */
export interface Routine {
  steps: Step[];
  getter: boolean;
  /** It calls a parameter, so a function given to it runs at once. */
  callsArgument: boolean;
  /** It returns a variable of the module, so callers hold shared state. */
  returnsState: boolean;
}

/** A loaded value that the file stores under a key, through which others may call it. */
export interface Forward {
  load: Load;
  path: string[];
}

/** A top-level variable that never changes once it is set. */
export interface Constant {
  name: string;
  /** Where `export` can be put before its declaration. */
  exportableAt?: number;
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
  load?: Load;
  usesThis: boolean;
  /** It could not follow `export default` without parentheses. */
  needsParens: boolean;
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

/** How the file can be written with named exports, as far as the file alone shows. */
export interface NamedForm {
  entries: NamedExport[];
  /** The statement `module.exports = { … }` and its literal, if the first entries are its properties. */
  literal?: { statement: Range; object: Range; size: number };
  /** `exports.key` wherever it is read. */
  reads: (Range & { key: string; called: boolean; lazy: boolean })[];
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
}

/** What the file exports in ES syntax. */
export interface EsExports {
  names: Set<string>;
  /** The default is exported as `'module.exports'` too. */
  aliasesDefault: boolean;
  /** The statement that does only that. */
  aliasStatement?: Range;
  /** In a declaration file, what the namespace of `export =` declares. */
  namespaceMembers: { name: string; isType: boolean }[];
}

/** A test of the module system, decided as under Node. */
export interface Guard {
  subject: 'require' | 'exports' | 'location';
  edits: Edit[];
  /** Lines that lose the indentation of the branch around them. */
  dedent?: Range & { like: number };
}

export type ObstacleCode =
  | 'sloppy-syntax'
  | 'sloppy-arguments'
  | 'sloppy-assignment'
  | 'block-function'
  | 'top-level-return'
  | 'direct-eval'
  | 'module-object'
  | 'late-exports';

/** Something in the file itself that no ES module can do. */
export interface Obstacle {
  code: ObstacleCode;
  at: number;
  detail: string;
}

/** `if (test) { …; return; }` at the top level, and the statements that it skips. */
export interface EarlyReturn {
  test: Range;
  branch: Range;
  statement: Range;
  /** The branch holds nothing but the return. */
  alone: boolean;
  /** The test is `!x`, and this is `x`. */
  negated?: Range;
  rest: Range;
}

export interface StrictFacts {
  sloppy: boolean;
  directive?: Range;
  /** Respellings that need no decision. */
  respellings: Edit[];
  /** Function declarations that a later one of the same name overrides. */
  overridden: Range[];
  reserved: { name: string; topLevel: boolean; sites: Identifier[] }[];
  /** Assignments to undeclared names. */
  undeclared: Map<string, { sites: Identifier[]; read: boolean }>;
  /** `this` in exported functions, by key: the global object if a user calls the function with no receiver. */
  exportedThis: Map<string, Range[]>;
  /** Where sloppy code first assigns to a property of a parameter. */
  assignsToArgument?: number;
  earlyReturn?: EarlyReturn;
}

/** A string, or a path joined from strings, that may name a file. */
export interface PathString extends Range {
  /** Relative to the file's folder if `anchored`; otherwise to a folder that we cannot know. */
  path: string;
  anchored: boolean;
  /** The name of the function that it is the first argument of, or `()` if that has none. */
  callee?: string;
}

/** A call of jest's module mocking. */
export interface MockCall extends Range {
  method: string;
  callee: Range;
  load?: Load;
  /** The statement, if it stands at the top level. */
  statement?: Range;
  factory?: Range & { body?: Range; keys?: string[] };
  /** The mock whose factory holds this call. */
  within?: MockCall;
}

export interface Statement extends Range {
  isImport: boolean;
}

export interface Style {
  quote: string;
  semicolon: string;
  indent: string;
  lineBreak: string;
}

export interface Names {
  topLevel: Set<string>;
  globals: Set<string>;
  /** The scopes below the top level. They are many and seldom asked for, so they are kept small. */
  innerScopes: RangeList;
  /** A line for each of those, with its names as ` a b `. */
  innerNames: string;
}

/** `const require = createRequire(import.meta.url)`. */
export interface Bridge {
  statement: Range;
  /** The import of `createRequire`, if nothing else needs it. */
  importStatement?: Range;
}

export interface Facts {
  /** It has `import`, `export` or `import.meta`. */
  esSyntax: boolean;
  importMeta: boolean;
  /** It uses a CommonJS variable, and `guarded` if it first tests for one. */
  commonJs: 'none' | 'guarded' | 'plain';
  loads: Load[];
  body: Routine;
  routines: Routine[];
  /** Functions and classes by each name or key that they are stored under; the module's value is `exports`. */
  routinesByName: Map<string, Routine[]>;
  forwards: Map<string, Forward[]>;
  exports: ExportFacts;
  esExports: EsExports;
  guards: Guard[];
  mainChecks: (Range & { negated: boolean })[];
  /** Uses of `__dirname` and `__filename`, and of the fields of `module` that equal them. */
  locations: (Identifier & { name: '__dirname' | '__filename'; spelledOut: boolean })[];
  /** Uses of `require` other than loading and resolving, by member: `cache`, `main`, or `''` for the function itself. */
  requireApi: {
    member: string;
    at: number;
    action: 'read' | 'delete' | 'write';
    /** The `require.resolve` that names the entry. */
    load?: Load;
  }[];
  /** Where it reads `module.parent`, which is undefined in a file that is imported. */
  readsParent?: number;
  bridge?: Bridge;
  /** Top-level declarations of compiler helpers, with how often each is used. */
  helpers: Map<string, Range & { uses: number }>;
  obstacles: Obstacle[];
  strict: StrictFacts;
  pathStrings: PathString[];
  mocks: MockCall[];
  statements: Statement[];
  comments: RangeList;
  /** Strings and templates that span lines, whose inner lines must never be re-indented. */
  verbatim: Range[];
  names: Names;
  style: Style;
}
