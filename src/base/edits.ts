import type { Range } from './range.js';

export interface Edit extends Range {
  text: string;
  /** Dropped, with no error, where another edit rewrites the text around it. */
  yields?: boolean;
}

/** Deletes all of `outer` but `inner`. */
export const cutsAround = (outer: Range, inner: Range): Edit[] => [
  { start: outer.start, end: inner.start, text: '' },
  { start: inner.end, end: outer.end, text: '' },
];

/** Drops each yielding edit that lies within another edit. An insertion at the edge of one lies outside it. */
function withoutCovered(edits: readonly Edit[]): Edit[] {
  const covered = new Set<Edit>();
  let outer: Edit | undefined;
  const insertionsFirst = (a: Edit, b: Edit): number => Number(a.end > a.start) - Number(b.end > b.start);
  for (const edit of edits.toSorted(
    (a, b) =>
      a.start - b.start ||
      insertionsFirst(a, b) ||
      b.end - a.end ||
      Number(a.yields ?? false) - Number(b.yields ?? false),
  )) {
    if (outer && edit.yields && edit.end <= outer.end && edit.start < outer.end) covered.add(edit);
    else if (edit.end > (outer?.end ?? 0) && edit.end > edit.start) outer = edit;
  }
  return edits
    .filter((edit) => !covered.has(edit))
    .sort((a, b) => a.start - b.start || insertionsFirst(a, b));
}

/**
 * Applies edits to `source`. Deletions may overlap anything, but two replacements of the same text are a fault.
 * Insertions at one offset keep the order in which they were made.
 */
export function applyEdits(source: string, edits: readonly Edit[]): string {
  let output = '';
  let copied = 0;
  let replaced = 0;
  for (const { start, end, text } of withoutCovered(edits)) {
    if (text !== '' && end > start) {
      if (start < replaced) throw new Error(`two edits overlap at offset ${start}`);
      replaced = end;
    }
    output += source.slice(copied, Math.max(copied, start)) + text;
    copied = Math.max(copied, end);
  }
  return output + source.slice(copied);
}
