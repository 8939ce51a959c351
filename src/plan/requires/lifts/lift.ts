// The forms, other than `createRequire`, of a require that cannot simply be imported at the top of its file.
import type { ComputedPath, WaitSite } from '../../../analyze/imports/surroundings/facts.js';
import type { Range } from '../../../base/range.js';
import type { Finding } from '../../../diagnostics/index.js';

/** What a computed path needs for `import()` to find the file that `require` found. */
export interface CompletedPath extends Pick<ComputedPath, 'isAbsolute' | 'tail'> {
  /** What `require` added: `.js`, `/index.js` or nothing. */
  ending: string;
  /** The path may have that ending already. */
  mayBeThere?: boolean;
}

/** `await import()`, where the require stands. */
export interface AwaitLift {
  kind: 'await';
  site: WaitSite;
  path?: CompletedPath;
  /** Nothing is known of the module, so its value is its default if it has one, and else its namespace. */
  eitherFormat?: boolean;
}

export type Lift = {
  /** What now differs, under `--pure`. */
  finding?: Finding;
} & (
  | AwaitLift
  /** A plain import after all: below a set-up module, or earlier than it should be. */
  | { kind: 'import' }
  /** `JSON.parse(readFileSync(…))`. */
  | {
      kind: 'read-json';
      path?: CompletedPath;
      /** It is read once, at the top, and not each time that its function runs. */ atTop?: boolean;
    }
  /** `import.meta.resolve()`. */
  | { kind: 'resolve' }
);

/** A new file for the statements that must run before some imports do. */
export interface SetUp {
  /** Absolute. */
  path: string;
  /** The statements that move there. */
  moved: Range[];
  /** The statement of those in whose place the new file is imported. */
  anchor: Range;
  /** The declarations of imports that the new file needs too. */
  copied: Range[];
  /** Of the variables that those declare, the ones that each file has no use for. */
  unusedInFile: ReadonlySet<string>;
  unusedInSetUp: ReadonlySet<string>;
}

/** How a file tells that Node was started with it. */
export interface MainCheck {
  /** `meta`: `import.meta.main`. `short`: compare with `process.argv[1]`. `exact`: search for that path as Node did. */
  form: 'meta' | 'short' | 'exact';
  /** What Node may add to the path that it is started with to arrive at this file, in the order in which it tries. */
  endings: string[];
  /** A tool that starts the file from a script of its own, and the environment variable in which it names the file. */
  wrapper?: { tool: string; variable: string };
}
