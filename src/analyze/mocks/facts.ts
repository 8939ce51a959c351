// Facts about the calls by which a test replaces modules.
import type { Range } from '../../base/range.js';
import type { ModuleRequest } from '../imports/facts.js';

/** The function that makes a module's stand-in. */
export interface MockFactory extends Range {
  /** Its body, if that is an expression. */
  body?: Range;
  /** The keys of the object literal that it returns, if they are all written out. */
  keys?: string[];
  /** The declarations of the top-level variables that it uses. */
  variables: (Range & { constant: boolean })[];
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
