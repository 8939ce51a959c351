// Facts about the strings that may name a file.
import type { Range } from '../../base/range.js';

/** A string, or a path joined from strings, that may name a file. */
export interface PathString extends Range {
  /** Relative to the file's folder if `anchored`; otherwise to a folder that we cannot know. */
  path: string;
  anchored: boolean;
  /** The name of the function that it is the first argument of, or `()` if that has none. */
  callee?: string;
}
