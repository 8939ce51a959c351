// What an import needs beyond its specifier once TypeScript no longer compiles it to a require.
import type { Range } from '../../base/range.js';

export interface TypePlan {
  /** The names that have no value. A compiler that sees one file at a time would leave them in the import, which then fails. */
  onlyTypes: ReadonlySet<string>;
  /** Where `type` goes, to say so. */
  modifiersAt: readonly number[];
  /** The names that look like types, and that decorator metadata reads as values. */
  metadata: ReadonlySet<string>;
  /** What the default import gave is now at `x.default`, as Node imports a compiled module. */
  innerDefault: boolean;
  /** The declarations say the opposite, so it takes a cast. */
  misdeclaredDefault: boolean;
  /** The package exports it under the importer's name for it too, so it is imported by that name. */
  defaultHasName: boolean;
  /** The uses of it as a type, if one has arguments or members, which a plain alias would not take. */
  defaultTypeUses: readonly Range[];
  /** `import('pkg')` gave the required value, which is now the default of what it gives. */
  unwrapsDefault: boolean;
}

export const NO_TYPE_PLAN: TypePlan = {
  onlyTypes: new Set(),
  modifiersAt: [],
  metadata: new Set(),
  innerDefault: false,
  misdeclaredDefault: false,
  defaultHasName: false,
  defaultTypeUses: [],
  unwrapsDefault: false,
};
