// Facts about the text of a file: its statements and identifiers.
import type { Range } from '../../base/range.js';

export interface Identifier extends Range {
  /** It is both key and value, as in `{ name }`, so a replacement must spell the key out. */
  shorthand: boolean;
}

export interface Statement extends Range {
  isImport: boolean;
}
