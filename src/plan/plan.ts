// What the planner decides, as the transforms read it.
import type { Facts, ModuleRequest, MockCall } from '../analyze/facts.js';
import type { Edit } from '../base/edits.js';
import type { Finding } from '../diagnostics/index.js';
import type { Target } from '../options.js';
import type { FileState } from '../result.js';

/** The import syntax that gives what `require` gave. */
export interface Access {
  whole: 'default' | 'namespace' | 'module.exports';
  /** The keys in use that can be imported by name. */
  names: ReadonlySet<string>;
  /** Of these, the ones that may be called without their object. */
  receiverless: boolean;
  /** Whether the module is a compiled ES module, whose value has `__esModule`, if that is known. */
  compiled?: boolean;
}

export interface RequestPlan {
  /**
   * `import`: a require becomes an import. `reexport`: it becomes an `export … from`. `await`: it must not run before
   * the body, and becomes `await import()`. `url`: a `require.resolve` becomes a URL. `bridge`: it needs `createRequire`. `stay`: the syntax does not change.
   */
  form: 'import' | 'reexport' | 'await' | 'url' | 'bridge' | 'stay';
  /** The specifier once it is complete and follows renames. */
  specifier?: string;
  /** The specifier changes because its target is renamed. */
  followsRename: boolean;
  /** Its place in the order in which the file loads its modules. */
  rank: number;
  /** What the module itself calls its value. */
  valueName?: string;
  json: boolean;
  core: boolean;
  /** It found nothing before the run either. */
  missing: boolean;
  access: Access;
  /** The call that follows the require is part of this side-effect import. */
  absorbsCall?: boolean;
  /** An import that TypeScript compiled with helpers, and that means something else as a real one. */
  needsInterop?: boolean;
  /** The import gets TypeScript's interop now: its default is the inner one of a compiled module. */
  compiledImport?: boolean;
}

interface Exposure {
  withDefault: boolean;
  /** Export the default as `'module.exports'` too, so that `require` gives it. */
  alias: boolean;
}

export type ExportPlan =
  | { shape: 'none' }
  /** A declaration file with named exports gains a default that holds these. */
  | { shape: 'declared-default'; names: string[] }
  | ({ shape: 'named' } & Exposure)
  | ({ shape: 'forward'; request: ModuleRequest; star: boolean } & Exposure)
  | {
      shape: 'value';
      alias: boolean;
      /** Members to export by name as well. */ names: string[];
      anonymous: boolean;
    };

export type MockPlan =
  /** The mocked module is CommonJS, which `jest.doMock` reaches. A core module needs both kinds of mock. */
  | { form: 'commonjs'; core: boolean }
  | { form: 'factory'; wrap: boolean; /** Exports that the factory leaves out. */ missing: string[] }
  | { form: 'manual'; specifier: string }
  | { form: 'automatic'; members: [key: string, code: string][]; asDefault: boolean; byName: boolean }
  /** `jest.requireActual` inside the factory of that module's own mock. */
  | { form: 'actual'; whole: Access['whole'] };

export interface FilePlan {
  path: string;
  source: string;
  facts: Facts;
  /** The file becomes an ES module in this run. If not, it only follows what happens to others. */
  converts: boolean;
  /** It uses neither syntax and nothing loads it, so it may be a script for something other than Node. */
  inert: boolean;
  /** What to call the file's own value. */
  title: string;
  /** What Node may add to the path that it is started with to arrive at this file, in the order in which it tries. */
  startEndings: string[];
  target: Target;
  /** `import.meta.dirname`, `.filename` and `.main` exist wherever the file runs. */
  hasImportMetaFields: boolean;
  requests: Map<ModuleRequest, RequestPlan>;
  exports: ExportPlan;
  /** Its `'module.exports'` export has no user left. */
  dropsAlias: boolean;
  /** Undeclared names that must stay on the global object. */
  sharedGlobals: ReadonlySet<string>;
  /** Exported functions that someone calls with no receiver. */
  plainlyCalled: ReadonlySet<string>;
  /** Present if jest runs the file as a real ES module. */
  mocks?: Map<MockCall, MockPlan>;
}

export type Format = 'module' | 'commonjs';

export interface PackagePlan {
  file: string;
  /** Set `"type": "module"`. */
  setsType: boolean;
  /** Fields to set, by their path of keys: for the new format, and for renames. */
  fields: [path: string[], value: string][];
  renameFields: PackagePlan['fields'];
  /** Entries to add to `"files"`. */
  published: string[];
}

/** A package.json that only gives a folder its format. With no format, it is removed. */
export interface MarkerPlan {
  file: string;
  format?: Format;
}

/** Edits that make a path in a script, manifest or config follow a rename. */
export interface MentionPlan {
  file: string;
  edits: Edit[];
  /** The format of the renamed file. */
  format: Format;
}

export interface JestPlan {
  manifest: string;
  configFile: string;
  /** Jest needs its flag for ES modules. */
  needsFlag: boolean;
  /** Jest's own script, as seen from the package, if it is installed there. */
  bin?: string;
  settings: Record<string, unknown>;
  /** The settings that renamed tests need. */
  renameSettings: Record<string, unknown>;
}

export interface TypeScriptPlan {
  /** Compiler options to set, by tsconfig file. */
  options: Map<string, Record<string, unknown>>;
  /** Manifests whose scripts run ts-node. */
  tsNodeUsers: string[];
}

export interface Plan {
  files: FilePlan[];
  states: Map<string, FileState>;
  renames: Map<string, { to: string; format: Format }>;
  packages: PackagePlan[];
  markers: MarkerPlan[];
  mentions: MentionPlan[];
  jest: JestPlan[];
  typescript: TypeScriptPlan;
  /** ESLint configs that must say `sourceType: module`, and the ECMAScript version that each then needs. */
  lintConfigs: { file: string; ecmaVersion: number }[];
  findings: Finding[];
}
