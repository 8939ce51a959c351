// Finds the examples in a Markdown text. https://spec.commonmark.org/#fenced-code-blocks
import type { Range } from '../../base/range.js';

export interface CodeBlock extends Range {
  language: string;
  /** The last line of prose above it. */
  lead: string;
}

const FENCED = /^[ \t]*(`{3,}|~{3,})[ \t]*([\w-]*)[^\r\n]*\r?\n([^]*?)^[ \t]*\1[`~]*[ \t]*$/dgm;
const INDENTED = /(?<=\n[ \t]*\r?\n)(?:(?: {4}|\t)[^\r\n]*(?:\r?\n|$)(?:[ \t]*\r?\n)*)+/g;

const leadOf = (text: string, at: number): string =>
  text
    .slice(Math.max(0, at - 400), at)
    .trimEnd()
    .split('\n')
    .at(-1) ?? '';

export function codeBlocks(text: string): CodeBlock[] {
  const fenced = [...text.matchAll(FENCED)];
  const isFenced = (at: number): boolean =>
    fenced.some(({ index, 0: whole }) => index <= at && at < index + whole.length);
  return [
    ...fenced.map(({ index, indices, 2: language = '' }) => {
      const [start, end] = indices?.[3] ?? [index, index];
      return { start, end, language: language.toLowerCase(), lead: leadOf(text, index) };
    }),
    ...[...text.matchAll(INDENTED)]
      .filter(({ index }) => !isFenced(index))
      .map(({ index, 0: whole }) => ({
        start: index,
        end: index + whole.length,
        language: '',
        lead: leadOf(text, index),
      })),
  ];
}
