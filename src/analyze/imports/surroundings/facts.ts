// Facts about the code around a require that cannot simply become an import.
import type { Range } from '../../../base/range.js';

/** `list.forEach((item) => { … });`, which becomes `for (const item of list) { … }` so that its body can wait. */
export interface ForEachLoop {
  statement: Range;
  list: Range;
  item: Range;
  /** The body assigns to the item. */
  reassigns: boolean;
  body: Range;
  /** The body is an expression, with no braces. */
  isExpression: boolean;
  /** Each `return` keyword that must become `continue`. */
  returns: Range[];
  /** Each `var` keyword that must become `const`, so that every round still has a variable of its own. */
  vars: Range[];
}

/** `error.code === 'MODULE_NOT_FOUND'`, or its negation. */
export interface CodeTest extends Range {
  negated: boolean;
  /** It is an operand, so a longer test in its place needs parentheses, unless this operator joins them too. */
  operandOf?: string;
}

/** What becomes of the promise that a call returns. */
export type CallSite =
  /** The caller awaits or returns it. */
  | { kind: 'passed-on'; caller: Pause }
  /** The call is the last thing that the file does. `ifMain` if it does so only when Node was started with it. */
  | { kind: 'last'; at: number; ifMain: boolean }
  | { kind: 'unknown' };

export type FunctionUse =
  | CallSite
  /** With no key, the function is the value of the module. */
  | { kind: 'exported'; key?: string }
  /** It is stored under this key in some object, or is a method of a class. */
  | { kind: 'member'; key: string }
  /** It is the last argument of a call of this name, such as `then`. Of `it.only(…)` the name is `it.only`. */
  | { kind: 'callback'; callee: string; /** The callee is no function of the project. */ isForeign: boolean };

/** A place in a function at which it would come to wait. */
export interface Pause {
  /** What the function runs in one go up to that place: from its start, or from its last `await`. */
  stretch: Range;
  hasWaited: boolean;
  uses: FunctionUse[];
}

export interface WaitingFunction extends Pause {
  /** Where `async` is missing, if it is. */
  lacksAsyncAt?: number;
  parameters: number;
  /** Another call could come between a use of shared state and a change of it. */
  partsSharedState: boolean;
}

/** What the file does with the error, if the require fails. */
export interface ErrorUses {
  codeTests: CodeTest[];
  /** It tells a failure by more than those tests, or shows the error. */
  inspectsError: boolean;
}

/** What it takes to write `await import()` in the place of a require. */
export interface WaitSite extends ErrorUses {
  /** Absent at the top level. */
  within?: WaitingFunction;
  loops: ForEachLoop[];
  /** `files.map((file) => require(file))`, which can wait for all its modules at once. */
  map?: { call: Range; callbackAt: number };
  /** The outermost loop of any kind in which it would wait. */
  repeatsIn?: Range;
  /** The variable of `const x = require()` or `const x = require().key`. */
  variable?: Range;
  /** A `(` here would continue the statement before. */
  needsSemicolon: boolean;
  /** What is done with the value on the spot. */
  use: 'discarded' | 'called' | 'member' | 'other';
  /** The code above it calls a function that cannot be told from the source, and that may have started work. */
  followsUnknownCall: boolean;
}

/** The path of a computed require. */
export interface ComputedPath {
  isAbsolute: boolean;
  /**
   * How it ends.
   * - `script`, `json`: in the extension of such a file.
   * - `entry`: in any entry of a folder that is listed.
   * - `stem`: in a name with no extension.
   * - `name`: in a value of which nothing is known.
   * - `unknown`: in something that no import could take.
   */
  ending: 'script' | 'json' | 'entry' | 'stem' | 'name' | 'unknown';
  /** The constant text at its end. */
  suffix: string;
  /** It is one entry after another of a folder, so each file is asked for once. */
  isListed: boolean;
  /** It is made by `path.resolve`, where an absolute part undoes those before it. */
  mayRestart: boolean;
  /** The expression that ends the argument, to which an extension can be added. */
  tail: Range & { kind: 'string' | 'concatenation' | 'other' };
}

/** A statement of the file's body. */
export interface TopStatement extends Range {
  /** The top-level variables that it declares, and those that it mentions. */
  declares: string[];
  uses: string[];
  /** It would mean something else in another file, as it uses `module`, `exports`, `__filename` or the like. */
  isBoundToFile: boolean;
}
