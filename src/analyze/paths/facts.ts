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

export interface PathFacts {
  pathStrings: PathString[];
  /** It uses `readdir` or a glob library. */
  listsFolders: boolean;
  /** A string or pattern of it tests for a script's extension, as `name.endsWith('.js')` does. */
  filtersByExtension: boolean;
  /** The whole path segments in each computed specifier, by the start of its request: `plugins` of `join(root, 'plugins', name)`. */
  computedSegments: Map<number, string[]>;
  /** The starts of the `require.resolve` calls whose file is read as text. */
  resolvedForReading: number[];
  /** It begins with a bundler's own module loader. */
  hasBundleRuntime: boolean;
}
