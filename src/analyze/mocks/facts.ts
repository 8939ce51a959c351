// Facts about the calls by which a test replaces modules.
import type { Range } from '../../base/range.js';
import type { ModuleRequest } from '../imports/facts.js';

/** The function that makes a module's stand-in. */
export interface MockFactory extends Range {
  /** What it returns, with any parentheses. Absent if it is not written in place. */
  results?: Range[];
  /** Its body is an expression. */
  isConcise: boolean;
  /** The keys of the object literal that it returns, if all are written out but those of the real module. */
  keys?: string[];
  /** It spreads the real module into that literal. */
  spreadsActual: boolean;
  /** The declarations of the top-level variables that it uses. */
  variables: (Range & { name: string; constant: boolean })[];
}

/** A call on the object through which a test runner mocks modules, such as `runner.mock('./a', factory)`. */
export interface MockCall extends Range {
  /** The name of that object, which tells whose call it is. */
  receiver: string;
  method: string;
  callee: Range;
  request?: ModuleRequest;
  /** The statement, if the call is all of one at the top level. */
  statement?: Range;
  factory?: MockFactory;
  /** The mock whose factory holds this call. */
  within?: MockCall;
}

/** What a value is, as far as its source shows it in full. A function has no members of its own, and none on its prototype. */
export type ValueSketch =
  | { kind: 'function' }
  | { kind: 'primitive'; code: string }
  | { kind: 'array' }
  | { kind: 'object'; members: [key: string, value: ValueSketch][] }
  | { kind: 'unknown' };

/** One entry of the object that a test hands to a mocking library: `'./disk': { free }`. */
export interface Stub {
  key: string;
  keyRange: Range;
  shorthand: boolean;
  /** `null` and the like stand for no module. */
  value: 'object' | 'function' | 'other';
  /** The keys of an object literal. */
  members: string[];
  /** The test does not change the value after it has handed it over. */
  settled: boolean;
}

/** The function whose body holds a call. */
export interface Host {
  start: number;
  isAsync: boolean;
  parameters: number;
  /** The name of the function that it is an argument of: `it` for `it.only('…', () => {})`. */
  passedTo?: string;
}

/** A call of a library's value, or of one of its methods, that has arguments. */
export interface LibraryCall extends Range {
  /** Empty where the value itself is called. */
  method: string;
  callee: Range;
  /** The methods that were called with no arguments on the way: `noCallThru` of `library.noCallThru().load(…)`. */
  modes: string[];
  argument: Range;
  /** The first argument, if it is known. */
  specifier?: string;
  /** The entries of the second argument, if it is an object whose keys are all known, or absent. */
  stubs?: Stub[];
  /** Absent at the top level. */
  host?: Host;
  /** A member or a call follows, so that `await` would need parentheses. */
  isContinued: boolean;
}

/** What a file does with one library. */
export interface LibraryUse {
  calls: LibraryCall[];
  /** The value goes where we cannot follow it. */
  escapes: boolean;
  /** The top-level statements that do nothing but load it and choose its modes, if it is loaded by no others. */
  statements?: Range[];
  /** The file has a key or a string that begins with `@`, by which such libraries take options. */
  options: string[];
}
