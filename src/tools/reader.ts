// Node is one reader of a file. A linter, a test runner, a bundler or a host is another, with limits of its own.
import type { Style } from '../analyze/facts.js';
import type { Reason, Upgrade } from '../diagnostics/index.js';
import type { Module } from '../graph/module.js';

/** What we may want to write, and a reader may not take. */
export type Feature =
  /** `import` and `export` at all. */
  | 'modules'
  | 'import-meta'
  /** `import.meta.dirname`, `.filename` and `.main`. */
  | 'import-meta-fields'
  /** `import.meta.main` alone. */
  | 'import-meta-main'
  | 'dynamic-import'
  | 'top-level-await'
  /** `for…of` with an `await` in it, which some lint rules forbid. */
  | 'await-in-loop'
  /** `with { type: 'json' }`. */
  | 'import-attributes'
  /** `export { x as 'module.exports' }`. */
  | 'string-export-names'
  /** TypeScript's `import x = require()` in an ES module. */
  | 'import-equals'
  /** `import { type A }`. */
  | 'type-modifiers'
  /** A `require` in the file that finds an ES module. */
  | 'require-of-modules'
  /** That consumers or a tool require the file, once it is an ES module. */
  | 'being-required';

export interface Reader {
  reads(module: Module): boolean;
  /**
   * - `require`, `import`: the tool itself loads the file that way, as with a config, a migration or a handler.
   * - `run`: the file runs under the tool, whoever loads it, as the code below a test does.
   * - `bundle`: the tool resolves the file's specifiers and follows its requires. There is no `createRequire`.
   * - `parse`: the tool only lints, formats or checks the file.
   * - `classic-script`: the tool runs the file's text as a script.
   */
  how: 'require' | 'import' | 'run' | 'bundle' | 'parse' | 'classic-script';
  lacks?: readonly Feature[];
  /**
   * What it takes from a file that it loads.
   * - `whole-value`: what `module.exports` was, as one value. This is assumed where nothing is said.
   * - `by-name`: named exports. It never looks into the default.
   * - `default-only`: the default, which must be the only export.
   */
  exports?: 'whole-value' | 'by-name' | 'default-only';
  /** With `by-name`: the names that it looks up, for a file whose keys cannot be seen, as in `module.exports = wrap(steps)`. */
  names?(module: Module): readonly string[];
  /** It takes an import of JSON that has no attribute. */
  takesBareJson?: boolean;
  /** The files that it reads are tests, whose callbacks it waits for. */
  runsTests?: boolean;
  /** The files that it reads are tests of types, which nothing runs. */
  testsTypes?: boolean;
  /** It would pick up a new file at this path, as with a pattern for tests or a folder of plugins. */
  picksUp?(path: string): boolean;
  /** It does not find the file under another extension. */
  fixedName?: boolean;
  /** Though its name is fixed, it finds the file as `.mjs`. */
  findsMjs?: boolean;
  /** It starts the file from a wrapper of its own, and names it in this environment variable. */
  startedThrough?: string;
  /** The layout that it demands. */
  style?: Partial<Style>;
  /** Why it lacks `modules`, where there is more to say than that. */
  because?: Reason;
  /** What findings call it, if not by the tool's name and version: `Node 20.11`. */
  label?: string;
  /** The version that would lift `lacks`. */
  upgrade?: Upgrade;
}

/** A reader as the planner sees it. */
export interface ToolReader extends Reader {
  tool: string;
  version?: string;
  /** The files that it reads are the tool's configs. */
  ofConfigs?: boolean;
}

/** A folder or file that a tool writes. */
export interface ToolOutput {
  /** Absolute. It need not exist yet. */
  path: string;
  /** `script` is for a browser, and is loaded by no Node. */
  format: 'commonjs' | 'module' | 'script';
  /** Each build deletes the folder first, and any marker in it. */
  emptied?: boolean;
}
