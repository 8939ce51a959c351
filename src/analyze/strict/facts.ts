// Facts about what a module would forbid, or run differently.
import type { Edit } from '../../base/edits.js';
import type { Range } from '../../base/range.js';
import type { Identifier } from '../syntax/facts.js';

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
  /** The names that it uses as `global.name`, `window.name` and the like. */
  globalKeys: Set<string>;
  /** By the key of an exported function, the edits that its `this` needs if a user calls it with no receiver. */
  exportedThis: Map<string, Edit[]>;
  /** Where sloppy code first assigns to a property of a parameter. */
  assignsToArgument?: number;
  earlyReturn?: EarlyReturn;
}
