// Findings are data: a code, the id of a message and typed details. Only the catalogue has English.
import { type DiagnosticCode, MESSAGES } from './catalogue/index.js';

export { CATALOGUE, type DiagnosticCode } from './catalogue/index.js';
export type { DiagnosticKind } from './entry.js';

export type MessageId = keyof typeof MESSAGES;

type DetailsOf<Id extends MessageId> = Parameters<(typeof MESSAGES)[Id]['text']>[0];

/** A package to install. `version` is what follows the `@`. */
export interface Upgrade {
  package: string;
  version: string;
}

/** Why a file is kept, a require is bridged, or the owner is told something. */
export interface Reason {
  code: DiagnosticCode;
  id: MessageId;
  details: unknown;
  /** The reason that this one follows from, where its message quotes that. */
  because?: Reason;
  /** The tool whose limits lead to it, and the version of that tool which would lift it. */
  tool?: string;
  upgrade?: Upgrade;
  /** The offset in the file that it is about. */
  at?: number;
  /** The file whose own finding leads to this one. */
  causedBy?: string;
}

/** A reason with its place. */
export interface Finding extends Reason {
  /** Absolute, as before the run. */
  file: string;
  at: number;
}

/** As in `reason('packageLooksAtParent', { specifier })`. */
export function reason<Id extends MessageId>(
  id: Id,
  ...[details]: DetailsOf<Id> extends void ? [] : [DetailsOf<Id>]
): Reason {
  return { code: MESSAGES[id].code, id, details };
}

export const findingIn = (file: string, { at = 0, ...rest }: Reason): Finding => ({ file, at, ...rest });

export const messageFor = ({ id, details, because }: Reason): string =>
  MESSAGES[id].text(details as never, because ? messageFor(because) : '');
