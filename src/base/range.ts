import { firstIndex } from './collections.js';

/** A stretch of source text, in UTF-16 offsets. `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** Copies the offsets alone, so that facts never hold on to a syntax node. */
export const rangeOf = ({ start, end }: Range): Range => ({ start, end });

export const contains = (outer: Range, offset: number): boolean =>
  outer.start <= offset && offset < outer.end;

/** Ranges as start, end, start, end. Thousands of them cost little to keep, or to send between threads. */
export type RangeList = readonly number[];

export function rangeList(ranges: readonly Range[]): RangeList {
  const list: number[] = [];
  for (const { start, end } of ranges) list.push(start, end);
  return list;
}

export function rangeAt(list: RangeList, index: number): Range | undefined {
  const start = list[2 * index];
  const end = list[2 * index + 1];
  return start === undefined || end === undefined ? undefined : { start, end };
}

/** Of ranges that follow each other, the index of the first that starts at `offset` or later. */
export const firstStartingFrom = (list: RangeList, offset: number): number =>
  firstIndex(list.length / 2, (index) => (list[2 * index] as number) >= offset);

/** Of ranges that follow each other, the index of the last that ends at `offset` or earlier. */
export const lastEndingBy = (list: RangeList, offset: number): number =>
  firstIndex(list.length / 2, (index) => (list[2 * index + 1] as number) > offset) - 1;
