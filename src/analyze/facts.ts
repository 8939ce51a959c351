// What analysis learns of one file: plain data with source ranges, and no syntax tree.
import type { Range, RangeList } from '../base/range.js';
import type { Reason } from '../diagnostics/index.js';
import type { EsExports, ExportFacts } from './exports/facts.js';
import type { Forward, FunctionSummary } from './flow/facts.js';
import type { Bridge, Guard, ModuleRequest } from './imports/facts.js';
import type { MockCall } from './mocks/facts.js';
import type { PathFacts } from './paths/facts.js';
import type { Names } from './scope/facts.js';
import type { StrictFacts } from './strict/facts.js';
import type { Style } from './style/facts.js';
import type { Identifier, Statement } from './syntax/facts.js';

export * from './exports/facts.js';
export * from './flow/facts.js';
export * from './imports/facts.js';
export * from './mocks/facts.js';
export * from './paths/facts.js';
export * from './scope/facts.js';
export * from './strict/facts.js';
export * from './style/facts.js';
export * from './syntax/facts.js';

export interface Facts extends PathFacts {
  /** It has `import`, `export` or `import.meta`. */
  esSyntax: boolean;
  importMeta: boolean;
  /** The members of `import.meta` that it names. */
  importMetaFields: ReadonlySet<string>;
  /** It uses a CommonJS variable, and `guarded` if it first tests for one. */
  commonJs: 'none' | 'guarded' | 'plain';
  requests: ModuleRequest[];
  body: FunctionSummary;
  summaries: FunctionSummary[];
  /** Functions and classes by each name or key that they are stored under; the module's value is `exports`. */
  summariesByName: Map<string, FunctionSummary[]>;
  forwards: Map<string, Forward[]>;
  exports: ExportFacts;
  esExports: EsExports;
  guards: Guard[];
  mainChecks: (Range & { negated: boolean })[];
  /** Uses of `__dirname` and `__filename`, and of the fields of `module` that equal them. */
  locations: (Identifier & { name: '__dirname' | '__filename'; spelledOut: boolean })[];
  /** Uses of `require` other than loading and resolving, by member: `cache`, `main`, or `''` for the function itself. */
  requireApi: {
    member: string;
    at: number;
    action: 'read' | 'delete' | 'write';
    /** The `require.resolve` that names the entry. */
    request?: ModuleRequest;
  }[];
  /** Where it reads `module.parent`, which is undefined in a file that is imported. */
  readsParent?: number;
  bridge?: Bridge;
  /** Top-level declarations of compiler helpers, with how often each is used. */
  helpers: Map<string, Range & { uses: number }>;
  /** What the file does that no ES module can, in the order of the text. */
  keepReasons: Reason[];
  strict: StrictFacts;

  mocks: MockCall[];
  statements: Statement[];
  comments: RangeList;
  /** Where a comment says `cjs2esm-keep`. It is the only comment that changes a decision. */
  keepComment?: number;
  /** Strings and templates that span lines, whose inner lines must never be re-indented. */
  verbatim: Range[];
  names: Names;
  /** As far as the file shows it. */
  style: Partial<Style>;
}
