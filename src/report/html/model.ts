// What the page shows, as data.
import { groupBy } from '../../base/collections.js';
import type { Diagnostic, FileState, MigrationResult } from '../../result.js';
import { groupByCause, heldBackBy } from '../causes.js';
import { hunksOf } from '../diff.js';
import { layOut, type Picture } from './picture.js';

/** Enough for any line that a person wrote. */
const MAX_LINE = 400;

export interface PageFile {
  path: string;
  newPath?: string;
  /** `other` is a file that is no script. */
  state: FileState | 'other';
  hunks: { oldStart: number; newStart: number; lines: string[] }[];
  diagnostics: Diagnostic[];
  /** These are indexes into the list of files. */
  dependencies: number[];
  holdsBack: number[];
}

export interface PageModel {
  files: PageFile[];
  causes: { code: string; kind: string; title: string; advice: string; files: number; heldBack: number }[];
  picture: Picture;
}

export function modelOf({ files, changes, diagnostics }: MigrationResult): PageModel {
  const scripts = new Map(files.map((file) => [file.path, file]));
  const changed = new Map(changes.map((change) => [change.path, change]));
  const findings = groupBy(diagnostics, ({ file }) => file);
  const paths = [...new Set([...scripts.keys(), ...changed.keys(), ...findings.keys()])].sort();
  const indexes = new Map(paths.map((path, index) => [path, index]));
  const indexesOf = (list: readonly string[] = []): number[] =>
    list.flatMap((path) => indexes.get(path) ?? []);
  const heldBack = heldBackBy(diagnostics);

  const pageFiles = paths.map((path): PageFile => {
    const change = changed.get(path);
    const hunks = change ? hunksOf(change) : [];
    return {
      path,
      newPath: change?.newPath,
      state: scripts.get(path)?.state ?? 'other',
      hunks: hunks.map(({ oldStart, newStart, lines }) => ({
        oldStart,
        newStart,
        lines: lines.map((line) => line.slice(0, MAX_LINE)),
      })),
      diagnostics: findings.get(path) ?? [],
      dependencies: indexesOf(scripts.get(path)?.dependencies),
      holdsBack: indexesOf(heldBack([path])),
    };
  });
  const causes = groupByCause(diagnostics).map(
    ({ code, kind, title, advice, files: count, heldBack: held }) => ({
      code,
      kind,
      title,
      advice,
      files: count,
      heldBack: held,
    }),
  );
  return { files: pageFiles, causes, picture: layOut(pageFiles) };
}
