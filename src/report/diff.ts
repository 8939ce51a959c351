// A patch in git's format, which `git apply` turns into the tree of a real run.
import type { StructuredPatchHunk } from 'diff';
import { encode } from '../base/encoding.js';
import { diff } from '../base/libraries.js';
import type { FileChange } from '../result.js';

/** git quotes a path that holds control characters, quotes or bytes beyond ASCII, as C would. */
function quotePath(path: string): string {
  if (/^[ !#-[\]-~]*$/.test(path)) return path;
  const escape = (byte: number): string =>
    (byte === 0x22 || byte === 0x5c ? '\\' : '') +
    (byte < 0x20 || byte > 0x7e ? `\\${byte.toString(8).padStart(3, '0')}` : String.fromCharCode(byte));
  return `"${[...encode(path)].map(escape).join('')}"`;
}

export const hunksOf = ({ before = '', after = '' }: FileChange): StructuredPatchHunk[] =>
  before === after ? [] : diff().structuredPatch('', '', before, after, '', '', { context: 3 }).hunks;

function renderChange(change: FileChange): string[] {
  const { kind, path, newPath = path } = change;
  const [from, to] = [quotePath(`a/${path}`), quotePath(`b/${newPath}`)];
  const mode = change.mode & 0o100 ? '100755' : '100644';
  const hunks = hunksOf(change);
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  // A tab tells git where a name with spaces ends.
  const side = (name: string, absent: boolean): string =>
    absent ? '/dev/null' : name + (name.includes(' ') ? '\t' : '');
  return [
    `diff --git ${from} ${to}`,
    ...(kind === 'create'
      ? [`new file mode ${mode}`]
      : kind === 'delete'
        ? [`deleted file mode ${mode}`]
        : []),
    ...(kind === 'rename' ? [`rename from ${quotePath(path)}`, `rename to ${quotePath(newPath)}`] : []),
    ...(hunks.length > 0
      ? [`--- ${side(from, kind === 'create')}`, `+++ ${side(to, kind === 'delete')}`]
      : []),
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
  ];
}

export const renderDiff = (changes: readonly FileChange[]): string =>
  changes
    .flatMap(renderChange)
    .map((line) => `${line}\n`)
    .join('');
