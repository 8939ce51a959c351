// What becomes of one request, as the transforms read it.
import type { Access } from '../packages/access.js';
import type { TypePlan } from '../packages/type-plan.js';
import type { Lift } from '../requires/lifts/lift.js';
import type { SiblingImport } from '../requires/sibling-import.js';

export interface RequestPlan {
  /**
   * - `import`: a require becomes an import.
   * - `reexport`: it becomes an `export … from`.
   * - `await`: it must not run before the file's mocks or set-up, and becomes a declaration with `await import()`.
   * - `lifted`: it takes the form of `lift`, where it stands.
   * - `url`: a `require.resolve` becomes a URL.
   * - `bridge`: it needs `createRequire`.
   * - `stay`: the syntax does not change.
   */
  form: 'import' | 'reexport' | 'await' | 'lifted' | 'url' | 'bridge' | 'stay';
  lift?: Lift;
  /** The imports that stand for this require of the file's own entry. */
  siblings?: SiblingImport[];
  /** The specifier once it is complete and follows renames. */
  specifier?: string;
  /** The specifier changes because its target is renamed. */
  followsRename: boolean;
  /** Its place in the order in which the file loads its modules. */
  rank: number;
  /** What the module itself calls its value. */
  valueName?: string;
  /** Its import needs the attribute of JSON. */
  json: boolean;
  core: boolean;
  /** It found nothing before the run either. */
  missing: boolean;
  access: Access;
  types: TypePlan;
  /** The require stays, and must read `.default` once its target has ES exports. */
  readsDefault?: boolean;
  /** The call that follows the require is part of this side-effect import. */
  absorbsCall?: boolean;
  /** An import that TypeScript compiled with helpers, and that means something else as a real one. */
  needsInterop?: boolean;
  /** The import gets TypeScript's interop now: its default is the inner one of a compiled module. */
  compiledImport?: boolean;
}
