/** A stretch of source text, in UTF-16 offsets. `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** Copies the offsets alone, so that facts never hold on to a syntax node. */
export const rangeOf = ({ start, end }: Range): Range => ({ start, end });

export const contains = (outer: Range, offset: number): boolean => outer.start <= offset && offset < outer.end;
