// What the page shows, as data.
import { groupBy } from '../../base/collections.js';
import type { Diagnostic, FileState, MigrationResult } from '../../result.js';
import { allDiagnostics, heldBackBy } from '../causes.js';
import { hunksOf } from '../diff.js';
import { whyOutside } from '../sentences.js';

/** Enough for any line that a person wrote. */
const MAX_LINE = 400;

export interface PageFile {
  path: string;
  newPath?: string;
  /** `other` is a file that is no script. A file that an earlier run kept or bridged has that state. */
  state: FileState | 'other';
  /** Why it changes, if it is outside the paths. */
  why?: string;
  hunks: { oldStart: number; newStart: number; lines: string[] }[];
  diagnostics: Diagnostic[];
  /** These are indexes into the list of files. */
  heldBackBy: number[];
  holdsBack: number[];
}

export interface PageModel {
  /** Those that need a look come first, then those that change, each by path. */
  files: PageFile[];
}

export function modelOf(result: MigrationResult): PageModel {
  const { files, changes, remaining, outside } = result;
  const diagnostics = allDiagnostics(result).filter(({ file }) => file !== '.');
  const states = new Map<string, FileState>([
    ...files.map(({ path, state }) => [path, state] as const),
    ...(remaining?.commonjs ?? []).map((path) => [path, 'kept'] as const),
    ...(remaining?.bridged ?? []).map((path) => [path, 'bridged'] as const),
  ]);
  const changed = new Map(changes.map((change) => [change.path, change]));
  const whys = new Map(outside.map((one) => [one.path, whyOutside(one, { code: String, text: String })]));
  const findings = groupBy(diagnostics, ({ file }) => file);
  const hasOwnCause = (path: string): boolean =>
    states.has(path) && (findings.get(path)?.some(({ causedBy }) => !causedBy) ?? false);
  const rank = (path: string): number =>
    (hasOwnCause(path) ? 0 : 4) +
    (changed.has(path) ? 0 : 2) +
    Number(!states.has(path) && !findings.has(path));
  const paths = [...new Set([...states.keys(), ...changed.keys(), ...findings.keys()])]
    .sort()
    .sort((a, b) => rank(a) - rank(b));
  const indexes = new Map(paths.map((path, index) => [path, index]));
  const indexesOf = (list: readonly string[]): number[] => list.flatMap((path) => indexes.get(path) ?? []);
  const heldBack = heldBackBy(diagnostics);

  return {
    files: paths.map((path): PageFile => {
      const change = changed.get(path);
      const own = findings.get(path) ?? [];
      return {
        path,
        newPath: change?.newPath,
        state: states.get(path) ?? 'other',
        why: whys.get(path),
        hunks: (change ? hunksOf(change) : []).map(({ oldStart, newStart, lines }) => ({
          oldStart,
          newStart,
          lines: lines.map((line) => line.slice(0, MAX_LINE)),
        })),
        diagnostics: own,
        heldBackBy: indexesOf([...new Set(own.flatMap(({ causedBy }) => causedBy ?? []))]),
        // Along a chain of followers these lists would grow with the square of its length.
        holdsBack:
          own.length === 0 || own.some(({ causedBy }) => !causedBy || !findings.has(causedBy))
            ? indexesOf(heldBack([path]))
            : [],
      };
    }),
  };
}
