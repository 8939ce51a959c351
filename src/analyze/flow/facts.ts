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
  /** The first argument, if it is a string. */
  text?: string;
}

/** What outlives a call: a variable of the module, the receiver, or the exports object. */
export type MutationTarget = 'variable' | 'this' | 'exports';

export type StepDetail =
  | UseStep
  | { kind: 'load'; request: ModuleRequest }
  | { kind: 'invoke'; summary: FunctionSummary }
  | { kind: 'invoke-named'; name: string }
  | { kind: 'mutate'; target: MutationTarget }
  /** `atLoad` if the file's own loading runs it, and not only a call that may come then. */
  | { kind: 'throw'; atLoad: boolean }
  | { kind: 'promise' };

/** `start` locates a step; steps run in the order of `end`. */
export type Step = StepDetail & Range & { conditional: boolean };

/** The file's body, or one of its functions or classes, reduced to what the outside could notice. */
export interface FunctionSummary {
  steps: Step[];
  getter: boolean;
  /** It calls a parameter, so a function given to it runs at once. */
  callsArgument: boolean;
  /** It returns a variable of the module, so callers hold shared state. */
  returnsState: boolean;
}

/** A loaded value that the file stores under a key, through which others may call it. */
export interface Forward {
  request: ModuleRequest;
  path: string[];
}
