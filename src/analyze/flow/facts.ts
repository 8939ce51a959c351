// What the body of a file and each of its functions do, as far as other code could notice.
import type { Range } from '../../base/range.js';
import type { ModuleRequest } from '../imports/facts.js';

/** Stands in a key path for a key that is computed at run time. */
export const ANY_KEY = '\0';

export type Action = 'copy' | 'read' | 'probe' | 'call' | 'new' | 'write' | 'argument';

/** One use of a loaded module or a global, followed through the variables that hold it. */
export interface UseStep {
  kind: 'use';
  /** A request of the file, or the name of a global. */
  origin: ModuleRequest | string;
  path: string[];
  action: Action;
  discarded: boolean;
  /** The use is of what a call returned, and this is the path that was called. */
  resultOf?: string[];
  callbacks?: FunctionSummary[];
  /** Which arguments those are, one bit for each. */
  callbackArguments?: number;
  /** The first argument, if it is a string. */
  text?: string;
  /** How many arguments the call has. */
  argumentCount?: number;
  /** The call that the value is an argument of. */
  handedTo?: Handover;
  /** The value is turned into a string, as a function is that is sent to a worker. */
  asText?: boolean;
}

/** A call, as one of its arguments sees it. */
export interface Handover {
  index: number;
  /** The value is a property of that argument, as in `run({ env: process.env })`. */
  nested: boolean;
  discarded: boolean;
  /** The last name of the callee. */
  name?: string;
  /** The function of the same file that is called, or else the use that makes the call, if either is known. */
  local?: FunctionSummary;
  call?: UseStep;
}

/** What outlives a call: a variable of the module, the receiver, or the exports object. */
export type MutationTarget = 'variable' | 'this' | 'exports';

export type StepDetail =
  | UseStep
  /** `inevitable` if every load of the file comes to it, at once or after an `await`. */
  | { kind: 'load'; request: ModuleRequest; inevitable: boolean }
  | { kind: 'invoke'; summary: FunctionSummary }
  | { kind: 'invoke-named'; name: string }
  /** `key` is the member that changes, or holds what does. */
  | { kind: 'mutate'; target: MutationTarget; key?: string }
  /** `atLoad` if the file's own loading runs it, and not only a call that may come then. */
  | { kind: 'throw'; atLoad: boolean }
  | { kind: 'promise' };

/** `start` locates a step; steps run in the order of `end`. */
export type Step = StepDetail & Range & { conditional: boolean };

/** The file's body, or one of its functions or classes, reduced to what the outside could notice. */
export interface FunctionSummary extends Range {
  steps: Step[];
  /** The names of the methods that it calls, on whatever object. */
  methods?: string[];
  getter: boolean;
  /** It is a function declaration, which exists before the body of its file runs. */
  hoisted: boolean;
  /** It calls a parameter, so a function given to it runs at once. */
  callsArgument: boolean;
  /** It returns a variable of the module, so callers hold shared state. */
  returnsState: boolean;
  /** A bit for each argument that it changes, and for each that it turns into a string. */
  changedArguments: number;
  argumentsAsText: number;
  /** Its own file turns it into a string. */
  asText: boolean;
  /** It goes by the name of what a call made of it, as in `exports.get = memoize(() => …)`. */
  wrapped: boolean;
}

/** A loaded value that the file stores under a key, through which others may call it. */
export interface Forward {
  request: ModuleRequest;
  path: string[];
}
