// Facts about the strings that may name a file or a folder, and what is done with them.
import type { Range } from '../../base/range.js';

/**
 * `compare`: it is only text. `inspect`: the file system is asked about it. `request`: it is a specifier, or a key that stands for one.
 * `read`, `write`, `list`, `serve` and `start` are what they say. `pass`: it goes to code that we do not follow.
 */
export type PathAction =
  'compare' | 'inspect' | 'request' | 'read' | 'write' | 'list' | 'serve' | 'start' | 'pass';

/** A place where a path ends up, after any constants, lists and functions of the file. */
export interface PathUse {
  action: PathAction;
  /** The name of the function that gets it. */
  callee?: string;
  /** The key that it is stored under: `dir` of `register(autoload, { dir })`. */
  key?: string;
  /** The specifier of the module that the function comes from, or that is handed over along with the path. */
  library?: string;
  /** Of a listing: its entries are tested in a way that a package.json would fail. */
  skipsManifest?: boolean;
  /** Of a write: the content is a string that is CommonJS. */
  writesCommonJs?: boolean;
  /** Of a listing: it may go on into the folders that it finds. */
  recursive?: boolean;
}

/** A string, or a path joined from strings, that may name a file. The range is that of the literal in which it ends. */
export interface PathString extends Range {
  /** Relative to the file's folder if `anchored`; otherwise to a folder that we cannot know. */
  path: string;
  anchored: boolean;
  /** It is what follows a variable, as in `join(folder, 'index.js')`. */
  followsUnknown?: boolean;
  /** False if it ends in no literal of its own, as `__dirname` does. */
  isEditable: boolean;
  /** It is an item of a setting that lists paths, so another could stand beside it. */
  isListed?: boolean;
  /** The name of the function that it is the first argument of, or `()` if that has none. */
  callee?: string;
  uses: PathUse[];
}

/** What is known of a specifier that is computed, beside its prefix. */
export interface ComputedSpecifier {
  /** How it ends: `/index.js` of `` `./${name}/index.js` ``. */
  suffix: string;
  /** The folders that it names before an unknown part: `plugins` of `join(root, 'plugins', name)`. */
  segments: string[];
  /** All of it but the folder that it starts from: `lib/a` of `join(root, 'lib', 'a')`. */
  tail?: string;
}

export interface PathFacts {
  pathStrings: PathString[];
  /** Words that are paths only by where they go: `'routes'` of `consign().include('routes')`. */
  pathWords: PathString[];
  /** The folders of paths whose last part is computed: `./tasks/` of `` readdirSync(`./tasks/${group}`) ``. */
  openPaths: PathString[];
  /** By the start of the request. */
  computedSpecifiers: Map<number, ComputedSpecifier>;

  /** What is done with the result of each `require.resolve`, by its start. */
  resolvedUses: Map<number, PathUse[]>;
  /** It begins with a bundler's own module loader. */
  hasBundleRuntime: boolean;
}
