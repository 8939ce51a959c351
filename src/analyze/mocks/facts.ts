// Facts about the calls by which a test replaces modules.
import type { Range } from '../../base/range.js';
import type { ModuleRequest } from '../imports/facts.js';

/** A call of jest's module mocking. */
export interface MockCall extends Range {
  method: string;
  callee: Range;
  request?: ModuleRequest;
  /** The statement, if it stands at the top level. */
  statement?: Range;
  factory?: Range & { body?: Range; keys?: string[] };
  /** The mock whose factory holds this call. */
  within?: MockCall;
}
