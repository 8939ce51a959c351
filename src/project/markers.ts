// A marker is a package.json that only gives a folder its format. Ours carry a sign, by which a later run knows them.
import { parseJson } from './disk.js';

/** `none` stops a `"type"` further up from applying. Node then takes CommonJS, and a bundler either syntax. */
export type MarkerFormat = 'module' | 'commonjs' | 'none';

const SIGN = { '//': 'Written by cjs2esm, to give this folder its module format.' };
const MAX_LENGTH = 300;

function fieldsOf(text: string): Record<string, unknown> {
  const value = text.length <= MAX_LENGTH ? parseJson(text) : undefined;
  return typeof value === 'object' && value !== null ? { ...value } : {};
}

const isFormat = (type: unknown): boolean => type === 'module' || type === 'commonjs';

/** Whether the text is one of our markers, to which the owner has added nothing. */
export function isSignedMarker(text: string): boolean {
  const { '//': sign, type, ...others } = fieldsOf(text);
  return sign === SIGN['//'] && (type === undefined || isFormat(type)) && Object.keys(others).length === 0;
}

/** A package.json that holds nothing but `"type"`, or our sign, marks a folder and is no package. */
export function isMarkerText(text: string): boolean {
  const { type, ...others } = fieldsOf(text);
  return (isFormat(type) && Object.keys(others).length === 0) || isSignedMarker(text);
}

export const markerText = (format: MarkerFormat): string =>
  `${JSON.stringify({ ...SIGN, type: format === 'none' ? undefined : format }, null, 2)}\n`;
