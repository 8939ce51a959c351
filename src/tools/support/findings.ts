// Places the findings of adapters.
import { type Finding, findingIn, type Reason } from '../../diagnostics/index.js';
import { readText } from '../../project/disk.js';

/** A finding at the first place where the file has that text, or else at its start. */
export const findingNear = (file: string, text: string, reason: Reason): Finding =>
  findingIn(file, { ...reason, at: Math.max(0, readText(file)?.indexOf(text) ?? 0) });
