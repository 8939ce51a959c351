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

/** A cause that follows from no other. */
export interface Lift {
  code: DiagnosticCode;
  kind: DiagnosticKind;
  title: string;
  /** The files that have it, with the others that each holds back. Those that hold back most come first. */
  roots: { diagnostic: Diagnostic; heldBack: string[] }[];
  /** How many files that is in all. */
  files: number;
}

export const isState = (kind: DiagnosticKind): boolean => kind === 'kept' || kind === 'bridged';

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

/** Those of this run, and those for what earlier runs left. */
export const allDiagnostics = ({ diagnostics, remaining }: MigrationResult): Diagnostic[] => [
  ...diagnostics,
  ...(remaining?.diagnostics ?? []),
];

/** What would lift most files comes first. */
export function liftsOf(diagnostics: readonly Diagnostic[]): Lift[] {
  const holding = diagnostics.filter(({ kind }) => isState(kind));
  const heldBack = heldBackBy(holding);
  const followers = new Set(heldBack(holding.filter(({ causedBy }) => !causedBy).map(({ file }) => file)));
  const held = new Set(holding.map(({ file }) => file));
  // A file may follow from one that is outside the paths.
  const isRoot = ({ file, causedBy }: Diagnostic): boolean =>
    !causedBy || (!held.has(causedBy) && !followers.has(file));
  return [...groupBy(holding.filter(isRoot), ({ code }) => code)]
    .map(([code, own]): Lift => {
      const roots = [...groupBy(own, ({ file }) => file)].flatMap(([file, [diagnostic]]) =>
        diagnostic ? { diagnostic, heldBack: heldBack([file]) } : [],
      );
      const files = new Set(roots.flatMap((root) => [root.diagnostic.file, ...root.heldBack])).size;
      const { kind, title } = CATALOGUE[code];
      return { code, kind, title, files, roots: roots.sort((a, b) => b.heldBack.length - a.heldBack.length) };
    })
    .sort((a, b) => b.files - a.files || Number(a.kind !== 'kept') - Number(b.kind !== 'kept'));
}

export const reachOf = ({ files, heldBack }: Pick<CauseGroup, 'files' | 'heldBack'>): string =>
  count(files, 'file') + (heldBack > 0 ? `, holding back ${heldBack} more` : '');

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export function headline({ summary, written, verification }: MigrationResult): string {
  if ((verification?.outcome ?? 'passed') !== 'passed') return 'Nothing was changed.';
  if (summary.changed === 0) return 'Nothing to change.';
  return written
    ? `Changed ${count(summary.changed, 'file')}.`
    : `Dry run: ${count(summary.changed, 'file')} would change.`;
}
