// The names that a file declares and uses.
import type { RangeList } from '../../base/range.js';

export interface Names {
  topLevel: Set<string>;
  globals: Set<string>;
  /** The scopes below the top level. They are many and seldom asked for, so they are kept small. */
  innerScopes: RangeList;
  /** A line for each of those, with its names as ` a b `. */
  innerNames: string;
}
