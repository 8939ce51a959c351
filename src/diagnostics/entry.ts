// The parts of which the catalogue is made.

/** `kept` and `bridged` explain the state of a file. A `warning` needs a look; a `note` only informs. */
export type DiagnosticKind = 'kept' | 'bridged' | 'warning' | 'note';

/** What all findings of one code have in common. */
export interface Entry {
  kind: DiagnosticKind;
  title: string;
  advice: string;
}

const entry =
  (kind: DiagnosticKind) =>
  (title: string, advice: string): Entry => ({ kind, title, advice });

export const kept = entry('kept');
export const bridged = entry('bridged');
export const warning = entry('warning');
export const note = entry('note');

export interface Message<Code extends string, Details> {
  code: Code;
  text: (details: Details, because: string) => string;
}

/** One wording of a code. The parameter of `text` is the type of the details that its findings carry. */
export const message = <Code extends string, Details = void>(
  code: Code,
  text: (details: Details, because: string) => string,
): Message<Code, Details> => ({ code, text });

/** `require('./a')`, or `require(…)` where the specifier is computed. */
export const requireCall = (specifier: string | undefined): string =>
  specifier === undefined ? 'require(…)' : `require(${JSON.stringify(specifier).replaceAll('"', "'")})`;
