// Groups findings by cause, and weighs each by the files that it holds back.
import { groupBy, reachable } from '../base/collections.js';
import { CATALOGUE, type DiagnosticCode, type DiagnosticKind } from '../diagnostics/index.js';
import type { Diagnostic, MigrationResult } from '../result.js';

export interface CauseGroup {
  code: DiagnosticCode;
  kind: DiagnosticKind;
  title: string;
  advice: string;
  /** Those that hold back most come first. */
  diagnostics: Diagnostic[];
  files: number;
  /** Other files that are kept or bridged because of these. */
  heldBack: number;
}

const isState = (kind: DiagnosticKind): boolean => kind === 'kept' || kind === 'bridged';

/** Gives the files that are kept or bridged because of the given ones, directly or not. */
export function heldBackBy(diagnostics: readonly Diagnostic[]): (files: readonly string[]) => string[] {
  const followers = groupBy(diagnostics, ({ causedBy }) => causedBy);
  return (files) =>
    [...reachable(files, (file) => followers.get(file)?.map((follower) => follower.file) ?? [])].slice(
      new Set(files).size,
    );
}

export function groupByCause(diagnostics: readonly Diagnostic[]): CauseGroup[] {
  const heldBack = heldBackBy(diagnostics);
  const groups = [...groupBy(diagnostics, ({ code }) => code)].map(([code, own]): CauseGroup => {
    const { kind, title, advice } = CATALOGUE[code];
    const weights = new Map(
      own.map((one) => [one, isState(kind) && !one.causedBy ? heldBack([one.file]).length : 0]),
    );
    const files = [...new Set(own.map(({ file }) => file))];
    const sorted = own.toSorted((a, b) => (weights.get(b) ?? 0) - (weights.get(a) ?? 0));
    return {
      code,
      kind,
      title,
      advice,
      diagnostics: sorted,
      files: files.length,
      heldBack: isState(kind) ? heldBack(files).length : 0,
    };
  });
  const rank = ({ kind }: CauseGroup): number => (isState(kind) ? 0 : kind === 'warning' ? 1 : 2);
  return groups.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      b.files + b.heldBack - a.files - a.heldBack ||
      Number(a.kind !== 'kept') - Number(b.kind !== 'kept'),
  );
}

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function headline({ summary, written, verification }: MigrationResult): string {
  if ((verification?.outcome ?? 'passed') !== 'passed') return 'Nothing was changed.';
  if (summary.changed === 0) return 'Nothing to change.';
  return written
    ? `Changed ${count(summary.changed, 'file')}.`
    : `Dry run: ${count(summary.changed, 'file')} would change.`;
}
