// The import of a sibling that takes the place of a require of the entry, as the transform reads it.
import type { Range } from '../../base/range.js';
import type { Access } from '../packages/access.js';

/** One member of the entry, as a part uses it. */
export interface MemberUse {
  key: string;
  /** The variable that the import declares, with the statement that declared it, if that is not the require's own. */
  declares?: { local: string; statement?: Range };
  /** The other places that read the member. */
  reads: Range[];
}

export interface SiblingImport extends MemberUse {
  specifier: string;
  whole: Access['whole'];
}
