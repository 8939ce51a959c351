export type MigrationErrorCode =
  'usage' | 'bad-input' | 'transform-failed' | 'check-failed' | 'write-failed' | 'locked' | 'unfinished-run';

/** A run that stopped for a reason the user can act on. The project is as it was before the run. */
export class MigrationError extends Error {
  override readonly name = 'MigrationError';
  readonly code: MigrationErrorCode;

  constructor(code: MigrationErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export const messageOf = (error: unknown): string =>
  typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;
